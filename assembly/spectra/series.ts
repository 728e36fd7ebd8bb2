// Brings four gates' IQ into float32 points, with the mean removed and on a scale whose square cannot overflow.
import { CELL, Plan, POINT } from "./plan";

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

/** The I of four int16 samples, each sample read as one int32. */
function inPhase(samples: v128): v128 {
  return i32x4.shr_s(i32x4.shl(samples, 16), 16);
}

function quadrature(samples: v128): v128 {
  return i32x4.shr_s(samples, 16);
}

function measureInt16(plan: Plan, series: usize, lane: i32): f64 {
  const count = plan.samples;
  const wholeEnd = series + <usize>(count & ~3) * 4;
  let sumI: f64 = 0;
  let sumQ: f64 = 0;
  let at = series;
  while (at < wholeEnd) {
    let both = i32x4.splat(0);
    let runQ = both;
    for (const runEnd = min(at + INT16_RUN, wholeEnd); at < runEnd; at += 16) {
      const samples = v128.load(at);
      both = i32x4.add(both, i32x4.extadd_pairwise_i16x8_s(samples));
      runQ = i32x4.add(runQ, quadrature(samples));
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

function measureFloat32(plan: Plan, series: usize, lane: i32): f64 {
  const count = plan.samples;
  let even = f64x2.splat(0);
  let odd = even;
  // Magnitudes order as their bits do, and an integer maximum is the quicker.
  let peaks = i32x4.splat(0);
  let at = series;
  for (const pairsEnd = series + <usize>(count & ~1) * 8; at < pairsEnd; at += 16) {
    peaks = i32x4.max_s(peaks, f32x4.abs(v128.load(at)));
    even = f64x2.add(even, f64x2.promote_low_f32x4(v128.load64_zero(at)));
    odd = f64x2.add(odd, f64x2.promote_low_f32x4(v128.load64_zero(at, 8)));
  }
  const last = count & 1 ? v128.load64_zero(at) : f32x4.splat(0);
  const sum = f64x2.add(f64x2.add(even, odd), f64x2.promote_low_f32x4(last));
  peaks = i32x4.max_s(peaks, f32x4.abs(last));
  peaks = i32x4.max_s(peaks, v128.shuffle<f32>(peaks, peaks, 2, 3, 0, 1));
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

function interleaveLow(a: v128, b: v128): v128 {
  return v128.shuffle<i32>(a, b, 0, 4, 1, 5);
}

function interleaveHigh(a: v128, b: v128): v128 {
  return v128.shuffle<i32>(a, b, 2, 6, 3, 7);
}

function lowHalves(a: v128, b: v128): v128 {
  return v128.shuffle<i64>(a, b, 0, 2);
}

function highHalves(a: v128, b: v128): v128 {
  return v128.shuffle<i64>(a, b, 1, 3);
}

function putInt16(point: usize, samples: v128, meanI: v128, meanQ: v128): void {
  v128.store(point, f32x4.sub(f32x4.convert_i32x4_s(inPhase(samples)), meanI));
  v128.store(point, f32x4.sub(f32x4.convert_i32x4_s(quadrature(samples)), meanQ), CELL);
}

/**
 * Transposes `count` samples from `first` on into `plan.staged`. Lanes past `gates` repeat the last gate.
 * Up to three samples more are read and written, into the slack that follows every block.
 */
export function stage(plan: Plan, series: usize, gates: i32, first: i32, count: i32): void {
  const a = series;
  const b = series + plan.gateBytes * <usize>min(1, gates - 1);
  const c = series + plan.gateBytes * <usize>min(2, gates - 1);
  const d = series + plan.gateBytes * <usize>(gates - 1);
  const meanI = v128.load(plan.levels);
  const meanQ = v128.load(plan.levels, CELL);
  const scale = v128.load(plan.levels, 2 * CELL);
  const isInt16 = plan.valueBytes === 2;
  const end = plan.staged + <usize>count * POINT;
  let from = <usize>first * (isInt16 ? 4 : 8);
  for (let to = plan.staged; to < end; from += 16) {
    const fromA = v128.load(a + from);
    const fromB = v128.load(b + from);
    const fromC = v128.load(c + from);
    const fromD = v128.load(d + from);
    const lowAb = interleaveLow(fromA, fromB);
    const lowCd = interleaveLow(fromC, fromD);
    const highAb = interleaveHigh(fromA, fromB);
    const highCd = interleaveHigh(fromC, fromD);
    if (isInt16) {
      putInt16(to, lowHalves(lowAb, lowCd), meanI, meanQ);
      putInt16(to + POINT, highHalves(lowAb, lowCd), meanI, meanQ);
      putInt16(to + 2 * POINT, lowHalves(highAb, highCd), meanI, meanQ);
      putInt16(to + 3 * POINT, highHalves(highAb, highCd), meanI, meanQ);
      to += 4 * POINT;
    } else {
      v128.store(to, f32x4.sub(f32x4.mul(lowHalves(lowAb, lowCd), scale), meanI));
      v128.store(to, f32x4.sub(f32x4.mul(highHalves(lowAb, lowCd), scale), meanQ), CELL);
      v128.store(to, f32x4.sub(f32x4.mul(lowHalves(highAb, highCd), scale), meanI), 2 * CELL);
      v128.store(to, f32x4.sub(f32x4.mul(highHalves(highAb, highCd), scale), meanQ), 3 * CELL);
      to += 2 * POINT;
    }
  }
}
