// From operands to results: one file directly, and several as an archive.
import type { OptionDefinitions } from "../options/definition.ts";
import type { WindOptions } from "../options/retrieval.ts";
import type { Call } from "./command.ts";
import { aboutInput } from "./input.ts";
import { findSources, readSource } from "./sources.ts";
import { type Job, type Outcome, perform, type Task } from "./tasks.ts";

export interface ArchiveOptions {
  jobs?: number;
}

export const ARCHIVE_OPTIONS: OptionDefinitions<ArchiveOptions> = {
  jobs: { type: "integer", least: 1, most: 256, summary: "The most threads for many files; by default one a core." },
};

/** Undefined if no file could be used; each has then been reported. */
export async function processFiles<Name extends Task>(
  task: Name,
  call: Call<WindOptions & ArchiveOptions>,
): Promise<Outcome<Name> | undefined> {
  const job: Job<Name> = { task, sources: await findSources(call), options: call.options };
  const [source, another] = job.sources;
  if (!source) return undefined;
  if (another) return (await import("./archive/archive.ts")).processArchive(job, call.options.jobs);
  const { observation } = await readSource(source, job.options);
  const results = await perform(job, observation).catch((error) => {
    throw error?.code === "invalid-option" ? error : aboutInput(source[0].path, error);
  });
  return { site: observation.site, results };
}
