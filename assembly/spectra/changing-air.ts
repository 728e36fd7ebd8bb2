// Air that fades or changes speed within a dwell is unsteady too, and must stay. Each test returns a mask of lanes.
import { exceeds, over, powerAt, rowAt, times } from "./cell";
import { nepers, roughLog, roughPower } from "./logarithm";
import { CELL, Plan } from "./plan";

/** Unless removal takes a fifth of the gate's power, the tests here would describe what stays and not what goes. */
const MOST_KEPT: f32 = 0.8;
/** |a - b| / (a + b) averages 1/2 for independent exponential powers, and is far less along a slow track. */
const LEAST_SPECKLE: f32 = 0.38;
/** m/s: the spectral width of all but the quietest air. */
const NARROWEST_AIR: f32 = 0.2;
/** In nepers. A beam's Gaussian envelope has no third difference in its logarithm; a broad air echo's is over 1. */
const LEAST_FLICKER: f64 = 0.7;
/** In nepers: ln(arithmetic mean / geometric mean) of the total power of a steady echo more than a bin wide. */
const MOST_UNEVENNESS: f64 = 0.35;
/** Air is not taken to be fading if its mean is more than this many times its weak spells' power... */
const DEEPEST_FADE: f32 = 20;
/** ...or if its power comes within less than this share of the dwell. */
const LEAST_DUTY: f32 = 0.25;
/** The cosine between two spectra that are one echo at two strengths, allowing for their scatter. */
const LEAST_LIKENESS: f32 = 0.8;
/** Between those spectra, no bin gains this much more than the peak does. A bird's wingbeat lines gain far more. */
const GAIN_SCATTER: f32 = 4;

function addSquare(sum: v128, value: v128): v128 {
  return f32x4.add(sum, f32x4.mul(value, value));
}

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

/** Within a segment, the power is spread over as many bins as an echo of air would fill. */
function isBroad(plan: Plan, rows: i32): v128 {
  const unit = f32x4.div(f32x4.splat(1), rowPower(plan, plan.total));
  let cellSquares = f32x4.splat(0);
  let rowSquares = f32x4.splat(0);
  for (let segment = 0; segment < rows; segment++) {
    const row = rowAt(plan, rows, segment);
    for (let cell = row; cell < row + plan.rowBytes; cell += CELL) {
      cellSquares = addSquare(cellSquares, f32x4.mul(v128.load(cell), unit));
    }
    rowSquares = addSquare(rowSquares, f32x4.mul(rowPower(plan, row), unit));
  }
  // A random Gaussian echo of width σ, in bins and with the window's share, gives a ratio of σ √π.
  const width = <f64>(NARROWEST_AIR / plan.velocityStep);
  return exceeds(rowSquares, <f32>Math.sqrt(Math.PI * (width * width + 1.0 / 3)), cellSquares);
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

/** The power is spread over the dwell, and does not come in a burst. */
function lasts(plan: Plan, rows: i32): v128 {
  const mean = over(rowPower(plan, plan.total), rows);
  let squares = f32x4.splat(0);
  for (let row = 0; row < rows; row++) {
    squares = addSquare(squares, f32x4.div(rowPower(plan, rowAt(plan, rows, row)), mean));
  }
  return exceeds(f32x4.splat(<f32>rows), LEAST_DUTY, squares);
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
  let mostGain = shared;
  for (let at: usize = 0; at < plan.rowBytes; at += CELL) {
    const kept = f32x4.sub(f32x4.div(v128.load(plan.background + at), noise), f32x4.splat(1));
    const whole = f32x4.sub(f32x4.div(over(v128.load(plan.total + at), rows), noise), f32x4.splat(1));
    mostGain = f32x4.pmax(mostGain, f32x4.div(over(v128.load(plan.total + at), rows), v128.load(plan.background + at)));
    shared = f32x4.add(shared, f32x4.mul(kept, whole));
    keptSquares = addSquare(keptSquares, kept);
    wholeSquares = addSquare(wholeSquares, whole);
  }
  const isAlike = exceeds(shared, LEAST_LIKENESS, f32x4.mul(f32x4.sqrt(keptSquares), f32x4.sqrt(wholeSquares)));
  return v128.andnot(isAlike, exceeds(mostGain, GAIN_SCATTER, f32x4.div(shared, keptSquares)));
}

/** What the filter would remove is random as air is, and only moves or only fades. */
export function isChangingAir(plan: Plan, rows: i32): v128 {
  const whole = over(rowPower(plan, plan.total), rows);
  const kept = rowPower(plan, plan.background);
  const isShallow = exceeds(kept, <f32>1 / DEEPEST_FADE, whole);
  const onlyFades = v128.and(isShallow, v128.and(lasts(plan, rows), keepsItsShape(plan, rows)));
  const dominates = exceeds(whole, <f32>1 / MOST_KEPT, kept);
  const suspects = v128.and(dominates, v128.or(onlyFades, keepsItsPower(plan, rows)));
  if (!v128.any_true(suspects)) return suspects;
  return v128.and(v128.and(suspects, isBroad(plan, rows)), v128.and(isSpeckled(plan, rows), flickers(plan, rows)));
}
