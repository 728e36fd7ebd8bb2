// Which gates may hold a transient. Each function returns a mask of lanes.
import { binAbove, binBelow, exceeds, over, rowAt, times } from "./cell";
import { nepers, roughLog } from "./logarithm";
import { CELL, Plan } from "./plan";

/** A transient's peak stands this far over the steady spectrum near it: 14 dB, which the air's flicker does not. */
const PROMINENCE: f32 = 25;
/** What counts as near falls by a factor of e per this many m/s, so that the skirts of a wandering echo are covered. */
const NEARNESS: f32 = 0.43;
/** The steepest such fall per bin, since even a pure line is spread over its neighbours. */
const STEEPEST_FALL: f32 = 0.25;
/** Away from zero Doppler, a segment of constant samples has only rounding errors, far under this share. */
const ROUNDING: f32 = 1e-9;

/**
 * What ln(arithmetic mean / geometric mean) of n exponential powers passes about once in 100,000 bins.
 * It is near a gamma variable with a mean of Euler's constant and a variance of 0.645 / n (Bartlett, 1937).
 */
function unevennessLimit(n: f64): f64 {
  return 0.58 + 3.5 / Math.sqrt(n) + 6.5 / n;
}

/** Some bin's power varies more over time than that of any steady echo. This needs only the sums, so it is cheap. */
export function hasUnevenBin(plan: Plan, rows: i32): v128 {
  let most = f32x4.splat(0);
  for (let at: usize = 0; at < plan.rowBytes; at += CELL) {
    const meanLog = over(f32x4.convert_i32x4_s(v128.load(plan.logTotal + at)), rows);
    most = f32x4.pmax(most, f32x4.sub(roughLog(over(v128.load(plan.total + at), rows)), meanLog));
  }
  return f32x4.gt(most, f32x4.splat(nepers(unevennessLimit(<f64>rows / plan.independentLag))));
}

/** Writes the background to `envelope`, with every peak given skirts that fall no faster than `fall` per bin. */
function drawEnvelope(plan: Plan, envelope: usize, fall: f32): void {
  memory.copy(envelope, plan.background, plan.rowBytes);
  let level = f32x4.splat(0);
  let at: usize = 0;
  // Two laps each way, so that skirts reach round the ends.
  for (let step = -2 * plan.bins; step < 2 * plan.bins; step++) {
    level = f32x4.pmax(times(level, fall), v128.load(envelope + at));
    v128.store(envelope + at, level);
    at = step < 0 ? binAbove(at, plan.rowBytes) : binBelow(at, plan.rowBytes);
  }
}

/** Some cell towers over the background, and over any steady peak nearby. */
export function hasProminentCell(plan: Plan, rows: i32): v128 {
  const rowBytes = plan.rowBytes;
  const envelope = plan.envelope;
  drawEnvelope(plan, envelope, max(STEEPEST_FALL, NEARNESS / (NEARNESS + plan.velocityStep)));
  let found = i32x4.splat(0);
  for (let segment = 0; segment < rows; segment++) {
    const row = rowAt(plan, rows, segment);
    for (let at: usize = 0; at < rowBytes; at += CELL) {
      found = v128.or(found, exceeds(v128.load(row + at), PROMINENCE, v128.load(envelope + at)));
    }
  }
  return found;
}

/** The series has a gap filled with zeros, against which everything else would look like a transient. */
export function hasDeadSegment(plan: Plan, rows: i32): v128 {
  let found = i32x4.splat(0);
  for (let segment = 0; segment < rows; segment++) {
    const row = rowAt(plan, rows, segment);
    const atEnds = f32x4.add(v128.load(row), v128.load(row + plan.rowBytes - CELL));
    found = v128.or(found, f32x4.le(atEnds, times(v128.load(row + plan.zeroOffset), ROUNDING)));
  }
  return found;
}
