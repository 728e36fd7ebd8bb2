// Tells a carrier from an echo: it is a line with one frequency and about one power in every gate of a dwell.
import {
  around,
  averages,
  bins,
  correlationLength,
  dwells,
  gates,
  leakageAt,
  sidesOf,
  spectrumOf,
  step,
  wrap,
  zeroBin,
} from "../shared/batch";
import { at } from "../shared/lanes";
import { GROUPS, lastingOf, meanOf, quietLevel, quietMean } from "./gate-groups";

/** Standard deviations by which a line must stand out from the quiet gates' noise. */
export const SIGNIFICANT: f32 = 4.5;
/** A peak's lead over the mean of two shoulders has this times the noise of one bin. */
const SHOULDER_NOISE: f32 = 1.22;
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
export const SUBTRACTED: f32 = 1.5;
/** A broad line's power is the same within this share and its noise, in all but this share of the gates. */
const EVEN: f32 = 0.08;
const UNEVEN_SHARE: f32 = 0.15;
/** m/s. A peak this near zero Doppler may be clutter, which says nothing of where the air's echo is. */
const CLUTTER_REACH: f32 = 0.7;

export enum Line {
  /** Not interference, as far as can be told. */
  Echo = 0,
  WeakTone = 1,
  StrongTone = 2,
  Broad = 3,
}

/** What the last line that `classifyLine` took for interference stands on, in units of the noise. */
export let lineFloor: f32 = 1;
/** The bins by which that line may have drifted to each side; 0 if it is broad. */
let lineLag = 0;

function areAlike(a: f32, b: f32, error: f32): bool {
  return max(a, b) <= POWER_RATIO * min(a, b) + 3 * error;
}

function mayBeClutter(bin: i32): bool {
  const distance = wrap(bin - <i32>Mathf.round(zeroBin));
  return <f32>min(distance, bins - distance) <= max(CLUTTER_REACH / step, 2);
}

/** The loud gates hold a stronger echo than this line, which is therefore not all that there is to see. */
function isOutshone(bin: i32): bool {
  const line = around(quietMean(), bin);
  const loud = meanOf(GROUPS - 1);
  for (let k = 0; k < bins; k++) if (at(loud, k) > 2 * POWER_RATIO * line && !mayBeClutter(k)) return true;
  return false;
}

/** The loud gates hold an echo elsewhere, further off than a tone leaks. */
function hasEchoBeside(bin: i32): bool {
  const level: f32 = 2 + CLIFF_SHARE * around(quietMean(), bin);
  for (let distance = 4; distance <= bins - 4; distance++)
    if (around(meanOf(GROUPS - 1), bin + distance) > level && !mayBeClutter(bin + distance)) return true;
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
  return <f32>pairs > 0.25 * <f32>gates + 1.8 * Mathf.sqrt(<f32>gates);
}

/** A carrier that drifts within the dwell is blunter than a tone, but still narrower than the air, and as steady. */
function isDriftingTone(dwell: i32, bin: i32): bool {
  const quiet = quietMean();
  const reach = max(2, <i32>Mathf.round((3 * DRIFT) / step));
  const line = at(quiet, bin) - 1;
  return (
    line > 2 * SUBTRACTED && sidesOf(quiet, bin, reach) - 1 < 2 * SHOULDER_SHARE * line && isToneSteady(dwell, bin)
  );
}

/** A tone's height over its own shoulders in one group, since each group has another amount of echo under it. */
function heightIn(group: i32, bin: i32, highestFloor: f32): f32 {
  return at(meanOf(group), bin) - min(sidesOf(meanOf(group), bin, 2 * lineLag), highestFloor);
}

/** Whether a narrow line has the power of a carrier, and not of an echo that the bins do not resolve. */
function isEvenTone(dwell: i32, bin: i32, floor: f32, error: f32): bool {
  if (isToneSteady(dwell, bin)) return true;
  const line = at(quietMean(), bin) - floor;
  if (heightIn(0, bin, floor) < line / (POWER_RATIO + 1)) return false;
  const slack: f32 = 2 * error * floor;
  if (!areAlike(heightIn(0, bin, floor), heightIn(1, bin, 2 * floor - 1), slack)) return false;
  if (min(at(meanOf(2), bin), at(meanOf(3), bin)) - 1 < line / (POWER_RATIO + 1)) return false;
  // An echo may cross the line in the louder gates, but seldom in all of them.
  if (!areAlike(at(meanOf(2), bin) - 1, line, slack) && !areAlike(at(meanOf(3), bin) - 1, line, slack)) {
    return step <= COARSE_STEP;
  }
  return step <= COARSE_STEP || hasEchoBeside(bin);
}

/** An echo can fill every group's mean alike, but from gate to gate it fades and moves. */
function isEvenOverGates(firstDwell: i32, dwellCount: i32, bin: i32): bool {
  const half: f32 = (1 + at(quietMean(), bin)) / 2;
  let reach = 1;
  while (reach < bins >> 3 && sidesOf(quietMean(), bin, reach + 1) > half) reach++;
  let level: f32 = 0;
  for (let k = bin - reach; k <= bin + reach; k++) level += <f32>dwellCount * around(quietMean(), k);
  const noise = Mathf.sqrt(correlationLength / (averages * <f32>(dwellCount * (reach + reach + 1))));
  let uneven = 0;
  for (let gate = 0; gate < gates; gate++) {
    let sum: f32 = 0;
    for (let dwell = firstDwell; dwell < firstDwell + dwellCount; dwell++) {
      for (let k = bin - reach; k <= bin + reach; k++) sum += around(spectrumOf(dwell, gate), k);
    }
    uneven += <i32>(abs(sum / level - 1) > EVEN + 2 * noise);
  }
  return <f32>uneven <= UNEVEN_SHARE * <f32>gates;
}

