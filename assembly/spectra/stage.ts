// Transposes four gates' IQ into float32 points, scaled and with the mean removed.
import { CELL, Plan, POINT } from "./plan";
import { put } from "./point";
import { highHalves, interleaveHigh16, interleaveHigh32, interleaveLow16, interleaveLow32, lowHalves } from "./shuffle";

/** `sample` holds four gates' I, then their Q. */
function putInt16(point: usize, sample: v128, meanI: v128, meanQ: v128): void {
  const re = f32x4.convert_i32x4_s(i32x4.extend_low_i16x8_s(sample));
  const im = f32x4.convert_i32x4_s(i32x4.extend_high_i16x8_s(sample));
  put(point, f32x4.sub(re, meanI), f32x4.sub(im, meanQ));
}

/** `ab` holds two gates' I, then their Q, and `cd` the other two gates'. */
function putFloat32(point: usize, ab: v128, cd: v128, meanI: v128, meanQ: v128, scale: v128): void {
  const re = f32x4.mul(lowHalves(ab, cd), scale);
  const im = f32x4.mul(highHalves(ab, cd), scale);
  put(point, f32x4.sub(re, meanI), f32x4.sub(im, meanQ));
}

function stageInt16(plan: Plan, a: usize, b: usize, c: usize, d: usize, count: i32): void {
  const meanI = v128.load(plan.levels);
  const meanQ = v128.load(plan.levels, CELL);
  const end = <usize>count * 4;
  for (let from: usize = 0, to = plan.staged; from < end; from += 16, to += 4 * POINT) {
    const earlyAb = interleaveLow16(v128.load(a + from), v128.load(b + from));
    const lateAb = interleaveHigh16(v128.load(a + from), v128.load(b + from));
    const earlyCd = interleaveLow16(v128.load(c + from), v128.load(d + from));
    const lateCd = interleaveHigh16(v128.load(c + from), v128.load(d + from));
    putInt16(to, interleaveLow32(earlyAb, earlyCd), meanI, meanQ);
    putInt16(to + POINT, interleaveHigh32(earlyAb, earlyCd), meanI, meanQ);
    putInt16(to + 2 * POINT, interleaveLow32(lateAb, lateCd), meanI, meanQ);
    putInt16(to + 3 * POINT, interleaveHigh32(lateAb, lateCd), meanI, meanQ);
  }
}

function stageFloat32(plan: Plan, a: usize, b: usize, c: usize, d: usize, count: i32): void {
  const meanI = v128.load(plan.levels);
  const meanQ = v128.load(plan.levels, CELL);
  const scale = v128.load(plan.levels, 2 * CELL);
  const end = <usize>count * 8;
  for (let from: usize = 0, to = plan.staged; from < end; from += 16, to += 2 * POINT) {
    const earlyAb = interleaveLow32(v128.load(a + from), v128.load(b + from));
    const lateAb = interleaveHigh32(v128.load(a + from), v128.load(b + from));
    const earlyCd = interleaveLow32(v128.load(c + from), v128.load(d + from));
    const lateCd = interleaveHigh32(v128.load(c + from), v128.load(d + from));
    putFloat32(to, earlyAb, earlyCd, meanI, meanQ, scale);
    putFloat32(to + POINT, lateAb, lateCd, meanI, meanQ, scale);
  }
}

/**
 * Fills `plan.staged` with `count` samples from `first` on. Lanes past `gates` repeat the last gate.
 * Up to three samples more are read and written, into slack that the caller leaves.
 */
export function stage(plan: Plan, series: usize, gates: i32, first: i32, count: i32): void {
  const isInt16 = plan.valueBytes === 2;
  const a = series + <usize>first * (isInt16 ? 4 : 8);
  const b = a + plan.gateBytes * <usize>min(1, gates - 1);
  const c = a + plan.gateBytes * <usize>min(2, gates - 1);
  const d = a + plan.gateBytes * <usize>(gates - 1);
  if (isInt16) stageInt16(plan, a, b, c, d, count);
  else stageFloat32(plan, a, b, c, d, count);
}
