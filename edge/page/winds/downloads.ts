// A button for each output format.
import { FORMATS, type Format } from "../../../src/formats/write/formats.ts";
import {
  MOMENT_FORMATS,
  OBSERVATION_FORMATS,
  PROFILE_FORMATS,
  PROFILE_WRITE_OPTIONS,
  type ProfileWriteOptions,
} from "../../../src/formats/write/options.ts";
import { button, byId, saveFile } from "../dom.ts";
import { OptionFields } from "../option-fields.ts";
import { describeError, showProblem } from "../problem.ts";
import { Abandoned, type WorkerClient } from "../worker/client.ts";
import type { Source } from "../worker/protocol.ts";
import type { Result } from "./results.ts";
import { plotTopOf, type Selection } from "./selection.ts";

/** The button gives the format, and the pickers give a figure's period and top. */
const WITHOUT_FIELD: readonly string[] = [
  "format",
  "plotTime",
  "plotMode",
  "plotTop",
] satisfies (keyof ProfileWriteOptions)[];

/** `night.json.gz` gives `night`. */
function stemOf({ data }: Source): string {
  if (!("files" in data)) return "simulated";
  return data.files.length === 1 ? data.files[0].name.replace(/(\.[^.]*)?(\.gz)?$/i, "") : "braggwind";
}

export class Downloads {
  readonly #worker: WorkerClient;
  readonly #selection: () => Selection;
  readonly #problem = byId("download-problem", HTMLElement);
  readonly #fields = new OptionFields(PROFILE_WRITE_OPTIONS, (name) =>
    WITHOUT_FIELD.includes(name) ? undefined : byId("write-options", HTMLElement),
  );
  #result: Result | undefined;
  /** Files are written in turn, because the worker lets a task replace the last one of its kind. */
  #queue: Promise<void> = Promise.resolve();

  constructor(worker: WorkerClient, selection: () => Selection) {
    this.#worker = worker;
    this.#selection = selection;
    this.#addButtons("winds", PROFILE_FORMATS, (result, format) => this.#writeProfiles(result, format));
    this.#addButtons("moments", MOMENT_FORMATS, ({ job }, format) =>
      worker.run("writeMoments", { job, options: { format } }),
    );
    this.#addButtons("observation", OBSERVATION_FORMATS, ({ job }, format) =>
      worker.run("writeObservation", { job, options: { format } }),
    );
  }

  offer(result: Result | undefined): void {
    this.#result = result;
    byId("downloads", HTMLFieldSetElement).disabled = result === undefined;
    showProblem(this.#problem);
  }

  #writeProfiles(result: Result, format: ProfileWriteOptions["format"]): Promise<BlobPart> {
    const given = this.#fields.read();
    const selection = this.#selection();
    const { profile } = selection;
    const isOfOnePeriod = given.plot !== undefined && given.plot !== "barbs";
    const options = {
      ...given,
      format,
      plotTop: plotTopOf(selection),
      ...(isOfOnePeriod && { plotTime: profile.start }),
    };
    return this.#worker.run("writeProfiles", { ...result, profile, options });
  }

  #addButtons<Kind extends Format>(
    product: string,
    formats: readonly Kind[],
    write: (result: Result, format: Kind) => Promise<BlobPart>,
  ): void {
    const save = async (format: Kind): Promise<void> => {
      const result = this.#result;
      if (!result) return;
      const { ending, mediaType } = FORMATS[format];
      showProblem(this.#problem);
      try {
        saveFile(`${stemOf(result.job.source)}-${product}${ending}`, await write(result, format), mediaType);
      } catch (error) {
        if (!(error instanceof Abandoned)) showProblem(this.#problem, describeError(error));
      }
    };

    const buttons = formats.map((format) => {
      const pressed = button(FORMATS[format].label, () => {
        pressed.setAttribute("aria-busy", "true");
        this.#queue = this.#queue.then(() => save(format)).finally(() => pressed.removeAttribute("aria-busy"));
      });
      return pressed;
    });
    byId(`${product}-formats`, HTMLElement).append(...buttons);
  }
}
