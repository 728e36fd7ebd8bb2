// The gates of a beam in four groups, from the quietest to the loudest. An echo differs between the groups' mean
// spectra, and a carrier does not.
import { dwells, gates, isUsable, spectrumOf, stride } from "./batch";
import { addScaled, at, fill, four, laneSum, put, rowOf } from "./lanes";

export const GROUPS = 4;

/** f32 [GROUPS + 1][stride]: each group's mean spectrum, then that of the two quiet groups together. */
let means: usize = 0;
/** f32 [stride]: the mean of the quiet gates over all dwells, before anything is removed. */
export let lasting: usize = 0;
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

function averageQuietGates(): void {
  fill(lasting, stride, 0);
  let count = 0;
  for (let gate = 0; gate < gates; gate++) count += <i32>(groupOf(gate) < GROUPS >> 1);
  for (let dwell = 0; dwell < dwells; dwell++) {
    for (let gate = 0; gate < gates; gate++) {
      if (groupOf(gate) < GROUPS >> 1) addScaled(lasting, spectrumOf(dwell, gate), stride, 1 / <f32>(count * dwells));
    }
  }
}

/** Sorts the gates into groups, using GROUPS + 2 rows of `space` and two values a gate. */
export function formGroups(space: usize): void {
  means = space;
  lasting = rowOf(means, GROUPS + 1, stride);
  groupOfGate = rowOf(lasting, 1, stride);
  rankGates(rowOf(groupOfGate, 1, gates));
  averageQuietGates();
}
