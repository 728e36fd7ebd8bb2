// Ground clutter: a line at zero Doppler that is narrower than any echo of the air, and that stays exactly there
// from dwell to dwell. The air's echo can be as narrow at VHF, but it moves.
import {
  around,
  averages,
  bins,
  CLUTTER_MARK,
  correlationLength,
  dwells,
  gates,
  isUsable,
  recordRemoval,
  scratch,
  sidesOf,
  spectrumOf,
  step,
  stride,
  windowVariance,
  wrap,
  zeroBin,
} from "../shared/batch";
import { at, clamp, fill, four, fourthRoot, put, putFour, rowOf, square } from "../shared/lanes";
import {
  clutterCoreAt,
  clutterLeakAt,
  echoAt,
  fitAboutZero,
  NARROWEST_AIR,
  Parameter,
  varianceOf,
  WIDEST_CLUTTER,
} from "./clutter-fit";

/** m/s. Clutter on top of the air's echo looks no wider than this. */
const WIDEST_BUMP: f32 = 0.45;
/** m/s: the width of the air's echo from which a fit starts. */
const USUAL_WIDTH: f32 = 0.5;
/** m/s. Its width where the bins are too coarse to tell. */
const USUAL_CLUTTER: f32 = 0.1;
/** m/s. The mean of clutter stays closer to zero than this; the air's wanders further between dwells. */
const STILL: f32 = 0.04;
/** Standard deviations by which a line must stand out, and more where no lower gate has had clutter. */
const SIGNIFICANT: f32 = 3.5;
const FIRST_SIGNIFICANT: f32 = 5;
/** m/s on each side of zero that are fitted. */
const FITTED: f32 = 2.5;
/** Echoes are Gaussian only to about this share of their power, however many spectra are averaged. */
const MISSHAPEN: f32 = 0.1;
/** The chi-square that a line at zero must explain beyond the echo's own shape, and that is left if it explains all. */
const SECOND_LINE: f32 = 16;
/** Clutter is left in a bin of which it is less than the first share, and hides the air in one beyond the second. */
const TOLERATED_SHARE: f32 = 0.05;
const HIDING_SHARE: f32 = 0.6;
/** The gap takes at most this share of the spectrum on each side. */
const WIDEST_GAP: f32 = 0.2;

/** Writes the gate's typical spectrum, which a transient in one dwell barely moves. Returns the dwells in it. */
function typicalSpectrum(gate: i32, typical: usize): i32 {
  const end = stride;
  let count = 0;
  fill(typical, end, 0);
  for (let dwell = 0; dwell < dwells; dwell++) {
    if (!isUsable(dwell, gate)) continue;
    const row = spectrumOf(dwell, gate);
    for (let k = 0; k < end; k += 4) putFour(typical, k, f32x4.add(four(typical, k), fourthRoot(four(row, k))));
    count++;
  }
  // The mean fourth root of noise falls short of 1 by 3 / (32 averages).
  const scale = f32x4.splat(1 / (<f32>max(count, 1) * (1 - 3 / (32 * averages))));
  for (let k = 0; k < end; k += 4) {
    const root = f32x4.mul(four(typical, k), scale);
    const squared = f32x4.mul(root, root);
    putFour(typical, k, f32x4.mul(squared, squared));
  }
  return count;
}

/** A cheap test that spares most gates the rest: do the dwells, summed, have a bump at zero Doppler? */
function hasBump(gate: i32, centre: i32, lag: i32): bool {
  let middle: f32 = 0;
  let sides: f32 = 0;
  for (let dwell = 0; dwell < dwells; dwell++) {
    const row = spectrumOf(dwell, gate);
    const level = around(row, centre) + sidesOf(row, centre, lag);
    middle += around(row, centre) / level;
    sides += sidesOf(row, centre, lag) / level;
  }
  return middle > sides * (1 + 2 / Mathf.sqrt(averages * <f32>dwells));
}

/** The variance in bins² of a line at `centre`, from its fall over `lag` bins; infinite unless it leads by `margin`. */
function lineVariance(typical: usize, centre: i32, lag: i32, margin: f32): f32 {
  const peak = around(typical, centre);
  const sides = Mathf.sqrt(around(typical, centre - lag) * around(typical, centre + lag));
  if (peak - sides <= margin * sides) return Infinity;
  const floor = min(Mathf.sqrt(around(typical, centre - 3 * lag) * around(typical, centre + 3 * lag)), sides);
  const fall = Mathf.log((peak - floor) / max(sides - floor, 1e-3 * peak));
  return <f32>(lag * lag) / (2 * fall);
}

/** The bins over which a line that is `width` m/s wide falls measurably. */
function lagFor(width: f32): i32 {
  return max(1, min(<i32>Mathf.round(width / step), bins >> 4));
}

