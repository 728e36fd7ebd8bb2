// A carrier has one power in every gate, whatever its width, drift or duty. So it raises the floor of many gates alike,
// and within one dwell they differ only by speckle. The air's echo weakens with range, and fades from gate to gate.
import { baselineOf } from "../peaks/evidence";
import { around, averages, bins, dwells, gates, isUsable, spectrumOf, stride, wrap } from "../shared/batch";
import { at, fill, put, rowOf, square } from "../shared/lanes";
import { Floor, liesOnFloor, periodScatter } from "./floor";

/** Standard deviations by which the floor must be raised somewhere in a carrier, and all through it. */
const SIGNIFICANT: f32 = 5.5;
const RAISED: f32 = 2.5;
/** The share of the gates that a carrier must show in by itself. */
const LEAST_SHARE: f32 = 0.05;
/** As a logarithm, 13 dB: the air's echo weakens by at least this over a beam's gates. */
const LEAST_FADE: f32 = 3;
/** The share of the gates on a carrier's core that lie on its skirts too. */
const SAME_MEMBERS: f32 = 0.6;
/** The relative scatter of a real carrier's power between gates, about 1 dB. */
export const CARRIER_SCATTER: f32 = 0.25;
/** A dwell is idle if it has less than this share of the strongest one's carrier, and no more than a faint echo's power. */
const IDLE_SHARE: f32 = 0.1;
const FAINT_ECHO: f32 = 0.5;
/** A squared deviation counts for no more, so that a bird does not hide a carrier. */
const LOUDEST: f32 = 12;

function membersAt(floor: usize, k: i32): f32 {
  return at(rowOf(floor, Floor.Members, stride), k);
}

/** In standard deviations. */
function riseAt(floor: usize, k: i32, baseline: f32): f32 {
  return ((at(floor, k) / baseline - 1) * Mathf.sqrt(membersAt(floor, k))) / periodScatter();
}

/** The last bin of the floor's line that peaks at `core`, or `core - direction` if it rises into a higher one. */
function lineEnd(floor: usize, core: i32, direction: i32, baseline: f32): i32 {
  let end = core;
  for (let bin = core + direction; abs(bin - core) < bins >> 1; bin += direction) {
    const level = around(floor, bin);
    if (!(riseAt(floor, wrap(bin), baseline) > RAISED)) break;
    if (level > around(floor, end) + around(rowOf(floor, Floor.Tolerance, stride), end)) break;
    if (level > at(floor, core)) return core - direction;
    if (level < around(floor, end)) end = bin;
  }
  return end;
}

/** A line that reaches further on one side than on the `other` may run into an echo, which fewer gates agree on. */
function withoutEcho(floor: usize, core: i32, direction: i32, reach: i32, other: i32): i32 {
  const least = SAME_MEMBERS * membersAt(floor, core);
  let distance = min(reach, other);
  while (distance < reach && membersAt(floor, wrap(core + direction * (distance + 1))) >= least) distance++;
  return distance;
}

/** Fills in a line's `levels`: in each dwell, the mean of the gates on the floor. */
function followLine(means: usize, floor: usize, first: i32, last: i32, levels: usize): void {
  for (let bin = first; bin <= last; bin++) {
    const k = wrap(bin);
    for (let dwell = 0; dwell < dwells; dwell++) put(rowOf(levels, dwell, stride), k, 0);
    for (let gate = 0; gate < gates; gate++) {
      const mean = rowOf(means, gate, stride);
      if (!liesOnFloor(mean, floor, k)) continue;
      for (let dwell = 0; dwell < dwells; dwell++) {
        const level = rowOf(levels, dwell, stride);
        put(
          level,
          k,
          at(level, k) + at(isUsable(dwell, gate) ? spectrumOf(dwell, gate) : mean, k) / membersAt(floor, k),
        );
      }
    }
  }
}

/** Whether more gates agree on a line than the far end of a fading echo would. */
function isEven(floor: usize, first: i32, last: i32, levels: usize, baseline: f32, agreeing: f32): bool {
  let surplus: f32 = 0;
  for (let bin = first; bin <= last; bin++) {
    const k = wrap(bin);
    // A carrier that wanders is stronger in its own dwell than the period's mean shows.
    let squares = -square(at(floor, k)) / (averages * membersAt(floor, k));
    for (let dwell = 0; dwell < dwells; dwell++)
      squares += square(at(rowOf(levels, dwell, stride), k) - baseline) / <f32>dwells;
    const rise = Mathf.sqrt(max(squares, square(at(floor, k) - baseline)));
    const tolerance = at(rowOf(floor, Floor.Tolerance, stride), k);
    const needed: f32 = 2 + <f32>gates * (LEAST_SHARE + (2 * Mathf.log(1 + tolerance / rise)) / LEAST_FADE);
    surplus += (membersAt(floor, k) - max(needed, agreeing * <f32>gates)) * square(rise / tolerance);
  }
  return surplus > 0;
}

