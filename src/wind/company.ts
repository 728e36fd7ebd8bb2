// Doubts that a level earns by the company that it keeps: a gate can pass its own checks by luck.
import { FLAG_BITS, type Flag } from "../profile/flags.ts";
import { DOUBTS } from "../profile/level.ts";
import type { InvertedLevel } from "../retrieval/inversion/invert-winds.ts";
import { nearerGate } from "../retrieval/inversion/sampling.ts";

/** A front is deep, so a level with so many unsteady ones this near has been crossed too. */
const FRONT = { levels: 3, reach: 3 };
/** A level with transients or a second peak is in a layer of birds if so many levels this near have point targets. */
const FLOCK = { levels: 2, reach: 3 };
/** Or so many further off, if its error is also above this share of the limit: birds scatter more than air does. */
const WIDE_FLOCK = { levels: 3, reach: 10, errorShare: 0.4 };
/**
 * Velocities of pure noise agree by chance at a few levels. Many levels near those are then doubtful, and differ from
 * them by more than this many m/s and this shear per second. A level with a small error is spared.
 */
const NOISE = { reach: 10, strangerShare: 0.4, difference: 4, shear: 0.01, errorShare: 1 / 3 };

/** m/s. An echo that moves this far within the period crosses the place of the rain beside it, or of the air. */
const BLENDING_SWEEP = 3.5;

function errorOf({ wind }: InvertedLevel): number {
  return Math.sqrt(wind.uVariance + wind.vVariance);
}

function around<T>(values: readonly T[], index: number, reach: number): T[] {
  return values.slice(Math.max(0, index - reach), index + reach + 1);
}

function sweepsFar({ samples }: InvertedLevel): boolean {
  return samples.some((sample) => sample.profile.sweep[nearerGate(sample)] > BLENDING_SWEEP);
}

function isAmidNoise({ height, wind }: InvertedLevel, near: readonly InvertedLevel[]): boolean {
  const strangers = near.filter((other) => {
    const allowed = NOISE.difference + NOISE.shear * Math.abs(other.height - height);
    return (
      other.flags & DOUBTS &&
      (Math.hypot(other.wind.u - wind.u, other.wind.v - wind.v) > allowed || errorOf(other) > allowed)
    );
  });
  return strangers.length >= NOISE.strangerShare * near.length;
}

/** For each level, whether it has the given number of levels with `flag` within reach. Empty if none has it. */
function crowdedBy(levels: readonly InvertedLevel[], flag: Flag, crowd: { levels: number; reach: number }): boolean[] {
  const isFlagged = ({ flags }: InvertedLevel): boolean => (flags & FLAG_BITS[flag]) !== 0;
  if (!levels.some(isFlagged)) return [];
  return levels.map((_, i) => around(levels, i, crowd.reach).filter(isFlagged).length >= crowd.levels);
}

/** `levels` are those that have a wind. */
export function checkCompany(levels: readonly InvertedLevel[], maxError: number): void {
  const isInFront = crowdedBy(levels, "unsteady", FRONT);
  const isInFlock = crowdedBy(levels, "point-targets", FLOCK);
  const isNearFlock = crowdedBy(levels, "point-targets", WIDE_FLOCK);
  levels.forEach((level, i) => {
    const { flags, samples } = level;
    const errorShare = errorOf(level) / maxError;
    if (isInFront[i]) level.flags |= FLAG_BITS.unsteady;

    const isAmongBirds = isInFlock[i] || (isNearFlock[i] && errorShare > WIDE_FLOCK.errorShare);
    if (isAmongBirds && flags & (FLAG_BITS.transient | FLAG_BITS.rain)) level.flags |= FLAG_BITS["point-targets"];

    // Among showers the outliers are the other of air and rain, and beams that keep different ones disagree unseen.
    if (flags & FLAG_BITS.rain && (flags & FLAG_BITS.outlier || sweepsFar(level))) level.flags |= FLAG_BITS.ambiguous;

    // Echoes from spectra were weighed against the noise already.
    const wasWeighed = !Number.isNaN(samples[0].profile.evidence[samples[0].gate]);
    if (wasWeighed || errorShare < NOISE.errorShare || errorShare > 1) return;
    if (isAmidNoise(level, around(levels, i, NOISE.reach))) level.flags |= FLAG_BITS["weak-echo"];
  });
}
