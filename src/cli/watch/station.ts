// A live station. It keeps the output files at what `braggwind winds` would make of the folder's complete periods.
//
// The journal holds each recent period's profiles, and the processor's memories after it. A period whose dwells change
// is processed again from the memories before it, and so are the periods after it. Every step can be repeated with the
// same result, so a station that is killed takes up again from its last saved state.
import { setImmediate } from "node:timers/promises";
import { BraggwindError } from "../../errors.ts";
import type { Dwell, Site } from "../../observation/model.ts";
import type { Schedule } from "../../observation/periods.ts";
import { isSameSite } from "../../observation/site.ts";
import { formatTime } from "../../observation/time.ts";
import { type ModeMemory, Processor, type ProcessorSettings } from "../../pipeline/processor.ts";
import type { FinishedPeriod } from "../../retrieval/doppler.ts";
import { wrongCall } from "../command.ts";
import { causeOf } from "../messages.ts";
import type { FileSummary } from "./file-summary.ts";
import { type FileRecord, FolderIndex, type FolderSettings } from "./folder-index.ts";
import type { Journal, JournalEntry } from "./journal.ts";
import { OutputFiles, type OutputSettings } from "./output-files.ts";

export const DAY = 86_400_000;
/** Milliseconds of data within which a late file is still used. */
const REVISABLE = 2 * DAY;
/** Milliseconds between saves of the state while a backlog is worked off. */
const SAVE_INTERVAL = 2000;

/** In place of its end, for a period that has closed before. */
const AT_ONCE = Number.MIN_SAFE_INTEGER;

/** What must stay as it is while a station's state is kept, by the names that the user knows. */
export type Identity = Readonly<Record<string, string | number | undefined>>;

interface SavedState {
  readonly identity: Identity;
  readonly site: Site;
  readonly records: [string, FileRecord][];
  readonly pending: [clock: number, end: number][];
  readonly final: number | null;
}

export interface StationSettings extends FolderSettings, OutputSettings {
  readonly identity: Identity;
  /** Milliseconds without new data after which the open periods are closed. */
  readonly timeout: number;
  /** Asked for before each round of periods, since a prior may have changed. */
  retrieval(): Promise<ProcessorSettings>;
  /** Is told of each period whose profiles are new or have changed. */
  onPeriod(clock: number, periods: readonly FinishedPeriod[], isRevision: boolean): void;
}

export class Station {
  readonly journal: Journal;
  readonly schedule: Schedule;
  readonly timeout: number;
  readonly #settings: StationSettings;
  readonly #folder: FolderIndex;
  readonly #outputs: OutputFiles;
  /** The periods that are yet to be processed, or processed again, each with its end. */
  readonly #pending: Map<number, number>;
  /** Periods that start by this time can no longer be revised. */
  #final: number;
  #isSaved = true;

  constructor(journal: Journal, settings: StationSettings) {
    const saved = journal.read<SavedState>("state");
    const { identity } = settings;
    const changed = saved && Object.keys(identity).find((name) => saved.identity[name] !== identity[name]);
    if (changed) {
      const advice = `Choose another --output, or delete ${journal.folder} to process the whole folder again and replace the output.`;
      throw wrongCall(`This output was begun with another ${changed}: ${saved.identity[changed] ?? "none"}. ${advice}`);
    }
    this.journal = journal;
    this.schedule = settings.schedule;
    this.timeout = settings.timeout;
    this.#settings = settings;
    this.#folder = new FolderIndex(settings, saved?.records ?? [], saved?.site ?? {});
    this.#outputs = new OutputFiles(journal, settings);
    this.#pending = new Map(saved?.pending);
    this.#final = saved?.final ?? Number.NEGATIVE_INFINITY;
  }

  get site(): Site {
    return this.#folder.site;
  }

  /** The file with the newest dwell. One that a wrong clock has dated far ahead counts only if it came last. */
  get newestFile(): FileSummary | undefined {
    const all = [...this.#folder.summaries()];
    const lastArrival = all.reduce((latest, { arrived }) => Math.max(latest, arrived), 0);
    return all
      .filter(({ newest, arrived }) => newest < arrived + DAY || arrived === lastArrival)
      .reduce<FileSummary | undefined>(
        (best, file) => (best && best.nextStart >= file.nextStart ? best : file),
        undefined,
      );
  }

  /** Periods that end by this time are complete. */
  #completeUntil(now: number): number {
    const isQuiet = [...this.#folder.summaries()].every(({ arrived }) => arrived + this.timeout < now);
    return isQuiet ? Number.POSITIVE_INFINITY : (this.newestFile?.nextStart ?? Number.NEGATIVE_INFINITY);
  }

  #markPending({ source, periods }: FileSummary): void {
    for (const { clock, end } of periods) {
      if (clock > this.#final) this.#pending.set(clock, this.journal.clocks.includes(clock) ? AT_ONCE : end);
    }
    if (periods.some(({ clock }) => clock <= this.#final)) {
      const advice = "Use `braggwind winds` to process that time again.";
      this.#settings.report(
        `${source[0].path}: its dwells before ${formatTime(this.#final + this.schedule.step)} came too late. ${advice}`,
      );
    }
  }

  #memoriesBefore(clock: number): readonly ModeMemory[] {
    const before = this.journal.entryAt(this.journal.clocks.findLast((other) => other < clock));
    return before && isSameSite(before.site, this.site) ? before.memories : [];
  }

