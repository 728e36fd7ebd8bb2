import { mean, median } from "d3-array";
import type { DifferenceStatistics, WindComparison } from "../../profile/comparison.ts";
import type { Pair } from "./pairs.ts";

/** Stated errors are called honest if they are right to within this factor. */
const HONEST_FACTOR = 1.5;
/** With fewer levels, the ratio of differences to errors is itself uncertain by more than a sixth. */
const FEWEST_FOR_VERDICT = 10;

const du = ({ radar, reference }: Pair): number => radar.u - reference.u;
const dv = ({ radar, reference }: Pair): number => radar.v - reference.v;
const dSpeed = ({ radar, reference }: Pair): number =>
  Math.hypot(radar.u, radar.v) - Math.hypot(reference.u, reference.v);

function average<Item>(items: readonly Item[], value: (item: Item) => number): number {
  return mean(items, value) ?? Number.NaN;
}

function rootMeanSquare<Item>(items: readonly Item[], value: (item: Item) => number): number {
  return Math.sqrt(average(items, (item) => value(item) ** 2));
}

/** Of at least one pair. */
export function statisticsOf(pairs: readonly Pair[]): DifferenceStatistics {
  const length = (pair: Pair): number => Math.hypot(du(pair), dv(pair));
  const stated = pairs.filter(({ variance }) => variance.u > 0 && variance.v > 0);
  const scores = stated.flatMap((pair) => [
    du(pair) / Math.sqrt(pair.variance.u),
    dv(pair) / Math.sqrt(pair.variance.v),
  ]);
  const ifStated = (value: number): number | null => (stated.length > 0 ? value : null);
  return {
    count: pairs.length,
    rms: rootMeanSquare(pairs, length),
    median: median(pairs, length) ?? Number.NaN,
    uBias: average(pairs, du),
    vBias: average(pairs, dv),
    speedBias: average(pairs, dSpeed),
    uRms: rootMeanSquare(pairs, du),
    vRms: rootMeanSquare(pairs, dv),
    expectedRms: ifStated(Math.sqrt(average(stated, ({ variance }) => variance.u + variance.v))),
    errorRatio: ifStated(rootMeanSquare(scores, Number)),
    withinTwoErrors: ifStated(average(scores, (score) => Number(Math.abs(score) <= 2))),
  };
}

export function verdictOn({ errorRatio, count }: DifferenceStatistics): WindComparison["statedErrors"] {
  if (errorRatio === null || count < FEWEST_FOR_VERDICT) return null;
  if (errorRatio > HONEST_FACTOR) return "too-small";
  return errorRatio < 1 / HONEST_FACTOR ? "too-large" : "honest";
}
