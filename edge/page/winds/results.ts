// The figures of a result, and the choice of a level in them.
import type { ExplainedProfile, ProfilesDocument, WindProfile } from "../../../src/mod.ts";
import { type FigureOptions, type PlotOptions, plotWinds } from "../../../src/plot/mod.ts";
import { byId, create } from "../dom.ts";
import { FigureView } from "../figure-view.ts";
import { describeError } from "../problem.ts";
import { Abandoned, type WorkerClient } from "../worker/client.ts";
import type { Job } from "../worker/protocol.ts";
import { Pickers } from "./pickers.ts";
import { reasonsOf } from "./reasons.ts";
import { type Choice, firstChoice, plotTopOf, type Selection, select } from "./selection.ts";
import { LevelTable } from "./table.ts";

/** Winds, with the job that gave them. There is at least one profile. */
export interface Result {
  readonly job: Job;
  readonly document: ProfilesDocument;
}

export class ResultsView {
  readonly #worker: WorkerClient;
  readonly #holder = byId("results", HTMLElement);
  readonly #spectraHolder = byId("spectra", HTMLElement);
  readonly #barbs = new FigureView(byId("barbs", HTMLElement));
  readonly #profile = new FigureView(byId("profile", HTMLElement));
  readonly #spectra = new FigureView(this.#spectraHolder);
  readonly #table = new LevelTable(({ height }) => this.#choose({ height }));
  readonly #pickers = new Pickers(
    (change) => this.#choose(change),
    () => this.selection,
  );
  #result: Result | undefined;
  #choice: Choice = { mode: null, time: 0, height: 0 };
  #explained: { profile: WindProfile; spectra: Promise<ExplainedProfile> } | undefined;

  constructor(worker: WorkerClient) {
    this.#worker = worker;
    this.#barbs.onPick((time, height, { mode }) => this.#choose({ time, height, mode: mode || null }));
    this.#profile.onPick((_, height) => this.#choose({ height }));
    this.#spectra.onPick((_, height) => this.#choose({ height }));
  }

  /** Only to be asked for once a result has been shown. */
  get selection(): Selection {
    return select(this.#result?.document.profiles ?? [], this.#choice);
  }

  show(result: Result): void {
    const { profiles } = result.document;
    if (result.job.source !== this.#result?.job.source) this.#choice = firstChoice(profiles);
    this.#result = result;
    this.#holder.hidden = false;
    this.#holder.removeAttribute("aria-busy");
    this.#holder.inert = false;
    this.#pickers.offer(profiles);
    this.#draw(result);
  }

  /** Dims what is shown while its successor is worked out. */
  markStale(): void {
    this.#holder.setAttribute("aria-busy", "true");
    this.#holder.inert = true;
  }

  hide(): void {
    this.#holder.hidden = true;
  }

  #choose(change: Partial<Choice>): void {
    this.#choice = { ...this.#choice, ...change };
    if (this.#result) this.#draw(this.#result);
  }

  #draw({ job, document: { profiles, site } }: Result): void {
    const { selection } = this;
    const { series, profile, level } = selection;
    const marks = { site, markedHeight: level?.height, plotTop: plotTopOf(selection) };
    const hasBarbs = series.length > 1 && profiles.some(({ levels }) => levels.some(({ speed }) => speed !== null));
    byId("barbs-card", HTMLElement).hidden = !hasBarbs;
    this.#barbs.show((style) => plotWinds(profiles, { ...style, ...marks, plot: "barbs", markedProfile: profile }));
    this.#profile.show((style) => plotWinds([profile], { ...style, ...marks }));
    this.#pickers.show(selection);
    this.#table.show(profile, level);
    byId("reasons", HTMLElement).replaceChildren(...(level ? reasonsOf(level) : []));
    void this.#drawSpectra(job, profile, { ...marks, title: "Spectra" });
  }

  /** Spectra are large, so they are worked out again for the one period that is looked at. */
  async #drawSpectra(job: Job, profile: WindProfile, marks: PlotOptions & FigureOptions): Promise<void> {
    if (this.#explained?.profile !== profile) {
      this.#explained = { profile, spectra: this.#worker.run("explain", { job, profile }) };
      this.#spectraHolder.setAttribute("aria-busy", "true");
    }
    try {
      const explained = await this.#explained.spectra;
      this.#spectra.show((style) => plotWinds([explained], { ...style, ...marks, plot: "spectra" }));
    } catch (error) {
      if (error instanceof Abandoned) return;
      this.#spectra.replace(create("p", {}, describeError(error)));
    }
    this.#spectraHolder.removeAttribute("aria-busy");
  }
}
