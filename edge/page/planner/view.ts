// The planner: edit a radar, and watch its reach.
import { range } from "d3-array";
import * as design from "../../../src/design/mod.ts";
import { FORMATS } from "../../../src/internal.ts";
import { BraggwindError } from "../../../src/mod.ts";
import { plotScatterAngle } from "../../../src/plot/mod.ts";
import { button, byId, saveFile } from "../dom.ts";
import { FigureView } from "../figure-view.ts";
import { onFilesChosen } from "../files.ts";
import { describeError, showProblem } from "../problem.ts";
import { type Draft, draftOf, withReceiverAt } from "./draft.ts";
import { Editor } from "./editor.ts";
import { UndoHistory } from "./history.ts";
import { Jobs } from "./jobs.ts";
import { buildMarkup } from "./markup.ts";
import { PlanView } from "./plan-view.ts";
import { fragmentOf, projectIn, remember, rememberedProject } from "./project.ts";
import { showReach } from "./reach-view.ts";

const EXAMPLES: Readonly<Record<string, design.ExampleName>> = {
  Monostatic: "profiler",
  Bistatic: "two-terminal",
  Hybrid: "hybrid",
};
const SCATTER_ANGLES = range(30, 181, 2);

/** Without the example's name, which tells of parts that are about to change. */
function startingLayout(name: design.ExampleName): design.Layout {
  const { name: _name, ...layout } = design.exampleLayout(name);
  return layout;
}

export class PlannerView {
  readonly #history: UndoHistory<Draft>;
  readonly #editor: Editor;
  readonly #plan: PlanView;
  readonly #jobs: Jobs;
  /** Whether the complaint on the screen is of the background work, which a later success takes away. */
  #hasJobFailed = false;

