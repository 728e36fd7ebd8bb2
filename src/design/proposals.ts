// Searches for good places. The reach changes in steps, which give a search nothing to follow, so a smooth stand-in
// leads the way and the reach itself decides at the end.
import { mean } from "d3-array";
import type { Layout, LayoutSite } from "./layout.ts";
import { type HorizontalLevel, isInReach, reachOf } from "./reach.ts";
import { exactJudge, type Judge, smoothJudge, thinned } from "./score.ts";
import { type Cost, polish, type Spot, search } from "./search.ts";

interface Problem {
  readonly layout: Layout;
  /** Of the layout as given, at the heights that count. */
  readonly levels: readonly HorizontalLevel[];
  readonly target: number;
  /** The first is the layout as given. */
  readonly starts: readonly (readonly Spot[])[];
  /** Undefined where the spots break a bound. */
  sitesOf(spots: readonly Spot[]): LayoutSite[] | undefined;
}

type Loss = (levels: readonly HorizontalLevel[]) => number;

/** Heights that are tried: few while errors change smoothly, and more for the reach itself. */
const SMOOTH_HEIGHTS = 10;
const EXACT_HEIGHTS = 40;
/** Gates that the coarse search, and each polishing, may work out. They bound the work, whatever the layout. */
const SEARCH_GATES = 120_000;
const POLISH_GATES = 30_000;

/**
 * The mean share of a height that is lost, as a step at the target that is rounded more for a lower `sharpness`. At 2,
 * and well under the target, it is the mean square error.
 */
function smoothLoss(target: number, sharpness: number): Loss {
  return (levels) =>
    mean(levels, ({ horizontalError }) => 1 / (1 + (target / (horizontalError ?? Infinity)) ** sharpness)) ?? 1;
}

/**
 * Ranks placements as the reach's score does, but puts those last that lose a height which `given` has in reach. Of
 * placements that reach no height, the one that comes nearest is first.
 */
export function shortfallOf(given: readonly HorizontalLevel[], target: number): Loss {
  const kept = new Set(given.filter((level) => isInReach(level, target)).map(({ height }) => height));
  const nearness = smoothLoss(target, 2);
  return (levels) => {
    const { score, count } = reachOf(levels, target);
    const lost = levels.filter((level) => kept.has(level.height) && !isInReach(level, target)).length;
    return score / target + (count === 0 ? nearness(levels) : 0) + lost * (Math.sqrt(levels.length) + 1);
  };
}

/** Placements that are worth judging in full. */
export function proposeSpots({ layout, levels, target, starts, sitesOf }: Problem): (readonly Spot[])[] {
  const costOf =
    (judge: Judge, loss: Loss): Cost =>
    (spots) => {
      const sites = sitesOf(spots);
      return sites ? loss(judge(sites)) : Number.POSITIVE_INFINITY;
    };
  const heights = levels.map(({ height }) => height);
  const few = thinned(heights, SMOOTH_HEIGHTS);
  const trialsOf = (gates: number, tried: readonly number[]): number => gates / (layout.links.length * tried.length);
  const smooth = smoothJudge(layout, few, target);
  const precise = search(starts, costOf(smooth, smoothLoss(target, 2)), trialsOf(SEARCH_GATES, few)).spots;
  const far = polish(precise, costOf(smooth, smoothLoss(target, 8)), trialsOf(POLISH_GATES, few)).spots;

  // The ends of the present reach are the first heights to be lost, so they are always tried.
  const ends = reachOf(levels, target).spans.flatMap(({ from, to }) => [from, to]);
  const many = [...new Set([...thinned(heights, EXACT_HEIGHTS), ...ends])].sort((a, b) => a - b);
  const exact = costOf(exactJudge(layout, many, target), shortfallOf(levels, target));
  return [precise, far, starts[0]].map((spots) => polish(spots, exact, trialsOf(POLISH_GATES, many)).spots);
}
