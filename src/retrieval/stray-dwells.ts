// Tells the dwells that belong to an echo from strays. Thermals, gusts and a turning wind take a dwell far from the
// period's mean too, but they move the gates around it alike, and they leave no wide gap among the dwells.
import { aliasDistance, DEVIATIONS_PER_MAD, roomFor, sortedMedian } from "../statistics.ts";

/** A stray dwell is further off than this many standard deviations, and than this many m/s. */
const DEVIATIONS = 4;
const LEAST_DISTANCE = 1;
/** Thermals are skewed, so the air itself takes a dwell further than that. */
const MOVED_DEVIATIONS = 6;
/** m/s: the scatter that is assumed until the dwells show their own. It is worth two of them. */
const ASSUMED_SCATTER = 0.25;
/** m/s by which the air's radial velocity may differ from one gate to the next. */
const GATE_DIFFERENCE = 1.5;
/** A run of dwells at one end of the period is a change of the wind if it takes at least this share of them. */
export const SHORTEST_CHANGE = 0.14;

/** Whether a dwell's velocity goes on for three gates. `velocityAt` gives it by the distance in gates, or NaN. */
export function isDeep(velocityAt: (distance: number) => number, span: number): boolean {
  const joins = (a: number, b: number): boolean => aliasDistance(velocityAt(a), velocityAt(b), span) < GATE_DIFFERENCE;
  const [below, above] = [joins(0, -1), joins(0, 1)];
  return (below && (above || joins(-1, -2))) || (above && joins(1, 2));
}

/** Adds to the dwells that `belong` those that the air has moved, from the nearest outward. `departures` are in m/s. */
export function addMovedDwells(
  departures: readonly number[],
  belong: boolean[],
  isMoved: (i: number) => boolean,
  deviations: number = MOVED_DEVIATIONS,
): void {
  const others: number[] = [];
  let count = 0;
  let squares = 0;
  for (let i = 0; i < departures.length; i++) {
    if (belong[i]) {
      count++;
      squares += departures[i] ** 2;
    } else if (!Number.isNaN(departures[i])) others.push(i);
  }
  for (const i of others.sort((a, b) => departures[a] ** 2 - departures[b] ** 2)) {
    if (!(count * departures[i] ** 2 <= deviations ** 2 * squares)) return;
    if (!isMoved(i)) continue;
    belong[i] = true;
    count++;
    squares += departures[i] ** 2;
  }
}

/** The lesser of two robust estimates: a trend or a step spoils the one, and many strays the other. */
function scatterOf(departures: readonly number[]): number {
  const count = departures.length;
  if (count <= 2) return ASSUMED_SCATTER;
  const sizes = roomFor(count);
  for (let i = 0; i < count; i++) sizes[i] = Math.abs(departures[i]);
  const aboutCentre = sortedMedian(sizes, count);
  for (let i = 1; i < count; i++) sizes[i - 1] = Math.abs(departures[i] - departures[i - 1]);
  const measured = DEVIATIONS_PER_MAD * Math.min(aboutCentre, sortedMedian(sizes, count - 1) / Math.SQRT2);
  return Math.sqrt(((count - 2) * measured ** 2 + 2 * ASSUMED_SCATTER ** 2) / count);
}

/** The strays among a gate's dwells. `centre` is the echo's own velocity. Where most dwells are strays, `mostScatter` holds. */
export function straysOf(
  velocities: readonly number[],
  variances: readonly number[],
  centre: number,
  mostScatter: number,
  isMoved: (dwell: number) => boolean,
): number[] {
  let isPlain = true;
  for (let dwell = 0; isPlain && dwell < velocities.length; dwell++)
    isPlain = !((velocities[dwell] - centre) ** 2 > Math.max(LEAST_DISTANCE ** 2, DEVIATIONS ** 2 * variances[dwell]));
  if (isPlain) return [];

  const seen = [...velocities.keys()].filter((dwell) => !Number.isNaN(velocities[dwell]));
  const departures = seen.map((dwell) => velocities[dwell] - centre);
  const scatter = Math.min(scatterOf(departures), mostScatter);
  const isNear = (i: number, departure: number): boolean =>
    Math.abs(departures[i] - departure) <=
    Math.max(LEAST_DISTANCE, DEVIATIONS * Math.sqrt(scatter ** 2 + variances[seen[i]]));
  const belong = seen.map((_, i) => isNear(i, 0));
  addMovedDwells(departures, belong, (i) => isMoved(seen[i]));
  // A run at one end that agrees with itself may be a new wind, which the fit in time is left to judge.
  for (const [start, way] of [
    [0, 1],
    [seen.length - 1, -1],
  ]) {
    let run = 1;
    while (run < seen.length && !belong[start + way * run] && isNear(start + way * run, departures[start])) run++;
    if (!belong[start] && run >= Math.max(2, SHORTEST_CHANGE * seen.length) && run < seen.length)
      for (let i = 0; i < run; i++) belong[start + way * i] = true;
  }
  return belong.includes(true) ? seen.filter((_, i) => !belong[i]) : [];
}
