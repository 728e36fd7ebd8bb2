// A layout that is being worked on, with what follows from it. A change makes a new draft.
import { max, tickStep } from "d3-array";
import { distanceBetween, movedSite, type Position } from "../../../src/design/ground.ts";
import { type Evaluation, evaluateLayout, type Layout, monostaticReference } from "../../../src/design/mod.ts";

/** The plan reaches this many times as far as the farthest site, or as the top height if that is more. */
const MARGIN = 1.5;
/** About so many steps of an arrow key lead from the middle of the plan to its edge. */
const STEPS = 100;

export interface Draft {
  readonly layout: Layout;
  readonly evaluation: Evaluation;
  /** Of the same transmitter as a five-beam profiler. */
  readonly reference: Evaluation;
  /** Metres from the transmitter to the edges of the plan. It stays as it is while a receiver is dragged. */
  readonly extent: number;
}

/** The transmitter that `receiver` hears first, about which its map is made. */
export function centreOf({ sites, links }: Evaluation, receiver?: string): Position {
  const { transmitter } = links.find((link) => link.receiver === receiver) ?? links[0];
  return sites.find(({ name }) => name === transmitter) ?? sites[0];
}

export function draftOf(layout: Layout): Draft {
  const evaluation = evaluateLayout(layout);
  const { sites, levels } = evaluation;
  const distances = sites.flatMap((site) => sites.map((other) => (other.transmits ? distanceBetween(site, other) : 0)));
  const extent = MARGIN * (max([...distances, ...levels.map(({ height }) => height)]) ?? 1);
  return { layout, evaluation, reference: evaluateLayout(monostaticReference(layout)), extent };
}

export function stepOf({ extent }: Draft): number {
  return tickStep(0, extent, STEPS);
}

/** A receiver stops at the edge of the plan, unless its place `isExact`: then the plan grows to hold it. */
export function withReceiverAt(draft: Draft, name: string, wanted: Position, isExact: boolean): Draft {
  const centre = centreOf(draft.evaluation, name);
  const within = (axis: keyof Position): number =>
    Math.max(centre[axis] - draft.extent, Math.min(centre[axis] + draft.extent, wanted[axis]));
  const inside = { east: within("east"), north: within("north") };
  const leaves = isExact && distanceBetween(inside, wanted) > 0;
  const sites = draft.layout.sites.map((site) =>
    site.name === name ? movedSite(draft.layout, site, leaves ? wanted : inside) : site,
  );
  const layout = { ...draft.layout, sites };
  return leaves ? draftOf(layout) : { ...draft, layout, evaluation: evaluateLayout(layout) };
}
