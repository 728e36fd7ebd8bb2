// The planner's two long jobs: the search for the best places, and the simulation. Either can be cancelled.
import { mean } from "d3-array";
import type { Layout } from "../../../src/design/mod.ts";
import { plotTrial, reachInWords, type TrialLevel } from "../../../src/plot/internal.ts";
import { byId, create } from "../dom.ts";
import { FigureView } from "../figure-view.ts";
import { Abandoned, WorkerClient } from "../worker/client.ts";
import { type Project, targetOf } from "./project.ts";
import type { Trial } from "./trial.ts";

export interface JobHost {
  project(): Project;
  place(layout: Layout): void;
  fail(error: unknown): void;
  succeed(): void;
}

function trialInWords({ levels, leftOut }: Trial): string {
  const both = levels.filter(({ actualError, plannedError }) => Number.isFinite(actualError + plannedError));
  const rms = (name: keyof TrialLevel): string => Math.sqrt(mean(both, (level) => level[name] ** 2) ?? 0).toFixed(2);
  const good = levels.filter(({ actualError }) => Number.isFinite(actualError)).length;
  return [
    `${good} of ${levels.length} heights gave a good wind.`,
    both.length > 0 &&
      `Where one was planned, the rms error is ${rms("actualError")} m/s, against ${rms("plannedError")} planned and ` +
        `${rms("statedError")} stated by the retrieval. Simulate again for other gusts and noise.`,
    leftOut.length > 0 && `The simulation, and the planned error here, leave out: ${leftOut.join(", ")}.`,
  ]
    .filter(Boolean)
    .join(" ");
}

export class Jobs {
  readonly #worker = new WorkerClient();
  readonly #figure = new FigureView(byId("simulation", HTMLElement));
  readonly #card = byId("simulation-card", HTMLElement);
  readonly #host: JobHost;
  #seed = 0;

  constructor(host: JobHost) {
    this.#host = host;
    byId("optimize", HTMLElement).onclick = () => this.#run("Searching for the best places…", () => this.#optimize());
    byId("simulate", HTMLElement).onclick = () => this.#run("Simulating…", () => this.#simulate());
    byId("stop-job", HTMLElement).onclick = () => {
      this.#cancel();
      byId("simulate", HTMLElement).focus();
    };
  }

  /** What was found, or is being worked out, is no longer about the layout on the screen. */
  outdate(): void {
    this.#cancel();
    this.#card.hidden = true;
  }

  #cancel(): void {
    if (this.#worker.isBusy) this.#worker.stop();
    this.#say(false);
  }

  #say(isBusy: boolean, ...lines: readonly string[]): void {
    byId("job-status", HTMLElement).replaceChildren(...lines.map((line) => create("p", {}, line)));
    for (const id of ["job-progress", "stop-job"]) byId(id, HTMLElement).hidden = !isBusy;
  }

  async #run(busyText: string, job: () => Promise<void>): Promise<void> {
    this.#cancel();
    this.#say(true, busyText);
    try {
      await job();
      this.#host.succeed();
    } catch (error) {
      if (error instanceof Abandoned) return;
      this.#say(false);
      this.#host.fail(error);
    }
  }

  async #optimize(): Promise<void> {
    const project = this.#host.project();
    const options = { target: targetOf(project), maxBaseline: project.maxBaseline };
    const result = await this.#worker.run("optimize", { layout: project.layout, options });
    const isBetter = result.after !== result.before || result.note !== undefined;
    if (isBetter) this.#host.place(result.layout);
    const after = isBetter
      ? `After: ${reachInWords(result.reachAfter)}`
      : "No better places were found, so nothing was moved";
    this.#say(
      false,
      `Before: ${reachInWords(result.reachBefore)}.`,
      `${after}.`,
      ...(result.note ? [result.note] : []),
    );
  }

  async #simulate(): Promise<void> {
    const project = this.#host.project();
    const trial = await this.#worker.run("simulatePlan", {
      layout: project.layout,
      seed: ++this.#seed,
      target: targetOf(project),
    });
    this.#say(false, trialInWords(trial));
    this.#card.hidden = false;
    this.#figure.show((style) => plotTrial(trial.levels, trial.average, style));
    byId("jobs", HTMLElement).scrollIntoView({ block: "nearest" });
  }
}
