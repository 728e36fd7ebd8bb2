// A strong transient shifts its series' mean. Subtracting that mean draws a steady line at zero Doppler, which
// would outlive the transient's removal.
import { exceeds, isMarked, rowAt } from "./cell";
import { Plan, POINT } from "./plan";
import { imaginary, put, real } from "./point";
import { stage } from "./stage";

/** A line weaker than this share of the background at zero Doppler is not worth a second transform. */
const HARMLESS_LINE: f32 = 0.25;

/**
 * In the lanes of `filtered`, takes the mean again from the segments that are unmarked at zero Doppler.
 * Returns whether any mean changed, so that the block must be transformed again.
 */
export function correctMeans(plan: Plan, series: usize, gates: i32, first: i32, rows: i32, filtered: v128): bool {
  let sumI = f32x4.splat(0);
  let sumQ = sumI;
  let count = sumI;
  for (let row = 0; row < rows; row++) {
    stage(plan, series, gates, first + row * plan.hop, plan.bins);
    const marked = isMarked(v128.load(rowAt(plan, rows, row) + plan.zeroOffset));
    count = f32x4.add(count, v128.andnot(f32x4.splat(1), marked));
    for (let i: usize = 0, bins = <usize>plan.bins; i < bins; i++) {
      const weight = v128.andnot(v128.load32_splat(plan.window + 4 * i), marked);
      sumI = f32x4.add(sumI, f32x4.mul(weight, real(plan.staged + i * POINT)));
      sumQ = f32x4.add(sumQ, f32x4.mul(weight, imaginary(plan.staged + i * POINT)));
    }
  }

  // The line's amplitude in the zero bin. With no unmarked segment it is NaN, which fails the comparison.
  const lineI = f32x4.div(sumI, count);
  const lineQ = f32x4.div(sumQ, count);
  const line = f32x4.add(f32x4.mul(lineI, lineI), f32x4.mul(lineQ, lineQ));
  const changed = v128.and(filtered, exceeds(line, HARMLESS_LINE, v128.load(plan.background + plan.zeroOffset)));

  let gain: f32 = 0;
  for (let i: usize = 0; i < <usize>plan.bins; i++) gain += load<f32>(plan.window + 4 * i);
  const shiftI = v128.and(changed, f32x4.div(lineI, f32x4.splat(gain)));
  const shiftQ = v128.and(changed, f32x4.div(lineQ, f32x4.splat(gain)));
  put(plan.levels, f32x4.add(real(plan.levels), shiftI), f32x4.add(imaginary(plan.levels), shiftQ));
  return v128.any_true(changed);
}
