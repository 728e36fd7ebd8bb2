// Measures one peak of a period's evidence in each of the dwells.
//
// Where a dwell shows the echo by itself, the template moves onto it. Where it does not, the dwell gives a first-order
// correction to the peak's position, with an error to match. So every dwell adds what it knows, and none has to vote.
import {
  averages,
  bins,
  birdSharesOf,
  isUsable,
  refillsOf,
  smoothedNoiseVariance,
  spectrumOf,
  windowVariance,
} from "../shared/batch";
import { at, clamp, put, rowOf, square } from "../shared/lanes";
import { rootDeviation, rootMean } from "./evidence";
import { Peak } from "./maxima";
import { area, first, second, weigh, zeroth } from "./template";

/** Standard deviations at which one dwell shows an echo by itself. */
const CLEAR: f32 = 4;
/** The relative scatter of an echo's power between dwells, about 2.5 dB. */
const FADING: f32 = 0.6;
/** Bins. A narrower template would feel the grid of the bins. */
const NARROWEST_TEMPLATE: f32 = 1;
const MOST_MOVES = 4;
/** From one dwell to the next, the same echo moves by at most so many widths and changes its power by this factor. */
const PURSUIT: f32 = 3;
const LIKE_POWER: f32 = 8;
/** A peak this many standard deviations high has its own width trusted as much as the beam's usual one. */
const WIDTH_TRUST: f32 = 8;

/** The fields of an echo. Positions are in bins, and powers in units of one bin's noise. */
export enum Echo {
  Position = 0,
  /** Of the position, from noise alone. */
  Variance = 1,
  /** Standard deviations above the noise, with each dwell's share capped. */
  Significance = 2,
  Power = 3,
  /** The spectral variance of one dwell's echo, without the window's. */
  Spread = 4,
  /** The share of the template that lies on refilled bins. */
  Refilled = 5,
  /** The share of the dwells in which birds lay under the template. */
  Touched = 6,
  First = 7,
  Last = 8,
  Size = 9,
}

/** The fields of one dwell's view of an echo. `Position` is NaN where the dwell is unusable or the echo hidden. */
export enum Sighting {
  Position = 0,
  Variance = 1,
  Significance = 2,
  Power = 3,
  Size = 4,
}

/** What `sight` leaves for `settle`, in the same slots. */
enum Raw {
  Centre = 0,
  Moment = 1,
  Amplitude = 3,
}

// The peak being followed.
let noise: f32 = 0;
let excessScatter: f32 = 1;
let width: f32 = 0;
/** The mean and the standard deviation of the fourth root of noise under the template. */
let noiseRoot: f32 = 0;
let noiseRootDeviation: f32 = 0;
let lowest: f32 = 0;
let highest: f32 = 0;
// Sums over its dwells, each weighted so that the strong ones count alike.
let amplitudeSum: f32 = 0;
let spreadSum: f32 = 0;

/** The ratio of an echo's offset from the template to the centroid that the template sees. */
function gainFor(spread: f32): f32 {
  return 1 + spread / square(width);
}

function significance(): f32 {
  const root = Mathf.sqrt(Mathf.sqrt(max<f32>(0, 1 + zeroth / (area * noise))));
  return (root - noiseRoot) / noiseRootDeviation;
}

/** The echo's variance that explains a variance seen under the template. */
function spreadFrom(seen: f32): f32 {
  const share = clamp(seen / square(width), 0.02, 0.8);
  return (square(width) * share) / (1 - share);
}

/** Whether the last `slide` began on a clear echo. */
let isClear = false;

/** Moves the template from `start` onto a clear echo within bounds, and returns where it came to rest. */
function slide(row: usize, start: f32, lowest: f32, highest: f32): f32 {
  let centre = start;
  weigh(row, noise, centre, width, lowest, highest);
  isClear = significance() > CLEAR;
  for (let move = 0; isClear && move < MOST_MOVES && zeroth > 0; move++) {
    const centroid = first / zeroth;
    if (abs(centroid) < 0.15 * width) break;
    centre += centroid * min(gainFor(spreadFrom(second / zeroth - square(centroid))), 2.5);
    centre = clamp(centre, lowest, highest);
    weigh(row, noise, centre, width, lowest, highest);
  }
  return centre;
}

