import { fieldError } from "../errors.ts";
import { degrees } from "../geometry/vector.ts";
import { optionsSchema, resolveOptions } from "../options/definition.ts";
import { evaluateLayout } from "./evaluate.ts";
import type { Evaluation } from "./evaluation.ts";
import { distanceBetween, flatPlaceOf, movedSite, type Position, transmittersHeardAt } from "./ground.ts";
import type { Layout, LayoutSite } from "./layout.ts";
import { OPTIMIZE_OPTIONS, type OptimizeOptions } from "./options.ts";
import { planOf } from "./plan.ts";
import { heightsWithin, movableSites, scorer, smoothPlanOf, thinned } from "./score.ts";
import { type Spot, search } from "./search.ts";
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
  /** The rms error of the horizontal wind over those heights in m/s, as given (null if it gave none) and as placed. */
  readonly before: number | null;
  readonly after: number;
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
/** Trials times links: it bounds the work, whatever the layout. */
const MOST_LINK_TRIALS = 20_000;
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

function bestPositions(layout: Layout, tethers: Tether[], heights: number[], maxBaseline: number): Position[] {
  const score = scorer(layout, thinned(heights), smoothPlanOf);
  const positionsAt = (spots: readonly Spot[]): Position[] =>
    tethers.map((tether, i) => positionAt(tether, spots[i], maxBaseline));
  const cost = (spots: readonly Spot[]): number => {
    const positions = positionsAt(spots);
    return isWithin(tethers, positions, maxBaseline) ? score(sitesAt(layout, tethers, positions)) : Infinity;
  };
  const best = search(startsOf(layout, tethers, maxBaseline), cost, MOST_LINK_TRIALS / layout.links.length);
  if (Number.isFinite(best.cost)) return positionsAt(best.spots);
  const problem = `no placement within ${maxBaseline} m of the transmitters gives both u and v at these heights`;
  throw fieldError("invalid-data", "links", `${problem}; that takes three links with different Bragg vectors`);
}

function describe(tether: Tether, { east, north }: Position): PlacedReceiver {
  const baseline = distanceBetween({ east, north }, tether.anchors[0]);
  const bearing = (degrees(bearingTo(tether, { east, north })) + 360) % 360;
  return { name: tether.site.name, east, north, baseline, bearing };
}

/**
 * Moves the sites that only receive to where the rms error of the horizontal wind is least. A longer baseline gives
 * better geometry and, mostly, a weaker echo. Beams, antennas and altitudes stay as they are.
 *
 * @example
 * ```ts
 * const { receivers, after } = optimizeLayout(exampleLayout("hybrid"), { maxBaseline: 3000, highest: 2000 });
 * ```
 * @throws {BraggwindError} if there is no such site, or no placement gives a horizontal wind.
 */
export function optimizeLayout(layout: Layout, options?: OptimizeOptions): Optimization {
  const settings = resolveOptions(schema, options);
  const given = validateLayout(layout);
  // A fault of the layout's own must be named, not scored as a bad placement.
  planOf(given);
  const heights = heightsWithin(given, settings);
  const [lowest, highest] = [heights[0], heights[heights.length - 1]];
  const { maxBaseline = DEFAULT_BASELINE_PER_HEIGHT * highest } = settings;
  const tethers = movableSites(given).map((site) => ({
    site,
    anchors: transmittersHeardAt(given, site).map((transmitter) => flatPlaceOf(given, transmitter)),
  }));

  const score = scorer(given, heights);
  const found = bestPositions(given, tethers, heights, maxBaseline);
  const present = tethers.map(({ site }) => flatPlaceOf(given, site));
  const moved = sitesAt(given, tethers, found);
  const before = score(given.sites);
  // The search saw only some of the heights, so a layout that was at its best already could come out a little worse.
  const staysPut = isWithin(tethers, present, maxBaseline) && before <= score(moved);
  const placed = staysPut ? given : { ...given, sites: moved };
  return {
    format: "braggwind-optimization",
    version: 1,
    lowest,
    highest,
    maxBaseline,
    before: Number.isFinite(before) ? before : null,
    after: score(placed.sites),
    receivers: tethers.map((tether, i) => describe(tether, (staysPut ? present : found)[i])),
    layout: placed,
    evaluation: evaluateLayout(placed),
  };
}