/** Whether the other dwells have a good part of this dwell's line at `bin`. */
function isInOtherDwells(bin: i32): bool {
  const own = around(quietMean(), bin);
  const others = (((at(lastingOf(0), bin) + at(lastingOf(1), bin)) / 2) * <f32>dwells - own) / <f32>(dwells - 1);
  return others - 1 > (own - 1) / (2 * POWER_RATIO);
}

/** What is left of a strong line in one dwell shows in the period's mean, but must not be removed from all. */
function isInMostDwells(bin: i32): bool {
  const least = lineFloor + (at(quietMean(), bin) - lineFloor) / (POWER_RATIO + 1);
  let count = 0;
  for (let dwell = 0; dwell < dwells; dwell++) count += <i32>(quietLevel(dwell, bin) > least);
  return count << 1 > dwells;
}

/** A broad line is told from an echo only by its evenness, so it must be strong enough to show that. */
function isBroadCarrier(bin: i32, firstDwell: i32, dwellCount: i32, error: f32): bool {
  const line = at(quietMean(), bin) - 1;
  if (line < 2 * SIGNIFICANT * error) return false;
  for (let group = 0; group < GROUPS; group++) if (!areAlike(at(meanOf(group), bin) - 1, line, 0)) return false;
  // An echo that moves with height is even where the gates' peaks cross, but louder on one of its flanks.
  for (let direction = -1; direction <= 1; direction += 2) {
    for (let k = bin; abs(k - bin) < bins >> 2 && around(quietMean(), k) > 1 + SHOULDER_SHARE * line; k += direction) {
      if (around(meanOf(GROUPS - 1), k) - 1 > POWER_RATIO * line) return false;
    }
  }
  return isOutshone(bin) && isEvenOverGates(firstDwell, dwellCount, bin);
}

/** Whether the peak has a tone's shape. If so, sets `lineFloor` and `lineLag`. */
function hasToneShape(bin: i32, dwell: i32, error: f32): bool {
  const quiet = quietMean();
  const lag = max(1, min(<i32>Mathf.round(DRIFT / step), bins >> 5));
  const peak = at(quiet, bin);
  const floor = min(sidesOf(quiet, bin, 4 * lag), sidesOf(quiet, bin, 5 * lag));
  const shoulders = sidesOf(quiet, bin, 2 * lag);
  // The mean of few spectra is skewed, which puts its rare peaks further out.
  const lead = SIGNIFICANT * SHOULDER_NOISE * error;
  const standsOut = peak - max(shoulders, 1) > lead * (1 + lead / 4) * shoulders;
  lineLag = lag;
  if (standsOut && shoulders - floor < SHOULDER_SHARE * (peak - floor) + 2 * error * floor) {
    lineFloor = max(floor, min(shoulders, sidesOf(quiet, bin, 3 * lag)));
    return true;
  }
  // A weak tone may stand on the rounded top of a weak echo, which a parabola through the bins further out follows.
  const third = sidesOf(quiet, bin, 3 * lag);
  const top = shoulders + 0.8 * (shoulders - third);
  const bulge = shoulders - third - (5 * (third - sidesOf(quiet, bin, 4 * lag))) / 7;
  if (top > 1 && peak - top > 2 * lead * top && bulge < SHOULDER_SHARE * (peak - top) + 2 * error * top) {
    lineFloor = top;
    return true;
  }
  // A second carrier close by spoils one side.
  const lowerShoulder = min(around(quiet, bin - 2 * lag), around(quiet, bin + 2 * lag));
  lineFloor = min(floor, lowerShoulder);
  if (!isDriftingTone(dwell, bin)) return lowerShoulder < CLIFF_SHARE * peak;
  lineLag *= 2;
  return true;
}

/** Judges a peak of the groups' means, which are those of the given dwells and have the relative `error`. */
export function classifyLine(bin: i32, firstDwell: i32, dwellCount: i32, error: f32): Line {
  if (!hasToneShape(bin, firstDwell, error)) {
    lineFloor = 1;
    lineLag = 0;
    return isBroadCarrier(bin, firstDwell, dwellCount, error) ? Line.Broad : Line.Echo;
  }
  if (!isEvenTone(firstDwell, bin, lineFloor, error)) return Line.Echo;
  const strength = at(quietMean(), bin) / lineFloor - 1;
  // Noise can make a weak echo look like a tone in one dwell. If the line lasts, and may be the loud gates' echo too,
  // the whole period will tell.
  if (dwellCount < dwells && strength < 2 * SUBTRACTED && isInOtherDwells(bin)) {
    const loudest = max(at(meanOf(GROUPS - 2), bin), at(meanOf(GROUPS - 1), bin));
    if (!isOutshone(bin) || !areAlike(loudest - 1, strength, 0)) return Line.Echo;
  }
  if (dwellCount > 1 && !isInMostDwells(bin)) return Line.Echo;
  return strength < SUBTRACTED ? Line.WeakTone : Line.StrongTone;
}

/**
 * The last bin, going one way from the peak of the line just classified, in which it still shows. A tone also ends
 * where the window can leak no more of it, lest its gap run on down the flank of an echo.
 */
export function lineEnd(peak: i32, direction: i32, error: f32): i32 {
  const lag = lineLag;
  const quiet = quietMean();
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
