// The time-frequency filter for birds and aircraft. Like Merritt's (1995) statistical averaging and Lehmann's (2012)
// Gabor filter, it rests on the air's power being exponentially distributed in time, where a passing target's is not.
import { guessBackground, refineBackground } from "./background";
import { times } from "./cell";
import { isChangingAir } from "./changing-air";
import { markTracks } from "./marks";
import { CELL, Plan } from "./plan";
import { hasDeadSegment, hasProminentCell, hasUnevenBin } from "./suspicion";

/** With fewer segments, a transient's guard cells would cover the whole dwell. */
const FEWEST_ROWS = 3;
/** The second round marks against a background that is clear of the tracks. A third finds little more. */
const ROUNDS = 2;

/**
 * Replaces `plan.total` by the sum that the block's `rows` periodograms would have without their transients.
 * Returns the mask of the lanes that it changed: the others are left exactly as they were.
 */
export function removeTransients(plan: Plan, rows: i32): v128 {
  let lanes = rows < FEWEST_ROWS ? i32x4.splat(0) : hasUnevenBin(plan, rows);
  if (!v128.any_true(lanes)) return lanes;

  guessBackground(plan, rows);
  lanes = v128.andnot(v128.and(lanes, hasProminentCell(plan, rows)), hasDeadSegment(plan, rows));
  if (!v128.any_true(lanes)) return lanes;

  for (let round = 0; round < ROUNDS; round++) {
    markTracks(plan, rows);
    refineBackground(plan, rows);
  }
  lanes = v128.andnot(lanes, isChangingAir(plan, rows));

  for (let at: usize = 0; at < plan.rowBytes; at += CELL) {
    const cleaned = times(v128.load(plan.background + at), <f32>rows);
    v128.store(plan.total + at, v128.bitselect(cleaned, v128.load(plan.total + at), lanes));
  }
  return lanes;
}
