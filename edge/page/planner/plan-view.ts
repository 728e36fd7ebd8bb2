// The plan from above, with its map of the reach and a handle on each remote receiver.
import type { Position } from "../../../src/design/internal.ts";
import { type ReceiverErrorMap, remoteReceivers } from "../../../src/design/mod.ts";
import { type LayoutFigureOptions, plotLayout } from "../../../src/plot/mod.ts";
import { byId } from "../dom.ts";
import { FigureView } from "../figure-view.ts";
import { Abandoned, WorkerClient } from "../worker/client.ts";
import { centreOf, type Draft, stepOf } from "./draft.ts";
import { type Plan, ReceiverHandle } from "./handle.ts";
import { targetOf } from "./project.ts";

const MAP_POINTS = 35;

export interface PlanHost {
  move(name: string, position: Position): void;
  endGesture(): void;
  fail(error: unknown): void;
  succeed(): void;
}

export class PlanView {
  readonly #worker = new WorkerClient();
  readonly #figure = new FigureView(byId("plan", HTMLElement), () => this.#placeHandles());
  readonly #host: PlanHost;
  readonly #plan: Plan;
  #draft: Draft;
  #handles: ReceiverHandle[] = [];
  /** For the receiver that was last touched. */
  #map: ReceiverErrorMap | undefined;
  /** All that the map depends on. Moving its own receiver leaves it true. */
  #mapKey = "";

  constructor(draft: Draft, host: PlanHost) {
    this.#draft = draft;
    this.#host = host;
    this.#plan = {
      ...host,
      panel: () => this.#figure.panels[0],
      step: () => stepOf(this.#draft),
      select: (name) => name !== this.#map?.receiver && this.#showFor(name),
    };
  }

  show(draft: Draft): void {
    this.#draft = draft;
    const names = remoteReceivers(draft.project.layout);
    if (JSON.stringify(names) !== JSON.stringify(this.#handles.map(({ name }) => name))) {
      byId("handles", HTMLElement).replaceChildren();
      this.#handles = names.map((name) => new ReceiverHandle(name, this.#plan));
    }
    byId("handle-help", HTMLElement).hidden = names.length === 0;
    this.#showFor(names.find((name) => name === this.#map?.receiver) ?? names.at(0));
  }

  plot(options: LayoutFigureOptions): string {
    return plotLayout(this.#draft.evaluation, { ...options, map: this.#map, reference: this.#draft.twin });
  }

  /** Draws at once on a blank map of the right size, so that the plan does not jump when the colours come. */
  #showFor(receiver: string | undefined): void {
    const { project, evaluation, extent } = this.#draft;
    const unplaced = { east: 0, north: 0, latitude: 0, longitude: 0 };
    const sites = project.layout.sites.map((site) => (site.name === receiver ? { ...site, ...unplaced } : site));
    const key = JSON.stringify([receiver, extent, targetOf(project), { ...project.layout, sites }]);
    if (key !== this.#mapKey) {
      const centre = centreOf(evaluation, receiver);
      const [east, north] = [centre.east, centre.north].map((middle) => [middle - extent, middle + extent]);
      this.#mapKey = key;
      this.#map = receiver === undefined ? undefined : { receiver, east, north, error: [] };
      if (receiver !== undefined) void this.#colour(receiver, key);
    }
    this.#draw();
  }

  async #colour(receiver: string, key: string): Promise<void> {
    const { project, extent } = this.#draft;
    const options = { receiver, extent, points: MAP_POINTS, target: targetOf(project) };
    try {
      const map = await this.#worker.run("map", { layout: project.layout, options });
      if (key !== this.#mapKey) return;
      this.#map = map;
      this.#draw();
      this.#host.succeed();
    } catch (error) {
      if (!(error instanceof Abandoned)) this.#host.fail(error);
    }
  }

  /** The reach stands above the figure already, and its changing length would move the plan under the pointer. */
  #draw(): void {
    this.#figure.show((style) => this.plot({ ...style, note: "" }));
  }

  #placeHandles(): void {
    for (const site of this.#draft.evaluation.sites) this.#handles.find(({ name }) => name === site.name)?.show(site);
  }
}
