// A button for each output format.
import type { ReadOptions } from "../../../src/internal.ts";
import {
  BUFR_OPTIONS,
  CSV_OPTIONS,
  FORMATS,
  type Format,
  MOMENT_FORMATS,
  OBSERVATION_FORMATS,
  PROFILE_FORMATS,
  type ProfileWriteOptions,
} from "../../../src/internal.ts";
import { PLOT_OPTIONS, type PlotOptions, STYLE_OPTIONS } from "../../../src/plot/internal.ts";
import { button, byId, saveFile } from "../dom.ts";
import { labelOf, OptionFields } from "../option-fields.ts";
import { describeError, showProblem } from "../problem.ts";
import { WorkerClient } from "../worker/client.ts";
import type { Result, Source } from "../worker/protocol.ts";
import type { ResultsView } from "./results.ts";
import { plotTopOf } from "./selection.ts";

/** A file's content, to be made when its turn comes. */
type Order = () => Promise<BlobPart>;

/** What is on the screen gives a figure's other options. */
const FIGURE_OPTIONS = { plot: PLOT_OPTIONS.plot, ...STYLE_OPTIONS };

/** `night.json.gz` gives `night`. */
export function stemOf({ data }: Source): string {
  if (!("files" in data)) return "simulated";
  return data.files.length === 1 ? data.files[0].name.replace(/(\.[^.]*)?(\.gz)?$/i, "") : "braggwind";
}

export class Downloads {
  /** Its own, so that a file that was asked for is finished whatever the page goes on to. */
  readonly #worker = new WorkerClient();
  readonly #results: ResultsView;
  readonly #readFields: OptionFields<ReadOptions>;
  readonly #problem = byId("download-problem", HTMLElement);
  readonly #holder = byId("write-options", HTMLElement);
  readonly #figureFields = new OptionFields<Pick<PlotOptions, keyof typeof FIGURE_OPTIONS>>(
    FIGURE_OPTIONS,
    () => this.#holder,
  );
  readonly #bufrFields = new OptionFields(BUFR_OPTIONS, () => this.#holder);
  readonly #csvFields = new OptionFields(CSV_OPTIONS, () => this.#holder);
  readonly #allFields = [this.#figureFields, this.#bufrFields, this.#csvFields];
  /** Files are written in turn, because the worker lets a task replace the last one of its kind. */
  #queue: Promise<void> = Promise.resolve();
  #waiting = 0;

  /** `readFields` hold the site's altitude, which BUFR needs. */
  constructor(results: ResultsView, readFields: OptionFields<ReadOptions>) {
    this.#results = results;
    this.#readFields = readFields;
    this.#addButtons("winds", PROFILE_FORMATS, (result, format) => this.#orderProfiles(result, format));
    this.#addButtons(
      "moments",
      MOMENT_FORMATS,
      ({ job }, format) =>
        () =>
          this.#worker.run("writeMoments", { job, options: { format } }),
    );
    this.#addButtons(
      "observation",
      OBSERVATION_FORMATS,
      ({ job }, format) =>
        () =>
          this.#worker.run("writeObservation", { job, options: { format } }),
    );
    this.#holder.oninput = () => this.#listChanges();
    byId("options", HTMLFormElement).addEventListener("reset", () => {
      for (const fields of this.#allFields) fields.reset();
      this.#listChanges();
    });
  }

  /** The names of the options that differ from their defaults. */
  get changedOptions(): string[] {
    return this.#changes.map(([name]) => name);
  }

  enable(isEnabled: boolean): void {
    byId("downloads", HTMLFieldSetElement).disabled = !isEnabled;
    for (const product of ["moments", "observation"])
      byId(`${product}-formats`, HTMLElement).hidden = isEnabled && this.#results.result?.dwells === undefined;
  }

  get #changes(): [name: string, text: string][] {
    return this.#allFields.flatMap(({ changes }) => changes);
  }

  /** The panel may be closed when the next site's files are downloaded. */
  #listChanges(): void {
    const changes = this.#changes.map(([name, text]) => `${labelOf(name)} “${text}”`);
    byId("write-changes", HTMLElement).textContent = changes.length === 0 ? "" : `Set: ${changes.join(", ")}.`;
  }

  #figureOptions(): PlotOptions | undefined {
    const given = this.#figureFields.read();
    if (!given) return undefined;
    const { selection, overview } = this.#results;
    const plotTop = plotTopOf(selection);
    if (given.plot === "barbs") return { ...given, plotTop };
    if (given.plot === "time-height") return { ...overview, ...given, plotTop };
    if (given.plot === undefined && overview) return { ...given, ...overview, plotTop };
    // Spectra are of one mode, and the other figures of one period overlay them all.
    return { ...given, plotTop, plotTime: selection.profile.start };
  }

  /** Reads only the options that the format uses. Undefined if one of them is bad. */
  #orderProfiles({ job, document }: Result, format: NonNullable<ProfileWriteOptions["format"]>): Order | undefined {
    const isFigure = FORMATS[format].mediaType.startsWith("image/");
    const fields = isFigure
      ? this.#figureFields
      : format === "bufr"
        ? this.#bufrFields
        : format === "csv" && this.#csvFields;
    const given = isFigure ? this.#figureOptions() : fields ? fields.read() : {};
    const { profile } = this.#results.selection;
    if (given)
      return () => this.#worker.run("writeProfiles", { job, document, profile, options: { ...given, format } });
    if (fields) fields.reveal();
    return undefined;
  }

  async #save(name: string, format: Format, order: Order): Promise<void> {
    try {
      saveFile(name, await order(), FORMATS[format].mediaType);
    } catch (error) {
      const blamed = [...this.#allFields, this.#readFields].find((fields) => fields.blame(error));
      if (blamed) blamed.reveal();
      else showProblem(this.#problem, `${name} could not be made. ${describeError(error)}`);
    }
    // The worker may hold a second copy of the data.
    if (--this.#waiting === 0) this.#worker.stop();
  }

  #addButtons<Kind extends Format>(
    product: string,
    formats: readonly Kind[],
    orderOf: (result: Result, format: Kind) => Order | undefined,
  ): void {
    const buttons = formats.map((format) => {
      const pressed = button(FORMATS[format].label, () => {
        const { result } = this.#results;
        const order = result && orderOf(result, format);
        if (!result || !order) return;
        const name = `${stemOf(result.job.source)}-${product}${FORMATS[format].ending}`;
        showProblem(this.#problem);
        pressed.setAttribute("aria-busy", "true");
        this.#waiting++;
        this.#queue = this.#queue
          .then(() => this.#save(name, format, order))
          .finally(() => pressed.removeAttribute("aria-busy"));
      });
      return pressed;
    });
    byId(`${product}-formats`, HTMLElement).append(...buttons);
  }
}
