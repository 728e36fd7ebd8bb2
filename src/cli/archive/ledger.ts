// What is known of an archive: which files have dwells in which period, and what each period gave.
import { BraggwindError } from "../../errors.ts";
import { joinSites } from "../../formats/read/join.ts";
import type { Site } from "../../observation/model.ts";
import { formatTime } from "../../observation/time.ts";
import { aboutInput, nameOf } from "../input.ts";
import { counted, reportBadData } from "../messages.ts";
import type { Source } from "../sources.ts";
import type { Failure, PeriodFiles, Report } from "./lane.ts";
import { Shelf, type Ticket } from "./shelf.ts";

interface FileEntry {
  readonly site: Site;
  readonly periods: readonly number[];
}

interface PeriodEntry {
  /** Those that the results came from. */
  readonly files: readonly number[];
  readonly results: Ticket<readonly unknown[]>;
  readonly failure?: Failure;
}

/** The site that the most files state, so that one stray file cannot turn all the others away. */
function commonestSite(sites: readonly Site[]): Site {
  const counts = new Map<string, number>();
  for (const key of sites.map((site) => JSON.stringify(site))) counts.set(key, (counts.get(key) ?? 0) + 1);
  return JSON.parse([...counts].reduce((best, entry) => (entry[1] > best[1] ? entry : best), ["{}", 0])[0]);
}

export class Ledger {
  readonly #sources: readonly Source[];
  readonly #files = new Map<number, FileEntry>();
  readonly #skipped = new Set<number>();
  readonly #periods = new Map<number, PeriodEntry>();
  readonly #shelf = new Shelf();

  constructor(sources: readonly Source[]) {
    this.#sources = sources;
  }

  record(report: Report): void {
    if (report.kind === "bad-file") {
      this.#skip(report.file, report.message);
    } else if (report.kind === "file") {
      this.#files.set(report.file, report);
    } else {
      const { period, files, results, failure } = report;
      this.#periods.set(period, { files, failure, results: this.#shelf.put(results) });
    }
  }

  #skip(file: number, message: string): void {
    if (!this.#skipped.has(file)) reportBadData(message);
    this.#skipped.add(file);
  }

  #usableFiles(): [number, FileEntry][] {
    return [...this.#files].filter(([file]) => !this.#skipped.has(file)).sort(([a], [b]) => a - b);
  }

  /** What the files say of their site together. A file from elsewhere is skipped. */
  settleSite(): Site {
    const commonest = commonestSite(this.#usableFiles().map(([, { site }]) => site));
    let joined: Site = {};
    for (const [file, { site }] of this.#usableFiles()) {
      try {
        joinSites(commonest, site);
        joined = joinSites(joined, site);
      } catch (error) {
        this.#skip(file, aboutInput(this.#sources[file][0].path, error).message);
      }
    }
    return joined;
  }

  /** In order of time. */
  periods(): PeriodFiles[] {
    const periods = new Map<number, number[]>();
    for (const [file, entry] of this.#usableFiles()) {
      for (const period of entry.periods) {
        const files = periods.get(period) ?? [];
        files.push(file);
        periods.set(period, files);
      }
    }
    return [...periods].sort(([a], [b]) => a - b).map(([period, files]) => ({ period, files }));
  }

  /** The periods that have not been worked out from exactly their own files. */
  unfinished(): PeriodFiles[] {
    return this.periods().filter(({ period, files }) => this.#periods.get(period)?.files.join() !== files.join());
  }

  /** Says what was left out, and whether anything is left. A wrong option fails the whole run. */
  reportLosses(): boolean {
    const periods = this.periods();
    const failed = periods.flatMap((each) => {
      const failure = this.#periods.get(each.period)?.failure;
      return failure ? [{ ...each, ...failure }] : [];
    });
    for (const { period, files, code, message, field } of failed) {
      if (code === "invalid-option") throw new BraggwindError(code, message, { field });
      const others = files.length > 1 ? ` and ${counted(files.length - 1, "other file")}` : "";
      reportBadData(
        `${nameOf(this.#sources[files[0]][0].path)}${others}, period from ${formatTime(period)}: ${message}`,
      );
    }
    if (this.#skipped.size > 0) reportBadData(`skipped ${this.#skipped.size} of ${this.#sources.length} files`);
    return failed.length < periods.length;
  }

  /** In order of time, one period in memory at once. */
  *results(): Generator<unknown> {
    try {
      for (const { period } of this.periods()) yield* this.#periods.get(period)?.results() ?? [];
    } finally {
      this.#shelf.close();
    }
  }
}
