// The view that turns files or an example into winds.
import { READ_OPTIONS } from "../../../src/formats/read/options.ts";
import { WIND_OPTIONS } from "../../../src/options/retrieval.ts";
import { button, byId, press } from "../dom.ts";
import { onFilesChosen } from "../files.ts";
import { labelOf, OptionFields } from "../option-fields.ts";
import { describeError, WorkerError } from "../problem.ts";
import { Abandoned, WorkerClient } from "../worker/client.ts";
import type { Data, Job, Source, TaskOutput } from "../worker/protocol.ts";
import { Downloads } from "./downloads.ts";
import { EXAMPLES, type ExampleName } from "./examples.ts";
import { ResultsView } from "./results.ts";
import { countOf, Status } from "./status.ts";

/** Milliseconds without a key before a typed value is used, so that "1" is not worked out on the way to "15". */
const TYPING_PAUSE = 400;

/** The period, the chain and the cleaning steps are always in sight. */
const MAIN_OPTIONS: readonly string[] = [
  "average",
  "chain",
  "clutterFilter",
  "interferenceFilter",
  "transientFilter",
  "rainSeparation",
  "unfolding",
  "qualityControl",
] satisfies (keyof typeof WIND_OPTIONS)[];

function summaryOf({ name }: Source, { document: { profiles }, dwells }: TaskOutput<"retrieve">): string {
  const levels = profiles.flatMap((profile) => profile.levels);
  const good = levels.filter(({ quality }) => quality === "good").length.toLocaleString("en");
  const made = `${countOf(profiles.length, "profile")} from ${countOf(dwells, "dwell")}`;
  return `${name}: ${made}, with ${good} of ${countOf(levels.length, "level")} good.`;
}

/** A correction for one file stays in its closed panel when the next is opened, and would silently turn its winds. */
function hiddenChangesOf({ readOptions, windOptions }: Job): string {
  const names = Object.keys({ ...readOptions, ...windOptions }).filter((name) => !MAIN_OPTIONS.includes(name));
  return names.length === 0 ? "" : ` Changed from the defaults: ${names.map(labelOf).join(", ")}.`;
}

export class WindsView {
  readonly #worker = new WorkerClient();
  readonly #results = new ResultsView(this.#worker);
  readonly #downloads = new Downloads(this.#worker, () => this.#results.selection);
  readonly #status = new Status(
    () => this.#cancel(),
    () => this.#run(),
  );
  readonly #examples = byId("examples", HTMLElement);
  readonly #readFields = new OptionFields(READ_OPTIONS, () => byId("read-options", HTMLElement));
  readonly #windFields = new OptionFields(WIND_OPTIONS, (name) =>
    byId(MAIN_OPTIONS.includes(name) ? "main-options" : "more-options", HTMLElement),
  );
  #source: Source | undefined;
  #runs = 0;

  constructor() {
    onFilesChosen(byId("files", HTMLInputElement), (files) => this.openFiles(files));
    this.#watchOptions(byId("options", HTMLFormElement));
    const buttons = (Object.keys(EXAMPLES) as ExampleName[]).map((example) => {
      const { label, name } = EXAMPLES[example];
      const choice = button(label, () => this.open(name, { example }, choice));
      return choice;
    });
    this.#examples.append(...buttons);
    buttons[0].click();
  }

  openFiles(files: readonly File[]): void {
    // A drop gives its files in any order, and the order decides which of two equal dwells counts.
    const sorted = files.toSorted((a, b) => a.name.localeCompare(b.name, "en"));
    this.open(files.length === 1 ? files[0].name : countOf(files.length, "file"), { files: sorted });
  }

  open(name: string, data: Data, example?: HTMLButtonElement): void {
    press(this.#examples, example);
    if (this.#worker.isBusy) this.#worker.stop();
    this.#source = { id: (this.#source?.id ?? 0) + 1, name, data };
    void this.#run();
  }

  fail(error: unknown): void {
    this.#results.hide();
    this.#downloads.offer(undefined);
    this.#status.show("failed", "There are no winds to show.", describeError(error));
  }

  #watchOptions(form: HTMLFormElement): void {
    let timer: ReturnType<typeof setTimeout> | undefined;
    const runAfter = (delay: number): void => {
      clearTimeout(timer);
      timer = setTimeout(() => this.#run(), delay);
    };
    form.oninput = ({ target }) =>
      runAfter(target instanceof HTMLInputElement && target.type === "text" ? TYPING_PAUSE : 0);
    form.onreset = () => runAfter(0);
    form.onsubmit = (event) => event.preventDefault();
  }

  #cancel(): void {
    this.#worker.stop();
    this.#results.hide();
    this.#status.show("cancelled", "Cancelled.");
  }

  async #run(): Promise<void> {
    const source = this.#source;
    if (!source) return;
    const run = ++this.#runs;
    try {
      const job = { source, readOptions: this.#readFields.read(), windOptions: this.#windFields.read() };
      this.#status.show("working", `Working on ${source.name}…`);
      this.#results.markStale();
      this.#downloads.offer(undefined);
      const output = await this.#worker.run("retrieve", job, (progress) => this.#status.showProgress(progress));
      // A later run that failed on a bad option never reached the worker to replace this one.
      if (run !== this.#runs) return;
      const result = { job, document: output.document };
      this.#status.show("done", summaryOf(source, output) + hiddenChangesOf(job));
      this.#results.show(result);
      this.#downloads.offer(result);
    } catch (error) {
      if (run !== this.#runs || error instanceof Abandoned) return;
      // A damaged file may have left a reader's WebAssembly trapped or swollen, so the next gets a new worker.
      if (error instanceof WorkerError) this.#worker.stop();
      this.fail(error);
    }
  }
}
