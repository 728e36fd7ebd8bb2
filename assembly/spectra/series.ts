// Finds each series' mean, and a scale on which its powers cannot overflow float32.
import { CELL, Plan } from "./plan";

/** Sums of int16 are carried in int32 lanes over this many bytes, which cannot overflow them. */
const INT16_RUN: usize = 1 << 18;

function setLevels(plan: Plan, lane: i32, meanI: f64, meanQ: f64, scale: f64): void {
  const at = plan.levels + <usize>lane * 4;
  store<f32>(at, plan.removesMean ? <f32>(meanI * scale) : 0);
  store<f32>(at, plan.removesMean ? <f32>(meanQ * scale) : 0, CELL);
  store<f32>(at, <f32>scale, 2 * CELL);
}

/** The power of two that brings `peak` to between 1 and 2, as far as 2^±`most` can; NaN if `sum` is not finite. */
function scaleFor(peak: f64, sum: f64, most: i64): f64 {
  if (!Number.isFinite(sum)) return f64.NaN;
  if (peak === 0) return 1;
  const exponent = (reinterpret<i64>(peak) >> 52) - 1023;
  return reinterpret<f64>((1023 - max(-most, min(most, exponent))) << 52);
}

function sumOfLanes(values: v128): f64 {
  const pairs = i64x2.add(i64x2.extend_low_i32x4_s(values), i64x2.extend_high_i32x4_s(values));
  return <f64>(i64x2.extract_lane(pairs, 0) + i64x2.extract_lane(pairs, 1));
}

/** The Q of four int16 samples. */
function quadrature(samples: v128): v128 {
  return i32x4.shr_s(samples, 16);
}

/** I + Q */
function bothParts(samples: v128): v128 {
  return i32x4.dot_i16x8_s(samples, i16x8.splat(1));
}

function addFour(a: v128, b: v128, c: v128, d: v128): v128 {
  return i32x4.add(i32x4.add(a, b), i32x4.add(c, d));
}

function measureInt16(plan: Plan, series: usize, lane: i32): f64 {
  const count = plan.samples;
  const wholeEnd = series + <usize>(count & ~15) * 4;
  let sumI: f64 = 0;
  let sumQ: f64 = 0;
  let at = series;
  while (at < wholeEnd) {
    let both = i32x4.splat(0);
    let runQ = both;
    for (const runEnd = min(at + INT16_RUN, wholeEnd); at < runEnd; at += 64) {
      const a = v128.load(at);
      const b = v128.load(at, 16);
      const c = v128.load(at, 32);
      const d = v128.load(at, 48);
      both = i32x4.add(both, addFour(bothParts(a), bothParts(b), bothParts(c), bothParts(d)));
      runQ = i32x4.add(runQ, addFour(quadrature(a), quadrature(b), quadrature(c), quadrature(d)));
    }
    sumI += sumOfLanes(i32x4.sub(both, runQ));
    sumQ += sumOfLanes(runQ);
  }
  for (; at < series + <usize>count * 4; at += 4) {
    sumI += <f64>load<i16>(at);
    sumQ += <f64>load<i16>(at, 2);
  }
  setLevels(plan, lane, sumI / count, sumQ / count, 1);
  return 1;
}

function largerMagnitude(a: v128, b: v128): v128 {
  // Magnitudes order as their bits do, and an integer maximum is the quicker.
  return i32x4.max_s(f32x4.abs(a), f32x4.abs(b));
}

function swapHalves(values: v128): v128 {
  return v128.shuffle<i64>(values, values, 1, 0);
}

function measureFloat32(plan: Plan, series: usize, lane: i32): f64 {
  const count = plan.samples;
  let sum = f64x2.splat(0);
  let peaks = f32x4.splat(0);
  let at = series;
  for (const wholeEnd = series + <usize>(count & ~7) * 8; at < wholeEnd; at += 64) {
    const a = v128.load(at);
    const b = v128.load(at, 16);
    const c = v128.load(at, 32);
    const d = v128.load(at, 48);
    const pairs = f32x4.add(f32x4.add(a, b), f32x4.add(c, d));
    sum = f64x2.add(sum, f64x2.promote_low_f32x4(f32x4.add(pairs, swapHalves(pairs))));
    peaks = i32x4.max_s(peaks, i32x4.max_s(largerMagnitude(a, b), largerMagnitude(c, d)));
  }
  for (; at < series + <usize>count * 8; at += 8) {
    sum = f64x2.add(sum, f64x2.promote_low_f32x4(v128.load64_zero(at)));
    peaks = largerMagnitude(peaks, v128.load64_zero(at));
  }
  peaks = largerMagnitude(peaks, swapHalves(peaks));
  const peak = max(f32x4.extract_lane(peaks, 0), f32x4.extract_lane(peaks, 1));
  const sumI = f64x2.extract_lane(sum, 0);
  const sumQ = f64x2.extract_lane(sum, 1);
  const scale = scaleFor(peak, sumI + sumQ, 126);
  setLevels(plan, lane, sumI / count, sumQ / count, scale);
  return scale;
}

/** Rewrites the series in place as float32, after removing the mean and scaling in full precision. */
function narrowFloat64(plan: Plan, series: usize, lane: i32): f64 {
  const count = <usize>plan.samples;
  let sum = f64x2.splat(0);
  let peaks = sum;
  for (let i: usize = 0; i < count; i++) {
    const sample = v128.load(series + i * 16);
    sum = f64x2.add(sum, sample);
    peaks = f64x2.pmax(peaks, f64x2.abs(sample));
  }
  const peak = max(f64x2.extract_lane(peaks, 0), f64x2.extract_lane(peaks, 1));
  const scale = scaleFor(peak, f64x2.extract_lane(sum, 0) + f64x2.extract_lane(sum, 1), 1022);
  const mean = f64x2.mul(sum, f64x2.splat(plan.removesMean ? 1 / <f64>count : 0));
  for (let i: usize = 0; i < count; i++) {
    const sample = f64x2.mul(f64x2.sub(v128.load(series + i * 16), mean), f64x2.splat(scale));
    v128.store64_lane(series + i * 8, f32x4.demote_f64x2_zero(sample), 0);
  }
  setLevels(plan, lane, 0, 0, 1);
  return scale;
}

/** Readies one gate's series for `stage`. Returns the factor on its amplitudes, or NaN if a sample is not finite. */
export function prepareSeries(plan: Plan, series: usize, lane: i32): f64 {
  if (plan.valueBytes === 2) return measureInt16(plan, series, lane);
  return plan.valueBytes === 4 ? measureFloat32(plan, series, lane) : narrowFloat64(plan, series, lane);
}