/** What a line at zero is known to do from dwell to dwell. */
enum Motion {
  Still = 0,
  Moving = 1,
  Unknown = 2,
}

/** Compares the line's centre in each dwell with the error that noise and its own width give that centre. */
function motionOf(gate: i32, centre: i32, lag: i32, variance: f32): Motion {
  const offset = zeroBin - Mathf.round(zeroBin);
  const ownWidth = min(
    Mathf.sqrt(max(variance - windowVariance, 0)),
    (step < NARROWEST_AIR ? WIDEST_CLUTTER : USUAL_CLUTTER) / step,
  );
  const ownScatter = min(square(ownWidth), 0.5 * ownWidth) / averages;
  let count = 0;
  let displaced = 0;
  let telling = 0;
  for (let dwell = 0; dwell < dwells; dwell++) {
    if (!isUsable(dwell, gate)) continue;
    const row = spectrumOf(dwell, gate);
    const reach = 2 * lag;
    const floor = sidesOf(row, centre, reach + 1);
    const tilt = (around(row, centre + reach + 1) - around(row, centre - reach - 1)) / <f32>(reach + reach + 2);
    let power: f32 = 0;
    let moment: f32 = 0;
    let noise: f32 = 0;
    for (let j = -reach; j <= reach; j++) {
      const line = around(row, centre + j) - floor - tilt * <f32>j;
      power += line;
      moment += line * <f32>j;
      noise += <f32>(j * j) * floor * (floor + max(line, 0));
    }
    count++;
    if (power <= 0) continue;
    const error = Mathf.sqrt((4 * noise) / (averages * power * power) + ownScatter);
    if (abs(moment / power - offset) > STILL / step + 2 * error) displaced++;
    if (error * step < STILL) telling++;
  }
  if (3 * displaced > count) return Motion.Moving;
  return 2 * telling >= count ? Motion.Still : Motion.Unknown;
}

/** The power above noise at `distance` bins from zero, on the weaker side. Clutter is symmetric, so it is no stronger. */
function weakerSide(typical: usize, centre: i32, distance: i32): f32 {
  return min(around(typical, centre - distance), around(typical, centre + distance)) - 1;
}

/** The offset at which the spectrum is least symmetric. Clutter is symmetric, so an echo lies there. */
function leastSymmetric(typical: usize, centre: i32, reach: i32): i32 {
  let best = 0;
  let lead: f32 = 0;
  for (let offset = -reach; offset <= reach; offset++) {
    const own = around(typical, centre + offset) - 1.5 * around(typical, centre - offset);
    if (own <= lead) continue;
    lead = own;
    best = offset;
  }
  return best;
}

function guess(fit: usize, echo: f32, offset: i32, width: f32, clutter: f32): void {
  put(fit, Parameter.EchoHeight, Mathf.log(max<f32>(echo - 1, 0.1)));
  put(fit, Parameter.EchoCentre, <f32>offset);
  put(fit, Parameter.EchoVariance, Mathf.log(varianceOf(width)));
  put(fit, Parameter.ClutterHeight, Mathf.log(max<f32>(clutter - 1, 0.1)));
  put(fit, Parameter.ClutterVariance, Mathf.log(varianceOf(USUAL_CLUTTER) + 0.1));
}

/**
 * Fits `fit` with clutter, and returns the chi-square by which that beats one echo alone. Unless clutter `isKnown`, it
 * stops where one echo leaves too little to gain. `spare` is room for a fit.
 */
function gainOfClutter(typical: usize, centre: i32, spread: f32, isKnown: bool, fit: usize, spare: usize): f32 {
  const reach = min(max(<i32>(FITTED / step), 5), (bins - 1) >> 1);
  const peak = around(typical, centre);
  guess(spare, peak, 0, 2 * USUAL_WIDTH, 0);
  const one = fitAboutZero(typical, reach, spare, false);
  const variance = correlationLength * (square(spread) + square(MISSHAPEN));
  if (!isKnown && one <= SECOND_LINE * variance) return 0;
  // The echo may lie under the clutter or beside it, and no fit finds its way from the one to the other.
  put(spare, Parameter.EchoHeight, at(spare, Parameter.EchoHeight) - 1);
  put(spare, Parameter.ClutterHeight, Mathf.log(max<f32>(peak - 1, 0.1)));
  const under = fitAboutZero(typical, reach, spare, true);
  const offset = leastSymmetric(typical, centre, reach);
  guess(fit, offset === 0 ? 0 : around(typical, centre + offset), offset, USUAL_WIDTH, peak);
  const beside = fitAboutZero(typical, reach, fit, true);
  if (under < beside) memory.copy(fit, spare, 4 * Parameter.Size);
  const both = min(under, beside);
  // A third echo, such as rain's, spoils all fits.
  return (one - both) / max(variance, both / <f32>reach);
}

