// Adds up what a period's dwells say about each velocity in each gate.
//
// Each spectrum is smoothed, and its fourth root taken. That makes noise almost Gaussian for any number of averages
// (Hawkins and Wixley 1986), and keeps one loud dwell from drowning the others.
import { bins, extendCircularly, isUsable, smoothedNoiseVariance, spectrumOf, step, stride } from "../shared/batch";
import {
  addProduct,
  at,
  fill,
  four,
  fourthRoot,
  laneCount,
  laneMax,
  laneSum,
  put,
  putFour,
  rowOf,
  square,
} from "../shared/lanes";

/** m/s: about the narrowest that an echo is, once gusts have moved it about. */
const FINEST_SMOOTHING: f32 = 0.3;
/** The loudest dwell counts for no more than the second loudest and this many standard deviations. */
const LOUDEST_LEAD: f32 = 2;
/** Bins further above the baseline than this many standard deviations are left out of it. */
const BASELINE_CUT: f32 = 2;
/** How far that cut lowers the mean of Gaussian noise, in standard deviations. */
const CUT_BIAS: f32 = 0.055;
const BASELINE_PASSES = 8;
const LEAST_NOISE_SHARE: f32 = 0.2;

/** The length of a row with room to be extended circularly on both sides. */
export function paddedLength(): i32 {
  return 3 * stride + 16;
}

/** Bin 0 of padded row `index`. */
export function paddedRow(rows: usize, index: i32): usize {
  return rowOf(rows, index, paddedLength()) + <usize>((stride + 8) << 2);
}

/** The variance in bins² of so many passes of the filter (1, 2, 1) / 4, with taps 1, 2, 4 … bins apart. */
export function smoothingVariance(passes: i32): f32 {
  return <f32>((1 << (2 * passes)) - 1) / 6;
}

/** The number of passes whose smoothing comes nearest to `width` bins. */
export function passesFor(width: f32): i32 {
  let passes = 0;
  while (smoothingVariance(passes + 1) < 2 * square(width) && 16 << passes <= bins) passes++;
  return passes;
}

export function finestPasses(): i32 {
  return passesFor(FINEST_SMOOTHING / step);
}

/** Four bins of one pass of the filter, from a row that has been extended by `lag`. */
function filtered(row: usize, k: i32, lag: i32): v128 {
  const middle = four(row, k);
  const sides = f32x4.add(four(row, k - lag), four(row, k + lag));
  return f32x4.mul(f32x4.splat(0.25), f32x4.add(f32x4.add(middle, middle), sides));
}

/** Applies the passes from `first` up to `end`, going to and fro between two padded rows. Returns the result's. */
export function smooth(row: usize, spare: usize, first: i32, end: i32): usize {
  for (let pass = first; pass < end; pass++) {
    const lag = 1 << pass;
    extendCircularly(row, lag);
    for (let k = 0, length = stride; k < length; k += 4) putFour(spare, k, filtered(row, k, lag));
    const result = spare;
    spare = row;
    row = result;
  }
  return row;
}

export function copyRow(target: usize, source: usize): void {
  for (let k = 0, end = stride; k < end; k += 4) putFour(target, k, four(source, k));
}

/** The first pass of the filter, from a row that is not extended: its two ends are done apart. */
function copySmoothed(target: usize, source: usize): void {
  for (let k = 0, end = stride; k < end; k += 4) putFour(target, k, filtered(source, k, 1));
  const last = bins - 1;
  put(target, 0, 0.25 * (2 * at(source, 0) + (at(source, last) + at(source, 1))));
  put(target, last, 0.25 * (2 * at(source, last) + (at(source, last - 1) + at(source, 0))));
}

/** The standard deviation of the fourth root of unit noise, after smoothing with `variance` bins². */
export function rootDeviation(variance: f32): f32 {
  return 0.25 * Mathf.sqrt(smoothedNoiseVariance(variance));
}

/** The mean of that fourth root. */
export function rootMean(variance: f32): f32 {
  return 1 - (3 * smoothedNoiseVariance(variance)) / 32;
}

/**
 * Writes the mean fourth root of a run of dwells in one gate, and returns how many of them were usable.
 * `work` holds four padded rows.
 */
