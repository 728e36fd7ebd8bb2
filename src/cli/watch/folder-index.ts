// What the files of a watched folder hold, and which periods each change to them touches.

import { isAbsolute, relative, sep } from "node:path";
import { BraggwindError } from "../../errors.ts";
import type { Dwell, Site } from "../../observation/model.ts";
import type { Schedule } from "../../observation/periods.ts";
import { joinDwells } from "../../observation/repeats.ts";
import { isSameSite, isSameStation, joinSites, majoritySite, otherSite } from "../../observation/site.ts";
import { isArray, isDescription, pairArrays } from "../../pipeline/pairing.ts";
import { aboutInput } from "../input.ts";
import { isRawFile } from "../raw/names.ts";
import { DISK, filesIn, readSource, type Source, type SourceFile } from "../sources.ts";
import type { Job } from "../tasks.ts";
import type { Backlog, Found } from "./backlog.ts";
import { type FilePeriod, type FileSummary, isMendOf, summarise } from "./file-summary.ts";
import type { LiveDecoding } from "./live-decoding.ts";
import type { Problems } from "./problems.ts";

/** Milliseconds for which a file that cannot be read is taken to be still on its way. */
const SETTLING = 10_000;
/** Names under which programs write a file that they will rename. */
const TEMPORARY = /(\.(tmp|part|partial|filepart|crdownload)|~)$/i;
/** More new files or bytes than this are a backlog. Fewer stay decoded until their periods close. */
const BACKLOG = { files: 200, bytes: 30_000_000 };

/** Plain data, which JSON can hold. */
export interface FileRecord {
  /** The size and the time of the last change, when it was read. Empty once the file has gone. */
  stamp: string;
  /** Why it could not be read. The time is when to say so, and is absent once that is done. */
  fault?: { readonly message: string; due?: number };
  /** Of its last readable content. */
  summary?: FileSummary;
  /** It is from another station. */
  isStray?: boolean;
}

export interface FolderSettings {
  readonly folder: string;
  /** Folders inside it that hold no data. */
  readonly excluded: readonly string[];
  /** For a radar that records raw samples. The station follows its spectra in their place. */
  readonly decoding?: LiveDecoding;
  readonly schedule: Schedule;
  /** All of the command's: each stage picks its own. */
  readonly options: Job["options"];
  readonly problems: Problems;
}

/** What a look at the folder has found. */
export interface News {
  readonly hasChanged: boolean;
  /** Those whose dwells are new or have changed. */
  readonly periods: FilePeriod[];
  /** The clocks of the periods that had a file's dwells before its times were put right. */
  readonly mended: number[];
  /** To be closed once its periods are done. */
  readonly backlog?: Backlog;
}

type SiteTest = (site: Site) => Promise<boolean>;

export function isInside(folder: string, path: string): boolean {
  const way = relative(folder, path);
  return way.split(sep)[0] !== ".." && !isAbsolute(way);
}

export class FolderIndex {
  readonly records: Map<string, FileRecord>;
  site: Site;
  readonly #settings: FolderSettings;
  /** By path, then by period. */
  readonly #held = new Map<string, ReadonlyMap<number, Dwell[]>>();
  #byClock: Map<number, FileSummary[]> | undefined;

  constructor(settings: FolderSettings, records: Iterable<[string, FileRecord]>, site: Site) {
    this.#settings = settings;
    this.records = new Map(records);
    this.site = site;
  }

  /** The station's own files with dwells in a period, in order of their paths. Some may have gone. */
  filesAt(clock: number): FileSummary[] {
    if (!this.#byClock) {
      this.#byClock = new Map();
      for (const { summary, isStray } of this.records.values()) {
        if (!summary || isStray) continue;
        for (const { clock } of summary.periods)
          if (!this.#byClock.get(clock)?.push(summary)) this.#byClock.set(clock, [summary]);
      }
    }
    return this.#byClock.get(clock)?.sort((a, b) => (a.source[0].path < b.source[0].path ? -1 : 1)) ?? [];
  }

  #listChanges(): { changed: Map<string, SourceFile & { stamp: string; arrived: number }>; hasLost: boolean } {
    const { folder, excluded, decoding, problems } = this.#settings;
    const changed = new Map<string, SourceFile & { stamp: string; arrived: number }>();
    const present = new Set<string>();
    // A file that vanishes while the folder is listed is no fault.
    const onError = ({ message, cause }: BraggwindError): unknown =>
      (cause as NodeJS.ErrnoException).code === "ENOENT" || problems.set("file", message, message);
    const isData = ({ path }: { path: string }): boolean =>
      !(TEMPORARY.test(path) || (decoding && isRawFile(path)) || excluded.some((inner) => isInside(inner, path)));
    for (const { path, status } of [...filesIn(folder, onError)]
      .filter(isData)
      .concat(decoding ? [...filesIn(decoding.folder, onError)] : [])) {
      present.add(path);
      const stamp = `${status.size} ${status.ctimeMs}`;
      if (this.records.get(path)?.stamp !== stamp)
        changed.set(path, { path, size: status.size, stamp, arrived: status.ctimeMs });
    }
    const lost = [...this.records].filter(([path, { stamp }]) => stamp !== "" && !present.has(path));
    for (const [path, { summary, isStray }] of lost) {
      problems.clear("file", path);
      if (summary && !isStray) this.records.set(path, { stamp: "", summary });
      else this.records.delete(path);
    }
    return { changed, hasLost: lost.length > 0 };
  }

