// Holds each level against the wind that is expected from earlier periods.
import { usualWind } from "../atmosphere.ts";
import { departureCost, expectedAt } from "../prior.ts";
import type { WindPrior, WindSolution } from "../types.ts";

/** The departure's cost past which a level has changed: about four standard deviations in each component. */
const CHANGED = 6;
/** A real change is deep: at least this many levels together show it. */
const SHALLOWEST_CHANGE = 3;

function costOf({ height, wind }: WindSolution, prior: WindPrior): { cost: number; narrowing: number } | undefined {
  const expected = expectedAt(prior, height);
  if (!expected || Number.isNaN(wind.u + wind.v)) return undefined;
  const variance = (wind.uVariance + wind.vVariance) / 2;
  const narrowing = Math.log(usualWind(height) ** 2 / (variance + expected.variance));
  return { cost: departureCost(wind.u, wind.v, variance, expected), narrowing };
}

/** The odds that agreement with the prior adds to a level's being the air, and not noise. Never negative. */
export function confirmation(level: WindSolution, prior: WindPrior): number {
  const { cost = 0, narrowing = 0 } = costOf(level, prior) ?? {};
  return Math.max(narrowing - cost, 0);
}

/** For each level, whether it has changed while the levels above and below have not. */
export function breakFromPrior(levels: readonly WindSolution[], prior: WindPrior): boolean[] {
  const costs = levels.map((level) => costOf(level, prior)?.cost ?? Number.NaN);
  // A level that has changed by half as much belongs to the same change, and one with no prior may.
  const isSame = (i: number): boolean => costs[i] < CHANGED / 2;
  return costs.map((cost, i) => {
    if (!(cost > CHANGED)) return false;
    let first = i;
    let last = i;
    while (first > 0 && i - first < SHALLOWEST_CHANGE && !isSame(first - 1)) first--;
    while (last + 1 < costs.length && last - i < SHALLOWEST_CHANGE && !isSame(last + 1)) last++;
    // A front comes in at the ground, where it is shallow.
    return first > 0 && last - first + 1 < SHALLOWEST_CHANGE;
  });
}
