// Decides from a whole dwell whether a receiver hears the transmitter, and where the direct signal lies.
//
// The strongest still path gives the phase, and range counts from the first. The air's echo fades and fills the gates
// about it, so it is neither. A carrier is in every gate, and so passes for noise.
import type { PulseFolder } from "../kernel/pulse-folder.ts";
import { clamp, toDecibels } from "../statistics.ts";
import type { Plan } from "./plan.ts";
import { vertexOf } from "./search.ts";

/** A path is still if this share of its power is steady, and if it has so many times the echo two chips either side. */
const STILL = { share: 0.85, overEcho: 4, overNoise: 2 };
/** The phase is averaged until it has this SNR, over at most so many blocks on each side. */
const REFERENCE = { snr: 500, mostBlocks: 7 };
/** The least amplitude of an earlier path, as a share of the strongest: within a code's length of it, and beyond. */
const EARLIER = { near: 0.15, far: 0.03, overSidelobe: 1.5 };
/** An echo so many points before the first path is the air's if it has this share of that after, and of the strongest path. */
const AIR_BEFORE = { points: [3, 6], ofAfter: 0.1, ofPath: 1e-4 };
/** With fewer samples a chip, a path is aliased: its slopes flutter by this share of it as it slides between samples. */
const ALIASED = { samples: 1.5, flutter: 5e-3 };
/** Points within which a decoded chip has fallen to nothing. */
const CHIP_REACH = 4;
/** The power of a first chip before decoding, as a share of its path's after. */
const ONSET = { least: 0.25, most: 2.5 };
/** The most points that may have half the strongest path's power. A chip has two or three. */
const WIDEST_PEAK = 8;

export type Verdict =
  | {
      /** The points of the direct signal and of the strongest path. */
      readonly first: number;
      readonly strongest: number;
      /** dB, in a raw sample. */
      readonly directSnr: number;
    }
  | { readonly problem: string; readonly isMisfit?: boolean };

export const NO_DIRECT_SIGNAL = "no direct signal was found";
const MISFIT = { problem: "its pulses do not have the station file's codes and chip length", isMisfit: true };

/** Sets each block's phasor to undo the phase at `point`. */
function referTo(folder: PulseFolder, { points }: Plan, blocks: number, point: number, snr: number): void {
  const { profiles, phasors } = folder;
  const reach = clamp(Math.floor(REFERENCE.snr / snr / 2), 0, REFERENCE.mostBlocks);
  for (let block = 0; block < blocks; block++) {
    let re = 0;
    let im = 0;
    for (let other = Math.max(block - reach, 0); other <= block + reach && other < blocks; other++) {
      re += profiles[2 * (other * points + point)];
      im += profiles[2 * (other * points + point) + 1];
    }
    const size = Math.sqrt(re * re + im * im) || 1;
    phasors[2 * block] = re / size;
    phasors[2 * block + 1] = -im / size;
  }
}

function mostOf(values: Float64Array, from: number, to: number): number {
  return values.subarray(Math.max(from, 0), Math.max(to, 0)).reduce((most, value) => Math.max(most, value), 0);
}

/** Of the first `blocks` profiles. It leaves their phasors set. `folds` are the blocks in `folder.undecoded`. */
export function judgePaths(folder: PulseFolder, plan: Plan, blocks: number, folds: number): Verdict {
  const { points, anchor, codes } = plan;
  const each = (valueAt: (point: number) => number): Float64Array =>
    new Float64Array(points).map((_, point) => valueAt(point));
  // Powers are in units of the anchor's first, so that their squares fit in single precision.
  const scale = 1 / Math.hypot(folder.profiles[2 * anchor], folder.profiles[2 * anchor + 1]);
  const moments = folder.powers(0, blocks, scale);
  const powers = each((point) => moments[2 * point]);
  const noise = powers.toSorted()[Math.floor(points / 5)];
  // A steady signal in Gaussian noise, from the second and fourth moments (Pauluzzi and Beaulieu 2000).
  const steady = each((point) => {
    const power = Math.sqrt(2 * powers[point] ** 2 - moments[2 * point + 1]);
    return power > STILL.share * (powers[point] - noise) && power > STILL.overNoise * noise ? power : 0;
  });
  const peak = mostOf(steady, 0, points);
  const strongest = steady.indexOf(peak);
  if (!(peak > 0)) return { problem: NO_DIRECT_SIGNAL };

  referTo(folder, plan, blocks, strongest, peak / noise);
  const mean = folder.meanTurned(blocks);
  const still = each((point) => (scale * mean[2 * point]) ** 2 + (scale * mean[2 * point + 1]) ** 2);
  const echo = each((point) => powers[point] - still[point] - noise);
  const beside = Math.max(echo[strongest - CHIP_REACH] ?? 0, echo[strongest + CHIP_REACH] ?? 0);
  if (!(still[strongest] > STILL.overEcho * beside)) return { problem: NO_DIRECT_SIGNAL };

  const near = Math.max(EARLIER.near, EARLIER.overSidelobe * plan.sidelobe);
  const first = still.findIndex((power, point) => {
    const least = strongest - point < 2 * codes[0].length + CHIP_REACH ? near : EARLIER.far;
    const isClear = power > Math.max(least ** 2 * peak, echo[point], (25 * noise) / blocks);
    return point === strongest || (isClear && power >= still[point - 1] && power >= still[point + 1]);
  });
  // A pulse's first chip has as much power as its decoded peak. Wrong codes put sidelobes before the pulse has begun,
  // lose a part of the peak or put it after the pulse's start, or spread it over many chips.
  const undecoded = each((point) => (scale ** 2 * folder.undecoded[2 * point]) / (folds * codes.length));
  const [chipBefore, onset] = [first - 2, first].map((point) => undecoded[point] - Math.min(...undecoded));
  const isLossy = still[first] > peak / 2 && (onset > ONSET.most * powers[first] || chipBefore > powers[first]);
  if (isLossy || onset < ONSET.least * still[first] || still.filter((power) => power > peak / 2).length > WIDEST_PEAK)
    return MISFIT;

  const [close, far] = AIR_BEFORE.points;
  const [before, after] = [mostOf(echo, first - far, first - close + 1), mostOf(echo, first + close, first + far + 1)];
  const ofPath = 2 * plan.pointSpacing < ALIASED.samples ? ALIASED.flutter : AIR_BEFORE.ofPath;
  const isAir = before > Math.max(Math.max(AIR_BEFORE.ofAfter, 4 * plan.sidelobe ** 2) * after, ofPath * peak, noise);
  if (isAir || first < 1 || first > anchor + 1)
    return { problem: "the air's echo comes before its first steady signal, which must be a reflection" };
  const [earlier, own, later] = [-1, 0, 1].map((step) => Math.sqrt(still[first + step]));
  return {
    first: first + vertexOf(earlier, own, later),
    strongest,
    directSnr: toDecibels(still[first] / noise / plan.gain),
  };
}
