// Removes radio interference. A weak tone is subtracted, a strong one is cut out and refilled, and a broad line is
// divided out, as the noise that it resembles.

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
  refillsOf,
  scratch,
  spectrumOf,
  stride,
  wrap,
} from "../shared/batch";
import { addScaled, at, fill, put, rowOf } from "../shared/lanes";
import { classifyLine, Line, lineEnd, lineFloor, SIGNIFICANT, SUBTRACTED } from "./carriers";
import {
  averageGroups,
  averageQuietGates,
  formGroups,
  GROUPS,
  joinQuietGroups,
  lastingOf,
  meanOf,
  quietLevel,
  quietMean,
} from "./gate-groups";
import { refill } from "./refill";
import { whiten } from "./whitening";

/** Among many dwells, noise makes a weak line now and then. They are reported once this share of dwells has had one. */
const REPORTED_SHARE: f32 = 0.15;
/** The most lines that are removed from one dwell in one round. */
const MOST_LINES = 16;
const ROUNDS = 3;
/** A carrier that was cut from this share of the dwells at one frequency is a steady one. */
const STEADY_SHARE: f32 = 0.25;
/** Subtraction leaves at least this share of a bin, since a power cannot be negative. */
const LEAST_LEFT: f32 = 0.1;

/** In how many dwells a weak line has been found so far. */
let weakLines = 0;

function removeFrom(row: usize, first: i32, last: i32, line: Line): void {
  if (line === Line.StrongTone) {
    refill(row, first, last, false);
    return;
  }
  for (let bin = first; bin <= last; bin++) {
    const k = wrap(bin);
    const level = max(at(quietMean(), k), lineFloor);
    put(
      row,
      k,
      line === Line.Broad ? at(row, k) / level : max(at(row, k) - level + lineFloor, LEAST_LEFT * at(row, k)),
    );
  }
}

/** Removes the line that peaks at `bin` from a run of dwells, if it is interference. */
function removeLine(bin: i32, firstDwell: i32, dwellCount: i32, error: f32): bool {
  const line = classifyLine(bin, firstDwell, dwellCount, error);
  if (line === Line.Echo) return false;
  const first = lineEnd(bin, -1, error);
  const last = lineEnd(bin, 1, error);
  const isWeak = line === Line.WeakTone;
  if (isWeak) weakLines += dwellCount;
  const isReported = !isWeak || <f32>weakLines > REPORTED_SHARE * <f32>dwells;
  for (let gate = 0; gate < gates; gate++) {
    for (let dwell = firstDwell; dwell < firstDwell + dwellCount; dwell++) {
      if (isUsable(dwell, gate)) removeFrom(spectrumOf(dwell, gate), first, last, line);
    }
    if (isReported) recordRemoval(gate, first, last, INTERFERENCE_MARK, isWeak ? 0 : <f32>dwellCount / <f32>dwells);
  }
  return true;
}

/** The relative error of the quiet gates' mean over so many dwells. */
function errorOf(dwellCount: i32): f32 {
  return 1 / Mathf.sqrt(averages * <f32>(dwellCount * (gates >> 1)));
}

/** Looks for lines in the groups' means, which are those of the given dwells. Returns whether any was removed. */
function removeLines(firstDwell: i32, dwellCount: i32): bool {
  joinQuietGroups();
  const quiet = quietMean();
  const error = errorOf(dwellCount);
  let removed = 0;
  for (let bin = 0; bin < bins && removed < MOST_LINES; bin++) {
    const value = at(quiet, bin);
    if (value < 1 + SIGNIFICANT * error || value <= around(quiet, bin - 1) || value < around(quiet, bin + 1)) continue;
    removed += <i32>removeLine(bin, firstDwell, dwellCount, error);
  }
  return removed > 0;
}

function wasOftenCut(bin: i32): bool {
  return around(refillsOf(0), bin) >= STEADY_SHARE;
}

/** A carrier that many dwells have shown is also cut from those in which an echo beside it hid its shape. */
function removeFromTheRest(): void {
  const lasting = lastingOf(0);
  for (let peak = 0; peak < bins; peak++) {
    const level = at(lasting, peak);
    if (!wasOftenCut(peak) || level <= around(lasting, peak - 1) || level < around(lasting, peak + 1)) continue;
    let first = peak;
    let last = peak;
    while (peak - first < bins >> 2 && wasOftenCut(first - 1)) first--;
    while (last - peak < bins >> 2 && wasOftenCut(last + 1)) last++;
    for (let dwell = 0; dwell < dwells; dwell++) {
      if (quietLevel(dwell, peak) < max(level / 2, 1 + SUBTRACTED)) continue;
      for (let gate = 0; gate < gates; gate++) {
        refill(spectrumOf(dwell, gate), first, last, false);
        recordRemoval(gate, first, last, INTERFERENCE_MARK, 1 / <f32>dwells);
      }
    }
  }
}

/** Flattens the noise. Removes carriers from each dwell, then those so weak that only the whole period shows them. */
export function removeInterference(): void {
  if (gates < 2 * GROUPS) return;
  const periodMeans = rowOf(scratch, 4, paddedLength());
  formGroups(rowOf(periodMeans, GROUPS, stride));
  if (whiten(scratch)) averageQuietGates();
  const means = meanOf(0);

  weakLines = 0;
  fill(periodMeans, GROUPS * stride, 0);
  for (let dwell = 0; dwell < dwells; dwell++) {
    averageGroups(dwell);
    // Removing a strong line can uncover another beside it.
    for (let round = 0; round < ROUNDS && removeLines(dwell, 1); round++) averageGroups(dwell);

    addScaled(periodMeans, means, GROUPS * stride, 1 / <f32>dwells);
  }
  if (dwells === 1) return;
  memory.copy(means, periodMeans, <usize>((GROUPS * stride) << 2));
  removeFromTheRest();
  removeLines(0, dwells);
}