/** Whether the gates on a line differ within a dwell by no more than a carrier's do. */
function isSteady(means: usize, floor: usize, first: i32, last: i32, levels: usize): bool {
  let excess: f64 = 0;
  let squaredWeights: f64 = 0;
  for (let bin = first; bin <= last; bin++) {
    const k = wrap(bin);
    const freedom: f32 = 1 - 1 / membersAt(floor, k);
    for (let dwell = 0; dwell < dwells; dwell++) {
      const level = max<f32>(at(rowOf(levels, dwell, stride), k), 1);
      const variance = square(level) / averages + square(CARRIER_SCATTER * (level - 1));
      // Where the carrier is off, the gates show their echoes and say nothing about it.
      const weight = <f64>(level - 1);
      for (let gate = 0; gate < gates; gate++) {
        if (!isUsable(dwell, gate) || !liesOnFloor(rowOf(means, gate, stride), floor, k)) continue;
        excess += weight * <f64>(min(square(at(spectrumOf(dwell, gate), k) - level) / variance, LOUDEST) - freedom);
        squaredWeights += weight * weight;
      }
    }
  }
  return excess < 3 * Math.sqrt(squaredWeights * <f64>(2 + 6 / averages));
}

function strongestIn(level: usize, first: i32, last: i32): f32 {
  let strongest: f32 = 0;
  for (let bin = first; bin <= last; bin++) strongest = max(strongest, around(level, bin) - 1);
  return strongest;
}

/** Where the carrier is off or elsewhere, what little is left is the gates' own echoes. */
function clearIdleDwells(floor: usize, first: i32, last: i32, levels: usize): void {
  let strongest: f32 = 0;
  for (let dwell = 0; dwell < dwells; dwell++)
    strongest = max(strongest, strongestIn(rowOf(levels, dwell, stride), first, last));
  for (let dwell = 0; dwell < dwells; dwell++) {
    const level = rowOf(levels, dwell, stride);
    const isIdle = strongestIn(level, first, last) < min(IDLE_SHARE * strongest, FAINT_ECHO);
    for (let bin = first; bin <= last; bin++) {
      const k = wrap(bin);
      const noise = max<f32>(min((at(floor, k) - 1) / 2, RAISED / Mathf.sqrt(averages * membersAt(floor, k))), 0);
      if (isIdle || !(at(level, k) > 1 + noise)) put(level, k, 1);
    }
  }
}

/**
 * Writes f32 [stride] `found`, which is 1 in a carrier's bins and 0 elsewhere, and for those bins f32 [dwell][stride]
 * `levels`, the carrier with the noise. At least the share `agreeing` of the gates must lie on one. Returns whether
 * there is any.
 */
export function findCarriers(means: usize, floor: usize, found: usize, levels: usize, agreeing: f32): bool {
  for (let k = bins; k < stride; k++) put(floor, k, Infinity);
  const baseline = baselineOf(floor, periodScatter() / Mathf.sqrt(<f32>gates / 2));
  fill(found, stride, 0);
  let isAnyFound = false;
  for (let core = 0; core < bins; core++) {
    if (!(riseAt(floor, core, baseline) > SIGNIFICANT)) continue;
    if (at(floor, core) < max(around(floor, core - 1), around(floor, core + 1))) continue;
    const before = core - lineEnd(floor, core, -1, baseline);
    const after = lineEnd(floor, core, 1, baseline) - core;
    if (before < 0 || after < 0) continue;
    const first = core - withoutEcho(floor, core, -1, before, after);
    const last = core + withoutEcho(floor, core, 1, after, before);
    followLine(means, floor, first, last, levels);
    if (!isEven(floor, first, last, levels, baseline, agreeing) || !isSteady(means, floor, first, last, levels))
      continue;
    for (let bin = first; bin <= last; bin++) put(found, wrap(bin), 1);
    clearIdleDwells(floor, first, last, levels);
    isAnyFound = true;
  }
  return isAnyFound;
}
