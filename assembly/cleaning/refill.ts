// Refills a gap in a spectrum with the echo that the bins on either side imply.
import { around, bins, step, wrap } from "../shared/batch";
import { at, clamp, put, square } from "../shared/lanes";

/** Standard deviations by which a side must exceed the noise to say anything about an echo's shape. */
const VISIBLE: f32 = 4;
/** m/s. The fit leans toward this width where the sides leave the curvature open. */
const USUAL_WIDTH: f32 = 0.5;
/** m/s. No narrower echo is invented inside a gap. */
const NARROWEST: f32 = 0.15;

function sideMean(row: usize, nearest: i32, direction: i32, length: i32): f32 {
  let sum: f32 = 0;
  for (let i = 0; i < length; i++) sum += around(row, nearest + direction * i);
  return sum / <f32>length;
}

/** Fits a parabola to the logarithm of the sides' power above noise. */
function refillGaussian(row: usize, first: i32, last: i32, side: i32, averages: f32, mayRaise: bool): void {
  const middle = <f32>(first + last) / 2;
  // Weighted sums of t⁰ … t⁴ and of y t⁰ … y t², where t is the distance from the middle and y the logarithm.
  let t0: f64 = 0;
  let t1: f64 = 0;
  let t2: f64 = 0;
  let t3: f64 = 0;
  let t4: f64 = 0;
  let y0: f64 = 0;
  let y1: f64 = 0;
  let y2: f64 = 0;
  for (let i = 0; i < 2 * side; i++) {
    const bin = i < side ? first - 1 - i : last + 1 + i - side;
    // A bin at the noise level still says that the echo is weak there.
    const echo = max(around(row, bin) - 1, 0.5 / Mathf.sqrt(averages));
    const weight = <f64>(averages * square(echo / (echo + 1)));
    const t = <f64>(<f32>bin - middle);
    const y = <f64>Mathf.log(echo);
    t0 += weight;
    t1 += weight * t;
    t2 += weight * t * t;
    t3 += weight * t * t * t;
    t4 += weight * t * t * t * t;
    y0 += weight * y;
    y1 += weight * y * t;
    y2 += weight * y * t * t;
  }
  // Take the straight line out of both y and t², which leaves a regression for the curvature alone.
  const spread = t2 - (t1 * t1) / t0;
  const slopeOfY = (y1 - (y0 * t1) / t0) / spread;
  const slopeOfSquare = (t3 - (t2 * t1) / t0) / spread;
  const information = t4 - (t2 * t2) / t0 - slopeOfSquare * slopeOfSquare * spread;
  const agreement = y2 - (y0 * t2) / t0 - slopeOfY * slopeOfSquare * spread;
  const usual = <f64>(-0.5 / (1 + square(USUAL_WIDTH / step)));
  const estimate = (agreement + 1 / usual) / (information + 1 / (usual * usual));
  const curvature = <f64>clamp(<f32>estimate, -0.5 / (0.5 + square(NARROWEST / step)), 0);
  const slope = slopeOfY - curvature * slopeOfSquare;
  const leeway: f32 = 1 + 2 / Mathf.sqrt(averages);
  const level = (y0 - slope * t1 - curvature * t2) / t0;
  for (let bin = first; bin <= last; bin++) {
    const t = <f64>(<f32>bin - middle);
    const k = wrap(bin);
    const fitted: f32 = 1 + Mathf.exp(<f32>(level + slope * t + curvature * t * t));
    put(row, k, mayRaise ? fitted : min(leeway * at(row, k), fitted));
  }
}

/** Continues the flank of an echo whose peak lies outside the gap, from `edge` down to `floor` on the far side. */
function refillFlank(row: usize, edge: i32, direction: i32, gap: i32, floor: f32): void {
  let ratio = around(row, edge) / around(row, edge - direction);
  // A Gaussian falls ever more steeply.
  const steepening = Mathf.exp(-1 / (1 + square(USUAL_WIDTH / step)));
  let flank = around(row, edge) - floor;
  for (let i = 1; i <= gap; i++) {
    ratio *= steepening;
    flank *= ratio;
    put(row, wrap(edge + direction * i), floor + flank);
  }
}

/** Replaces the bins from `first` to `last` in a mean of `averages` spectra. Unless `mayRaise`, no bin gains more than its noise allows. */
export function refill(row: usize, first: i32, last: i32, averages: f32, mayRaise: bool): void {
  const gap = last - first + 1;
  const side = min(max(2, (gap + 1) >> 1), (bins - gap) >> 1);
  if (side < 1) return;
  const before = sideMean(row, first - 1, -1, side);
  const after = sideMean(row, last + 1, 1, side);
  if (max(before, after) > 1 + VISIBLE / Mathf.sqrt(averages * <f32>side)) {
    const direction = before > after ? 1 : -1;
    const edge = before > after ? first - 1 : last + 1;
    const isFalling = around(row, edge - direction) > around(row, edge) * (1 + 2 / Mathf.sqrt(averages));
    if (isFalling) refillFlank(row, edge, direction, gap, min(min(before, after), around(row, edge)));
    else refillGaussian(row, first, last, side, averages, mayRaise);
    return;
  }
  for (let bin = first; bin <= last; bin++) {
    put(row, wrap(bin), before + ((after - before) * <f32>(bin - first + 1)) / <f32>(gap + 1));
  }
}
