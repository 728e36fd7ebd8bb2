// Marks the transients' tracks in the spectrogram: from the cells that chance cannot explain, down their flanks.
import { binAbove, binBelow, exceeds, powerAt, rowAt } from "./cell";
import { CELL, Plan } from "./plan";

/** Over the background. A steady echo's cell gets here once in three million. */
const SEED: f32 = 15;
/** Over the background. 8% of steady cells get here, too few for a mark to spread through them. */
const FLANK: f32 = 2.5;
/** A point target's power changes by less than this factor between segments, where air's seldom does twice running. */
const SMOOTH: f32 = 1.6;

function isSmooth(a: v128, b: v128): v128 {
  return exceeds(f32x4.pmin(a, b), <f32>1 / SMOOTH, f32x4.pmax(a, b));
}

/** Marks one row, from the row `before` it and along itself. Only the sign bit of a condition matters. */
function markRow(plan: Plan, row: usize, before: usize, upward: bool): void {
  const rowBytes = plan.rowBytes;
  const background = plan.background;
  let at: usize = upward ? 0 : rowBytes - CELL;
  let last = v128.load(row + (rowBytes - CELL - at));
  for (let left = plan.bins; left > 0; left--) {
    const below = binBelow(at, rowBytes);
    const above = binAbove(at, rowBytes);
    const power = powerAt(row + at);
    const level = v128.load(background + at);
    const earlier = v128.load(before + at);
    const touches = v128.or(v128.or(v128.load(before + below), v128.load(before + above)), v128.or(earlier, last));
    const isFlank = v128.and(touches, exceeds(power, FLANK, level));
    const continues = v128.and(earlier, isSmooth(power, f32x4.abs(earlier)));
    const isTrack = v128.or(isFlank, v128.or(continues, exceeds(power, SEED, level)));
    last = v128.or(v128.load(row + at), v128.and(isTrack, f32x4.splat(-0.0)));
    v128.store(row + at, last);
    at = upward ? above : below;
  }
}

/** One sweep each way, in time and in frequency, carries a mark along a track of any slope. */
export function markTracks(plan: Plan, rows: i32): void {
  for (let row = 0; row < rows; row++) markRow(plan, rowAt(plan, rows, row), rowAt(plan, rows, row - 1), true);
  for (let row = rows - 1; row >= 0; row--) markRow(plan, rowAt(plan, rows, row), rowAt(plan, rows, row + 1), false);
}
