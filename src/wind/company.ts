// Doubts that a level earns by the company that it keeps: a gate can pass its own checks by luck.
import { FLAG_BITS } from "../profile/flags.ts";
import { DOUBTS } from "../profile/level.ts";
import type { InvertedLevel } from "./invert.ts";
import { nearerGate } from "./levels.ts";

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

/** `levels` are those that have a wind. */
export function checkCompany(levels: readonly InvertedLevel[], maxError: number): void {
  const hasBirds = levels.map(({ flags }) => flags & FLAG_BITS["point-targets"]);
  const isUnsteady = levels.map(({ flags }) => flags & FLAG_BITS.unsteady);
  const errors = levels.map(errorOf);
  levels.forEach((level, i) => {
    const isIn = ({ levels: needed, reach }: typeof FLOCK): boolean =>
      around(hasBirds, i, reach).filter(Boolean).length >= needed;
    if (
      level.flags & (FLAG_BITS.transient | FLAG_BITS.rain) &&
      (isIn(FLOCK) || (errors[i] > WIDE_FLOCK.errorShare * maxError && isIn(WIDE_FLOCK)))
    ) {
      level.flags |= FLAG_BITS["point-targets"];
    }
    if (around(isUnsteady, i, FRONT.reach).filter(Boolean).length >= FRONT.levels) level.flags |= FLAG_BITS.unsteady;
    // Among showers the outliers are the other of air and rain, and beams that keep different ones disagree unseen.
    if (level.flags & FLAG_BITS.rain && (level.flags & FLAG_BITS.outlier || sweepsFar(level)))
      level.flags |= FLAG_BITS.ambiguous;

    const wasWeighed = !Number.isNaN(level.samples[0].profile.evidence[level.samples[0].gate]);
    if (wasWeighed || errors[i] < NOISE.errorShare * maxError || errors[i] > maxError) return;
    if (isAmidNoise(level, around(levels, i, NOISE.reach))) level.flags |= FLAG_BITS["weak-echo"];
  });
}
