// A live station. It keeps the output files at what `braggwind winds` would make of the folder's complete periods.
//
// The journal holds each recent period's profiles, and the processor's memories after it. A period whose dwells change
// is processed again from the memories before it, and so are the periods after it. Every step can be repeated with the
// same result, so a station that is killed takes up again from its last saved state.
import { setImmediate } from "node:timers/promises";
import { BraggwindError } from "../../errors.ts";
import type { Site } from "../../observation/model.ts";
import type { Schedule } from "../../observation/periods.ts";
import { formatTime } from "../../observation/time.ts";
import { type ModeMemory, Processor, type ProcessorSettings } from "../../pipeline/processor.ts";
import type { FinishedPeriod } from "../../retrieval/doppler.ts";
import { causeOf } from "../messages.ts";
import { namesOf } from "../sources.ts";
import { combine } from "../store/rule.ts";
import type { Backlog } from "./backlog.ts";
import { type FileSummary, isAhead } from "./file-summary.ts";
import { FolderIndex, type FolderSettings } from "./folder-index.ts";
import type { Journal, JournalEntry } from "./journal.ts";
import { OutputFiles, type OutputSettings } from "./output-files.ts";
import { DAY } from "./problems.ts";
import { type Identity, loadState, type SavedState } from "./saved-state.ts";

/** Milliseconds of data for which the journal keeps its periods. Older ones are only in the outputs. */
const KEPT = 2 * DAY;
/** While a backlog is worked off, the state is saved this seldom: in milliseconds, and in times what a save takes. */
const SAVING = { interval: 2000, restPerWork: 20 };
/** In place of its end, for a period that has closed before. */
const AT_ONCE = Number.MIN_SAFE_INTEGER;

export interface StationSettings extends FolderSettings {
  readonly outputs: readonly OutputSettings[];
  readonly identity: Identity;
  /** What the options say of the site. */
  readonly statedSite: Site;
  /** Milliseconds without new data after which the open periods are closed. */
  readonly timeout: number;
  /** Asked for before each round of periods, since a prior may have changed. */
  retrieval(): Promise<ProcessorSettings>;
  /** Is told of each period that has been processed. */
  onPeriod(clock: number, periods: readonly FinishedPeriod[]): void;
  onClose(): void;
}

interface Retrieved {
  readonly periods: FinishedPeriod[];
  readonly memories: readonly ModeMemory[];
  /** Those of the period's files that could be read. */
  readonly read: readonly FileSummary[];
}

export class LiveStation {
  readonly journal: Journal;
  readonly schedule: Schedule;
  readonly timeout: number;
  /** The file with the newest dwell. */
  newestFile: FileSummary | undefined;
  readonly #settings: StationSettings;
  readonly #folder: FolderIndex;
  readonly #outputs: readonly OutputFiles[];
  readonly #formerSites: readonly Site[];
  /** The periods that are yet to be processed, or processed again, each with its end. */
  readonly #pending: Map<number, number>;
  readonly #mended: Set<number>;
  #lastArrival = 0;
  #isSaved = true;

  constructor(journal: Journal, settings: StationSettings) {
    const saved = loadState(journal, settings.identity, settings.statedSite, settings.problems);
    [this.journal, this.schedule, this.timeout] = [journal, settings.schedule, settings.timeout];
    this.#settings = settings;
    this.#folder = new FolderIndex(settings, saved.records, saved.site);
    this.#outputs = settings.outputs.map((output) => new OutputFiles(journal, output));
    this.#formerSites = saved.formerSites ?? [];
    this.#pending = new Map(saved.pending);
    this.#mended = new Set(saved.mended);
    this.#findNewest(Date.now());
  }

  get site(): Site {
    return this.#folder.site;
  }

  /** A file that is dated ahead counts only while it is there, and while no other has come lately. */
  #findNewest(now: number): void {
    const own = [...this.#folder.records.values()].flatMap(({ summary, isStray, stamp }) =>
      summary && !isStray && !(stamp === "" && isAhead(summary)) ? { file: summary, isGone: stamp === "" } : [],
    );
    const lastOf = (files: typeof own): number => files.reduce((last, { file }) => Math.max(last, file.arrived), 0);
    const timely = own.filter(({ file }) => !isAhead(file));
    this.#lastArrival = lastOf(own);
    const trusted = lastOf(timely) + this.timeout > Math.min(now, this.#lastArrival) ? timely : own;
    const last = lastOf(trusted);
    const files = trusted.flatMap(({ file, isGone }) => (isGone && file.arrived < last ? [] : file));
    this.newestFile = files.reduce((best, file) => (best.nextStart >= file.nextStart ? best : file), files[0]);
  }

