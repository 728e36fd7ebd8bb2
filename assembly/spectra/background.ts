// The steady spectrum under the transients: noise, air, rain, clutter and carriers. It goes to `plan.background`.
import { addTo, binAbove, binBelow, isMarked, over, rowAt, times } from "./cell";
import { roughLog, roughPower } from "./logarithm";
import { CELL, Plan } from "./plan";

/** Exponential powers have a mean of this many times their geometric mean: e to Euler's constant. */
const MEAN_OVER_GEOMETRIC: f32 = 1.781;
/** Exponential powers under twice their mean have this share of that mean: 1 - 2 / (e² - 1). */
const CLIPPED_MEAN: f32 = 0.687;
/** Enough to come down from a target 40 dB strong that fills half the segments. */
const CLIPPING_PASSES = 4;
/** A bin that keeps this share of its segments stands alone. One that keeps fewer leans on its neighbours. */
const ENOUGH_KEPT: f32 = 0.4;
/** The fall in a neighbour's weight per bin, which lets the nearest two on each side do most of the bridging. */
const NEIGHBOUR_DECAY: f32 = 0.4;
/** The weight of a bin with nothing kept. It keeps the sums clear of zero and of slow subnormal numbers. */
const LEAST_WEIGHT: f32 = 1e-20;

/** Before anything is marked: each bin's geometric mean, brought down by clipping the cells above twice the level. */
export function guessBackground(plan: Plan, rows: i32): void {
  const rowBytes = plan.rowBytes;
  const end = plan.spectrogram + <usize>rows * rowBytes;
  for (let at: usize = 0; at < rowBytes; at += CELL) {
    const geometricMean = roughPower(over(f32x4.convert_i32x4_s(v128.load(plan.logTotal + at)), rows));
    let level = times(geometricMean, MEAN_OVER_GEOMETRIC);
    for (let pass = 0; pass < CLIPPING_PASSES; pass++) {
      const limit = f32x4.add(level, level);
      let sum = f32x4.splat(0);
      let count = i32x4.splat(0);
      for (let cell = plan.spectrogram + at; cell < end; cell += rowBytes) {
        const isLow = f32x4.le(v128.load(cell), limit);
        sum = f32x4.add(sum, v128.and(v128.load(cell), isLow));
        count = i32x4.sub(count, isLow);
      }
      level = f32x4.div(sum, times(f32x4.convert_i32x4_s(count), CLIPPED_MEAN));
    }
    v128.store(plan.background + at, level);
  }
}

/**
 * Each bin's share of kept cells, and the logarithm of their mean. A cell next to a marked one is not kept either:
 * it escaped the mark by being low, so it would bias the mean.
 */
function averageKept(plan: Plan, rows: i32): void {
  const rowBytes = plan.rowBytes;
  const sums = plan.keptLog;
  const counts = plan.keptShare;
  memory.fill(sums, 0, rowBytes);
  memory.fill(counts, 0, rowBytes);
  for (let segment = 0; segment < rows; segment++) {
    const earlier = rowAt(plan, rows, segment - 1);
    const row = rowAt(plan, rows, segment);
    const later = rowAt(plan, rows, segment + 1);
    for (let at: usize = 0; at < rowBytes; at += CELL) {
      const cell = v128.load(row + at);
      const inTime = v128.or(v128.load(earlier + at), v128.load(later + at));
      const inFrequency = v128.or(v128.load(row + binBelow(at, rowBytes)), v128.load(row + binAbove(at, rowBytes)));
      const isLost = isMarked(v128.or(cell, v128.or(inTime, inFrequency)));
      addTo(sums + at, v128.andnot(cell, isLost));
      addTo(counts + at, v128.andnot(f32x4.splat(1), isLost));
    }
  }
  for (let at: usize = 0; at < rowBytes; at += CELL) {
    const count = v128.load(counts + at);
    const mean = f32x4.div(v128.load(sums + at), count);
    const level = v128.bitselect(mean, v128.load(plan.background + at), f32x4.gt(count, f32x4.splat(0)));
    v128.store(plan.keptLog + at, roughLog(level));
    v128.store(plan.keptShare + at, over(count, rows));
  }
}

/** Adds what lies on one side of each bin to `plan.pooledLog` and `plan.pooledWeight`. The first lap is a run-up. */
function poolNeighbours(plan: Plan, upward: bool): void {
  const rowBytes = plan.rowBytes;
  let log = f32x4.splat(0);
  let weight = f32x4.splat(0);
  let at: usize = 0;
  for (let step = -plan.bins; step < plan.bins; step++) {
    const share = v128.load(plan.keptShare + at);
    const own = f32x4.add(f32x4.mul(share, share), f32x4.splat(LEAST_WEIGHT));
    log = f32x4.add(times(log, NEIGHBOUR_DECAY), f32x4.mul(own, v128.load(plan.keptLog + at)));
    weight = f32x4.add(times(weight, NEIGHBOUR_DECAY), own);
    if (step >= 0) {
      addTo(plan.pooledLog + at, log);
      addTo(plan.pooledWeight + at, weight);
    }
    at = upward ? binAbove(at, rowBytes) : binBelow(at, rowBytes);
  }
}

/** The mean of the cells that are clear of every mark. Bins with few such cells are bridged, in logarithms. */
export function refineBackground(plan: Plan, rows: i32): void {
  averageKept(plan, rows);
  memory.fill(plan.pooledLog, 0, plan.rowBytes);
  memory.fill(plan.pooledWeight, 0, plan.rowBytes);
  poolNeighbours(plan, true);
  poolNeighbours(plan, false);
  for (let at: usize = 0; at < plan.rowBytes; at += CELL) {
    const own = v128.load(plan.keptLog + at);
    const pooled = f32x4.div(v128.load(plan.pooledLog + at), v128.load(plan.pooledWeight + at));
    const trust = f32x4.pmin(f32x4.splat(1), times(v128.load(plan.keptShare + at), <f32>1 / ENOUGH_KEPT));
    v128.store(plan.background + at, roughPower(f32x4.add(pooled, f32x4.mul(trust, f32x4.sub(own, pooled)))));
  }
}
