// Lists the echoes that a run of dwells shows in each gate. It decides nothing: weak peaks are listed too.
import { bins, extendCircularly, gates, scratch, step, stride, windowVariance } from "../shared/batch";
import { at, four, put, putFour, rowOf, square } from "../shared/lanes";
import {
  baselineOf,
  finestPasses,
  highestOf,
  paddedLength,
  paddedRow,
  passesFor,
  rootDeviation,
  rootMean,
  smooth,
  smoothingVariance,
  sumEvidence,
  varianceBelow,
} from "./evidence";
import { Echo, expectNoise, followPeak, Sighting } from "./follow";
import { findPeaks, MOST_PEAKS, Peak } from "./maxima";

/** m/s: the width that is looked for until the beam has shown an echo of its own. */
const USUAL_WIDTH: f32 = 0.5;
/** A peak this many standard deviations high tells the width to look for in the next gates. */
const WELL_MEASURED: f32 = 10;
/** A gate with a peak this many standard deviations high is searched at the finest smoothing. */
const STRONG: f32 = 15;
/** The share by which one such peak moves that width's variance. */
const LEARNING_RATE: f32 = 0.3;
/** The most that one dwell of many can add to an echo's significance, so that a transient is no echo. */
const DWELL_CAP: f32 = 4;
/** With few dwells the cap is raised, so that together they can reach this. */
const PERIOD_CAP: f32 = 12;

/** The fields of a gate's summary. */
enum Summary {
  Dwells = 0,
  Baseline = 1,
  Size = 2,
}

/** Floats of scratch that any of the kernels needs. */
export function scratchLength(dwellCount: i32, gateCount: i32, binCount: i32): i32 {
  return (dwellCount + gateCount + 28) * (binCount + 4) + 4 * gateCount + 256;
}

/** Sums every gate's evidence. Returns the factor by which its noise scatters more than white noise would. */
function sumGates(first: i32, count: i32, rejectsTransients: bool, fields: usize, summaries: usize): f32 {
  const deviation = rootDeviation(smoothingVariance(finestPasses()));
  let ratios: f32 = 0;
  let measured = 0;
  for (let gate = 0; gate < gates; gate++) {
    const field = rowOf(fields, gate, stride);
    const summary = rowOf(summaries, gate, Summary.Size);
    const usable = <f32>sumEvidence(gate, first, count, rejectsTransients, field, scratch);
    put(summary, Summary.Dwells, usable);
    if (usable === 0) continue;
    const baseline = baselineOf(field, deviation / Mathf.sqrt(usable));
    put(summary, Summary.Baseline, baseline);
    ratios += Mathf.sqrt((varianceBelow(field, baseline) * usable) / square(deviation * baseline));
    measured++;
  }
  return max(1, ratios / <f32>max(measured, 1));
}

/** Writes (field - baseline) / deviation to a padded row. */
function standardise(target: usize, field: usize, baseline: f32, deviation: f32): void {
  for (let k = 0, end = stride; k < end; k += 4) {
    putFour(target, k, f32x4.mul(f32x4.sub(four(field, k), f32x4.splat(baseline)), f32x4.splat(1 / deviation)));
  }
}

/**
 * Searches `count` dwells from `first`. Writes i32 `counts` [gate] (-1 where no dwell is usable), f32 `echoes`
 * [gate][MOST_PEAKS][Echo.Size] and f32 `sightings` [gate][MOST_PEAKS][count][Sighting.Size].
 */
export function findEchoes(
  first: i32,
  count: i32,
  rejectsTransients: bool,
  counts: usize,
  echoes: usize,
  sightings: usize,
): void {
  const fields = rowOf(scratch, 4, paddedLength());
  const summaries = rowOf(fields, gates, stride);
  const peaks = rowOf(summaries, gates, Summary.Size);
  const excess = sumGates(first, count, rejectsTransients, fields, summaries);
  const finest = finestPasses();
  let usual = min(square(USUAL_WIDTH / step), square(<f32>bins / 16)) + windowVariance;

  for (let gate = 0; gate < gates; gate++) {
    const usable = at(rowOf(summaries, gate, Summary.Size), Summary.Dwells);
    store<i32>(counts + <usize>(gate << 2), -1);
    if (usable === 0) continue;
    const baseline = at(rowOf(summaries, gate, Summary.Size), Summary.Baseline);
    // Matched smoothing finds a weak echo, but would run strong neighbours together, such as air and rain.
    const finestDeviation = (excess * rootDeviation(smoothingVariance(finest))) / Mathf.sqrt(usable);
    const isStrong = highestOf(rowOf(fields, gate, stride)) > baseline * (1 + STRONG * finestDeviation);
    const passes = isStrong ? finest : max(finest, passesFor(0.9 * Mathf.sqrt(usual - windowVariance)));
    const smoothing = smoothingVariance(passes);
    const deviation = (excess * rootDeviation(smoothing)) / Mathf.sqrt(usable);
    standardise(paddedRow(scratch, 0), rowOf(fields, gate, stride), baseline, deviation * baseline);
    const field = smooth(paddedRow(scratch, 0), paddedRow(scratch, 1), finest, passes);
    extendCircularly(field, (bins >> 1) + 1);
    const found = findPeaks(field, deviation, <i32>Mathf.ceil(3 * Mathf.sqrt(usual)), isStrong, peaks);
    store<i32>(counts + <usize>(gate << 2), found);

    expectNoise(square(square(baseline / rootMean(smoothingVariance(finest)))), excess);
    const cap = rejectsTransients ? max(DWELL_CAP, PERIOD_CAP / usable) : PERIOD_CAP;
    let narrowest: f32 = Infinity;
    for (let i = 0; i < found; i++) {
      const peak = rowOf(peaks, i, Peak.Size);
      const slot = gate * MOST_PEAKS + i;
      const echo = rowOf(echoes, slot, Echo.Size);
      followPeak(gate, first, count, peak, usual, smoothing, cap, echo, rowOf(sightings, slot, count * Sighting.Size));
      if (at(peak, Peak.Height) > WELL_MEASURED) {
        narrowest = min(narrowest, max(square(at(peak, Peak.Width)) - smoothing, windowVariance));
      }
    }
    if (narrowest < Infinity) usual = max(usual + LEARNING_RATE * (narrowest - usual), windowVariance);
  }
}
