// Judges placements of the receivers, for the map and for the search.

import { BraggwindError, dataError, fieldError } from "../errors.ts";
import { planOf } from "./best-period.ts";
import {
  detectableOnly,
  errorBudget,
  horizontalErrorOf,
  isVisible,
  type Penalty,
  periodThreshold,
} from "./error-budget.ts";
import { remoteSites } from "./ground.ts";
import type { Layout, LayoutSite } from "./layout.ts";
import type { HeightRange } from "./options.ts";
import type { Plan } from "./plan.ts";
import type { HorizontalLevel } from "./reach.ts";
import { heightsOf } from "./validate.ts";

/** The horizontal errors of a layout with other sites, at some of its heights. */
export type Judge = (sites: readonly LayoutSite[]) => HorizontalLevel[];

/** In a smooth judgement, an echo 3 dB under the threshold has 2^this times its variance. */
const FADING_POWER = 6;

/** The layout's heights that lie in the range. */
export function heightsWithin(layout: Layout, { lowest = 0, highest = Infinity }: HeightRange): number[] {
  const all = heightsOf(layout);
  const heights = all.filter((height) => height >= lowest && height <= highest);
  if (heights.length > 0) return heights;
  const problem = `the range holds none of the layout's heights, which run from ${all[0]} to ${all.at(-1)} m`;
  throw fieldError("invalid-option", highest < all[0] ? "highest" : "lowest", problem);
}

/** At most `most` of the heights, evenly spread, with the first and the last. */
export function thinned(heights: readonly number[], most: number): readonly number[] {
  if (heights.length <= most) return heights;
  return Array.from({ length: most }, (_, i) => heights[Math.round((i * (heights.length - 1)) / (most - 1))]);
}

/** The remote receivers, of which there must be one. */
export function movableSites(layout: Layout): LayoutSite[] {
  const sites = remoteSites(layout);
  if (sites.length > 0) return sites;
  throw dataError("links", "there is no receiver to move: every site that receives also transmits");
}

/** Lets an echo fade out about the threshold of detection. */
function fading(plan: Plan): Penalty {
  const threshold = periodThreshold(plan);
  return (gate) => (isVisible(gate) ? 1 + (threshold / (gate.totalSnr * gate.clearShare)) ** FADING_POWER : Infinity);
}

function judgeOf(
  layout: Layout,
  heights: readonly number[],
  target: number,
  penaltyOf: (plan: Plan) => Penalty,
): Judge {
  return (sites) => {
    try {
      const plan = planOf({ ...layout, sites, heights }, target);
      const penalty = penaltyOf(plan);
      return heights.map((height, i) => ({
        height,
        horizontalError: horizontalErrorOf(errorBudget(plan, i, penalty)),
      }));
    } catch (error) {
      if (error instanceof BraggwindError) return heights.map((height) => ({ height, horizontalError: null }));
      throw error;
    }
  };
}

/** Gives the errors that an evaluation does. Sites that make no workable radar have no wind at any height. */
export function exactJudge(layout: Layout, heights: readonly number[], target: number): Judge {
  return judgeOf(layout, heights, target, detectableOnly);
}

/** Gives errors without the cliff at the threshold of detection, so that a search can tell which way to go. It keeps the pulse period. */
export function smoothJudge(layout: Layout, heights: readonly number[], target: number): Judge {
  const { pulsePeriod } = planOf(layout, target).sampling;
  return judgeOf({ ...layout, sampling: { ...layout.sampling, pulsePeriod } }, heights, target, fading);
}

export function hasWind(levels: readonly HorizontalLevel[]): boolean {
  return levels.some(({ horizontalError }) => horizontalError !== null);
}
