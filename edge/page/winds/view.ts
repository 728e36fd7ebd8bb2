// The view that turns files or an example into winds.
import { READ_OPTIONS, WIND_OPTIONS } from "../../../src/internal.ts";
import { button, byId, press } from "../dom.ts";
import { onFilesChosen } from "../files.ts";
import { OptionFields } from "../option-fields.ts";
import { describeError, WorkerError } from "../problem.ts";
import { Abandoned, WorkerClient } from "../worker/client.ts";
import type { Data, Job, Progress, Result, Source } from "../worker/protocol.ts";
import { ComparisonCard } from "./comparison.ts";
import { Downloads } from "./downloads.ts";
import { EXAMPLES, type ExampleName } from "./examples.ts";
import { HealthCard } from "./health.ts";
import { ResultsView } from "./results.ts";
import { countOf, Status } from "./status.ts";
import { describeChanges, nameOf, summaryOf } from "./summary.ts";

/** Milliseconds without a key before a typed value is used, so that "1" is not worked out on the way to "15". */
const TYPING_PAUSE = 400;

/** Bytes in which a layout file names its format. */
const LAYOUT_START = 65_536;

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

export class WindsView {
  readonly #worker = new WorkerClient();
  readonly #results = new ResultsView(this.#worker);
  readonly #status = new Status(
    () => this.#cancel(),
    () => this.#want(this.#wanted),
    () => this.#forget(),
  );
  readonly #readFields = new OptionFields(READ_OPTIONS, () => byId("read-options", HTMLElement));
  readonly #windFields = new OptionFields(WIND_OPTIONS, (name) =>
    byId(MAIN_OPTIONS.includes(name) ? "main-options" : "more-options", HTMLElement),
  );
  readonly #downloads = new Downloads(this.#results, this.#readFields);
  readonly #health = new HealthCard();
  readonly #comparison = new ComparisonCard();
  readonly #exampleButtons = new Map<ExampleName, HTMLButtonElement>();
  /** What the user opened last. */
  #wanted: Source | undefined;
  /** Why that gave no result, so that the one on the screen is an earlier one. */
  #setback: "refused" | "cancelled" | undefined;
  /** The last result of all of a source's files. */
  #whole: Result | undefined;
  #runs = 0;
  #sources = 0;
  readonly #openLayout: (files: readonly File[]) => Promise<void>;

  constructor(openLayout: (files: readonly File[]) => Promise<void>) {
    this.#openLayout = openLayout;
    onFilesChosen(byId("files", HTMLInputElement), (files) => this.#openFiles(files));
    this.#watchOptions(byId("options", HTMLFormElement));
    for (const example of Object.keys(EXAMPLES) as ExampleName[]) {
      const { label, name } = EXAMPLES[example];
      this.#exampleButtons.set(
        example,
        button(label, () => this.#open(name, { example })),
      );
    }
    const buttons = [...this.#exampleButtons.values()];
    byId("examples", HTMLElement).append(...buttons);
    buttons[0].click();
  }

  /** Files are the radar's, unless they are dropped on the comparison. */
  takeDrop(files: readonly File[], target: EventTarget | null): void {
    if (this.#comparison.holds(target)) this.#comparison.open(files);
    else this.#openFiles(files);
  }

  #openFiles(files: readonly File[]): void {
    if (files.length === 0) {
      this.#status.alert("The folder holds no files.");
      return;
    }
    // A drop gives its files in any order, and the order decides which of two equal dwells counts.
    const sorted = files.toSorted((a, b) => a.name.localeCompare(b.name, "en"));
    this.#open(files.length === 1 ? files[0].name : countOf(files.length, "file"), { files: sorted });
  }

  /** Tells of a fault, and leaves all else as it is. */
  fail(error: unknown): void {
    this.#status.alert(describeError(error));
  }

  #open(name: string, data: Data): void {
    // A damaged file may have left a reader's WebAssembly trapped or swollen, so the next gets a new worker.
    if (this.#worker.isBusy || this.#results.result?.skipped.length) this.#worker.stop();
    this.#want({ id: ++this.#sources, name, data });
  }

  #want(source: Source | undefined): void {
    this.#wanted = source;
    this.#setback = undefined;
    void this.#run(source);
  }

  #watchOptions(form: HTMLFormElement): void {
    let timer: ReturnType<typeof setTimeout> | undefined;
    const runAfter = (delay: number, isCorrection: boolean): void => {
      clearTimeout(timer);
      if (!this.#wanted || (this.#setback === "cancelled" && !this.#whole)) return;
      // From the first key, neither the winds on the screen nor those on their way are what the options ask for.
      this.#runs++;
      this.#showWork("Applying the options…");
      timer = setTimeout(() => this.#applyOptions(isCorrection), delay);
    };
    form.oninput = ({ target }) => {
      const isTyped = target instanceof HTMLInputElement && target.type === "text";
      runAfter(isTyped ? TYPING_PAUSE : 0, byId("read-options", HTMLElement).contains(target as Node));
    };
    form.onreset = () => runAfter(0, false);
    form.onsubmit = (event) => event.preventDefault();
  }

  /** Options are meant for the winds on the screen. But a correction may be what a refused file lacked, so that is tried first. */
  async #applyOptions(isCorrection: boolean): Promise<void> {
    const shown = this.#setback && this.#whole?.job.source;
    if (!shown) return this.#setback === "cancelled" ? undefined : this.#run(this.#wanted);
    if (isCorrection && this.#setback === "refused" && shown.id !== this.#wanted?.id) {
      const run = this.#runs + 1;
      await this.#run(this.#wanted);
      if (run !== this.#runs || !this.#setback) return;
    }
    await this.#run(shown);
  }

  #forget(): void {
    this.#status.alert();
    this.#want(this.#whole?.job.source);
    if (!this.#wanted) this.#status.show("cancelled", "There are no winds to show.");
  }

  #cancel(): void {
    this.#runs++;
    this.#setback = "cancelled";
    this.#worker.stop();
    this.#keepLastResult("cancelled", "Cancelled.");
  }

  #keepLastResult(state: "cancelled" | "failed", text: string): void {
    // The first files of a set may have taken its place.
    if (this.#whole && this.#results.result !== this.#whole) this.#show(this.#whole);
    const { result } = this.#results;
    const isWanted = result?.job.source.id === this.#wanted?.id && state === "failed";
    const kept = result
      ? `The figures still show ${nameOf(result)}${this.#whole ? ", as before" : ""}.`
      : "There are no winds to show.";
    this.#status.show(state, `${text} ${kept}`, isWanted ? undefined : this.#wanted?.name);
    this.#results.markStale(false);
    this.#downloads.enable(result !== undefined && result.job.firstUnits === undefined);
    this.#pressExample(result?.job.source);
  }

  #pressExample(source: Source | undefined): void {
    const example = source && "example" in source.data ? this.#exampleButtons.get(source.data.example) : undefined;
    press(byId("examples", HTMLElement), example);
  }

  /** Undefined if an option is bad, which its field then says. */
  #jobFor(source: Source): Job | undefined {
    const [readOptions, windOptions] = [this.#readFields.read(), this.#windFields.read()];
    return readOptions && windOptions && { source, readOptions, windOptions };
  }

  #show(result: Result): void {
    this.#results.show(result);
    this.#health.show(result);
    this.#comparison.show(result);
    this.#status.listSkipped(result.skipped);
    this.#status.listWarnings(result.warnings);
  }

  #showWork(text: string): void {
    this.#status.show("working", text);
    this.#results.markStale(true);
    this.#downloads.enable(false);
  }

  #showProgress(progress: Progress): void {
    const { part } = progress;
    if (part) {
      this.#status.show("working", `Working on ${part.job.source.name}… The figures show ${nameOf(part)}.`);
      this.#show(part);
    }
    this.#status.showProgress(progress);
  }

  async #run(source: Source | undefined): Promise<void> {
    if (!source) return;
    const run = ++this.#runs;
    const job = this.#jobFor(source);
    this.#status.alert();
    if (!job) {
      if (source.id !== this.#results.result?.job.source.id)
        this.#status.alert(`Mend the marked option to open ${source.name}.`);
      return this.#keepLastResult("failed", "An option is not valid.");
    }
    const shown = this.#results.result?.job;
    const isNew = shown?.source.id !== source.id || shown.firstUnits !== undefined;
    this.#pressExample(source);
    this.#showWork(`Working on ${source.name}…`);
    try {
      const onProgress = (progress: Progress): unknown => run === this.#runs && this.#showProgress(progress);
      const result = await this.#worker.run("retrieve", { job, isNew }, onProgress);
      // A later run that failed on a bad option never reached the worker to replace this one.
      if (run === this.#runs) this.#finish(result);
    } catch (error) {
      if (run !== this.#runs || error instanceof Abandoned) return;
      if (error instanceof WorkerError) this.#worker.stop();
      if (await this.#passesToPlanner(source)) return;
      if (run !== this.#runs) return;
      if (source.id === this.#wanted?.id) this.#setback = "refused";
      const isMarked = [this.#readFields, this.#windFields].some((fields) => fields.blame(error));
      if (!isMarked || !document.activeElement?.closest("#options")) this.fail(error);
      this.#keepLastResult("failed", `No winds came from ${source.name}.`);
    }
  }

  /** A lone layout file is the planner's. */
  async #passesToPlanner({ data }: Source): Promise<boolean> {
    if (!("files" in data) || data.files.length > 1) return false;
    const start = await data.files[0]
      .slice(0, LAYOUT_START)
      .text()
      .catch(() => "");
    if (!/"format"\s*:\s*"braggwind-layout"/.test(start)) return false;
    this.#forget();
    await this.#openLayout(data.files);
    return true;
  }

  #finish(result: Result): void {
    this.#whole = result;
    if (result.job.source.id === this.#wanted?.id) this.#setback = undefined;
    const { readOptions, windOptions } = result.job;
    const folded = Object.keys({ ...readOptions, ...windOptions }).filter((name) => !MAIN_OPTIONS.includes(name));
    const text = summaryOf(result) + describeChanges([...folded, ...this.#downloads.changedOptions]);
    this.#show(result);
    this.#status.show("done", text, this.#setback && this.#wanted?.name);
    this.#downloads.enable(true);
  }
}