function record(sighting: usize, centre: f32): void {
  put(sighting, Raw.Centre, centre);
  put(sighting, Raw.Moment, first / noise);
  put(sighting, Sighting.Significance, Number.isNaN(centre) ? NaN : significance());
  put(sighting, Raw.Amplitude, zeroth / noise);
}

/** Looks for a lost echo where the dwell beside it had it: a turning wind carries it out of its peak's own bins. */
function pursue(row: usize, beside: usize, sighting: usize): void {
  if (!(at(beside, Sighting.Significance) > CLEAR) || at(sighting, Sighting.Significance) > CLEAR) return;
  const start = at(beside, Raw.Centre);
  const reach = min(PURSUIT * width, <f32>bins / 8);
  // The rows are read round their ends, but by less than one turn.
  if (abs(start - <f32>bins / 2) > <f32>bins) return;
  const centre = slide(row, start, start - 2 * reach, start + 2 * reach);
  const ratio = zeroth / (noise * at(beside, Raw.Amplitude));
  if (isClear && abs(centre - start) < reach && ratio < LIKE_POWER && ratio * LIKE_POWER > 1) record(sighting, centre);
}

function sight(row: usize, start: f32, sighting: usize): void {
  const centre = slide(row, start, lowest, highest);
  // A template that slid to the edge has found the flank of a stronger neighbour.
  const isHidden =
    isClear && min(centre - lowest, highest - centre) < min(width, 0.5 * min(start - lowest, highest - start));
  record(sighting, isHidden ? NaN : centre);
  if (isHidden) return;
  const weight: f32 = 1 / (area * noise + max(zeroth, 0));
  amplitudeSum += weight * zeroth;
  spreadSum += weight * (isClear && zeroth > 0 ? second - square(first) / zeroth : second);
}

function threeHalvesPower(value: f32): f32 {
  return value * Mathf.sqrt(value);
}

/** Turns the raw sightings into positions with errors, and sums them up in `echo`. */
function settle(sightings: usize, count: i32, typical: f32, spread: f32, cap: f32, echo: usize): void {
  const gain = gainFor(spread);
  const templateArea = Mathf.sqrt(2 * Mathf.PI) * width;
  const amplitudeVariance = square(templateArea * excessScatter) * smoothedNoiseVariance(square(width));
  const shrinkage = amplitudeVariance / (amplitudeVariance + square(FADING * typical));
  // The variance of the first moment under the template has terms of noise, of noise times echo, and of echo.
  const template = square(width);
  const momentScale = Mathf.PI * square(template) * smoothedNoiseVariance(template);
  const mixed = threeHalvesPower(1 / (1 + template / (2 * spread)));
  const pure = threeHalvesPower(1 / (1 + template / spread));
  const rootGain = Mathf.sqrt(gain);
  const heightPerAmplitude = rootGain / Mathf.sqrt(2 * Mathf.PI * spread);
  const leastAmplitude: f32 = 0.1 * Mathf.sqrt(amplitudeVariance);
  let weights: f32 = 0;
  let positions: f32 = 0;
  let variances: f32 = 0;
  let sigmas: f32 = 0;
  let powers: f32 = 0;
  let seen = 0;
  for (let i = 0; i < count; i++) {
    const sighting = rowOf(sightings, i, Sighting.Size);
    const centre = at(sighting, Raw.Centre);
    if (Number.isNaN(centre)) continue;
    // A faint amplitude is mostly noise, so it is drawn toward the period's typical one.
    const measured = at(sighting, Raw.Amplitude);
    const amplitude = max(measured + shrinkage * (typical - measured), leastAmplitude);
    const height = amplitude * heightPerAmplitude;
    const binsPerMoment = gain / amplitude;
    const position = centre + binsPerMoment * at(sighting, Raw.Moment);
    const terms = square(excessScatter) + 2 * height * mixed + square(height) * pure;
    const variance = square(binsPerMoment) * momentScale * terms;
    put(sighting, Sighting.Position, position);
    put(sighting, Sighting.Variance, variance);
    put(sighting, Sighting.Power, measured * rootGain);
    // Gusts move an echo by a good part of its width, which evens out the strong dwells' weights.
    const weight: f32 = 1 / (variance + 0.25 * spread);
    weights += weight;
    positions += weight * position;
    variances += square(weight) * variance;
    sigmas += min(at(sighting, Sighting.Significance), cap);
    powers += measured * rootGain;
    seen++;
  }
  put(echo, Echo.Position, positions / weights);
  put(echo, Echo.Variance, variances / square(weights));
  put(echo, Echo.Significance, seen > 0 ? sigmas / Mathf.sqrt(<f32>seen) : 0);
  put(echo, Echo.Power, powers / <f32>seen);
}

