// The noise level of each spectrum, after Hildebrand and Sekhon (1974): the mean of the largest set of lowest bins
// whose variance is at most mean² / averages. The set is found by dropping bins from the top, without a sort.
import { averages, bins, dwells, gates, isUsable, noises, scratch, spectrumOf, stride } from "../shared/batch";
import { addProduct, fill, four, laneCount, laneMax, laneSum, put, putFour } from "../shared/lanes";

/** Noise is taken as at least this share of the peak, so that a spectrum without any still has a finite SNR. */
const DYNAMIC_RANGE: f32 = 1e-10;
/** Noise that is not white fails the test down to a few bins, so the set keeps at least this share of them. */
const LEAST_SHARE: f32 = 0.125;

/** Standard deviations by which the quietest stretch of a spectrum may lie below its noise. */
const STRETCH_SLACK: f32 = 8;

// The set under test. Bins of zero, which some instruments blank, are never in it.
let count: f32 = 0;
let sum: f32 = 0;
let sumOfSquares: f32 = 0;
let largest: f32 = 0;

function tallyBelow(row: usize, limit: f32): void {
  const zero = f32x4.splat(0);
  const limits = f32x4.splat(limit);
  let counts = zero;
  let sums = zero;
  let squares = zero;
  let tops = zero;
  for (let k = 0, end = stride; k < end; k += 4) {
    const all = four(row, k);
    const values = v128.and(all, f32x4.lt(all, limits));
    counts = i32x4.sub(counts, f32x4.gt(values, zero));
    sums = f32x4.add(sums, values);
    squares = addProduct(squares, values, values);
    tops = f32x4.pmax(tops, values);
  }
  count = laneCount(counts);
  sum = laneSum(sums);
  sumOfSquares = laneSum(squares);
  largest = f32x4.extract_lane(laneMax(tops), 0);
}

function isSettled(): bool {
  return sumOfSquares * count <= sum * sum * (1 + 1 / averages) || count <= LEAST_SHARE * <f32>bins;
}

/** Drops the bins from `cut` up to `limit`, largest first, until the set is settled. Returns whether it is. */
function dropOneByOne(row: usize, cut: f32, limit: f32): bool {
  const tall = scratch;
  let length = 0;
  let tops = f32x4.splat(0);
  for (let k = 0, end = stride; k < end; k += 4) {
    const all = four(row, k);
    const inside = v128.and(f32x4.ge(all, f32x4.splat(cut)), f32x4.lt(all, f32x4.splat(limit)));
    const values = v128.and(all, inside);
    putFour(tall, length, values);
    tops = f32x4.pmax(tops, values);
    length += (<i32>v128.any_true(inside)) << 2;
  }
  for (let top = laneMax(tops); f32x4.extract_lane(top, 0) > 0; top = laneMax(tops)) {
    let ties = f32x4.splat(0);
    tops = ties;
    for (let k = 0; k < length; k += 4) {
      const values = four(tall, k);
      ties = i32x4.sub(ties, f32x4.eq(values, top));
      tops = f32x4.pmax(tops, v128.and(values, f32x4.lt(values, top)));
    }
    const value = f32x4.extract_lane(top, 0);
    const dropped = laneCount(ties);
    if (dropped >= count) return true;
    count -= dropped;
    sum -= dropped * value;
    sumOfSquares -= dropped * value * value;
    if (isSettled()) return true;
  }
  return false;
}

/** The least mean of four bins, each a vector apart, that holds no blank. Infinite if there is none. */
function quietestStretch(row: usize): f32 {
  const zero = f32x4.splat(0);
  let least = f32x4.splat(Infinity);
  for (let k = 0, end = bins - 15; k < end; k += 16) {
    const a = four(row, k);
    const b = four(row, k + 4);
    const c = four(row, k + 8);
    const d = four(row, k + 12);
    const isWhole = f32x4.gt(f32x4.pmin(f32x4.pmin(a, b), f32x4.pmin(c, d)), zero);
    least = f32x4.pmin(least, v128.bitselect(f32x4.add(f32x4.add(a, b), f32x4.add(c, d)), least, isWhole));
  }
  return f32x4.extract_lane(laneMax(f32x4.neg(least)), 0) / -4;
}

