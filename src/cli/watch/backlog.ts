// Many new files are read as an archive is: on every core, and only once, with each period analysed on the way.
import { isDeepStrictEqual } from "node:util";
import { deserialize } from "node:v8";
import type { Site } from "../../observation/model.ts";
import type { AnalysedPeriod } from "../../pipeline/processor.ts";
import { type PackedPeriod, unpackPeriod } from "../archive/packed-period.ts";
import type { Report } from "../archive/protocol.ts";
import { ResultSpool, type SpoolEntry } from "../archive/result-spool.ts";
import { tuneV8 } from "../archive/v8-tuning.ts";
import { workQueue } from "../archive/work-queue.ts";
import { WorkerPool } from "../archive/worker-pool.ts";
import type { Source } from "../sources.ts";
import type { Job } from "../tasks.ts";
import type { Contents } from "./file-summary.ts";

/** What reading a file gave. */
export type Found = { readonly contents: Contents; readonly warnings: readonly string[] } | { readonly fault: string };

export class Backlog {
  readonly #spool = new ResultSpool();
  /** By a period's clock and the paths of its files. `site` is present if the analysis depends on it. */
  readonly #analyses = new Map<string, { entry: SpoolEntry; site?: Site }>();

  /** For each of `sources`. */
  async read(sources: readonly Source[], options: Job["options"] & { jobs?: number }): Promise<Found[]> {
    const found: Found[] = [];
    const listen = (report: Report): void => {
      if (report.kind === "bad-file") found[report.file] = { fault: report.message };
      else if (report.kind === "file")
        found[report.file] = { contents: report.contents as Contents, warnings: report.warnings };
      else if (report.result instanceof Uint8Array) {
        const key = JSON.stringify([report.clock, ...report.files.map((file) => sources[file][0].path)]);
        this.#analyses.set(key, {
          entry: this.#spool.put(report.result),
          site: report.dependsOnSite ? report.site : undefined,
        });
      }
    };
    tuneV8();
    const pool = new WorkerPool({ task: "winds", sources, options, summarises: true }, listen, options.jobs);
    await pool.run({ kind: "files", queue: workQueue(sources.length) }).finally(() => pool.close());
    return found;
  }

  /** Undefined unless the period was analysed from exactly these files. */
  analysisOf(clock: number, paths: readonly string[], site: Site): AnalysedPeriod[] | undefined {
    const analysis = this.#analyses.get(JSON.stringify([clock, ...paths]));
    if (!analysis || (analysis.site && !isDeepStrictEqual(analysis.site, site))) return undefined;
    return (deserialize(analysis.entry()) as PackedPeriod[]).map((mode) => unpackPeriod(mode, site));
  }

  close(): void {
    this.#spool.close();
  }
}