/** Sets the noise level of the gate to come, and by what factor its scatter exceeds that of white noise. */
export function expectNoise(level: f32, excess: f32): void {
  noise = level;
  excessScatter = excess;
}

/**
 * Follows `peak` through `count` dwells from `firstDwell`. `usual` is the variance of the beam's echoes so far, and
 * `smoothing` that of the evidence, in bins². No dwell counts for more than `cap` standard deviations.
 */
export function followPeak(
  gate: i32,
  firstDwell: i32,
  count: i32,
  peak: usize,
  usual: f32,
  smoothing: f32,
  cap: f32,
  echo: usize,
  sightings: usize,
): void {
  const height = at(peak, Peak.Height);
  const trust = square(height) / (square(height) + square(WIDTH_TRUST));
  const own = max(square(at(peak, Peak.Width)) - smoothing, windowVariance);
  const expected = trust * own + (1 - trust) * usual;
  const centre = at(peak, Peak.Centre);
  width = max(Mathf.sqrt(expected), NARROWEST_TEMPLATE);
  noiseRoot = rootMean(square(width));
  noiseRootDeviation = rootDeviation(square(width)) * excessScatter;
  lowest = at(peak, Peak.First);
  highest = at(peak, Peak.Last);
  amplitudeSum = 0;
  spreadSum = 0;
  let roots: f32 = 0;
  let seen = 0;
  for (let i = 0; i < count; i++) {
    const sighting = rowOf(sightings, i, Sighting.Size);
    for (let field = 0; field < Sighting.Size; field++) put(sighting, field, NaN);
    if (!isUsable(firstDwell + i, gate)) continue;
    sight(spectrumOf(firstDwell + i, gate), centre, sighting);
    if (Number.isNaN(at(sighting, Raw.Centre))) continue;
    roots += Mathf.sqrt(max<f32>(0, 1 + zeroth / (area * noise)));
    seen++;
  }
  for (let i = 1; i < 2 * count - 1; i++) {
    // Forward through the dwells, then back.
    const dwell = i < count ? i : 2 * count - 2 - i;
    const beside = rowOf(sightings, i < count ? dwell - 1 : dwell + 1, Sighting.Size);
    if (isUsable(firstDwell + dwell, gate))
      pursue(spectrumOf(firstDwell + dwell, gate), beside, rowOf(sightings, dwell, Sighting.Size));
  }
  // The mean square root of noise falls short of 1 by an eighth of its variance.
  const meanRoot = roots / (<f32>max(seen, 1) * (1 - smoothedNoiseVariance(square(width)) / 8));
  const typical = max(square(meanRoot) - 1, 0.01 / Mathf.sqrt(averages)) * Mathf.sqrt(2 * Mathf.PI) * width;
  const measured = amplitudeSum > 0 ? spreadFrom(spreadSum / amplitudeSum) : expected;
  const spread = max(trust * measured + (1 - trust) * expected, 0.1);
  settle(sightings, count, typical, spread, cap, echo);

  weigh(refillsOf(gate), 0, centre, Mathf.sqrt(max(spread, 0.5)), lowest, highest);
  put(echo, Echo.Refilled, min(zeroth / area, 1));
  weigh(birdSharesOf(gate), 0, centre, Mathf.sqrt(max(spread, 0.5)), lowest, highest);
  put(echo, Echo.Touched, min(zeroth / area, 1));
  put(echo, Echo.Spread, spread - windowVariance);
  put(echo, Echo.First, lowest);
  put(echo, Echo.Last, highest);
}
