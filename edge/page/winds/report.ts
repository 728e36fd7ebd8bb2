// The body of a folding card that shows a report on the result: a figure with its findings, and downloads.
import { FORMATS } from "../../../src/internal.ts";
import type { StyleOptions } from "../../../src/plot/mod.ts";
import { button, create, saveFile } from "../dom.ts";
import { FigureView } from "../figure-view.ts";
import { describeError, showProblem } from "../problem.ts";
import { WorkerClient } from "../worker/client.ts";

const REPORT_FORMATS = ["table", "json", "csv", "svg", "png"] as const;

export interface Report {
  /** Of its files, without the ending. */
  readonly name: string;
  /** What was noticed in its input. */
  readonly remarks?: readonly string[];
  /** Shown above the figure. */
  readonly findings?: readonly Node[];
  draw(style: StyleOptions): string;
  write(format: (typeof REPORT_FORMATS)[number]): Promise<BlobPart>;
}

export class ReportView {
  /** Its own, so that a long report does not hold up the spectra. */
  readonly worker = new WorkerClient();
  readonly #status = create("p", { className: "hint", role: "status" });
  readonly #problem = create("p", { className: "problem", role: "alert", hidden: true });
  readonly #findings = create("div", { className: "findings" });
  readonly #figureHolder = create("div", { className: "figure" });
  readonly #figure = new FigureView(this.#figureHolder);
  readonly #buttons = create("fieldset", { className: "buttons", hidden: true });
  #runs = 0;

  constructor(holder: HTMLElement) {
    holder.append(this.#status, this.#problem, this.#findings, this.#figureHolder, this.#buttons);
  }

  /** Takes away the report, and gives up any that is being made. */
  clear(status = ""): void {
    this.#runs++;
    this.#status.textContent = status;
    this.#findings.replaceChildren();
    this.#figure.replace();
    this.#buttons.hidden = true;
    showProblem(this.#problem);
  }

  /** `blame` may take over a fault that belongs to a field. */
  async show(make: () => Promise<Report>, blame?: (error: unknown) => boolean): Promise<void> {
    this.clear("Working…");
    const run = this.#runs;
    try {
      const report = await make();
      if (run !== this.#runs) return;
      this.#status.textContent = report.remarks?.join(" ") ?? "";
      this.#findings.replaceChildren(...(report.findings ?? []));
      this.#figure.show(report.draw);
      this.#offer(report);
    } catch (error) {
      if (run !== this.#runs) return;
      this.clear();
      if (!blame?.(error)) showProblem(this.#problem, describeError(error));
    }
  }

  #offer({ name, write }: Report): void {
    const buttons = REPORT_FORMATS.map((format) => {
      const { label, ending, mediaType } = FORMATS[format];
      return button(label, async () => {
        // The worker lets a task replace the last one of its kind, so files are asked for one at a time.
        this.#buttons.disabled = true;
        try {
          saveFile(name + ending, await write(format), mediaType);
        } catch (error) {
          showProblem(this.#problem, `${name}${ending} could not be made. ${describeError(error)}`);
        }
        this.#buttons.disabled = false;
      });
    });
    this.#buttons.replaceChildren(create("legend", {}, "Download"), ...buttons);
    this.#buttons.hidden = false;
  }
}
