// Tells the dwells that belong to an echo's course through the period, be that a constant, a trend or a step, from
// those that belong to none.
import { DEVIATIONS_PER_MAD, sortedMedian } from "../../statistics.ts";

/** A stray dwell is further off than this many standard deviations, and than this many m/s. */
const DEVIATIONS = 4;
const LEAST_DISTANCE = 1;
/** m/s: the scatter that is assumed until the dwells show their own. It is worth two of them. */
const ASSUMED_SCATTER = 0.25;
/** A run of dwells at one end of the period is a change of the wind if it takes at least this share of them. */
export const SHORTEST_CHANGE = 0.14;

/** The lesser of two robust estimates: a trend or a step spoils the one, and many strays the other. */
function scatterOf(velocities: readonly number[], seen: readonly number[], centre: number): number {
  const count = seen.length;
  if (count <= 2) return ASSUMED_SCATTER;
  const aboutCentre = sortedMedian(Float64Array.from(seen.map((dwell) => Math.abs(velocities[dwell] - centre))));
  const steps = seen.slice(1).map((dwell, i) => Math.abs(velocities[dwell] - velocities[seen[i]]));
  const measured = DEVIATIONS_PER_MAD * Math.min(aboutCentre, sortedMedian(Float64Array.from(steps)) / Math.SQRT2);
  return Math.sqrt(((count - 2) * measured ** 2 + 2 * ASSUMED_SCATTER ** 2) / count);
}

/** Sets a gate's stray `velocities` to NaN, and returns their number. `centre` is the echo's own velocity. */
export function dropStrays(velocities: number[], variances: readonly number[], centre: number): number {
  let isPlain = true;
  for (let dwell = 0; isPlain && dwell < velocities.length; dwell++)
    isPlain = !((velocities[dwell] - centre) ** 2 > Math.max(LEAST_DISTANCE ** 2, DEVIATIONS ** 2 * variances[dwell]));
  if (isPlain) return 0;

  const seen = [...velocities.keys()].filter((dwell) => !Number.isNaN(velocities[dwell]));
  const scatter = scatterOf(velocities, seen, centre);
  const isNear = (dwell: number, velocity: number): boolean =>
    Math.abs(velocities[dwell] - velocity) <=
    Math.max(LEAST_DISTANCE, DEVIATIONS * Math.sqrt(scatter ** 2 + variances[dwell]));
  const belongs = seen.map((dwell) => isNear(dwell, centre));
  const continues = (i: number, from: number): boolean =>
    variances[seen[from]] < ASSUMED_SCATTER ** 2 &&
    Math.abs(velocities[seen[i]] - velocities[seen[from]]) <= LEAST_DISTANCE;
  for (const [start, way] of [
    [0, 1],
    [seen.length - 1, -1],
  ]) {
    // A step leaves a run of dwells at one end that agree with each other.
    let run = 1;
    while (run < seen.length && !belongs[start + way * run] && isNear(seen[start + way * run], velocities[seen[start]]))
      run++;
    if (!belongs[start] && run >= Math.max(2, SHORTEST_CHANGE * seen.length) && run < seen.length)
      for (let i = 0; i < run; i++) belongs[start + way * i] = true;
    // A trend leads away from the centre, each dwell near the one before.
    for (let i = start + way; i >= 0 && i < seen.length; i += way)
      belongs[i] ||= belongs[i - way] && continues(i, i - way);
  }
  if (!belongs.includes(true)) return 0;
  const strays = seen.filter((_, i) => !belongs[i]);
  for (const dwell of strays) velocities[dwell] = Number.NaN;
  return strays.length;
}