export function sumEvidence(gate: i32, first: i32, count: i32, capsLoudest: bool, field: usize, work: usize): i32 {
  const passes = finestPasses();
  // The last pass runs while the square roots keep the divider busy. With no passes its lag is 0, which does nothing.
  const lastLag = (1 << passes) >> 1;
  const loudest = paddedRow(work, 2);
  const second = paddedRow(work, 3);
  const end = stride;
  fill(field, end, 0);
  fill(loudest, end, 0);
  fill(second, end, 0);
  let usable = 0;
  for (let dwell = first; dwell < first + count; dwell++) {
    if (!isUsable(dwell, gate)) continue;
    usable++;
    if (passes > 1) copySmoothed(paddedRow(work, 0), spectrumOf(dwell, gate));
    else copyRow(paddedRow(work, 0), spectrumOf(dwell, gate));
    const smoothed = smooth(paddedRow(work, 0), paddedRow(work, 1), 1, passes - 1);
    extendCircularly(smoothed, lastLag);
    for (let k = 0; k < end; k += 4) {
      const root = fourthRoot(filtered(smoothed, k, lastLag));
      const top = four(loudest, k);
      putFour(field, k, f32x4.add(four(field, k), root));
      putFour(second, k, f32x4.pmax(four(second, k), f32x4.pmin(top, root)));
      putFour(loudest, k, f32x4.pmax(top, root));
    }
  }
  const lead = f32x4.splat(1 + LOUDEST_LEAD * rootDeviation(smoothingVariance(passes)));
  const capped = f32x4.splat(capsLoudest && usable >= 3 ? -1 : 0);
  const scale = f32x4.splat(1 / <f32>max(usable, 1));
  for (let k = 0; k < end; k += 4) {
    const excess = f32x4.pmax(f32x4.splat(0), f32x4.sub(four(loudest, k), f32x4.mul(lead, four(second, k))));
    putFour(field, k, f32x4.mul(scale, addProduct(four(field, k), capped, excess)));
  }
  for (let k = bins; k < end; k++) put(field, k, Infinity);
  return usable;
}

/** The level of a field where it holds no echo, given its standard deviation there. */
export function baselineOf(field: usize, deviation: f32): f32 {
  let limit: f32 = f32.MAX_VALUE;
  let mean: f32 = 0;
  for (let pass = 0; pass < BASELINE_PASSES; pass++) {
    let sums = f32x4.splat(0);
    let counts = sums;
    for (let k = 0, end = stride; k < end; k += 4) {
      const isLow = f32x4.le(four(field, k), f32x4.splat(limit));
      sums = f32x4.add(sums, v128.and(four(field, k), isLow));
      counts = i32x4.sub(counts, isLow);
    }
    // A hole that cleaning left must not pass for the baseline.
    if (pass > 0 && laneCount(counts) < LEAST_NOISE_SHARE * <f32>bins) break;
    const previous = mean;
    mean = laneSum(sums) / laneCount(counts);
    if (abs(mean - previous) < 0.05 * deviation) break;
    limit = mean + BASELINE_CUT * deviation;
  }
  return mean + CUT_BIAS * deviation;
}

/** The variance of a field about its baseline, from the bins below it, which no echo reaches. */
export function varianceBelow(field: usize, baseline: f32): f32 {
  const zero = f32x4.splat(0);
  let squares = zero;
  let counts = zero;
  for (let k = 0, end = stride; k < end; k += 4) {
    const shortfall = f32x4.pmax(zero, f32x4.sub(f32x4.splat(baseline), four(field, k)));
    squares = addProduct(squares, shortfall, shortfall);
    counts = i32x4.sub(counts, f32x4.gt(shortfall, zero));
  }
  return laneSum(squares) / max(laneCount(counts), 1);
}

export function highestOf(field: usize): f32 {
  let tops = f32x4.splat(0);
  for (let k = 0, end = stride; k < end; k += 4) {
    // The bins that pad a row are infinite.
    tops = f32x4.pmax(tops, v128.and(four(field, k), f32x4.lt(four(field, k), f32x4.splat(Infinity))));
  }
  return f32x4.extract_lane(laneMax(tops), 0);
}
