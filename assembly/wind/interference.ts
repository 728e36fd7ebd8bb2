// Radio interference: a line with one frequency and about one power in every gate of a dwell. The gates are split
// into four groups from the quietest to the loudest. An echo differs between the groups, and a carrier does not.
import {
  around,
  averages,
  bins,
  dwells,
  gates,
  INTERFERENCE_MARK,
  isUsable,
  leakageAt,
  recordRemoval,
  scratch,
  spectrumOf,
  step,
  stride,
  wrap,
} from "./batch";
import { addProduct, at, fill, four, laneSum, put, putFour, rowOf } from "./lanes";
import { refill } from "./refill";

const GROUPS = 4;
/** Standard deviations by which a line must stand out from the quiet gates' noise. */
const SIGNIFICANT: f32 = 4.5;
/** A peak's lead over the mean of two shoulders has this times the noise of one bin. */
const SHOULDER_NOISE: f32 = 1.22;
/** Among many dwells, noise makes a weak line now and then. They are reported once this share of dwells has had one. */
const REPORTED_SHARE: f32 = 0.15;
/** The most by which a carrier's power differs between groups. */
const POWER_RATIO: f32 = 2;
/** Two bins from a tone, every window leaves less than this share of its peak. */
const SHOULDER_SHARE: f32 = 0.12;
/** And less than this on one of the two sides. */
const CLIFF_SHARE: f32 = 0.04;
/** m/s by which a carrier may drift to each side within a dwell and still count as a tone. */
const DRIFT: f32 = 0.1;
/** m/s per bin above which the air's echo can be as narrow as a tone. */
const COARSE_STEP: f32 = 0.2;
/** A tone below this many times the noise is subtracted. A stronger one would leave too noisy a rest. */
const SUBTRACTED: f32 = 1.5;
/** The share of the gates in which noise may hide a broad line. */
const EMPTY_SHARE: f32 = 0.1;
/** The most lines that are removed from one dwell in one round. */
const MOST_LINES = 16;
const ROUNDS = 3;

/** i32 [gate] */
let groupOfGate: usize = 0;
/** f32 [GROUPS + 1][stride]: each group's mean spectrum, then that of the two quiet groups together. */
let means: usize = 0;
/** f32 [GROUPS][stride]: the means of all dwells, after their own lines are gone. */
let periodMeans: usize = 0;

/** In how many dwells a weak line has been found so far. */
let weakLines = 0;

