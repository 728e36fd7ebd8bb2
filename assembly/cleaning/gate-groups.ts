// The gates of a beam in four groups, from the quietest to the loudest. An echo differs between the groups' mean
// spectra, and a carrier does not.
import { dwells, gates, isUsable, spectrumOf, stride } from "../shared/batch";
import { addScaled, at, clamp, fill, four, laneSum, put, putFour, rowOf } from "../shared/lanes";

export const GROUPS = 4;
const QUIET_GROUPS = 2;

/** f32 [GROUPS + 1][stride]: each group's mean spectrum, then that of the two quiet groups together. */
let means: usize = 0;
/** f32 [QUIET_GROUPS][stride] */
let lasting: usize = 0;
/** i32 [rank]: the gates from the quietest to the loudest. */
let ranked: usize = 0;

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
    // The ranks must be a permutation whatever the spectra hold, so NaN is not left to compare.
    put(loudness, gate, clamp(laneSum(sums), 0, Infinity));
  }
  for (let gate = 0; gate < gates; gate++) {
    const own = at(loudness, gate);
    let rank = 0;
    for (let other = 0; other < gates; other++) {
      rank += <i32>(other < gate ? at(loudness, other) <= own : at(loudness, other) < own);
    }
    store<i32>(ranked + <usize>(rank << 2), gate);
  }
}

function gateAt(rank: i32): i32 {
  return load<i32>(ranked + <usize>(rank << 2));
}

function firstRankOf(group: i32): i32 {
  return (group * gates + GROUPS - 1) / GROUPS;
}

/** Sets `quietMean` from the groups' means. */
export function joinQuietGroups(): void {
  fill(quietMean(), stride, 0);
  addScaled(quietMean(), meanOf(0), stride, 0.5);
  addScaled(quietMean(), meanOf(1), stride, 0.5);
}

export function averageGroups(dwell: i32): void {
  for (let group = 0; group < GROUPS; group++) {
    const mean = meanOf(group);
    fill(mean, stride, 0);
    let count = 0;
    for (let rank = firstRankOf(group), end = firstRankOf(group + 1); rank < end; rank++) {
      if (!isUsable(dwell, gateAt(rank))) continue;
      addScaled(mean, spectrumOf(dwell, gateAt(rank)), stride, 1);
      count++;
    }
    if (count === 0) fill(mean, stride, 1);
    else for (let k = 0; k < stride; k += 4) putFour(mean, k, f32x4.div(four(mean, k), f32x4.splat(<f32>count)));
  }
}

/** The mean of quiet group 0 or 1 over all dwells, as `averageQuietGates` last found it. */
export function lastingOf(group: i32): usize {
  return rowOf(lasting, group, stride);
}

export function averageQuietGates(): void {
  for (let group = 0; group < QUIET_GROUPS; group++) {
    fill(lastingOf(group), stride, 0);
    const end = firstRankOf(group + 1);
    const share: f32 = 1 / <f32>((end - firstRankOf(group)) * dwells);
    for (let rank = firstRankOf(group); rank < end; rank++) {
      for (let dwell = 0; dwell < dwells; dwell++)
        addScaled(lastingOf(group), spectrumOf(dwell, gateAt(rank)), stride, share);
    }
  }
}

/** One dwell's mean over the quiet gates in one bin, as the spectra now stand. */
export function quietLevel(dwell: i32, bin: i32): f32 {
  const end = firstRankOf(QUIET_GROUPS);
  let sum: f32 = 0;
  for (let rank = 0; rank < end; rank++) sum += at(spectrumOf(dwell, gateAt(rank)), bin);
  return sum / <f32>end;
}

/** Sorts the gates into groups, using GROUPS + 3 rows of `space` and two values a gate. */
export function formGroups(space: usize): void {
  means = space;
  lasting = rowOf(means, GROUPS + 1, stride);
  ranked = lastingOf(QUIET_GROUPS);
  rankGates(rowOf(ranked, 1, gates));
  averageQuietGates();
}