  /** A failure loses only this period. */
  async #retrieve(clock: number, settings: ProcessorSettings, backlog?: Backlog): Promise<Retrieved> {
    const { problems } = this.#settings;
    const memories = this.journal.entryAt(this.journal.clocks.findLast((other) => other < clock))?.memories ?? [];
    const processor = await Processor.open(settings, memories);
    const files = this.#folder.filesAt(clock);
    const known = backlog?.analysisOf(
      clock,
      files.map(({ source }) => source[0].path),
      this.site,
    );
    const { dwells, read } = known ? { dwells: [], read: files } : await this.#folder.dwellsAt(clock);
    try {
      const periods = processor.finishModes(known ?? (await processor.analyseModes(clock, dwells, this.site)));
      problems.clear("period", `${clock}`);
      return { periods, memories: processor.memories, read };
    } catch (error) {
      if (error instanceof BraggwindError && error.code === "invalid-option") throw error;
      problems.set("period", `${clock}`, `period from ${formatTime(clock)}: ${causeOf(error)}`);
      return { periods: [], memories, read };
    }
  }

  /** A closed period with its stages, worked out again from its files. It changes no output. */
  async stagesAt(clock: number): Promise<FinishedPeriod[]> {
    const { periods } = await this.#retrieve(clock, await this.#settings.retrieval());
    this.#folder.release((other) => other > clock || this.#pending.has(other));
    return periods;
  }

  /** Says whether the periods after it may now come out differently. */
  async #process(clock: number, settings: ProcessorSettings, backlog?: Backlog): Promise<boolean> {
    const { problems, onPeriod } = this.#settings;
    const old = this.journal.entryAt(clock);
    const { periods, memories, read } = await this.#retrieve(clock, settings, backlog);
    const isWhole = read.length === this.#folder.filesAt(clock).length;
    const fresh = periods.map(({ profile }) => profile);
    const isMended = isWhole && this.#mended.has(clock);
    const { profiles, spared } = combine(isMended ? [] : (old?.profiles ?? []), fresh, this.schedule);
    const period = `period from ${formatTime(clock)}`;
    if (spared.length > 0)
      problems.set("notice", `${clock}`, `${period}: its stored profile was kept, which had more of its dwells.`);
    else if (!isWhole && !old && read.length > 0)
      problems.set("notice", `${clock}`, `${period}: one of its files can no longer be read.`);
    // A profile outlives its files, and so do the memories after it.
    const isAllStored = profiles.length > 0 && !profiles.some((profile) => fresh.includes(profile));
    if (isAllStored || (read.length === 0 && !isMended)) return false;
    const isNews = old ? JSON.stringify(old.profiles) !== JSON.stringify(profiles) : profiles.length > 0;
    const revision = (old?.revision ?? 0) + Number(isNews && Boolean(old?.profiles.length));
    const inputs = read.flatMap(({ source }) => namesOf(source));
    const entry: JournalEntry = {
      clock,
      site: isNews || !old ? this.site : old.site,
      profiles,
      memories,
      inputs,
      revision,
    };
    if (isNews) for (const output of this.#outputs) output.revise(entry, old);
    this.journal.put(entry);
    onPeriod(clock, periods);
    return !old || JSON.stringify(memories) !== JSON.stringify(old.memories);
  }

  /** The journal keeps the periods near the newest data, and near the period that was `done` last. */
  #prune(done: number | undefined): void {
    const centres = [done, this.newestFile?.newest].filter((time) => time !== undefined);
    const far =
      centres.length === 0
        ? []
        : this.journal.clocks.filter((clock) =>
            centres.every((time) => Math.abs(clock - time) > KEPT + this.schedule.step),
          );
    const needed = this.#outputs.map((output) => output.needs(far));
    for (const clock of far.filter((each) => !needed.some((set) => set.has(each)))) {
      this.journal.remove(clock);
      for (const output of this.#outputs) output.forget(clock);
    }
  }

  #commit(): void {
    for (const output of this.#outputs) output.save();
    this.journal.commit();
  }

  /** Periods that are not yet committed are saved as pending, in case they never are. */
  #save(): void {
    const { identity, problems } = this.#settings;
    const kept = new Set([...this.journal.clocks, ...this.#pending.keys()]);
    this.#folder.forget((clock) => kept.has(clock));
    this.journal.write("state", {
      identity,
      site: this.site,
      formerSites: this.#formerSites,
      records: [...this.#folder.records],
      pending: [...this.#pending, ...this.journal.uncommitted.map((clock): [number, number] => [clock, AT_ONCE])],
      mended: [...this.#mended],
      problems: problems.list(),
    } satisfies SavedState);
    this.#commit();
    [this.#isSaved, problems.hasChanged] = [true, false];
  }

  async #flush(unfinished?: number): Promise<boolean> {
    let hasWritten = false;
    for (const output of this.#outputs)
      if (await output.flush([this.site, ...this.#formerSites], unfinished)) hasWritten = true;
    return hasWritten;
  }

  /** Processes the periods that end by `until`, in order of time. */
  async #workOff(until: number, backlog: Backlog | undefined): Promise<void> {
    const due = [...this.#pending].flatMap(([clock, end]) => (end <= until ? clock : [])).sort((a, b) => b - a);
    if (due.length === 0) return;
    const settings = await this.#settings.retrieval();
    let nextSave = performance.now() + SAVING.interval;
    for (let clock = due.pop(); clock !== undefined; clock = due.pop()) {
      const current = clock;
      const guides = await this.#process(current, settings, backlog);
      const next = this.journal.clocks.find((other) => other > current && other <= current + KEPT);
      if (guides && next !== undefined && !(Number(due.at(-1)) <= next)) due.push(next);
      if (guides && next !== undefined) this.#pending.set(next, AT_ONCE);
      this.#pending.delete(current);
      this.#mended.delete(current);
      this.#isSaved = false;
      this.#folder.release((other) => other > current || this.#pending.has(other));
      if (due.length > 0 && (await this.#flush(current))) this.#prune(current);
      if (due.length > 0 && performance.now() > nextSave) {
        const start = performance.now();
        this.#save();
        nextSave = performance.now() + Math.max(SAVING.interval, SAVING.restPerWork * (performance.now() - start));
      }
      // Lets requests, signals and other stations in.
      await setImmediate();
    }
  }

  /** Looks at the folder, and brings the outputs up to date. Calls must not overlap. */
  async update(now: number = Date.now()): Promise<void> {
    await this.#settings.decoding?.update(now);
    const isUndecided = this.journal.clocks.length === 0 && !this.#formerSites.length;
    const hasStored = (site: Site): Promise<boolean> => this.#outputs[0].holds(site);
    const { hasChanged, periods, mended, backlog } = await this.#folder.refresh(isUndecided ? hasStored : undefined);
    try {
      const closed = new Set(this.journal.clocks);
      for (const { clock, end } of periods) this.#pending.set(clock, closed.has(clock) ? AT_ONCE : end);
      for (const clock of mended.filter((each) => closed.has(each))) {
        this.#pending.set(clock, AT_ONCE);
        this.#mended.add(clock);
      }
      if (hasChanged) {
        this.#isSaved = false;
        this.#findNewest(now);
      }
      this.#folder.reportFaults(now);
      const isQuiet = this.#lastArrival + this.timeout < now;
      await this.#workOff(
        isQuiet ? Number.POSITIVE_INFINITY : (this.newestFile?.nextStart ?? Number.NEGATIVE_INFINITY),
        backlog,
      );
    } finally {
      backlog?.close();
    }
    this.#commit();
    if (await this.#flush()) this.#isSaved = false;
    this.#folder.release((clock) => this.#pending.has(clock));
    if (!this.#isSaved) this.#prune(undefined);
    if (!this.#isSaved || this.#settings.problems.hasChanged) this.#save();
  }

  /** Gives up its locks. */
  close(): void {
    for (const output of this.#outputs) output.close();
    this.#settings.onClose();
  }
}
