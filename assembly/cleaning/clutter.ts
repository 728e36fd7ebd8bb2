// Ground clutter: a line at zero Doppler that is narrower than any echo of the air, and that stays exactly there
// from dwell to dwell. The air's echo can be as narrow at VHF, but it moves.
import {
  around,
  averages,
  bins,
  CLUTTER_MARK,
  dwells,
  gates,
  isUsable,
  leakageAt,
  recordRemoval,
  scratch,
  sidesOf,
  spectrumOf,
  step,
  stride,
  windowVariance,
  zeroBin,
} from "../shared/batch";
import { fill, four, fourthRoot, putFour, square } from "../shared/lanes";
import { refill } from "./refill";

/** m/s. Beam broadening alone keeps the air's echo wider than this. */
const NARROWEST_AIR: f32 = 0.17;
/** m/s. Swaying trees reach this width. So wide a line is clutter only if it is steady and another echo shows. */
const WIDEST_CLUTTER: f32 = 0.35;
/** m/s. Its width where the bins are too coarse to tell. */
const USUAL_CLUTTER: f32 = 0.1;
/** m/s. The mean of clutter stays closer to zero than this; the air's wanders further between dwells. */
const STILL: f32 = 0.04;
/** Standard deviations by which a line must stand out, and more where no lower gate has had clutter. */
const SIGNIFICANT: f32 = 3.5;
const FIRST_SIGNIFICANT: f32 = 5;
/** What clutter's own fading may add to the mean square of (a - b) / (a + b), for two of its powers: about 1.5 dB. */
const STEADY_FLANK: f32 = 0.03;
/** The gap ends where the clutter can be no more than this share of a bin. */
const TOLERATED_SHARE: f32 = 0.15;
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

/** The lesser power above noise at `distance` from zero. Clutter is symmetric, so it is no stronger than this. */
function weakerSide(typical: usize, centre: i32, distance: i32): f32 {
  return min(around(typical, centre - distance), around(typical, centre + distance)) - 1;
}

/** Gusts make the flank of the air's echo swing between dwells, and from one side to the other. Clutter's stays. */
function isFlankSteady(gate: i32, centre: i32, offset: i32): bool {
  let count: f32 = 0;
  let swings: f32 = 0;
  let tilts: f32 = 0;
  let previous: f32 = 0;
  for (let dwell = 0; dwell < dwells; dwell++) {
    if (!isUsable(dwell, gate)) continue;
    const value = around(spectrumOf(dwell, gate), centre + offset);
    const mirrored = around(spectrumOf(dwell, gate), centre - offset);
    if (count > 0) swings += square((value - previous) / (value + previous));
    tilts += square((value - mirrored) / (value + mirrored));
    previous = value;
    count += 1;
  }
  // For noise alone each term has the mean 1 / (2 averages + 1).
  const limit: f32 = 2 / (2 * averages + 1) + STEADY_FLANK;
  return count < 3 || swings < limit * (count - 1) || tilts < limit * count;
}

/** How far from zero the spectrum goes on falling as swaying vegetation makes it, below a narrower core. */
function skirtOf(gate: i32, typical: usize, centre: i32, lag: i32, wide: f32): i32 {
  let distance = 2;
  for (; <f32>distance <= WIDEST_GAP * <f32>bins; distance++) {
    const inner = weakerSide(typical, centre, max(distance - lag, 0));
    const outer = weakerSide(typical, centre, distance + lag);
    if (weakerSide(typical, centre, distance) <= 0) break;
    if (outer > inner * Mathf.exp(-(<f32>(distance * lag * 2)) / wide)) break;
    const offset = around(typical, centre - distance) < around(typical, centre + distance) ? -distance : distance;
    if (!isFlankSteady(gate, centre, offset)) break;
  }
  return distance - 1;
}

/** How many bins on one side the clutter spoils: by its Gaussian core, its skirt, and what the window leaks. */
function gapOnSide(typical: usize, centre: i32, direction: i32, variance: f32, skirt: i32, spread: f32): i32 {
  const peak = around(typical, centre);
  let distance = 2;
  for (; <f32>distance <= WIDEST_GAP * <f32>bins; distance++) {
    const j = <f32>distance - abs(zeroBin - Mathf.round(zeroBin));
    // Clutter is spread over frequency, so it meets the sidelobes' mean, which is half their peak.
    const most = distance <= skirt ? peak : peak * (Mathf.exp((-0.5 * j * j) / variance) + leakageAt(j) / 2);
    const clutter = min(most, weakerSide(typical, centre, distance) - spread);
    if (clutter < TOLERATED_SHARE * around(typical, centre + direction * distance)) break;
  }
  return distance - 1;
}

function hasEchoOutside(typical: usize, first: i32, last: i32, spread: f32): bool {
  const edges = max(around(typical, first - 1), around(typical, last + 1));
  const level: f32 = 1 + 2 * SIGNIFICANT * spread;
  if (edges > 4 * level) return true;
  for (let bin = last + 2; bin < first - 1 + bins; bin++) {
    if (around(typical, bin) > max(level, edges)) return true;
  }
  return false;
}

/** Gates must be in order of range: clutter weakens with it, so a gate that cannot tell follows the one before. */
export function removeClutter(): void {
  const typical = scratch;
  const centre = <i32>Mathf.round(zeroBin);
  const lag = max(1, min(<i32>Mathf.round((0.7 * NARROWEST_AIR) / step), bins >> 4));
  // A tone's three central bins fall a little less steeply than a Gaussian of the window's variance.
  const narrow: f32 = 1.3 * windowVariance + square(NARROWEST_AIR / step);
  const wide: f32 = 1.3 * windowVariance + square(WIDEST_CLUTTER / step);
  let wasAir = false;
  let wasClutter = false;
  for (let gate = 0; gate < gates; gate++) {
    if (!hasBump(gate, centre, lag)) continue;
    const count = typicalSpectrum(gate, typical);
    const spread: f32 = 1 / Mathf.sqrt(averages * <f32>count);
    const variance = lineVariance(typical, centre, lag, spread * (wasClutter ? SIGNIFICANT : FIRST_SIGNIFICANT));
    if (!(variance < wide)) continue;
    const motion = motionOf(gate, centre, lag, variance);
    if (motion !== Motion.Unknown) wasAir = motion === Motion.Moving;
    if (wasAir) {
      wasClutter = false;
      continue;
    }
    const skirt = skirtOf(gate, typical, centre, lag, wide);
    const first = centre - gapOnSide(typical, centre, -1, variance, skirt, spread);
    const last = centre + gapOnSide(typical, centre, 1, variance, skirt, spread);
    const isSteady = motion === Motion.Still && count >= 3;
    if (variance >= narrow && !wasClutter && !(isSteady && hasEchoOutside(typical, first, last, spread))) continue;
    wasClutter = true;
    for (let dwell = 0; dwell < dwells; dwell++) refill(spectrumOf(dwell, gate), first, last, averages, false);
    recordRemoval(gate, first, last, CLUTTER_MARK, 1);
  }
}
