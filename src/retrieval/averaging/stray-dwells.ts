// Leaves out the dwells that disagree with the rest of their gate.
import { FLAG_BITS } from "../../profile/flags.ts";
import { DEVIATIONS_PER_MAD, sortedMedian } from "../../statistics.ts";
import type { VelocitySeries } from "../types.ts";

/** An outlier is further from the median than this many standard deviations, and than this many m/s. */
const DEVIATIONS = 4;
const LEAST_DISTANCE = 1;
/** Outliers that agree with each other and reach this share of the dwells are a rival echo. */
const RIVAL_SHARE = 0.35;
/** A run of agreeing outliers this long at one end of the period is a change of the wind. */
const CHANGE_SHARE = 0.14;
/** Standard deviations of noise within which a dwell plainly agrees with the others. */
const PLAIN = 3;

/** A quick test that spares most gates the medians. */
function plainlyAgree(velocities: Float64Array, variances: Float64Array, start: number, end: number): boolean {
  let floor = Number.NEGATIVE_INFINITY;
  let ceiling = Number.POSITIVE_INFINITY;
  for (let at = start; at < end; at++) {
    const slack = Math.max(LEAST_DISTANCE / 2, PLAIN * Math.sqrt(variances[at]));
    if (velocities[at] - slack > floor) floor = velocities[at] - slack;
    if (velocities[at] + slack < ceiling) ceiling = velocities[at] + slack;
  }
  return floor <= ceiling;
}

/** The median, and the standard deviation that the median absolute deviation implies. */
function centreAndScatter(velocities: Float64Array, work: Float64Array): [number, number, number] {
  let count = 0;
  for (const velocity of velocities) if (!Number.isNaN(velocity)) work[count++] = velocity;
  const centre = sortedMedian(work, count);
  for (let i = 0; i < count; i++) work[i] = Math.abs(work[i] - centre);
  // Few values huddle round their own median.
  return [centre, (DEVIATIONS_PER_MAD * sortedMedian(work, count) * count) / (count - 0.8), count];
}

function verdictOn(outliers: readonly number[], velocities: Float64Array, count: number, tolerance: number): number {
  const values = Float64Array.from(outliers, (dwell) => velocities[dwell]);
  const centre = sortedMedian(values);
  const alike = outliers.filter((dwell) => Math.abs(velocities[dwell] - centre) <= tolerance);
  if (alike.length < 2) return 0;
  const isOneRun = alike[alike.length - 1] - alike[0] === alike.length - 1;
  const isAtEnd = alike[0] === 0 || alike[alike.length - 1] === velocities.length - 1;
  if (isOneRun && isAtEnd && alike.length >= CHANGE_SHARE * count) return FLAG_BITS.unsteady;
  return alike.length >= RIVAL_SHARE * count ? FLAG_BITS.ambiguous : 0;
}

/** Sets outlying velocities to NaN, and flags their gates. */
export function rejectOutliers({ beam, velocities, variances, flags }: VelocitySeries): void {
  const dwells = beam.dwells.length;
  const work = new Float64Array(dwells);
  for (let gate = 0; gate < flags.length; gate++) {
    const start = gate * dwells;
    if (plainlyAgree(velocities, variances, start, start + dwells)) continue;
    const own = velocities.subarray(start, start + dwells);
    const [centre, scatter, count] = centreAndScatter(own, work);
    if (count < 3) continue;
    const outliers: number[] = [];
    for (let dwell = 0; dwell < dwells; dwell++) {
      const limit = Math.max(LEAST_DISTANCE, DEVIATIONS * Math.sqrt(scatter * scatter + variances[start + dwell]));
      if (Math.abs(own[dwell] - centre) > limit) outliers.push(dwell);
    }
    if (outliers.length === 0) continue;
    flags[gate] |= FLAG_BITS.outlier | verdictOn(outliers, own, count, Math.max(LEAST_DISTANCE, 2 * scatter));
    for (const dwell of outliers) own[dwell] = Number.NaN;
  }
}