  constructor() {
    buildMarkup();
    let first = draftOf({ layout: startingLayout("hybrid") });
    const isAddressSound = this.#attempt(() => {
      first = draftOf(projectIn(location.hash) ?? rememberedProject() ?? first.project);
    });
    this.#history = new UndoHistory(first);
    const host = {
      draft: () => this.#draft,
      project: () => this.#draft.project,
      endGesture: () => this.#endGesture(),
      fail: (error: unknown) => {
        this.#complain(describeError(error).replace(/^links:/, "Beams:"));
        this.#hasJobFailed = true;
      },
      succeed: () => this.#hasJobFailed && this.#complain(this.#editor.problem),
    };
    this.#editor = new Editor(byId("editor", HTMLElement), {
      ...host,
      change: (draft, gesture) => this.#change(draft, gesture),
      abandon: (gesture) => {
        if (!this.#history.abandon(gesture)) return;
        this.#show();
        this.#writeAddress();
      },
      complain: (message) => {
        this.#complain(message);
        this.#showUndo(message !== undefined);
      },
    });
    this.#plan = new PlanView(first, {
      ...host,
      move: (name, place) => {
        this.#editor.reset();
        this.#attempt(() => this.#change(withReceiverAt(this.#draft, name, place), `move ${name}`));
      },
    });
    this.#jobs = new Jobs({ ...host, place: (layout) => this.#open(layout) });
    this.#connect();
    this.#show();
    // A damaged address stays until the first edit, so that it can be looked at and mended.
    if (isAddressSound) this.#writeAddress();
    const comparisons = SCATTER_ANGLES.map((scatterAngle) => design.compareRadars({ scatterAngle }));
    new FigureView(byId("scatter", HTMLElement)).show((style) => plotScatterAngle(comparisons, style));
  }

  async openFiles(files: readonly File[]): Promise<void> {
    try {
      if (files.length !== 1) throw new BraggwindError("invalid-data", "The planner opens one layout file at a time.");
      // One byte past the limit is enough for the reader to refuse a file that is too large.
      const bytes = await files[0].slice(0, design.LAYOUT_LIMITS.bytes + 1).arrayBuffer();
      this.#open(design.readLayout(new Uint8Array(bytes)));
    } catch (error) {
      this.#complain(describeError(error));
    }
  }

  get #draft(): Draft {
    return this.#history.present;
  }

  #connect(): void {
    const onClick = (id: string, act: () => void): void => byId(id, HTMLElement).addEventListener("click", act);
    const examples = Object.entries(EXAMPLES).map(([label, name]) =>
      button(label, () => this.#open(startingLayout(name))),
    );
    byId("layouts", HTMLElement).append(...examples);
    const chooser = byId("layout-file", HTMLInputElement);
    onFilesChosen(chooser, (files) => this.openFiles(files));
    onClick("open-layout", () => chooser.click());
    onClick("save-layout", () =>
      saveFile("layout.json", `${JSON.stringify(this.#draft.project.layout, null, 2)}\n`, FORMATS.json.mediaType),
    );
    onClick("save-plan", () => saveFile("layout.svg", this.#plan.plot({}), FORMATS.svg.mediaType));
    onClick("undo", () => this.#travel("undo"));
    onClick("redo", () => this.#travel("redo"));
    addEventListener("keydown", (event) => {
      // A text field has an undo of its own.
      const isTyping = event.target instanceof HTMLInputElement && event.target.type === "text";
      if (!isInView() || isTyping || !(event.ctrlKey || event.metaKey) || event.key.toLowerCase() !== "z") return;
      event.preventDefault();
      this.#travel(event.shiftKey ? "redo" : "undo");
    });
    addEventListener("hashchange", () => isInView() && this.#attempt(() => this.#readAddress()));
  }

  /** A change that fails leaves the last layout as it was. */
  #attempt(change: () => void): boolean {
    try {
      change();
      return true;
    } catch (error) {
      this.#complain(describeError(error));
      return false;
    }
  }

  #complain(message: string | undefined): void {
    this.#hasJobFailed = false;
    showProblem(byId("planner-problem", HTMLElement), message);
  }

  #open(layout: design.Layout): void {
    this.#replace(layout);
    this.#editor.reset();
    this.#editor.show();
  }

  /** A whole new layout gets its own entry in the browser's history, so that Back returns to the old one. */
  #replace(layout: design.Layout): void {
    const draft = draftOf({ ...this.#draft.project, layout });
    const fragment = fragmentOf(draft.project);
    if (isInView() && fragment !== location.hash) history.pushState(null, "", fragment);
    this.#change(draft);
  }

  #readAddress(): void {
    const project = projectIn(location.hash);
    if (project) {
      this.#editor.reset();
      this.#change(draftOf(project));
    }
    this.#editor.show();
    this.#writeAddress();
  }

  #writeAddress(): void {
    const fragment = fragmentOf(this.#draft.project);
    remember(fragment);
    if (isInView()) history.replaceState(null, "", fragment);
  }

  #change(draft: Draft, gesture?: string): void {
    if (JSON.stringify(draft.project) === JSON.stringify(this.#draft.project)) return;
    this.#history.record(draft, gesture);
    this.#complain(this.#editor.problem);
    this.#show();
    // Browsers limit how often the address may change, so a drag writes it only when it ends.
    if (!gesture?.startsWith("move ")) this.#writeAddress();
  }

  #endGesture(): void {
    this.#history.endGesture();
    this.#writeAddress();
  }

  #travel(way: "undo" | "redo"): void {
    // A refused text is the last thing that the user did, and so is undone first.
    const isRefused = this.#editor.problem !== undefined;
    this.#editor.reset();
    if (!(isRefused && way === "undo")) this.#history[way]();
    this.#show();
    this.#writeAddress();
  }

  #show(): void {
    const draft = this.#draft;
    this.#jobs.outdate();
    showReach(draft);
    this.#plan.show(draft);
    this.#editor.show();
    byId("optimize", HTMLElement).hidden = design.remoteReceivers(draft.project.layout).length === 0;
    this.#showUndo(this.#editor.problem !== undefined);
  }

  #showUndo(isRefused: boolean): void {
    // Not `disabled`, which would take the focus from a button that has just been pressed.
    byId("undo", HTMLElement).ariaDisabled = String(!this.#history.canUndo && !isRefused);
    byId("redo", HTMLElement).ariaDisabled = String(!this.#history.canRedo);
  }
}

function isInView(): boolean {
  return location.hash.startsWith("#planner");
}
