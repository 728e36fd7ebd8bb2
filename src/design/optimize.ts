import { least } from "d3-array";
import { BraggwindError, dataError } from "../errors.ts";
import { degrees } from "../geometry/vector.ts";
import { optionsSchema, resolveOptions } from "../options/definition.ts";
import { evaluateLayout } from "./evaluate.ts";
import type { Evaluation, Reach } from "./evaluation.ts";
import { distanceBetween, flatPlaceOf, movedSite, type Position, transmittersHeardAt } from "./ground.ts";
import type { Layout, LayoutSite } from "./layout.ts";
import { OPTIMIZE_OPTIONS, type OptimizeOptions } from "./options.ts";
import { proposeSpots, shortfallOf } from "./proposals.ts";
import { type HorizontalLevel, reachOf } from "./reach.ts";
import { hasWind, heightsWithin, movableSites } from "./score.ts";
import type { Spot } from "./search.ts";
import { validateLayout } from "./validate.ts";

/** Where a receiver should stand, in metres from the origin. */
export interface PlacedReceiver {
  readonly name: string;
  readonly east: number;
  readonly north: number;
  /** Metres from its first transmitter, and degrees clockwise from north. */
  readonly baseline: number;
  readonly bearing: number;
}

export interface Optimization {
  readonly format: "braggwind-optimization";
  readonly version: 1;
  /** Metres: the heights that counted, and the bound that held. */
  readonly lowest: number;
  readonly highest: number;
  readonly maxBaseline: number;
  /** The reach over those heights, as given and as placed. */
  readonly reachBefore: Reach;
  readonly reachAfter: Reach;
  /** Their scores, which are rms errors in m/s if all heights are in reach. Null: as given, there is no wind. */
  readonly before: number | null;
  readonly after: number;
  /** Says so if the result is worse than a layout that was given outside `maxBaseline`. */
  readonly note?: string;
  readonly receivers: readonly PlacedReceiver[];
  /** The layout with its receivers moved. */
  readonly layout: Layout;
  readonly evaluation: Evaluation;
}

/** A receiver, and the transmitters that it must stay near. It moves about the first. */
interface Tether {
  readonly site: LayoutSite;
  readonly anchors: readonly Position[];
}

const schema = optionsSchema(OPTIMIZE_OPTIONS);
/** Beyond twice the height, a longer baseline hardly improves the geometry. */
const DEFAULT_BASELINE_PER_HEIGHT = 2;
/** Receivers start apart by this, in radians: the golden angle, so that no two are in line with the transmitter. */
const START_SPACING = Math.PI * (3 - Math.sqrt(5));
/** Lets a receiver stand on the bound itself, in spite of rounding. */
const BOUND_SLACK = 1 + 1e-9;

function positionAt({ anchors: [centre] }: Tether, [reach, bearing]: Spot, maxBaseline: number): Position {
  const baseline = reach * maxBaseline;
  return { east: centre.east + baseline * Math.sin(bearing), north: centre.north + baseline * Math.cos(bearing) };
}

function bearingTo({ anchors: [centre] }: Tether, { east, north }: Position): number {
  return Math.atan2(east - centre.east, north - centre.north);
}

/** As the layout has them, drawn in to the bound; and spread out, in case that gives no wind to improve on. */
function startsOf(layout: Layout, tethers: readonly Tether[], maxBaseline: number): Spot[][] {
  const given = tethers.map((tether): Spot => {
    const place = flatPlaceOf(layout, tether.site);
    return [Math.min(1, distanceBetween(place, tether.anchors[0]) / maxBaseline), bearingTo(tether, place)];
  });
  return [given, tethers.map((_, i) => [1 / 2, given[0][1] + i * START_SPACING])];
}

function sitesAt(layout: Layout, tethers: readonly Tether[], positions: readonly Position[]): LayoutSite[] {
  return layout.sites.map((site) => {
    const index = tethers.findIndex((tether) => tether.site === site);
    return index < 0 ? site : movedSite(layout, site, positions[index]);
  });
}

function isWithin(tethers: readonly Tether[], positions: readonly Position[], maxBaseline: number): boolean {
  return tethers.every(({ anchors }, i) =>
    anchors.every((anchor) => distanceBetween(anchor, positions[i]) <= maxBaseline * BOUND_SLACK),
  );
}

/** The layout with its receivers at some positions, judged in full. */
interface Placement {
  readonly positions: readonly Position[];
  readonly layout: Layout;
  readonly evaluation: Evaluation;
  /** At the heights that count. */
  readonly levels: readonly HorizontalLevel[];
}