/** The noise of a row whose largest value is 1. */
function hildebrandSekhon(row: usize): f32 {
  const spread: f32 = 1 / Mathf.sqrt(averages);
  // Starting from a ceiling over the quietest stretch saves the first descents from a strong echo.
  let limit = quietestStretch(row) * (1 + STRETCH_SLACK * spread * (1 + spread)) * (1 + spread * Mathf.sqrt(<f32>bins));
  let noise: f32 = 0;
  while (true) {
    tallyBelow(row, limit);
    if (count === 0) return noise;
    noise = sum / count;
    if (isSettled() || noise < DYNAMIC_RANGE) return noise;
    // No white set can hold a value above this (Samuelson's inequality), so those all go at once.
    const ceiling = noise * (1 + spread * Mathf.sqrt(count));
    if (largest > ceiling) {
      limit = ceiling;
    } else {
      const cut = min(largest, noise * (1 + 1.5 * spread));
      if (dropOneByOne(row, cut, limit)) return sum / count;
      limit = cut;
    }
  }
}

/** The largest value, or NaN if any is not finite. */
function peakOf(row: usize): f32 {
  // As integers, non-negative floats keep their order, and infinity and NaN come last.
  const magnitude = i32x4.splat(0x7fffffff);
  let tops = i32x4.splat(0);
  for (let k = 0, end = stride; k < end; k += 4) tops = i32x4.max_s(tops, v128.and(four(row, k), magnitude));
  const areFinite = i32x4.all_true(i32x4.lt_s(tops, f32x4.splat(Infinity)));
  return areFinite ? f32x4.extract_lane(laneMax(tops), 0) : NaN;
}

/** Divides a row by its peak, and returns how many of its bins lie within the dynamic range. */
function scaleToPeak(row: usize, peak: f32): f32 {
  const factor = f32x4.splat(1 / peak);
  const floor = f32x4.splat(DYNAMIC_RANGE);
  let counts = f32x4.splat(0);
  for (let k = 0, end = stride; k < end; k += 4) {
    const values = f32x4.mul(four(row, k), factor);
    putFour(row, k, values);
    counts = i32x4.sub(counts, f32x4.ge(values, floor));
  }
  return laneCount(counts);
}

function rescale(row: usize, factor: f32, offset: f32): void {
  const factors = f32x4.splat(factor);
  const offsets = f32x4.splat(offset);
  for (let k = 0, end = stride; k < end; k += 4) putFour(row, k, addProduct(offsets, four(row, k), factors));
}

/** Divides a spectrum by its noise and returns that noise. An unusable one becomes flat, and gives NaN. */
function normalise(row: usize): f32 {
  for (let k = bins; k < stride; k++) put(row, k, 0);
  const peak = peakOf(row);
  if (!(peak >= f32.MIN_NORMAL_VALUE)) {
    fill(row, stride, 1);
    return NaN;
  }
  // Scaling to the peak first keeps the squares in range, whatever the unit of power.
  const hasNoise = scaleToPeak(row, peak) > 0.5 * <f32>bins;
  const noise = hasNoise ? max(hildebrandSekhon(row), DYNAMIC_RANGE) : DYNAMIC_RANGE;
  rescale(row, 1 / noise, hasNoise ? 0 : 1);
  return max(noise * peak, f32.MIN_VALUE);
}

export function normaliseSpectra(): void {
  for (let dwell = 0; dwell < dwells; dwell++) {
    for (let gate = 0; gate < gates; gate++) put(noises, dwell * gates + gate, normalise(spectrumOf(dwell, gate)));
  }
}

/** Writes f32 [dwell][gate]: each normalised spectrum's total above its noise, or NaN if it is unusable. */
export function sumEchoPowers(powers: usize): void {
  for (let dwell = 0; dwell < dwells; dwell++) {
    for (let gate = 0; gate < gates; gate++) {
      const row = spectrumOf(dwell, gate);
      for (let k = bins; k < stride; k++) put(row, k, 0);
      let sums = f32x4.splat(0);
      for (let k = 0, end = stride; k < end; k += 4) sums = f32x4.add(sums, four(row, k));
      put(powers, dwell * gates + gate, isUsable(dwell, gate) ? laneSum(sums) - <f32>bins : NaN);
    }
  }
}
