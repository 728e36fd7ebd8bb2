// What is known of an archive: each file's site and periods, and the analysis of each period.
import { isDeepStrictEqual } from "node:util";
import type { Site } from "../../observation/model.ts";
import { isSameSite, majoritySite, ofMainSite } from "../../observation/site.ts";
import { aboutInput } from "../input.ts";
import { reportBadData } from "../messages.ts";
import type { Source } from "../sources.ts";
import type { Failure, PeriodFiles, PeriodReport, Report } from "./protocol.ts";
import type { ResultSpool, SpoolEntry } from "./result-spool.ts";

interface FileEntry {
  readonly file: number;
  readonly site: Site;
  readonly clocks: readonly number[];
}

/** The files of one site, and all that they say of it. */
export interface SiteFiles {
  readonly site: Site;
  readonly files: readonly FileEntry[];
}

type Analysis = Pick<PeriodReport, "site" | "dependsOnSite"> & { readonly result: SpoolEntry | Failure };

function keyOf({ clock, files }: PeriodFiles): string {
  return `${clock} ${files.join()}`;
}

function isStated(site: Site): boolean {
  return Object.values(site).some((value) => value !== undefined);
}

export class PeriodIndex {
  readonly #sources: readonly Source[];
  readonly #spool: ResultSpool;
  readonly #files: FileEntry[] = [];
  readonly #skipped = new Set<number>();
  /** By a period's clock and the files that it was analysed from. */
  readonly #analyses = new Map<string, Analysis>();

  constructor(sources: readonly Source[], spool: ResultSpool) {
    this.#sources = sources;
    this.#spool = spool;
  }

  get skippedCount(): number {
    return this.#skipped.size;
  }

  record(report: Report): void {
    if (report.kind === "bad-file") {
      this.#skip(report.file, report.message);
    } else if (report.kind === "file") {
      this.#files.push(report);
    } else {
      const { site, dependsOnSite, result } = report;
      const stored = result instanceof Uint8Array ? this.#spool.put(result) : result;
      this.#analyses.set(keyOf(report), { site, dependsOnSite, result: stored });
    }
  }

  #skip(file: number, message: string): void {
    if (!this.#skipped.has(file)) reportBadData(message);
    this.#skipped.add(file);
  }

  #inOrder(): FileEntry[] {
    return this.#files.sort((a, b) => a.file - b.file);
  }

  /** The site of the most files. A file from elsewhere is reported and skipped. */
  mainSite(): SiteFiles[] {
    const { site, members: files } = ofMainSite(this.#inOrder(), ({ file }, error) =>
      this.#skip(file, aboutInput(this.#sources[file][0].path, error).message),
    );
    return files.length > 0 ? [{ site, files }] : [];
  }

  /** Every site, the one with the most files first. Among several, files that state no site are one more. */
  allSites(): SiteFiles[] {
    const sites: SiteFiles[] = [];
    const unstated = this.#inOrder().filter(({ site }) => !isStated(site));
    for (let rest = this.#files.filter(({ site }) => isStated(site)); rest.length > 0; ) {
      const site = majoritySite(rest.map((entry) => entry.site));
      sites.push({ site, files: rest.filter((entry) => isSameSite(site, entry.site)) });
      rest = rest.filter((entry) => !isSameSite(site, entry.site));
    }
    if (sites.length <= 1) return this.mainSite();
    return unstated.length > 0 ? [...sites, { site: {}, files: unstated }] : sites;
  }

  /** In order of time. */
  periodsOf({ site, files }: SiteFiles): PeriodFiles[] {
    const periods = new Map<number, number[]>();
    for (const { file, clocks } of files) {
      if (this.#skipped.has(file)) continue;
      for (const clock of clocks) if (!periods.get(clock)?.push(file)) periods.set(clock, [file]);
    }
    return [...periods].sort(([a], [b]) => a - b).map(([clock, own]) => ({ clock, site, files: own }));
  }

  /** Undefined unless the period was analysed from exactly these files, and at this site where that matters. */
  analysisOf(period: PeriodFiles): SpoolEntry | Failure | undefined {
    const analysis = this.#analyses.get(keyOf(period));
    return analysis?.dependsOnSite && !isDeepStrictEqual(analysis.site, period.site) ? undefined : analysis?.result;
  }
}