function placementOf(layout: Layout, positions: readonly Position[], heights: number[], target: number): Placement {
  const evaluation = evaluateLayout(layout, { target });
  return { positions, layout, evaluation, levels: evaluation.levels.filter(({ height }) => heights.includes(height)) };
}

/** Whether the Bragg vectors give a horizontal wind somewhere, be the echoes ever so weak. */
function hasGeometry({ evaluation }: Placement): boolean {
  return evaluation.limits.some(({ limit, causes }) => causes !== null || limit !== "geometry");
}

/** What the search finds. The layout `given` sets the heights that must stay in reach. */
function placementsFrom(given: Placement, tethers: readonly Tether[], maxBaseline: number): Placement[] {
  const { layout, levels } = given;
  const { target } = given.evaluation.reach;
  const heights = levels.map(({ height }) => height);
  const positionsAt = (spots: readonly Spot[]): Position[] =>
    tethers.map((tether, i) => positionAt(tether, spots[i], maxBaseline));
  const sitesOf = (spots: readonly Spot[]): LayoutSite[] | undefined => {
    const positions = positionsAt(spots);
    return isWithin(tethers, positions, maxBaseline) ? sitesAt(layout, tethers, positions) : undefined;
  };
  const starts = startsOf(layout, tethers, maxBaseline);
  return proposeSpots({ layout, levels, target, starts, sitesOf }).flatMap((spots) => {
    const sites = sitesOf(spots);
    try {
      return sites ? placementOf({ ...layout, sites }, positionsAt(spots), heights, target) : [];
    } catch (error) {
      // A gate that the search did not try may make the placement unworkable.
      if (error instanceof BraggwindError) return [];
      throw error;
    }
  });
}

function describe(tether: Tether, { east, north }: Position): PlacedReceiver {
  const baseline = distanceBetween({ east, north }, tether.anchors[0]);
  const bearing = (degrees(bearingTo(tether, { east, north })) + 360) % 360;
  return { name: tether.site.name, east, north, baseline, bearing };
}

/**
 * Moves the sites that only receive so that the most heights are in reach, and then so that the error there is least.
 * Every height that the layout reaches as given stays in reach, and the score never rises, unless the layout is outside
 * a stated `maxBaseline`. Beams, antennas and altitudes stay as they are.
 *
 * @example
 * ```ts
 * const { receivers, reachAfter } = optimizeLayout(exampleLayout("hybrid"), { maxBaseline: 3000, highest: 2000 });
 * ```
 * @throws {BraggwindError} if there is no such site, or no placement gives a horizontal wind.
 */
export function optimizeLayout(layout: Layout, options?: OptimizeOptions): Optimization {
  const settings = resolveOptions(schema, options) as OptimizeOptions & { target: number };
  const { target } = settings;
  const checked = validateLayout(layout);
  const heights = heightsWithin(checked, settings);
  const [lowest, highest] = [heights[0], heights[heights.length - 1]];
  const tethers = movableSites(checked).map((site) => ({
    site,
    anchors: transmittersHeardAt(checked, site).map((transmitter) => flatPlaceOf(checked, transmitter)),
  }));
  const present = tethers.map(({ site }) => flatPlaceOf(checked, site));
  const given = placementOf(checked, present, heights, target);
  const baselines = tethers.flatMap(({ anchors }, i) => anchors.map((anchor) => distanceBetween(anchor, present[i])));
  const { maxBaseline = Math.max(DEFAULT_BASELINE_PER_HEIGHT * highest, ...baselines) } = settings;

  const found = placementsFrom(given, tethers, maxBaseline);
  const allowed = isWithin(tethers, present, maxBaseline) ? [given, ...found] : found;
  const shortfall = shortfallOf(given.levels, target);
  const best = least(allowed.filter(hasGeometry), ({ levels }) => shortfall(levels));
  if (!best) {
    const problem = `no placement within ${maxBaseline} m of the transmitters gives both u and v at these heights`;
    throw dataError("links", `${problem}; that takes three links with different Bragg vectors`);
  }
  const [reachBefore, reachAfter] = [reachOf(given.levels, target), reachOf(best.levels, target)];
  const note = `The layout as given is better, but has a baseline longer than the ${maxBaseline} m allowed.`;
  return {
    format: "braggwind-optimization",
    version: 1,
    lowest,
    highest,
    maxBaseline,
    reachBefore,
    reachAfter,
    before: hasWind(given.levels) ? reachBefore.score : null,
    after: reachAfter.score,
    ...(shortfall(best.levels) > shortfall(given.levels) && { note }),
    receivers: tethers.map((tether, i) => describe(tether, best.positions[i])),
    layout: best.layout,
    evaluation: best.evaluation,
  };
}