/** Writes the clutter's share of each bin on one side to `shares`, and returns how many of them it hides. */
function measureSide(typical: usize, centre: i32, direction: i32, spread: f32, fit: usize, shares: usize): i32 {
  let hidden = 0;
  for (let distance = 1; <f32>distance <= WIDEST_GAP * <f32>bins; distance++) {
    const bin = centre + direction * distance;
    const offset = <f32>bin - zeroBin;
    const core = clutterCoreAt(fit, offset);
    const leak = clamp(weakerSide(typical, centre, distance) - spread, 0, clutterLeakAt(fit, offset));
    const share = max(core / (1 + core + echoAt(fit, offset)), leak / around(typical, bin));
    if (share < TOLERATED_SHARE) break;
    if (share > HIDING_SHARE) hidden = distance;
    put(shares, wrap(bin), share);
  }
  return hidden;
}

function keptAt(typical: usize, shares: usize, bin: i32): f32 {
  return around(typical, bin) * (1 - around(shares, bin));
}

/** Bins that the clutter hides get the fitted echo, and those that it only adds to are scaled down. */
function removeFrom(gate: i32, typical: usize, centre: i32, spread: f32, fit: usize, shares: usize): void {
  fill(shares, stride, 0);
  const first = centre - measureSide(typical, centre, -1, spread, fit, shares);
  const last = centre + measureSide(typical, centre, 1, spread, fit, shares);
  const lowerEdge = min(keptAt(typical, shares, first - 1), keptAt(typical, shares, last + 1));
  for (let bin = first; bin < first + bins; bin++) {
    const share: f32 = bin <= last ? 1 : at(shares, wrap(bin));
    if (share === 0) continue;
    // A hole would split an echo that the fit has missed into two.
    const fitted = max<f32>(1 + echoAt(fit, <f32>bin - zeroBin), lowerEdge);
    for (let dwell = 0; dwell < dwells; dwell++) {
      const row = spectrumOf(dwell, gate);
      put(row, wrap(bin), bin <= last ? fitted : around(row, bin) * (1 - share));
    }
    recordRemoval(gate, bin, bin, CLUTTER_MARK, share);
  }
}

/**
 * Returns whether there was any. Gates must be in order of range: clutter weakens with it, so a gate that cannot tell
 * follows the one before.
 */
export function removeClutter(): bool {
  const typical = scratch;
  const shares = rowOf(typical, 1, stride);
  const fit = rowOf(shares, 1, stride);
  const centre = <i32>Mathf.round(zeroBin);
  // With few spectra a line must fall further to stand out, so its sides are sought further from it.
  const fall = Mathf.log(1 + FIRST_SIGNIFICANT / Mathf.sqrt(averages * <f32>dwells));
  const lag = lagFor(max(WIDEST_CLUTTER, step * Mathf.sqrt(2 * fall * varianceOf(WIDEST_CLUTTER))));
  // A tone's three central bins fall a little less steeply than a Gaussian of the window's variance.
  const narrow: f32 = varianceOf(NARROWEST_AIR) + 0.3 * windowVariance;
  const wide: f32 = varianceOf(WIDEST_BUMP) + 0.3 * windowVariance;
  let wasAir = false;
  let wasClutter = false;
  let isFound = false;
  for (let gate = 0; gate < gates; gate++) {
    if (!hasBump(gate, centre, lag)) continue;
    const spread: f32 = 1 / Mathf.sqrt(averages * <f32>typicalSpectrum(gate, typical));
    const margin = spread * (wasClutter ? SIGNIFICANT : FIRST_SIGNIFICANT);
    const variance = lineVariance(typical, centre, lag, margin);
    if (!(variance < wide)) continue;
    const motion = motionOf(gate, centre, lag, variance);
    if (motion !== Motion.Unknown) wasAir = motion === Motion.Moving;
    const isNarrow = lineVariance(typical, centre, lagFor(0.7 * NARROWEST_AIR), margin) < narrow;
    const isKnown = !wasAir && (isNarrow || wasClutter);
    const isLine = gainOfClutter(typical, centre, spread, isKnown, fit, rowOf(fit, 1, Parameter.Size)) > SECOND_LINE;
    wasClutter = isKnown || (isLine && (!wasAir || abs(at(fit, Parameter.EchoCentre)) * step > STILL));
    if (!wasClutter) continue;
    removeFrom(gate, typical, centre, spread, fit, shares);
    isFound = true;
  }
  return isFound;
}
