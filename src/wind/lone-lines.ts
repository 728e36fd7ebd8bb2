// An echo with one power and one velocity in every gate looks just like a carrier, and the filter takes it. But a
// steady carrier has the same frequency in every beam, and a wandering one fits no wind.
import { FLAG_BITS } from "../profile/flags.ts";
import { DOUBTS } from "../profile/level.ts";
import type { InvertedLevel } from "../retrieval/inversion/invert-winds.ts";

/** Two beams' velocities differ if they are this many m/s and this many standard errors apart. */
const DISTINCT = { speed: 0.3, deviations: 5 };
/** Fewer measurements than this, over all beams and dwells, could fit a wind by chance. */
const CONVINCING = 5;

function isGood({ wind, flags }: InvertedLevel): boolean {
  return !Number.isNaN(wind.u + wind.v) && !(flags & DOUBTS);
}

function hasDistinctBeams({ samples }: InvertedLevel): boolean {
  const [first] = samples;
  return samples.some(({ velocity, variance }) => {
    const allowed = Math.max(DISTINCT.speed, DISTINCT.deviations * Math.sqrt(variance + first.variance));
    return Math.abs(velocity - first.velocity) > allowed;
  });
}

export function didFilterTakeAll(levels: readonly InvertedLevel[]): boolean {
  return !levels.some(isGood) && levels.some(({ flags }) => flags & FLAG_BITS.interference);
}

/** Whether levels that were retrieved without the filter show a wind. Those that could be chance become ambiguous. */
export function acceptUnfiltered(levels: readonly InvertedLevel[]): boolean {
  if (2 * levels.filter((level) => isGood(level) && hasDistinctBeams(level)).length <= levels.length) return false;
  for (const level of levels) {
    const measurements = level.samples.reduce((sum, { profile }) => sum + profile.beam.dwells.length, 0);
    if (measurements > 0 && measurements < CONVINCING) level.flags |= FLAG_BITS.ambiguous;
  }
  return true;
}
