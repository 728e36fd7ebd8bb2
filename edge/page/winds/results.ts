// The figures of a result, and the choice of a level in them.

import { stretchesOf } from "../../../src/internal.ts";
import type { ExplainedProfile, WindProfile } from "../../../src/mod.ts";
import { middleOf } from "../../../src/plot/internal.ts";
import { type FigureOptions, type PlotOptions, plotWinds } from "../../../src/plot/mod.ts";
import { byId, create } from "../dom.ts";
import { FigureView } from "../figure-view.ts";
import { describeError } from "../problem.ts";
import { Abandoned, type WorkerClient } from "../worker/client.ts";
import type { Job, Result } from "../worker/protocol.ts";
import { layersOf } from "./layers.ts";
import { OverviewPicker } from "./overview.ts";
import { Pickers } from "./pickers.ts";
import { readoutOf, reasonsOf } from "./reasons.ts";
import { type Choice, firstChoice, levelNear, plotTopOf, type Selection, select } from "./selection.ts";
import { LevelTable } from "./table.ts";

export class ResultsView {
  readonly #worker: WorkerClient;
  readonly #holder = byId("results", HTMLElement);
  readonly #spectraHolder = byId("spectra", HTMLElement);
  readonly #overview = new FigureView(byId("overview", HTMLElement));
  readonly #overviewPicker = new OverviewPicker(() => this.#choose({}));
  readonly #profile = new FigureView(byId("profile", HTMLElement));
  readonly #spectra = new FigureView(this.#spectraHolder);
  readonly #table = new LevelTable(({ height }) => this.#choose({ height }));
  readonly #pickers = new Pickers(
    (change) => this.#choose(change),
    () => this.selection,
  );
  #result: Result | undefined;
  #stretches: WindProfile[][] = [];
  #choice: Choice = { mode: null, time: 0, height: 0 };
  /** What the user has chosen in the present data. The rest follows the result while its files are read. */
  #chosen: Partial<Choice> = {};
  #explained: { profile: WindProfile; spectra: Promise<ExplainedProfile> } | undefined;

  constructor(worker: WorkerClient) {
    this.#worker = worker;
    this.#overview.onPick((time, height, { mode }) => this.#choose({ time, height, mode: mode || null }));
    this.#profile.onPick((x, y, { isHodograph }) => {
      const height = isHodograph ? levelNear(this.selection, x, y)?.height : y;
      if (height !== undefined) this.#choose({ height });
    });
    this.#spectra.onPick((_, height) => this.#choose({ height }));
  }

  get result(): Result | undefined {
    return this.#result;
  }

  /** The options of the figure of time and height, if there are several periods to make one of. */
  get overview(): PlotOptions | undefined {
    return this.selection.series.length > 1 ? this.#overviewPicker.options : undefined;
  }

  /** Only to be asked for once a result has been shown. */
  get selection(): Selection {
    return select(this.#result?.document.profiles ?? [], this.#choice);
  }

  show(result: Result): void {
    const { profiles } = result.document;
    const last = this.#result?.job;
    const isNew = result.job.source.id !== last?.source.id;
    if (isNew) this.#chosen = {};
    if (isNew || last.firstUnits !== undefined) this.#choice = { ...firstChoice(profiles), ...this.#chosen };
    this.#result = result;
    this.#stretches = stretchesOf(profiles, middleOf);
    this.#holder.hidden = false;
    this.#overviewPicker.offer(profiles);
    this.#pickers.offer(profiles);
    this.markStale(false);
    this.#draw(result);
  }

  /** Dims what is shown while its successor is worked out. */
  markStale(isStale: boolean): void {
    this.#holder.setAttribute("aria-busy", String(isStale));
    this.#holder.inert = isStale;
  }

  #choose(change: Partial<Choice>): void {
    this.#chosen = { ...this.#chosen, ...change };
    this.#choice = { ...this.#choice, ...change };
    if (this.#result) this.#draw(this.#result);
  }

  #draw({ job, dwells, document: { profiles, site } }: Result): void {
    const { selection, overview } = this;
    const { profile, level } = selection;
    const marks = { site, markedHeight: level?.height, plotTop: plotTopOf(selection) };
    byId("overview-card", HTMLElement).hidden = !overview;
    // Profiles that are dated years from the chosen one would squeeze all others into a line.
    const near = this.#stretches.find((stretch) => stretch.includes(profile)) ?? profiles;
    this.#overview.show((style) => plotWinds(near, { ...style, ...marks, ...overview, markedProfile: profile }));
    this.#profile.show((style) => plotWinds([profile], { ...style, ...marks }));
    this.#pickers.show(selection);
    byId("profile-layers", HTMLElement).replaceChildren(...layersOf(profile));
    this.#table.show(selection);
    byId("readout", HTMLElement).replaceChildren(...(level ? readoutOf(profile, level) : []));
    byId("reasons", HTMLElement).replaceChildren(...(level ? reasonsOf(level) : []));
    if (dwells !== undefined) void this.#drawSpectra(job, profile, { ...marks, title: "Spectra" });
    else {
      this.#explained = undefined;
      this.#spectra.replace(create("p", { className: "hint" }, "Stored profiles hold no spectra."));
      this.#spectraHolder.removeAttribute("aria-busy");
    }
  }

  /** Spectra are large, so they are worked out again for the one period that is looked at. */
  async #drawSpectra(job: Job, profile: WindProfile, marks: PlotOptions & FigureOptions): Promise<void> {
    if (this.#explained?.profile !== profile) {
      this.#explained = { profile, spectra: this.#worker.run("explain", { job, profile }) };
      this.#spectraHolder.setAttribute("aria-busy", "true");
    }
    const asked = this.#explained;
    try {
      const explained = await asked.spectra;
      if (this.#explained !== asked) return;
      this.#spectra.show((style) => plotWinds([explained], { ...style, ...marks, plot: "spectra" }));
    } catch (error) {
      if (this.#explained !== asked) return;
      // The worker was stopped, and the next choice asks a new one.
      if (error instanceof Abandoned) this.#explained = undefined;
      const text = error instanceof Abandoned ? "Choose a level to see its spectra." : describeError(error);
      this.#spectra.replace(create("p", {}, text));
    }
    this.#spectraHolder.removeAttribute("aria-busy");
  }
}
