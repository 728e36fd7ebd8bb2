// What the files of a watched folder hold, and which periods each change to them touches.

import { isAbsolute, relative, sep } from "node:path";
import { BraggwindError } from "../../errors.ts";
import type { Dwell, Site } from "../../observation/model.ts";
import type { Schedule } from "../../observation/periods.ts";
import { joinDwells } from "../../observation/repeats.ts";
import { isSameSite, joinSites, majoritySite } from "../../observation/site.ts";
import { isArray, isDescription, pairArrays } from "../../pipeline/pairing.ts";
import { aboutInput } from "../input.ts";
import { DISK, filesIn, readSource, type Source, type SourceFile } from "../sources.ts";
import { type FileSummary, summarise } from "./file-summary.ts";

/** Milliseconds for which a file that cannot be read is taken to be still on its way. */
const SETTLING = 10_000;
/** Names under which programs write a file that they will rename. */
const TEMPORARY = /(\.(tmp|part|partial|filepart|crdownload)|~)$/i;
/** New files stay decoded until their periods close, unless they have more bytes than this, as a backlog may. */
const MOST_HELD_BYTES = 10_000_000;

/** Plain data, which JSON can hold. */
export interface FileRecord {
  /** The size and the time of the last change, when it was read. */
  stamp: string;
  /** Why it could not be read. The time is when to say so, and is absent once that is done. */
  fault?: { readonly message: string; due?: number };
  /** Of its last readable content, while any of its periods can still be revised. */
  summary?: FileSummary;
}

export interface FolderSettings {
  readonly folder: string;
  /** A folder inside it that holds no data. */
  readonly excluded?: string;
  readonly schedule: Schedule;
  /** Those that are about reading are used. */
  readonly options: object;
  report(problem: string): void;
}

export function isInside(folder: string, path: string): boolean {
  const way = relative(folder, path);
  return way.split(sep)[0] !== ".." && !isAbsolute(way);
}

export class FolderIndex {
  readonly records: Map<string, FileRecord>;
  /** That of the most recent files. */
  site: Site;
  readonly #settings: FolderSettings;
  /** By path, then by period. */
  readonly #held = new Map<string, ReadonlyMap<number, Dwell[]>>();

  constructor(settings: FolderSettings, records: Iterable<[string, FileRecord]>, site: Site) {
    this.#settings = settings;
    this.records = new Map(records);
    this.site = site;
  }

  /** Of the site's own files. */
  *summaries(): Generator<FileSummary> {
    for (const { summary } of this.records.values()) if (summary && isSameSite(this.site, summary.site)) yield summary;
  }

