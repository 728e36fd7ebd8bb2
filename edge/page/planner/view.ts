// The planner: move the receivers, and watch the expected error.
import { range } from "d3-array";
import * as design from "../../../src/design/mod.ts";
import { BraggwindError } from "../../../src/errors.ts";
import { FORMATS } from "../../../src/formats/write/formats.ts";
import { plotLayout, plotProfile, plotScatterAngle, type StyleOptions } from "../../../src/plot/mod.ts";
import { button, byId, create, press, saveFile } from "../dom.ts";
import { FigureView } from "../figure-view.ts";
import { onFilesChosen } from "../files.ts";
import { describeError, showProblem } from "../problem.ts";
import { Abandoned, WorkerClient } from "../worker/client.ts";
import { centreOf, type Draft, draftOf, stepOf, withReceiverAt } from "./draft.ts";
import { type Plan, ReceiverHandle } from "./handle.ts";
import { buildMarkup } from "./markup.ts";
import { verdictOf } from "./verdict.ts";

const LAYOUTS: readonly (readonly [design.ExampleName, label: string])[] = [
  ["hybrid", "Hybrid"],
  ["two-terminal", "Bistatic"],
];
const MAP_POINTS = 41;
const SCATTER_ANGLES = range(30, 181, 2);

buildMarkup();

export class PlannerView {
  readonly #worker = new WorkerClient();
  readonly #figure = new FigureView(byId("plan", HTMLElement), () => this.#placeHandles());
  readonly #simulation = new FigureView(byId("simulation", HTMLElement));
  readonly #examples = byId("layouts", HTMLElement);
  readonly #problem = byId("planner-problem", HTMLElement);
  #draft: Draft = draftOf(design.exampleLayout(LAYOUTS[0][0]));
  #handles: ReceiverHandle[] = [];
  /** For the receiver that was last touched. Moving that one leaves its map true. */
  #map: design.ReceiverErrorMap | undefined;

  readonly #plan: Plan = {
    panel: () => this.#figure.panels[0],
    step: () => stepOf(this.#draft),
    select: (name) => name !== this.#map?.receiver && this.#attempt(() => this.#remap(name)),
    move: (name, position, isExact = false) =>
      this.#attempt(async () => {
        const before = this.#draft;
        this.#draft = withReceiverAt(before, name, position, isExact);
        if (name !== this.#map?.receiver || this.#draft.extent !== before.extent) await this.#remap(name);
        else this.#draw();
      }),
  };

  constructor() {
    const buttons = LAYOUTS.map(([name, label]) => {
      const choice = button(label, () => this.#attempt(() => this.#open(design.exampleLayout(name), choice)));
      return choice;
    });
    this.#examples.append(...buttons);
    onFilesChosen(byId("layout-file", HTMLInputElement), (files) => this.openFiles(files));
    byId("optimize", HTMLElement).onclick = () => this.#attempt(() => this.#optimize());
    byId("simulate", HTMLElement).onclick = () => this.#attempt(() => this.#simulate());
    byId("save-layout", HTMLElement).onclick = () =>
      saveFile("layout.json", `${JSON.stringify(this.#draft.layout, null, 2)}\n`, FORMATS.json.mediaType);
    byId("save-plan", HTMLElement).onclick = () => saveFile("layout.svg", this.#plot({}), FORMATS.svg.mediaType);
    const comparisons = SCATTER_ANGLES.map((scatterAngle) => design.compareRadars({ scatterAngle }));
    new FigureView(byId("scatter", HTMLElement)).show((style) => plotScatterAngle(comparisons, style));
    buttons[0].click();
  }

  openFiles(files: readonly File[]): Promise<void> {
    return this.#attempt(async () => {
      if (files.length !== 1) throw new BraggwindError("invalid-data", "The planner opens one layout file at a time.");
      // One byte past the limit is enough for the reader to refuse a file that is too large.
      const bytes = await files[0].slice(0, design.LAYOUT_LIMITS.bytes + 1).arrayBuffer();
      await this.#open(design.readLayout(new Uint8Array(bytes)));
    });
  }

  /** A change that fails leaves the last layout as it was. */
  async #attempt(change: () => Promise<void>): Promise<void> {
    showProblem(this.#problem);
    try {
      await change();
    } catch (error) {
      if (error instanceof Abandoned) return;
      showProblem(this.#problem, describeError(error));
      this.#placeHandles();
    }
  }

  async #open(layout: design.Layout, example?: HTMLButtonElement): Promise<void> {
    this.#draft = draftOf(layout);
    press(this.#examples, example);
    for (const id of ["handles", "positions"]) byId(id, HTMLElement).replaceChildren();
    this.#handles = design.remoteReceivers(layout).map((name) => new ReceiverHandle(name, this.#plan));
    for (const id of ["optimize", "handle-help"]) byId(id, HTMLElement).hidden = this.#handles.length === 0;
    await this.#remap(this.#handles[0]?.name);
  }

  async #optimize(): Promise<void> {
    const draft = this.#draft;
    const { layout } = await this.#worker.run("optimize", {
      layout: draft.layout,
      options: { maxBaseline: draft.extent },
    });
    // The user may have moved on while the search ran.
    if (draft !== this.#draft) return;
    this.#draft = { ...draft, layout, evaluation: design.evaluateLayout(layout) };
    await this.#remap(this.#map?.receiver);
  }

  async #simulate(): Promise<void> {
    const profiles = await this.#worker.run("simulatePlan", this.#draft.layout);
    byId("simulation-card", HTMLElement).hidden = false;
    this.#simulation.show((style) => plotProfile(profiles, style));
  }

  /** Draws at once on a blank map of the right size, so that the plan does not jump when the colours come. */
  async #remap(receiver: string | undefined): Promise<void> {
    const { layout, evaluation, extent } = this.#draft;
    const centre = centreOf(evaluation, receiver);
    const [east, north] = [centre.east, centre.north].map((middle) => [middle - extent, middle + extent]);
    const blank = receiver === undefined ? undefined : { receiver, east, north, error: [] };
    this.#map = blank;
    this.#draw();
    if (!blank) return;
    const map = await this.#worker.run("map", { layout, options: { receiver, extent, points: MAP_POINTS } });
    if (this.#map !== blank) return;
    this.#map = map;
    this.#draw();
  }

  #plot(style: StyleOptions): string {
    return plotLayout(this.#draft.evaluation, { ...style, map: this.#map, reference: this.#draft.reference });
  }

  #draw(): void {
    const { evaluation, reference } = this.#draft;
    this.#figure.show((style) => this.#plot(style));
    byId("verdict", HTMLElement).textContent = verdictOf(evaluation, reference);
    byId("warnings", HTMLElement).replaceChildren(
      ...evaluation.warnings.map(({ message }) => create("li", {}, message)),
    );
  }

  #placeHandles(): void {
    if (this.#figure.panels.length === 0) return;
    for (const site of this.#draft.evaluation.sites) this.#handles.find(({ name }) => name === site.name)?.show(site);
  }
}
