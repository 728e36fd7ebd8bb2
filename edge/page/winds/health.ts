// The card with the health of each beam, which is worked out only while the card is open.
import { byId } from "../dom.ts";
import type { Job, Result } from "../worker/protocol.ts";
import { stemOf } from "./downloads.ts";
import { type Report, ReportView } from "./report.ts";

export class HealthCard {
  readonly #card = byId("health-card", HTMLDetailsElement);
  readonly #view = new ReportView(byId("health", HTMLElement));
  /** What is yet to be assessed. */
  #waiting: Job | undefined;

  constructor() {
    this.#card.addEventListener("toggle", () => this.#update());
  }

  show({ job, dwells }: Result): void {
    const isWhole = job.firstUnits === undefined;
    this.#card.hidden = dwells === undefined || (job.windOptions.technique ?? "doppler") !== "doppler";
    this.#waiting = isWhole && !this.#card.hidden ? job : undefined;
    this.#view.clear(isWhole ? "" : "Waiting for the rest of the files…");
    this.#update();
  }

  #update(): void {
    const job = this.#waiting;
    if (!job || !this.#card.open) return;
    this.#waiting = undefined;
    void this.#view.show(() => this.#assess(job));
  }

  async #assess(job: Job): Promise<Report> {
    const { worker } = this.#view;
    const [health, { plotHealth }] = await Promise.all([
      worker.run("assessHealth", { job }),
      import("../../../src/plot/health.ts"),
    ]);
    return {
      name: `${stemOf(job.source)}-health`,
      draw: (style) => plotHealth(health, style),
      write: (format) => worker.run("writeHealth", { health, format }),
    };
  }
}