  /** A failure loses only this period. */
  async #retrieve(
    clock: number,
    dwells: readonly Dwell[],
    settings: ProcessorSettings,
  ): Promise<{ periods: FinishedPeriod[]; memories: readonly ModeMemory[] }> {
    const memories = this.#memoriesBefore(clock);
    const processor = await Processor.open(settings, memories);
    try {
      const periods = processor.finishModes(await processor.analyseModes(clock, dwells, this.site));
      return { periods, memories: processor.memories };
    } catch (error) {
      if (error instanceof BraggwindError && error.code === "invalid-option") throw error;
      this.#settings.report(`period from ${formatTime(clock)}: ${causeOf(error)}`);
      return { periods: [], memories };
    }
  }

  /** A closed period with its stages, worked out again from its files. It changes nothing. */
  async stagesAt(clock: number): Promise<FinishedPeriod[]> {
    const { dwells } = await this.#folder.dwellsAt(clock);
    this.#folder.release((other) => other > clock);
    return (await this.#retrieve(clock, dwells, await this.#settings.retrieval())).periods;
  }

  async #process(clock: number, settings: ProcessorSettings): Promise<void> {
    const old = this.journal.entryAt(clock);
    const { dwells, isWhole } = await this.#folder.dwellsAt(clock);
    // A profile outlives its files.
    if (old && (dwells.length === 0 || (!isWhole && dwells.length < old.dwellCount))) return;
    if (!isWhole && !old)
      this.#settings.report(`period from ${formatTime(clock)}: one of its files can no longer be read`);
    const { periods, memories } = await this.#retrieve(clock, dwells, settings);
    const profiles = periods.map(({ profile }) => profile);
    const entry: JournalEntry = { clock, site: this.site, dwellCount: dwells.length, profiles, memories };
    const isNews = JSON.stringify(profiles) !== JSON.stringify(old?.profiles ?? []);
    if (isNews) this.#outputs.markOutdated(entry);
    this.journal.put(entry);
    if (isNews) this.#settings.onPeriod(clock, periods, Boolean(old?.profiles.length));
  }

  #firstDue(until: number): number | undefined {
    let first: number | undefined;
    for (const [clock, end] of this.#pending) if (end <= until && !(Number(first) < clock)) first = clock;
    return first;
  }

  /** `done` is the last period that was processed. Its time, and a count, both bound what can be revised. */
  #save(done?: number): void {
    const { clocks } = this.journal;
    const oldest = clocks.slice(0, -Math.ceil(REVISABLE / this.schedule.step));
    this.#final = Math.max(this.#final, oldest.findLast((clock) => clock < Number(done) - REVISABLE) ?? this.#final);
    this.#folder.forgetUntil(this.#final);
    for (const clock of this.#pending.keys()) if (clock <= this.#final) this.#pending.delete(clock);
    const state: SavedState = {
      identity: this.#settings.identity,
      site: this.site,
      records: [...this.#folder.records],
      pending: [...this.#pending],
      final: Number.isFinite(this.#final) ? this.#final : null,
    };
    this.journal.write("state", state);
    this.#isSaved = true;
    this.#outputs.pruneBefore(this.#final);
  }

  /** Looks at the folder, and brings the outputs up to date. Calls must not overlap. */
  async update(now: number = Date.now()): Promise<void> {
    const { hasChanged, news } = await this.#folder.refresh();
    for (const file of news) this.#markPending(file);
    if (hasChanged) this.#isSaved = false;
    this.#folder.reportFaults(now);

    const until = this.#completeUntil(now);
    let [savedAt, done] = [performance.now(), undefined as number | undefined];
    let settings: ProcessorSettings | undefined;
    for (let clock = this.#firstDue(until); clock !== undefined; clock = this.#firstDue(until)) {
      const current = clock;
      settings ??= await this.#settings.retrieval();
      await this.#process(current, settings);
      const next = this.journal.clocks.find((other) => other > current);
      if (next !== undefined) this.#pending.set(next, AT_ONCE);
      this.#pending.delete(current);
      [done, this.#isSaved] = [current, false];
      this.#folder.release((other) => other > current);
      await this.#outputs.flush(current);
      if (performance.now() - savedAt > SAVE_INTERVAL) {
        this.#save(done);
        savedAt = performance.now();
      }
      // Lets requests and signals in.
      await setImmediate();
    }
    await this.#outputs.flush();
    this.#folder.release((clock) => this.#pending.has(clock));
    if (!this.#isSaved) this.#save(done);
  }
}
