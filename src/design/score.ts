// One figure of merit for a placement of the receivers.
import { BraggwindError, fieldError } from "../errors.ts";
import { remoteSites } from "./ground.ts";
import type { Layout, LayoutSite } from "./layout.ts";
import type { HeightRange } from "./options.ts";
import { type Plan, planOf } from "./plan.ts";
import { periodVariances } from "./precision.ts";
import { heightsOf } from "./validate.ts";

/** Errors change smoothly with height, so this many heights steer a search as well as all would. */
const SEARCH_HEIGHTS = 10;

/** The layout's heights that lie in the range. */
export function heightsWithin(layout: Layout, { lowest = 0, highest = Infinity }: HeightRange): number[] {
  const all = heightsOf(layout);
  const heights = all.filter((height) => height >= lowest && height <= highest);
  if (heights.length > 0) return heights;
  const problem = `the range holds none of the layout's heights, which run from ${all[0]} to ${all.at(-1)} m`;
  throw fieldError("invalid-option", highest < all[0] ? "highest" : "lowest", problem);
}

/** The middle height of each of a few equal groups. */
export function thinned(heights: readonly number[]): number[] {
  const count = Math.min(heights.length, SEARCH_HEIGHTS);
  return Array.from({ length: count }, (_, i) => heights[Math.floor(((i + 0.5) * heights.length) / count)]);
}

/** The remote receivers, of which there must be one. */
export function movableSites(layout: Layout): LayoutSite[] {
  const sites = remoteSites(layout);
  if (sites.length > 0) return sites;
  throw fieldError("invalid-data", "links", "there is no receiver to move: every site that receives also transmits");
}

/** Whole periodograms make the error a sawtooth in the baseline. The teeth are small, but a search would stop in one. */
export function smoothPlanOf(layout: Layout): Plan {
  const plan = planOf(layout);
  const { dwell, bins, sampleInterval } = plan.sampling;
  return { ...plan, sampling: { ...plan.sampling, averages: dwell / (bins * sampleInterval) } };
}

/**
 * Gives the rms error of the horizontal wind over `heights` in m/s, for the layout with other sites. It is infinite
 * where they cannot give that wind. Weak echoes count with their large errors, so the figure has no cliffs.
 */
export function scorer(
  layout: Layout,
  heights: readonly number[],
  planner: (layout: Layout) => Plan = planOf,
): (sites: readonly LayoutSite[]) => number {
  // The layout's lowest and highest gates stay, since they set its sampling.
  const all = heightsOf(layout);
  const planned = [...new Set([all[0], ...heights, all[all.length - 1]])];
  const first = planned.indexOf(heights[0]);
  return (sites) => {
    try {
      const plan = planner({ ...layout, sites, heights: planned });
      const variances = heights.map((_, i) => periodVariances(plan, first + i));
      return Math.sqrt(variances.reduce((sum, [u, v]) => sum + u + v, 0) / heights.length);
    } catch (error) {
      if (error instanceof BraggwindError) return Number.POSITIVE_INFINITY;
      throw error;
    }
  };
}
