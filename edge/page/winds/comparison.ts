// The card that compares the winds with a reference. The reference stays when the winds change.

import { advisedOffset, COMPARISON_OPTIONS, findingsInWords, REFERENCE_OPTIONS } from "../../../src/internal.ts";
import type { WindComparison } from "../../../src/mod.ts";
import { button, byId, create } from "../dom.ts";
import { onFilesChosen } from "../files.ts";
import { OptionFields } from "../option-fields.ts";
import type { Result } from "../worker/protocol.ts";
import { stemOf } from "./downloads.ts";
import { type Report, ReportView } from "./report.ts";
import { countOf } from "./status.ts";

function findingsOf(comparison: WindComparison, { job, dwells }: Result): Node[] {
  const findings: Node[] = findingsInWords(comparison).map((finding) => create("p", {}, finding));
  const offset = advisedOffset(comparison);
  if (offset === undefined || dwells === undefined) return findings;
  const apply = (): void => {
    const field = byId("option-azimuthOffset", HTMLInputElement);
    field.value = String(Number((((job.readOptions.azimuthOffset ?? 0) + offset) % 360).toFixed(3)));
    field.dispatchEvent(new Event("input", { bubbles: true }));
  };
  return [...findings, create("p", {}, "If the reference is right: ", button(`Turn the beams by ${offset}°`, apply))];
}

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
    const { id, data } = result.job.source;
    const isNew = this.#result?.job.source.id !== id || this.#result.references.length === 0;
    this.#result = result;
    const files = isNew && "files" in data ? data.files.filter(({ name }) => result.references.includes(name)) : [];
    if (files.length > 0) this.open(files);
    else this.#update();
  }

  #update(): void {
    const [result, reference] = [this.#result, this.#reference];
    const [options, readOptions] = [this.#fields.read(), this.#readFields.read()];
    if (!result || !reference || !options || !readOptions) this.#view.clear();
    else if (result.job.firstUnits !== undefined) this.#view.clear("Waiting for the rest of the files…");
    else {
      const { worker } = this.#view;
      const compare = async (): Promise<Report> => {
        const [{ comparison, remarks }, { drawComparison }] = await Promise.all([
          worker.run("compare", { document: result.document, reference, readOptions, options }),
          import("../../../src/plot/comparison.ts"),
        ]);
        return {
          name: `${stemOf(result.job.source)}-comparison`,
          remarks,
          findings: findingsOf(comparison, result),
          draw: (style) => drawComparison(comparison, [], style),
          write: (format) => worker.run("writeComparison", { comparison, format }),
        };
      };
      void this.#view.show(compare, (error) => this.#fields.blame(error) || this.#readFields.blame(error));
    }
  }
}