  #changedFiles(): Map<string, SourceFile & { stamp: string; arrived: number }> {
    const { folder, excluded } = this.#settings;
    const changed = new Map<string, SourceFile & { stamp: string; arrived: number }>();
    const present = new Set<string>();
    // A file that vanishes while the folder is listed is no fault.
    const onError = ({ message, cause }: BraggwindError): unknown =>
      (cause as NodeJS.ErrnoException).code === "ENOENT" || this.#settings.report(message);
    for (const { path, status } of filesIn(folder, onError)) {
      if (TEMPORARY.test(path) || (excluded && isInside(excluded, path))) continue;
      present.add(path);
      const stamp = `${status.size} ${status.ctimeMs}`;
      if (this.records.get(path)?.stamp !== stamp)
        changed.set(path, { path, size: status.size, stamp, arrived: status.ctimeMs });
    }
    for (const [path, { summary }] of this.records) if (!summary && !present.has(path)) this.records.delete(path);
    return changed;
  }

  /** A NumPy array and its description may come in either order, so those that failed alone are tried again. */
  async #sourcesOf(changed: ReadonlyMap<string, SourceFile>): Promise<Source[]> {
    const failed = [...this.records]
      .filter(([path, { fault }]) => fault && !changed.has(path))
      .map(([path, { stamp }]) => ({ path, size: Number.parseInt(stamp, 10) }));
    const all = [...changed.values(), ...failed];
    const hasArray = (await Promise.all(all.map((file) => isArray(file, DISK)))).includes(true);
    return pairArrays(hasArray ? all : [...changed.values()], DISK);
  }

  async #read(source: Source): Promise<{ site: Site; dwells: readonly Dwell[]; byClock: Map<number, Dwell[]> }> {
    const { site, dwells } = (await readSource(source, this.#settings.options)).observation;
    return { site, dwells, byClock: this.#settings.schedule.sort(dwells) };
  }

  /** Some radars write each scan over the last. What such a file held is kept as if it were a file that has gone. */
  #keepOverwritten(path: string, summary: FileSummary): void {
    const former = `${path} (as it was until ${summary.newest})`;
    this.records.set(former, { stamp: "", summary: { ...summary, source: [{ path: former, size: 0 }] } });
    const held = this.#held.get(path);
    if (held) this.#held.set(former, held);
  }

  /** Reads the files that are new or have changed. It gives their summaries, each with only the periods that changed. */
  async refresh(): Promise<{ hasChanged: boolean; news: FileSummary[] }> {
    const changed = this.#changedFiles();
    const news: FileSummary[] = [];
    let heldBytes = 0;
    for (const source of changed.size > 0 ? await this.#sourcesOf(changed) : []) {
      const [{ path, size }] = source;
      const record: FileRecord = this.records.get(path) ?? { stamp: "" };
      const { stamp = record.stamp, arrived = Date.now() } = changed.get(path) ?? {};
      try {
        const { site, dwells, byClock } = await this.#read(source);
        const summary = { source, site, arrived, ...summarise(dwells, byClock, this.#settings.schedule) };
        const known = new Set(record.summary?.periods.map(({ clock, digest }) => `${clock} ${digest}`));
        news.push({
          ...summary,
          periods: summary.periods.filter(({ clock, digest }) => !known.has(`${clock} ${digest}`)),
        });
        if (record.summary && summary.oldest > record.summary.oldest) this.#keepOverwritten(path, record.summary);
        this.records.set(path, { stamp, summary });
        if (heldBytes < MOST_HELD_BYTES) this.#held.set(path, byClock);
        else this.#held.delete(path);
        heldBytes += size;
      } catch (error) {
        if (!changed.has(path)) continue;
        const { message } = error instanceof BraggwindError ? error : aboutInput(path, error);
        const due = (await isDescription(source[0], DISK)) ? undefined : Date.now() + SETTLING;
        this.records.set(path, { ...record, stamp, fault: { message, due } });
      }
    }
    // What is left are the descriptions of arrays.
    for (const [path, { stamp }] of changed) {
      if (this.records.get(path)?.stamp !== stamp) this.records.set(path, { stamp, fault: { message: "" } });
    }
    return { hasChanged: changed.size > 0, news: news.length > 0 ? this.#ofMainSite(news) : [] };
  }

  #ofMainSite(news: readonly FileSummary[]): FileSummary[] {
    const main = majoritySite([...this.records.values()].flatMap(({ summary }) => summary?.site ?? []));
    // The site stays as it was first stated, though a GPS fix wanders. It changes if the first file was the stray one.
    const isSame = isSameSite(this.site, main);
    this.site = isSame ? joinSites(this.site, main) : main;
    if (!isSame) return [...this.summaries()];
    return news.filter(({ source, site }) => {
      try {
        return joinSites(this.site, site);
      } catch (error) {
        this.#settings.report(aboutInput(source[0].path, error).message);
        return false;
      }
    });
  }

  /** Names the files that have stayed unreadable. */
  reportFaults(now: number): void {
    for (const { fault } of this.records.values()) {
      if (fault?.due === undefined || fault.due > now) continue;
      this.#settings.report(fault.message);
      fault.due = undefined;
    }
  }

  /** A period's dwells, as `winds` would join them. `isWhole` is false if one of its files can no longer be read. */
  async dwellsAt(clock: number): Promise<{ dwells: Dwell[]; isWhole: boolean }> {
    const files = [...this.summaries()]
      .filter(({ periods }) => periods.some((period) => period.clock === clock))
      .sort((a, b) => (a.source[0].path < b.source[0].path ? -1 : 1));
    const parts: Dwell[][] = [];
    for (const { source, periods } of files) {
      const [{ path }] = source;
      const byClock = this.#held.get(path) ?? (await this.#read(source).catch(() => undefined))?.byClock;
      if (byClock) this.#held.set(path, byClock);
      const own = byClock?.get(clock);
      if (own) parts.push(own);
      // If the file is only being rewritten, the period then counts as changed when it is back.
      else for (const period of periods) if (period.clock === clock) period.digest = "";
    }
    return { dwells: joinDwells(parts), isWhole: parts.length === files.length };
  }

  /** Drops the decoded files in which `isNeeded` holds for no period. */
  release(isNeeded: (clock: number) => boolean): void {
    for (const [path, byClock] of this.#held) if (![...byClock.keys()].some(isNeeded)) this.#held.delete(path);
  }

  /** Of a file whose periods all start by `clock`, only the stamp is kept. */
  forgetUntil(clock: number): void {
    for (const record of this.records.values()) {
      if (record.summary?.periods.every((period) => period.clock <= clock)) record.summary = undefined;
    }
  }
}
