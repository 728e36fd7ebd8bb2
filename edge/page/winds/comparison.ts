// The card that compares the winds with a reference. The reference stays when the winds change.
import { COMPARISON_OPTIONS, REFERENCE_OPTIONS } from "../../../src/internal.ts";
import { byId } from "../dom.ts";
import { onFilesChosen } from "../files.ts";
import { OptionFields } from "../option-fields.ts";
import type { Result } from "../worker/protocol.ts";
import { stemOf } from "./downloads.ts";
import { type Report, ReportView } from "./report.ts";
import { countOf } from "./status.ts";

export class ComparisonCard {
  readonly #card = byId("comparison-card", HTMLDetailsElement);
  readonly #view = new ReportView(byId("comparison", HTMLElement));
  readonly #holder = byId("comparison-options", HTMLElement);
  readonly #fields = new OptionFields(COMPARISON_OPTIONS, () => this.#holder, "comparison-");
  readonly #readFields = new OptionFields(REFERENCE_OPTIONS, () => this.#holder, "comparison-");
  #reference: { readonly id: number; readonly files: readonly File[] } | undefined;
  #result: Result | undefined;

  constructor() {
    onFilesChosen(byId("reference", HTMLInputElement), (files) => this.open(files));
    this.#holder.onchange = () => this.#update();
    byId("options", HTMLFormElement).addEventListener("reset", () => {
      for (const fields of [this.#fields, this.#readFields]) fields.reset();
    });
  }

  holds(target: EventTarget | null): boolean {
    return target instanceof Node && this.#card.contains(target);
  }

  open(files: readonly File[]): void {
    if (files.length === 0) return;
    this.#reference = { id: (this.#reference?.id ?? 0) + 1, files };
    const name = files.length === 1 ? files[0].name : countOf(files.length, "file");
    byId("reference-name", HTMLElement).textContent = `Reference: ${name}. Drop or choose another here`;
    this.#card.open = true;
    this.#update();
  }

  show(result: Result): void {
    this.#result = result;
    this.#update();
  }

  #update(): void {
    const [result, reference] = [this.#result, this.#reference];
    const [options, readOptions] = [this.#fields.read(), this.#readFields.read()];
    if (!result || !reference || !options || !readOptions) this.#view.clear();
    else if (result.job.firstUnits !== undefined) this.#view.clear("Waiting for the rest of the files…");
    else {
      const { worker } = this.#view;
      const compare = async (): Promise<Report> => {
        const [{ comparison, remarks }, { plotComparison }] = await Promise.all([
          worker.run("compare", { document: result.document, reference, readOptions, options }),
          import("../../../src/plot/comparison.ts"),
        ]);
        return {
          name: `${stemOf(result.job.source)}-comparison`,
          remarks,
          draw: (style) => plotComparison(comparison, style),
          write: (format) => worker.run("writeComparison", { comparison, format }),
        };
      };
      void this.#view.show(compare, (error) => this.#fields.blame(error) || this.#readFields.blame(error));
    }
  }
}
