// A project with what follows from it. A change makes a new draft.
import { max, tickStep } from "d3-array";
import { distanceBetween, monostaticTwin, movedSite, type Position } from "../../../src/design/internal.ts";
import { type Evaluation, evaluateLayout } from "../../../src/design/mod.ts";
import { type Project, targetOf, validateProject } from "./project.ts";

/** The plan reaches this many times as far as the farthest site, or as the top of the reach if that is more. */
const MARGIN = 1.5;
/** About so many steps of an arrow key lead from the middle of the plan to its edge. */
const STEPS = 100;

export interface Draft {
  readonly project: Project;
  readonly evaluation: Evaluation;
  /** Of the same transmitter as a five-beam profiler. */
  readonly twin: Evaluation | undefined;
  /** Metres from the transmitter to the edges of the plan. It stays as it is while a receiver is dragged. */
  readonly extent: number;
}

/** The transmitter that `receiver` hears first, about which its map is made. */
export function centreOf({ sites, links }: Evaluation, receiver?: string): Position {
  const { transmitter } = links.find((link) => link.receiver === receiver) ?? links[0];
  return sites.find(({ name }) => name === transmitter) ?? sites[0];
}

/** Throws if the project is not a workable radar. */
export function draftOf(given: Project): Draft {
  const project = validateProject(given);
  const target = targetOf(project);
  const evaluation = evaluateLayout(project.layout, { target });
  const { sites, levels, reach } = evaluation;
  const distances = sites.flatMap((site) => sites.map((other) => (other.transmits ? distanceBetween(site, other) : 0)));
  const top = reach.highest ?? levels[levels.length - 1].height;
  const extent = MARGIN * (max([...distances, top]) ?? top);
  return { project, evaluation, twin: monostaticTwin(project.layout, target), extent };
}

export function stepOf({ extent }: Draft): number {
  return tickStep(0, extent, STEPS);
}

/** The receiver stops at the edge of the plan. */
export function withReceiverAt(draft: Draft, name: string, wanted: Position): Draft {
  const { layout } = draft.project;
  const centre = centreOf(draft.evaluation, name);
  const within = (axis: keyof Position): number =>
    Math.max(centre[axis] - draft.extent, Math.min(centre[axis] + draft.extent, wanted[axis]));
  const inside = { east: within("east"), north: within("north") };
  const sites = layout.sites.map((site) => (site.name === name ? movedSite(layout, site, inside) : site));
  return { ...draftOf({ ...draft.project, layout: { ...layout, sites } }), extent: draft.extent };
}
