// From operands to results: one file directly, and several as an archive.

import type { OptionDefinitions } from "../options/definition.ts";
import { PROGRAM_OPTIONS } from "../options/program.ts";
import type { RetrievalOptions } from "../pipeline/settings.ts";
import type { ArchiveSettings } from "./archive/archive.ts";
import type { Call } from "./command.ts";
import { aboutInput } from "./input.ts";
import { hasFailed, reportBadData } from "./messages.ts";
import { holdsRecordings } from "./raw/names.ts";
import { findSources, readSource, type Source } from "./sources.ts";
import { type Job, type Outcome, perform, settingsOf, type Task } from "./tasks.ts";

export interface ArchiveOptions {
  jobs?: number;
}

export const ARCHIVE_OPTIONS: OptionDefinitions<ArchiveOptions> = { jobs: PROGRAM_OPTIONS.jobs };

type FilesCall = Pick<Call<RetrievalOptions & ArchiveOptions>, "operands" | "output" | "options" | "station">;

async function outcomesOf<Name extends Task>(job: Job<Name>, settings: ArchiveSettings): Promise<Outcome<Name>[]> {
  const [source, another] = job.sources;
  if (!source) return [];
  if (holdsRecordings(job.sources)) return (await import("./raw/process.ts")).processRecordings(job);
  if (another) return (await import("./archive/archive.ts")).processArchive(job, settings);
  const { observation } = await readSource(source, job.options);
  const results = await perform(job, observation).catch((error) => {
    throw error?.code === "invalid-option" ? error : aboutInput(source[0].path, error);
  });
  return results.length > 0 ? [{ site: observation.site, results }] : [];
}

/**
 * An outcome for each site, or without `separatesSites` for that of the most files. There is none if no dwell could
 * be used, and the cause has then been reported.
 */
export async function processSites<Name extends Task>(
  task: Name,
  call: FilesCall,
  separatesSites: boolean,
): Promise<{ outcomes: Outcome<Name>[]; sources: Source[] }> {
  const options = { ...call.options, station: call.station };
  // A wrong option is told before any file is read.
  settingsOf(options);
  const sources = await findSources(call);
  const outcomes = await outcomesOf({ task, sources, options }, { threads: options.jobs, separatesSites });
  if (outcomes.length === 0 && !hasFailed()) {
    reportBadData(
      "No dwell lies in the periods that --from, --to and --step select. `braggwind info` gives their times.",
    );
  }
  return { outcomes, sources };
}

/** The outcome of one site's files. Undefined if no dwell could be used, and the cause has then been reported. */
export async function processFiles<Name extends Task>(task: Name, call: FilesCall): Promise<Outcome<Name> | undefined> {
  return (await processSites(task, call, false)).outcomes[0];
}