  /** A NumPy array and its description may come in either order, so those that failed alone are tried again. */
  async #sourcesOf(changed: ReadonlyMap<string, SourceFile>): Promise<Source[]> {
    const failed = [...this.records]
      .filter(([path, { fault }]) => fault && !changed.has(path))
      .map(([path, { stamp }]) => ({ path, size: Number.parseInt(stamp, 10) }));
    const all = [...changed.values(), ...failed];
    const hasArray = failed.length > 0 && (await Promise.all(all.map((file) => isArray(file, DISK)))).includes(true);
    const files = (hasArray ? all : [...changed.values()]).map(({ path, size }) => ({ path, size }));
    return pairArrays(
      files.sort((a, b) => (a.path < b.path ? -1 : 1)),
      DISK,
    );
  }

  async #read(source: Source): Promise<{ found: Found; byClock?: Map<number, Dwell[]> }> {
    const { options, schedule } = this.#settings;
    try {
      const { observation, warnings } = await readSource(source, options);
      const byClock = schedule.sort(observation.dwells);
      const contents = summarise(observation, byClock, schedule);
      return { found: { contents, warnings: warnings.map(({ message }) => message) }, byClock };
    } catch (error) {
      return {
        found: { fault: (error instanceof BraggwindError ? error : aboutInput(source[0].path, error)).message },
      };
    }
  }

  /** Some radars write each scan over the last. What such a file held is kept as if it were a file that has gone. */
  #keepOverwritten(path: string, summary: FileSummary): void {
    const former = `${path} (as it was until ${summary.newest})`;
    this.records.set(former, { stamp: "", summary: { ...summary, source: [{ path: former, size: 0 }] } });
    const held = this.#held.get(path);
    if (held) this.#held.set(former, held);
  }

  /** Records a file that was read, and gives its periods that have changed. */
  #accept(fresh: FileSummary, stamp: string, mended: number[]): readonly FilePeriod[] {
    const [{ path }] = fresh.source;
    const { summary: old, isStray } = this.records.get(path) ?? {};
    const known = new Set(isStray ? [] : old?.periods.map(({ clock, digest }) => `${clock} ${digest}`));
    const periods = fresh.periods.filter(({ clock, digest }) => !known.has(`${clock} ${digest}`));
    if (old && !isStray && isMendOf(old, fresh)) mended.push(...old.periods.map(({ clock }) => clock));
    else if (old && !isStray && fresh.oldest > old.oldest) this.#keepOverwritten(path, old);
    // A change of its permissions is no new data.
    this.records.set(path, {
      stamp,
      summary: old && periods.length === 0 ? { ...fresh, arrived: old.arrived } : fresh,
    });
    return periods;
  }

  /** A file that grows with a fault in it is named too, so the time to say so is that of the first failure. */
  async #refuse(file: SourceFile, stamp: string, message: string): Promise<void> {
    const record = this.records.get(file.path);
    const due = (await isDescription(file, DISK)) ? undefined : (record?.fault?.due ?? Date.now() + SETTLING);
    this.records.set(file.path, { ...record, stamp, fault: { message, due } });
  }

  /** The site whose winds the outputs hold already, or else that of most files. */
  async #firstSite(hasStored: SiteTest): Promise<Site> {
    const sites = [...this.records.values()].flatMap(({ summary }) => summary?.site ?? []);
    const main = majoritySite(sites);
    const others = sites.filter((site) => !isSameStation(main, site));
    if (others.length === 0 || (await hasStored(main))) return main;
    for (const site of new Map(others.map((each) => [JSON.stringify(each), each])).values())
      if (await hasStored(site)) return site;
    return main;
  }

  /** Reads the files that are new or have changed. `hasStored` is given while the station's site is undecided. */
  async refresh(hasStored: SiteTest | undefined): Promise<News> {
    const { options, problems } = this.#settings;
    const { changed, hasLost } = this.#listChanges();
    if (changed.size === 0) return { hasChanged: hasLost, periods: [], mended: [] };
    const sources = await this.#sourcesOf(changed);
    const isBacklog =
      sources.length > BACKLOG.files ||
      (sources.length > 1 && sources.reduce((sum, [{ size }]) => sum + size, 0) > BACKLOG.bytes);
    const backlog = isBacklog ? new (await import("./backlog.ts")).Backlog() : undefined;
    const all = await backlog?.read(sources, options);
    const [news, mended] = [new Map<string, readonly FilePeriod[]>(), [] as number[]];
    for (const [i, source] of sources.entries()) {
      const [{ path }] = source;
      const { stamp = this.records.get(path)?.stamp ?? "", arrived = Date.now() } = changed.get(path) ?? {};
      const { found, byClock } = all ? { found: all[i] } : await this.#read(source);
      if ("fault" in found) {
        if (changed.has(path)) await this.#refuse(source[0], stamp, found.fault);
        continue;
      }
      news.set(path, this.#accept({ source, arrived, ...found.contents }, stamp, mended));
      if (byClock) this.#held.set(path, byClock);
      else this.#held.delete(path);
      const damage = found.warnings.find((warning) => /damaged/i.test(warning));
      if (damage) problems.set("file", path, `${path}: ${damage}`);
      else problems.clear("file", path);
    }
    // What is left are the descriptions of arrays.
    for (const [path, { stamp }] of changed) {
      if (this.records.get(path)?.stamp !== stamp) this.records.set(path, { stamp, fault: { message: "" } });
    }
    this.#byClock = undefined;
    if (hasStored) this.site = await this.#firstSite(hasStored);
    return { hasChanged: true, periods: this.#ownPeriods(news, hasStored !== undefined), mended, backlog };
  }

  /** The station is where it was first found. Its newest files may correct its name and its altitude. */
  #ownPeriods(news: ReadonlyMap<string, readonly FilePeriod[]>, isUndecided: boolean): FilePeriod[] {
    const { problems } = this.#settings;
    const read = [...this.records].flatMap(([path, record]) =>
      record.summary ? { path, record, ...record.summary } : [],
    );
    const periods = read.flatMap(({ path, record, site, periods }) => {
      if (!news.has(path) && !isUndecided) return [];
      const wasStray = record.isStray;
      record.isStray = !isSameStation(this.site, site) || undefined;
      if (record.isStray) problems.set("file", path, aboutInput(path, otherSite(this.site, site)).message);
      else if (wasStray) problems.clear("file", path);
      return record.isStray ? [] : wasStray ? periods : (news.get(path) ?? []);
    });
    const newest = read.reduce<(typeof read)[number] | undefined>(
      (best, file) => (file.record.isStray || (best && best.newest >= file.newest) ? best : file),
      undefined,
    );
    // The position stays as it was first stated, though a GPS fix wanders.
    if (newest && news.has(newest.path)) {
      const { name = this.site.name, altitude = this.site.altitude } = newest.site;
      this.site = joinSites(
        isSameSite(this.site, newest.site) ? this.site : { ...this.site, name, altitude },
        newest.site,
      );
    }
    return periods;
  }

  /** Names the files that have stayed unreadable. */
  reportFaults(now: number): void {
    for (const [path, { fault }] of this.records) {
      if (fault?.due === undefined || fault.due > now) continue;
      this.#settings.problems.set("file", path, fault.message);
      fault.due = undefined;
    }
  }

  /** A period's dwells, as `winds` would join them. `read` are those of its files that could still be read. */
  async dwellsAt(clock: number): Promise<{ dwells: Dwell[]; read: FileSummary[] }> {
    const [parts, read]: [Dwell[][], FileSummary[]] = [[], []];
    for (const file of this.filesAt(clock)) {
      const [{ path }] = file.source;
      const byClock = this.#held.get(path) ?? (await this.#read(file.source)).byClock;
      if (byClock) this.#held.set(path, byClock);
      const own = byClock?.get(clock);
      if (own && parts.push(own)) read.push(file);
      // If the file is only being rewritten, the period then counts as changed when it is back.
      else for (const period of file.periods) if (period.clock === clock) period.digest = "";
    }
    return { dwells: joinDwells(parts), read };
  }

  /** Drops the decoded files in which `isNeeded` holds for no period. */
  release(isNeeded: (clock: number) => boolean): void {
    for (const [path, byClock] of this.#held) if (![...byClock.keys()].some(isNeeded)) this.#held.delete(path);
  }

  /** Forgets the files that have gone, if `isNeeded` holds for none of their periods. */
  forget(isNeeded: (clock: number) => boolean): void {
    for (const [path, { stamp, summary }] of this.records) {
      if (stamp !== "" || summary?.periods.some(({ clock }) => isNeeded(clock))) continue;
      this.records.delete(path);
      this.#byClock = undefined;
    }
  }
}
