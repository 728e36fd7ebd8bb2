// What the figures ask of wind levels.
import { max, quantile, sum } from "d3-array";
import type { WindLevel, WindProfile } from "../profile/model.ts";

/** The figures of one period draw this many profiles at most, and barbs this many modes: one for each colour. */
export const MOST_SERIES = 6;

/** A suspect value is wild beyond this many times the largest good one and the upper quartile of all. */
const WILD_FACTOR = 1.5;

export type HorizontalLevel = WindLevel & { u: number; v: number; speed: number; direction: number };

export function hasHorizontalWind(level: WindLevel): level is HorizontalLevel {
  return level.u !== null && level.v !== null && level.speed !== null && level.direction !== null;
}

/** As from a vertical beam alone. */
export function isOnlyVertical(levels: readonly WindLevel[]): boolean {
  return !levels.some(hasHorizontalWind) && levels.some(({ w, fallSpeed }) => w !== null || fallSpeed !== null);
}

export function isGood(level: WindLevel): boolean {
  return level.quality === "good";
}

/** The levels that set a scale: the good ones if there are any, since a suspect value may be wild. */
export function scaleSetters<Level extends WindLevel>(levels: readonly Level[]): readonly Level[] {
  return levels.some(isGood) ? levels.filter(isGood) : levels;
}

/** The levels that an axis must hold: all but the wild ones, which would flatten the rest. */
export function withoutWild<Level extends WindLevel>(
  levels: readonly Level[],
  sizeOf: (level: Level) => number,
): Level[] {
  const good = levels.filter(isGood);
  // With no good level to protect, as from a vertical beam alone, the suspect ones are all that there is to see.
  const usual = Math.max(max(good, sizeOf) ?? 0, quantile(levels, good.length > 0 ? 0.75 : 0.95, sizeOf) ?? 0);
  return levels.filter((level) => sizeOf(level) <= WILD_FACTOR * usual);
}

/** The list is made at its full length, since growing it would leave twice as much garbage. */
export function levelsOf(profiles: readonly WindProfile[]): WindLevel[] {
  const all = new Array<WindLevel>(sum(profiles, ({ levels }) => levels.length));
  let count = 0;
  for (const { levels } of profiles) for (const level of levels) all[count++] = level;
  return all;
}

/** The stretches of neighbouring items that pass `test`, also broken where `isJoined` denies a pair. */
export function runsOf<Item>(
  items: readonly Item[],
  test: (item: Item) => boolean,
  isJoined: (previous: Item, next: Item) => boolean = () => true,
): Item[][] {
  const runs: Item[][] = [];
  items.forEach((item, i) => {
    if (!test(item)) return;
    if (i > 0 && test(items[i - 1]) && isJoined(items[i - 1], item)) runs[runs.length - 1].push(item);
    else runs.push([item]);
  });
  return runs;
}

/** Why no level is good, where the profiles say so. */
export function noteOf(profiles: readonly WindProfile[]): string {
  if (profiles.length === 0) return "There are no profiles.";
  return levelsOf(profiles).some(isGood) ? "" : (profiles.find(({ note }) => note)?.note ?? "");
}

export function describeOmitted(count: number, what: string, most = MOST_SERIES): string {
  return count > most ? `Only the first ${most} of ${count} ${what} are drawn.` : "";
}
