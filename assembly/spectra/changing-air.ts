// Air that fades or changes speed within a dwell is unsteady too, and must stay. Each test returns a mask of lanes.
import { exceeds, over, powerAt, rowAt, times } from "./cell";
import { nepers, roughLog, roughPower } from "./logarithm";
import { CELL, Plan } from "./plan";

/** Unless removal takes a fifth of the gate's power, the tests here would describe what stays and not what goes. */
const MOST_KEPT: f32 = 0.8;
/** |a - b| / (a + b) averages 1/2 for independent exponential powers, and is far less along a slow track. */
const LEAST_SPECKLE: f32 = 0.38;
/** In nepers. A beam's Gaussian envelope has no third difference in its logarithm; a broad air echo's is over 1. */
const LEAST_FLICKER: f64 = 0.7;
/** In nepers: ln(arithmetic mean / geometric mean) of the total power of a steady echo more than a bin wide. */
const MOST_UNEVENNESS: f64 = 0.5;
/** The cosine between two spectra that are one echo at two strengths, allowing for their scatter. */
const LEAST_LIKENESS: f32 = 0.8;

function rowPower(plan: Plan, row: usize): v128 {
  let sum = f32x4.splat(0);
  for (let cell = row, end = row + plan.rowBytes; cell < end; cell += CELL) sum = f32x4.add(sum, powerAt(cell));
  return sum;
}

/** Each bin's power changes at random from one segment to the next. */
function isSpeckled(plan: Plan, rows: i32): v128 {
  const lagBytes = <usize>plan.independentLag * plan.rowBytes;
  let change = f32x4.splat(0);
  let level = f32x4.splat(0);
  const end = plan.spectrogram + <usize>rows * plan.rowBytes;
  for (let cell = plan.spectrogram + lagBytes; cell < end; cell += CELL) {
    change = f32x4.add(change, f32x4.abs(f32x4.sub(powerAt(cell), powerAt(cell - lagBytes))));
    level = f32x4.add(level, f32x4.add(powerAt(cell), powerAt(cell - lagBytes)));
  }
  return exceeds(change, LEAST_SPECKLE, level);
}

/** The total power is rough in time, above all where it is strong. */
function flickers(plan: Plan, rows: i32): v128 {
  let roughness = f32x4.splat(0);
  let weights = roughness;
  let first = roughness;
  let second = roughness;
  let third = roughness;
  for (let row = 0; row < rows; row += plan.independentLag) {
    const fourth = roughLog(rowPower(plan, rowAt(plan, rows, row)));
    if (row >= 3 * plan.independentLag) {
      const weight = roughPower(over(f32x4.add(f32x4.add(first, second), f32x4.add(third, fourth)), 4));
      const difference = f32x4.add(f32x4.sub(fourth, first), times(f32x4.sub(second, third), 3));
      roughness = f32x4.add(roughness, f32x4.mul(weight, f32x4.abs(difference)));
      weights = f32x4.add(weights, weight);
    }
    first = second;
    second = third;
    third = fourth;
  }
  return exceeds(roughness, nepers(LEAST_FLICKER), weights);
}

/** The total power has no rise or fall beyond its flicker, though the echo may move in frequency. */
function keepsItsPower(plan: Plan, rows: i32): v128 {
  let logs = f32x4.splat(0);
  for (let row = 0; row < rows; row++) logs = f32x4.add(logs, roughLog(rowPower(plan, rowAt(plan, rows, row))));
  const unevenness = f32x4.sub(roughLog(over(rowPower(plan, plan.total), rows)), over(logs, rows));
  return f32x4.lt(unevenness, f32x4.splat(nepers(MOST_UNEVENNESS)));
}

/** The spectrum has the same shape above the noise with and without the marked cells. */
function keepsItsShape(plan: Plan, rows: i32): v128 {
  let logs = f32x4.splat(0);
  for (let at: usize = 0; at < plan.rowBytes; at += CELL) {
    logs = f32x4.add(logs, roughLog(v128.load(plan.background + at)));
  }
  const noise = roughPower(over(logs, plan.bins));
  let shared = f32x4.splat(0);
  let keptSquares = shared;
  let wholeSquares = shared;
  for (let at: usize = 0; at < plan.rowBytes; at += CELL) {
    const kept = f32x4.sub(f32x4.div(v128.load(plan.background + at), noise), f32x4.splat(1));
    const whole = f32x4.sub(f32x4.div(over(v128.load(plan.total + at), rows), noise), f32x4.splat(1));
    shared = f32x4.add(shared, f32x4.mul(kept, whole));
    keptSquares = f32x4.add(keptSquares, f32x4.mul(kept, kept));
    wholeSquares = f32x4.add(wholeSquares, f32x4.mul(whole, whole));
  }
  return exceeds(shared, LEAST_LIKENESS, f32x4.mul(f32x4.sqrt(keptSquares), f32x4.sqrt(wholeSquares)));
}

/** What the filter would remove is random as air is, and only moves or only fades. */
export function isChangingAir(plan: Plan, rows: i32): v128 {
  const dominates = exceeds(
    over(rowPower(plan, plan.total), rows),
    <f32>1 / MOST_KEPT,
    rowPower(plan, plan.background),
  );
  const suspects = v128.and(dominates, v128.or(keepsItsPower(plan, rows), keepsItsShape(plan, rows)));
  if (!v128.any_true(suspects)) return suspects;
  return v128.and(suspects, v128.and(isSpeckled(plan, rows), flickers(plan, rows)));
}
