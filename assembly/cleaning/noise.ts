// The noise level of each spectrum, after Hildebrand and Sekhon (1974): the mean of the largest set of lowest bins
// whose variance is at most mean² / averages. The set is found by dropping bins from the top, without a sort.
import { averages, bins, dwells, gates, isUsable, noises, spectrumOf, stride } from "../shared/batch";
import { addProduct, fill, four, laneCount, laneMax, laneSum, put, putFour } from "../shared/lanes";

/** Noise is taken as at least this share of the peak, so that a spectrum without any still has a finite SNR. */
const DYNAMIC_RANGE: f32 = 1e-10;
/** Noise that is not white fails the test down to a few bins, so the set keeps at least this share of them. */
const LEAST_SHARE: f32 = 0.125;

/** Standard deviations by which the quietest stretch of a spectrum may lie below its noise. */
const STRETCH_SLACK: f32 = 8;
/** Powers within this factor of 1 can be squared and summed in single precision. */
const SAFE_SCALE: f32 = 1e13;
/** Bins are taken out of the sums only up to this many times the mean, lest rounding spoil what is left. */
const SAFE_DROP: f32 = 8;

function isSettled(count: f32, sum: f32, squares: f32, allowed: f32): bool {
  return squares * count <= sum * sum * allowed || count <= LEAST_SHARE * <f32>bins;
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

/** The search stops once the noise is below `floor`. Bins of zero, which some instruments blank, are never in the set. */
function hildebrandSekhon(row: usize, floor: f32): f32 {
  const zero = f32x4.splat(0);
  const spread: f32 = 1 / Mathf.sqrt(averages);
  const allowed: f32 = 1 + 1 / averages;
  // Starting from a ceiling over the quietest stretch saves the first descents from a strong echo.
  let limit = quietestStretch(row) * (1 + STRETCH_SLACK * spread * (1 + spread)) * (1 + spread * Mathf.sqrt(<f32>bins));
  let noise: f32 = 0;
  while (true) {
    // One pass sums the bins below the limit, and keeps the four largest of each lane in order.
    const limits = f32x4.splat(limit);
    let counts = zero;
    let sums = zero;
    let squares = zero;
    let first = zero;
    let second = zero;
    let third = zero;
    let fourth = zero;
    for (let k = 0, end = stride; k < end; k += 4) {
      const values = v128.and(four(row, k), f32x4.lt(four(row, k), limits));
      counts = i32x4.sub(counts, i32x4.gt_s(values, zero));
      sums = f32x4.add(sums, values);
      squares = addProduct(squares, values, values);
      fourth = i32x4.max_s(fourth, i32x4.min_s(third, values));
      third = i32x4.max_s(third, i32x4.min_s(second, values));
      second = i32x4.max_s(second, i32x4.min_s(first, values));
      first = i32x4.max_s(first, values);
    }
    let count = laneCount(counts);
    if (count === 0) return noise;
    let sum = laneSum(sums);
    let sumOfSquares = laneSum(squares);
    noise = sum / count;
    if (isSettled(count, sum, sumOfSquares, allowed) || noise < floor) return noise;
    // No white set can hold a value above this (Samuelson's inequality), so where those are many or large they all go at once.
    const ceiling = noise * (1 + spread * Mathf.sqrt(count));
    const bounds = f32x4.splat(max(ceiling, SAFE_DROP * noise));
    if (v128.any_true(v128.or(f32x4.gt(fourth, f32x4.splat(ceiling)), f32x4.gt(first, bounds)))) {
      limit = ceiling;
      continue;
    }
    // Otherwise the largest go one by one, until a lane's four are used up.
    while (true) {
      const top = laneMax(first);
      const isTop = f32x4.eq(first, top);
      const dropped = <f32>popcnt(i32x4.bitmask(isTop));
      limit = f32x4.extract_lane(top, 0);
      if (dropped >= count) return sum / count;
      count -= dropped;
      sum -= dropped * limit;
      sumOfSquares -= dropped * limit * limit;
      noise = sum / count;
      if (isSettled(count, sum, sumOfSquares, allowed)) return noise;
      first = v128.bitselect(second, first, isTop);
      second = v128.bitselect(third, second, isTop);
      third = v128.bitselect(fourth, third, isTop);
      fourth = v128.andnot(fourth, isTop);
      if (!i32x4.all_true(first)) break;
    }
  }
}

/** The least value of the row that `peakOf` last saw. */
let least: f32 = 0;

/** The largest value, or NaN if any is not finite. */
function peakOf(row: usize): f32 {
  // As integers, non-negative floats keep their order, and infinity and NaN come last.
  const magnitude = i32x4.splat(0x7fffffff);
  let tops = i32x4.splat(0);
  let bottoms = magnitude;
  for (let k = 0, end = stride; k < end; k += 4) {
    tops = i32x4.max_s(tops, v128.and(four(row, k), magnitude));
    bottoms = i32x4.min_s(bottoms, four(row, k));
  }
  least = -f32x4.extract_lane(laneMax(f32x4.neg(bottoms)), 0);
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
  if (least > DYNAMIC_RANGE * peak && least * SAFE_SCALE > 1 && peak < SAFE_SCALE) {
    const plain = hildebrandSekhon(row, 0);
    rescale(row, 1 / plain, 0);
    return plain;
  }
  // Scaling to the peak first keeps the squares in range, whatever the unit of power.
  const hasNoise = scaleToPeak(row, peak) > 0.5 * <f32>bins;
  const noise = hasNoise ? max(hildebrandSekhon(row, DYNAMIC_RANGE), DYNAMIC_RANGE) : DYNAMIC_RANGE;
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
