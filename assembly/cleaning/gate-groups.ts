// The gates of a beam in four groups, from the quietest to the loudest. An echo differs between the groups' mean
// spectra, and a carrier does not.
import { dwells, gates, isUsable, spectrumOf, stride } from "../shared/batch";
import { addScaled, at, fill, four, laneSum, put, rowOf } from "../shared/lanes";

export const GROUPS = 4;
const QUIET_GROUPS = 2;

/** f32 [GROUPS + 1][stride]: each group's mean spectrum, then that of the two quiet groups together. */
let means: usize = 0;
/** f32 [QUIET_GROUPS][stride] */
let lasting: usize = 0;
/** i32 [gate] */
let groupOfGate: usize = 0;

export function meanOf(group: i32): usize {
  return rowOf(means, group, stride);
}

export function quietMean(): usize {
  return meanOf(GROUPS);
}

function rankGates(loudness: usize): void {
  for (let gate = 0; gate < gates; gate++) {
    let sums = f32x4.splat(0);
    // A few dwells are enough to rank by.
    for (let dwell = 0; dwell < dwells; dwell += 1 + (dwells >> 2)) {
      const row = spectrumOf(dwell, gate);
      for (let k = 0, end = stride; k < end; k += 4) sums = f32x4.add(sums, f32x4.sqrt(four(row, k)));
    }
    put(loudness, gate, laneSum(sums));
  }
  for (let gate = 0; gate < gates; gate++) {
    const own = at(loudness, gate);
    let rank = 0;
    for (let other = 0; other < gates; other++) {
      rank += <i32>(other < gate ? at(loudness, other) <= own : at(loudness, other) < own);
    }
    store<i32>(groupOfGate + <usize>(gate << 2), (rank * GROUPS) / gates);
  }
}

function groupOf(gate: i32): i32 {
  return load<i32>(groupOfGate + <usize>(gate << 2));
}

/** Sets `quietMean` from the groups' means. */
export function joinQuietGroups(): void {
  fill(quietMean(), stride, 0);
  addScaled(quietMean(), meanOf(0), stride, 0.5);
  addScaled(quietMean(), meanOf(1), stride, 0.5);
}

export function averageGroups(dwell: i32): void {
  fill(means, GROUPS * stride, 0);
  for (let group = 0; group < GROUPS; group++) {
    let count = 0;
    for (let gate = 0; gate < gates; gate++) count += <i32>(groupOf(gate) === group && isUsable(dwell, gate));
    if (count === 0) fill(meanOf(group), stride, 1);
    for (let gate = 0; gate < gates; gate++) {
      if (groupOf(gate) !== group || !isUsable(dwell, gate)) continue;
      addScaled(meanOf(group), spectrumOf(dwell, gate), stride, 1 / <f32>count);
    }
  }
}

/** The mean of quiet group 0 or 1 over all dwells, as `averageQuietGates` last found it. */
export function lastingOf(group: i32): usize {
  return rowOf(lasting, group, stride);
}

export function averageQuietGates(): void {
  for (let group = 0; group < QUIET_GROUPS; group++) {
    fill(lastingOf(group), stride, 0);
    let count = 0;
    for (let gate = 0; gate < gates; gate++) count += <i32>(groupOf(gate) === group);
    for (let gate = 0; gate < gates; gate++) {
      for (let dwell = 0; groupOf(gate) === group && dwell < dwells; dwell++) {
        addScaled(lastingOf(group), spectrumOf(dwell, gate), stride, 1 / <f32>(count * dwells));
      }
    }
  }
}

/** One dwell's mean over the quiet gates in one bin, as the spectra now stand. */
export function quietLevel(dwell: i32, bin: i32): f32 {
  let sum: f32 = 0;
  let count: f32 = 0;
  for (let gate = 0; gate < gates; gate++) {
    if (groupOf(gate) >= QUIET_GROUPS) continue;
    sum += at(spectrumOf(dwell, gate), bin);
    count += 1;
  }
  return sum / count;
}

/** Sorts the gates into groups, using GROUPS + 3 rows of `space` and two values a gate. */
export function formGroups(space: usize): void {
  means = space;
  lasting = rowOf(means, GROUPS + 1, stride);
  groupOfGate = lastingOf(QUIET_GROUPS);
  rankGates(rowOf(groupOfGate, 1, gates));
  averageQuietGates();
}