function meanOf(group: i32): usize {
  return rowOf(means, group, stride);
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

function addScaled(sum: usize, row: usize, length: i32, factor: f32): void {
  const factors = f32x4.splat(factor);
  for (let k = 0; k < length; k += 4) putFour(sum, k, addProduct(four(sum, k), four(row, k), factors));
}

function averageGroups(dwell: i32): void {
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

function sidesOf(row: usize, bin: i32, distance: i32): f32 {
  return (around(row, bin - distance) + around(row, bin + distance)) / 2;
}

function areAlike(a: f32, b: f32, error: f32): bool {
  return max(a, b) <= POWER_RATIO * min(a, b) + 3 * error;
}

/** The loud gates hold a stronger echo than this line, which is therefore not all that there is to see. */
function isOutshone(bin: i32): bool {
  const line = around(meanOf(GROUPS), bin);
  const loud = meanOf(GROUPS - 1);
  for (let k = 0; k < bins; k++) if (at(loud, k) > 2 * POWER_RATIO * line) return true;
  return false;
}

/** A strong tone's power differs between gates only by the noise in it; an echo's scatters in proportion to itself. */
function isToneSteady(dwell: i32, bin: i32): bool {
  // An echo's neighbouring gates come this close in about a quarter of cases.
  const close: f32 = 0.25 / Mathf.sqrt(averages);
  let pairs = 0;
  for (let gate = 1; gate < gates; gate++) {
    const below = around(spectrumOf(dwell, gate - 1), bin);
    const above = around(spectrumOf(dwell, gate), bin);
    const difference = abs(above - below) / (above + below);
    // Spectra that were computed without noise do not differ at all.
    pairs += <i32>(difference < close && difference > 1e-6);
  }
  return <f32>pairs > 0.25 * <f32>gates + 1.5 * Mathf.sqrt(<f32>gates);
}

/** A carrier that drifts within the dwell is blunter than a tone, but still narrower than the air, and as steady. */
function isDriftingTone(dwell: i32, bin: i32): bool {
  const quiet = meanOf(GROUPS);
  const reach = max(2, <i32>Mathf.round((3 * DRIFT) / step));
  const line = at(quiet, bin) - 1;
  return (
    line > 2 * SUBTRACTED && sidesOf(quiet, bin, reach) - 1 < 2 * SHOULDER_SHARE * line && isToneSteady(dwell, bin)
  );
}

/** Whether a narrow line has the power of a carrier, and not of an echo that the bins do not resolve. */
function isEvenTone(dwell: i32, bin: i32, floor: f32, error: f32): bool {
  if (isToneSteady(dwell, bin)) return true;
  const line = at(meanOf(GROUPS), bin) - floor;
  const slack: f32 = 2 * error * floor;
  if (!areAlike(at(meanOf(0), bin) - floor, at(meanOf(1), bin) - floor, slack)) return false;
  if (min(at(meanOf(2), bin), at(meanOf(3), bin)) - 1 < line / (POWER_RATIO + 1)) return false;
  // An echo may cross the line in the louder gates, but seldom in all of them.
  if (!areAlike(at(meanOf(2), bin) - 1, line, slack) && !areAlike(at(meanOf(3), bin) - 1, line, slack)) {
    return step <= COARSE_STEP;
  }
  return step <= COARSE_STEP || isOutshone(bin);
}

/** An echo that moves with height can fill every group's mean alike, but it leaves most single gates empty. */
function isInEveryGate(firstDwell: i32, dwellCount: i32, bin: i32): bool {
  const least: f32 = (1 + around(meanOf(GROUPS), bin)) / 2;
  let empty = 0;
  for (let gate = 0; gate < gates; gate++) {
    let sum: f32 = 0;
    for (let dwell = firstDwell; dwell < firstDwell + dwellCount; dwell++) {
      sum += around(spectrumOf(dwell, gate), bin) + 2 * sidesOf(spectrumOf(dwell, gate), bin, 1);
    }
    empty += <i32>(sum < least * <f32>(dwellCount * 3));
  }
  return <f32>empty <= EMPTY_SHARE * <f32>gates;
}

/**
 * The last bin, going one way from a line's peak, in which the line still shows. A tone that drifts by up to `lag`
 * bins also ends where the window can leak no more of it, lest its gap run on down the flank of an echo; 0 is no tone.
 */
function lineEnd(peak: i32, direction: i32, lag: i32, error: f32): i32 {
  const quiet = meanOf(GROUPS);
  let end = peak + direction;
  while (abs(end - peak) < bins >> 2) {
    const next = around(quiet, end + direction);
    if (next < 1 + 2 * error || next > around(quiet, end) * (1 + 3 * error)) break;
    const distance = <f32>(abs(end - peak) + 2 - (lag << 1)) + 0.5;
    if (lag > 0 && distance > 1.5 && at(quiet, peak) * leakageAt(distance) < error * next) break;
    end += direction;
  }
  for (let bin = end + direction; lag > 0 && abs(bin - end) <= 3 * lag; bin += direction) {
    // A second carrier next to the gap would be taken for an echo to refill it from, so the gap takes in both.
    const value = around(quiet, bin);
    const isCarrier =
      value > around(quiet, bin + direction) && around(quiet, bin + 2 * lag * direction) < CLIFF_SHARE * value;
    if (
      isCarrier &&
      value > around(quiet, bin - direction) &&
      areAlike(around(meanOf(0), bin), around(meanOf(1), bin), 0)
    ) {
      return bin + 3 * lag * direction;
    }
  }
  return end;
}

enum Remedy {
  Subtract = 0,
  Refill = 1,
  Divide = 2,
}

function removeFrom(row: usize, first: i32, last: i32, floor: f32, remedy: Remedy): void {
  if (remedy === Remedy.Refill) {
    refill(row, first, last);
    return;
  }
  for (let bin = first; bin <= last; bin++) {
    const k = wrap(bin);
    const level = max(at(meanOf(GROUPS), k), floor);
    put(row, k, remedy === Remedy.Divide ? at(row, k) / level : max(at(row, k) - level + floor, 0.1 * at(row, k)));
  }
}

/** Removes the line that peaks at `bin` from a run of dwells, if it is interference. */
function removeLine(bin: i32, firstDwell: i32, dwellCount: i32, error: f32): bool {
  const quiet = meanOf(GROUPS);
  let lag = max(1, min(<i32>Mathf.round(DRIFT / step), bins >> 5));
  const peak = at(quiet, bin);
  let floor = min(sidesOf(quiet, bin, 4 * lag), sidesOf(quiet, bin, 5 * lag));
  const shoulders = sidesOf(quiet, bin, 2 * lag);
  // The mean of few spectra is skewed, which puts its rare peaks further out.
  const lead = SIGNIFICANT * SHOULDER_NOISE * error;
  const standsAlone =
    peak - max(shoulders, 1) > lead * (1 + lead / 4) * shoulders &&
    shoulders - floor < SHOULDER_SHARE * (peak - floor) + 2 * error * floor;
  // A second carrier close by spoils one side.
  const lowerShoulder = min(around(quiet, bin - 2 * lag), around(quiet, bin + 2 * lag));
  const drifts = !standsAlone && isDriftingTone(firstDwell, bin);
  if (drifts) lag *= 2;
  const isTone = standsAlone || drifts || lowerShoulder < CLIFF_SHARE * peak;
  if (!standsAlone) floor = min(floor, lowerShoulder);
  let remedy = Remedy.Divide;
  if (isTone) {
    if (!isEvenTone(firstDwell, bin, floor, error)) return false;
    if (standsAlone)
      floor = max(floor, min(shoulders, around(quiet, bin - 3 * lag) / 2 + around(quiet, bin + 3 * lag) / 2));
    remedy = peak - floor < SUBTRACTED * floor ? Remedy.Subtract : Remedy.Refill;
  } else {
    floor = 1;
    // A broad line is told from an echo only by its evenness, so it must be strong enough to show that.
    if (peak < 1 + 2 * SIGNIFICANT * error) return false;
    for (let group = 0; group < GROUPS; group++) {
      if (!areAlike(at(meanOf(group), bin) - 1, peak - 1, 0)) return false;
    }
    if (!isOutshone(bin) || !isInEveryGate(firstDwell, dwellCount, bin)) return false;
  }

  const first = lineEnd(bin, -1, isTone ? lag : 0, error);
  const last = lineEnd(bin, 1, isTone ? lag : 0, error);
  const share: f32 = remedy === Remedy.Subtract ? 0 : <f32>dwellCount / <f32>dwells;
  if (remedy === Remedy.Subtract) weakLines += dwellCount;
  const isReported = remedy !== Remedy.Subtract || <f32>weakLines > REPORTED_SHARE * <f32>dwells;
  for (let gate = 0; gate < gates; gate++) {
    for (let dwell = firstDwell; dwell < firstDwell + dwellCount; dwell++) {
      if (isUsable(dwell, gate)) removeFrom(spectrumOf(dwell, gate), first, last, floor, remedy);
    }
    if (isReported) recordRemoval(gate, first, last, INTERFERENCE_MARK, share);
  }
  return true;
}

/** Looks for lines in `means`, which holds the average of the given dwells. Returns whether any was removed. */
function removeLines(firstDwell: i32, dwellCount: i32): bool {
  const quiet = meanOf(GROUPS);
  fill(quiet, stride, 0);
  addScaled(quiet, meanOf(0), stride, 0.5);
  addScaled(quiet, meanOf(1), stride, 0.5);
  const error: f32 = 1 / Mathf.sqrt(averages * <f32>(dwellCount * (gates >> 1)));
  let removed = 0;
  for (let bin = 0; bin < bins && removed < MOST_LINES; bin++) {
    const value = at(quiet, bin);
    if (value < 1 + SIGNIFICANT * error || value <= around(quiet, bin - 1) || value < around(quiet, bin + 1)) continue;
    removed += <i32>removeLine(bin, firstDwell, dwellCount, error);
  }
  return removed > 0;
}

/** Removes carriers from each dwell, then those so weak that only the whole period shows them. */
export function removeInterference(): void {
  if (gates < 2 * GROUPS) return;
  weakLines = 0;
  means = scratch;
  periodMeans = rowOf(means, GROUPS + 1, stride);
  groupOfGate = rowOf(periodMeans, GROUPS, stride);
  rankGates(rowOf(groupOfGate, 1, gates));
  fill(periodMeans, GROUPS * stride, 0);
  for (let dwell = 0; dwell < dwells; dwell++) {
    averageGroups(dwell);
    // Removing a strong line can uncover another beside it.
    for (let round = 0; round < ROUNDS && removeLines(dwell, 1); round++) averageGroups(dwell);
    // What is left of a strong line in one dwell must not be subtracted from all.
    const ceiling = f32x4.splat(1 + (2 * SIGNIFICANT) / Mathf.sqrt(averages * <f32>(gates >> 1)));
    for (let k = 0; k < 2 * stride; k += 4) putFour(means, k, f32x4.pmin(four(means, k), ceiling));
    addScaled(periodMeans, means, GROUPS * stride, 1 / <f32>dwells);
  }
  if (dwells === 1) return;
  memory.copy(means, periodMeans, <usize>((GROUPS * stride) << 2));
  removeLines(0, dwells);
}
