// Processes many files as if they were one, with only a few periods in memory.
//
// No period is known to be complete until every file has been seen, and parsing a file costs more than its retrieval.
// So the first pass assumes that files which are neighbours by name are neighbours in time: it reads each file once,
// and analyses each period as the files move on. A period that is split across files far apart is analysed again in a
// second pass. The main thread then finishes the periods in order of time, each guided by those before it.

import { deserialize } from "node:v8";
import { BraggwindError } from "../../errors.ts";
import { formatTime } from "../../observation/time.ts";
import { nameOf } from "../input.ts";
import { counted, reportBadData, showStatus } from "../messages.ts";
import { namesOf } from "../sources.ts";
import { type Job, type Outcome, openStages, type Stages, type Task, type TaskResults } from "../tasks.ts";
import { failureOf } from "./archive-reader.ts";
import { PeriodIndex, type SiteFiles } from "./period-index.ts";
import { progress } from "./progress.ts";
import type { Failure, PeriodFiles, Report } from "./protocol.ts";
import { ResultSpool, type SpoolEntry } from "./result-spool.ts";
import { tuneV8 } from "./v8-tuning.ts";
import { workQueue } from "./work-queue.ts";
import { WorkerPool } from "./worker-pool.ts";

export interface ArchiveSettings {
  readonly threads?: number;
  /** Whether each site has an outcome. Otherwise the files of all but the commonest are skipped. */
  readonly separatesSites?: boolean;
}

type SpooledPeriod = PeriodFiles & { readonly entry: SpoolEntry };

function progressOf(total: number, things: string, kinds: readonly Report["kind"][]): (report: Report) => void {
  const advance = progress(total, things);
  return ({ kind }) => kinds.includes(kind) && advance();
}

async function analyseAll(job: Job, index: PeriodIndex, settings: ArchiveSettings): Promise<SiteFiles[]> {
  let show = progressOf(job.sources.length, "files", ["file", "bad-file"]);
  const listen = (report: Report): void => {
    index.record(report);
    show(report);
  };
  const pool = new WorkerPool(job, listen, settings.threads);
  try {
    await pool.run({ kind: "files", queue: workQueue(job.sources.length) });
    const sites = settings.separatesSites ? index.allSites() : index.mainSite();
    const periods = sites.flatMap((site) => index.periodsOf(site)).filter((period) => !index.analysisOf(period));
    show = progressOf(periods.length, "periods joined across files", ["period"]);
    if (periods.length > 0) await pool.run({ kind: "periods", queue: workQueue(periods.length), periods });
    return sites;
  } finally {
    pool.close();
    showStatus();
  }
}

/** A wrong option fails the whole run. Any other failure loses only its period. */
function reportFailure({ sources }: Job, { clock, files }: PeriodFiles, { code, message, field }: Failure): void {
  if (code === "invalid-option") throw new BraggwindError(code, message, { field });
  const others = files.length > 1 ? ` and ${counted(files.length - 1, "other file")}` : "";
  reportBadData(`${nameOf(sources[files[0]][0].path)}${others}, period from ${formatTime(clock)}: ${message}`);
}

function* finishInOrder<Result>(job: Job, periods: SpooledPeriod[], stages: Stages<Result>): Generator<Result> {
  const advance = progress(periods.length, "periods");
  for (const period of periods) {
    let results: Result[] = [];
    try {
      results = stages.finish(deserialize(period.entry()), period.site);
    } catch (error) {
      reportFailure(job, period, failureOf(error));
    }
    advance();
    yield* results;
  }
  showStatus();
}

/** An outcome for each site that has a period. What is skipped is reported on standard error. */
export async function processArchive<Name extends Task>(
  job: Job<Name>,
  settings: ArchiveSettings,
): Promise<Outcome<Name>[]> {
  tuneV8();
  const index = new PeriodIndex(job.sources, new ResultSpool());
  const outcomes: Outcome<Name>[] = [];
  for (const siteFiles of await analyseAll(job, index, settings)) {
    const periods = index.periodsOf(siteFiles).flatMap((period) => {
      const analysis = index.analysisOf(period);
      if (typeof analysis === "function") return { ...period, entry: analysis };
      if (analysis) reportFailure(job, period, analysis);
      return [];
    });
    if (periods.length === 0) continue;
    const results = finishInOrder<TaskResults[Name]>(job, periods, await openStages(job));
    const inputs = new Map(
      periods.map(({ clock, files }) => [clock, files.flatMap((file) => namesOf(job.sources[file]))]),
    );
    outcomes.push({ site: siteFiles.site, results, inputs });
  }
  if (index.skippedCount > 0) reportBadData(`skipped ${index.skippedCount} of ${job.sources.length} files`);
  return outcomes;
}
