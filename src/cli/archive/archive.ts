// Processes many files as if they were one, with only the dwells of the periods in hand in memory.
//
// No period is known to be complete until every file has been seen, and parsing a file costs more than its retrieval.
// So a first sweep bets that files which are neighbours by name are neighbours in time: it reads each file once, and
// works out each period as the files move on. Periods that lose the bet are then mended, by reading their files again.
import { showStatus } from "../messages.ts";
import type { Job, Outcome, Task, TaskResults } from "../tasks.ts";
import { claimsFor } from "./claims.ts";
import { Crew } from "./crew.ts";
import { tuneEngine } from "./engine.ts";
import type { Report } from "./lane.ts";
import { Ledger } from "./ledger.ts";
import { progress } from "./progress.ts";

function progressOf(total: number, things: string, kinds: readonly Report["kind"][]): (report: Report) => void {
  const advance = progress(total, things);
  return ({ kind }) => kinds.includes(kind) && advance();
}

/** Undefined if nothing could be processed. What is skipped is reported on standard error. */
export async function processArchive<Name extends Task>(
  job: Job<Name>,
  threads?: number,
): Promise<Outcome<Name> | undefined> {
  tuneEngine();
  const ledger = new Ledger(job.sources);
  let show = progressOf(job.sources.length, "files", ["file", "bad-file"]);
  const listen = (report: Report): void => {
    ledger.record(report);
    show(report);
  };
  const crew = new Crew(job, listen, threads);
  try {
    await crew.follow({ kind: "sweep", claims: claimsFor(job.sources.length) });
    const site = ledger.settleSite();
    const periods = ledger.unfinished();
    show = progressOf(periods.length, "periods joined across files", ["period"]);
    if (periods.length > 0) await crew.follow({ kind: "mend", claims: claimsFor(periods.length), periods });
    return ledger.reportLosses() ? { site, results: ledger.results() as Iterable<TaskResults[Name]> } : undefined;
  } finally {
    crew.dismiss();
    showStatus();
  }
}
