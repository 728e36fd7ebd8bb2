// Removes radio interference by a Wiener filter: each bin is scaled by the share of it that is expected to be noise and
// echo. That leaves the speckle as it was, where subtraction would leave the carrier's behind as false peaks.
import { paddedLength } from "../peaks/evidence";
import {
  around,
  averages,
  bins,
  dwells,
  gates,
  INTERFERENCE_MARK,
  isUsable,
  recordRemoval,
  scratch,
  spectrumOf,
  stride,
  wrap,
} from "../shared/batch";
import { at, put, rowOf, square } from "../shared/lanes";
import { CARRIER_SCATTER, findCarriers } from "./carriers";
import { averageDwells, Floor, findFloor, periodScatter } from "./floor";
import { refill } from "./refill";
import { whiten } from "./whitening";

/** Fewer gates show no floor. */
const FEWEST_GATES = 8;
/** Standard deviations at which an echo is measured under a carrier. */
const VISIBLE: f32 = 3.5;
/** A carrier that adds less than this to the noise hides nothing. */
const TRANSPARENT: f32 = 0.5;
/** Standard deviations by which a bin must exceed the floor to hold an echo. */
const CLEAR_OF_FLOOR: f32 = 5;
/** Bins by which a line of the air may wander between gates, and still be the one that made the floor. */
const WANDER = 2;

/**
 * Turns a gate's mean spectrum into what is expected without the carriers. The dwells in which they are off or
 * elsewhere count most. `hidden` is set to 1 in the bins that they hide, which get the most that an echo there can be.
 */
function subtractCarriers(gate: i32, expected: usize, found: usize, levels: usize, hidden: usize): void {
  for (let k = 0; k < bins; k++) {
    put(hidden, k, 0);
    if (at(found, k) === 0) continue;
    let weights: f32 = 0;
    let echo: f32 = 0;
    let carrier: f32 = 0;
    for (let dwell = 0; dwell < dwells; dwell++) {
      if (!isUsable(dwell, gate)) continue;
      const level = at(rowOf(levels, dwell, stride), k);
      const weight: f32 = 1 / square(level);
      weights += weight;
      echo += weight * (at(spectrumOf(dwell, gate), k) - level);
      carrier += weight * (level - 1);
    }
    const least = VISIBLE / Mathf.sqrt(averages * weights) + (CARRIER_SCATTER * carrier) / weights;
    const isHidden = echo / weights < least && carrier / weights > TRANSPARENT;
    put(hidden, k, isHidden ? 1 : 0);
    put(expected, k, 1 + (isHidden ? least : echo / weights < least ? 0 : echo / weights));
  }
}

function refillHidden(expected: usize, hidden: usize): void {
  for (let first = 0; first < bins; first++) {
    if (at(hidden, first) === 0 || at(hidden, wrap(first - 1)) > 0) continue;
    let last = first;
    while (at(hidden, wrap(last + 1)) > 0) last++;
    refill(expected, first, last, averages * <f32>dwells, false);
  }
}

function filterGate(gate: i32, expected: usize, found: usize, levels: usize): void {
  for (let k = 0; k < bins; k++) {
    if (at(found, k) === 0) continue;
    let removed: f32 = 0;
    for (let dwell = 0; dwell < dwells; dwell++) {
      const kept = at(expected, k) / (at(expected, k) + at(rowOf(levels, dwell, stride), k) - 1);
      put(spectrumOf(dwell, gate), k, kept * at(spectrumOf(dwell, gate), k));
      removed += (1 - kept) / <f32>dwells;
    }
    recordRemoval(gate, k, k, INTERFERENCE_MARK, removed);
  }
}

function holdsEcho(means: usize, floor: usize): bool {
  // The cube root of a mean power is nearly Gaussian (Wilson and Hilferty 1931).
  const root: f32 = 1 + (CLEAR_OF_FLOOR * periodScatter()) / 3;
  for (let k = 0; k < bins; k++) {
    let level: f32 = 1;
    for (let near = k - WANDER; near <= k + WANDER; near++) level = max(level, around(floor, near));
    const limit = level * root * root * root + 2 * CARRIER_SCATTER * (level - 1);
    for (let gate = 0; gate < gates; gate++) {
      const mean = at(rowOf(means, gate, stride), k);
      if (mean > limit && mean < Infinity) return true;
    }
  }
  return false;
}

/**
 * Flattens the noise and removes carriers. An echo with one power and velocity in every gate looks just like one, so
 * a line that is all the beam holds is left for the other beams to judge. Returns whether that was so.
 */
export function removeInterference(agreeing: f32): bool {
  if (gates < FEWEST_GATES) return false;
  const found = rowOf(scratch, 4, paddedLength());
  const floor = rowOf(found, 1, stride);
  const means = rowOf(floor, Floor.Size, stride);
  const levels = rowOf(means, gates, stride);
  averageDwells(means);
  if (whiten(means, scratch, levels)) averageDwells(means);
  findFloor(means, floor);
  if (!findCarriers(means, floor, found, levels, agreeing)) return false;
  if (!holdsEcho(means, floor)) return true;
  for (let gate = 0; gate < gates; gate++) {
    const expected = rowOf(means, gate, stride);
    if (at(expected, 0) === Infinity) continue;
    subtractCarriers(gate, expected, found, levels, scratch);
    refillHidden(expected, scratch);
    filterGate(gate, expected, found, levels);
  }
  return false;
}
