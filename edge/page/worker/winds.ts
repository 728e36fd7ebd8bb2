// The retrieval, as the page needs it.
import {
  type ExplainedProfile,
  explainWinds,
  profilesDocument,
  retrieveWinds,
  type WindProfile,
} from "../../../src/mod.ts";
import { splitIntoPeriods } from "../../../src/observation/periods.ts";
import type { Gathered } from "./file-set.ts";
import { observationOf, readerOf } from "./observation.ts";
import type { Job, Report, Result } from "./protocol.ts";

/**
 * The winds so far are shown after 1, 4, 16, … files, up to half of all. Each showing works on all that was read, so
 * together they add less than two thirds to the retrieval's time.
 */
const GROWTH = 4;
/** Periods on each side that are worked out with the one that is explained, since they guide its choice of echoes. */
const NEIGHBOURS = 2;

async function resultOf(job: Job, { observation, faults }: Gathered): Promise<Result | undefined> {
  if (!observation) return undefined;
  const profiles = await retrieveWinds(observation, job.windOptions);
  const document = profilesDocument(profiles, observation.site, job.windOptions);
  return { job, document, dwells: observation.dwells.length, skipped: faults.map(({ message }) => message) };
}

/** With `isNew`, the winds of the first files are reported while the rest are read. */
export async function retrieve({ job, isNew }: { job: Job; isNew: boolean }, report: Report): Promise<Result> {
  const reader = await readerOf(job);
  const total = reader.length;
  for (let done = 1, nextShown = 1; done <= total; done++) {
    await reader.read(done - 1);
    const isShown = isNew && done === nextShown && 2 * done <= total;
    if (isShown) nextShown *= GROWTH;
    // A fault of the first files alone may not be one of the set. If it is, it is told at the end.
    const part = isShown
      ? await resultOf({ ...job, firstUnits: done }, await reader.gather(done)).catch(() => undefined)
      : undefined;
    await report({ done, total, part });
  }
  const gathered = await reader.gather(total);
  return (await resultOf(job, gathered)) ?? Promise.reject(gathered.faults[0]);
}

export async function explain({ job, profile }: { job: Job; profile: WindProfile }): Promise<ExplainedProfile> {
  const observation = await observationOf(job);
  const periods = splitIntoPeriods(observation.dwells, job.windOptions.average).filter(
    ({ mode }) => mode === profile.mode,
  );
  const index = periods.findIndex(({ start }) => start === Date.parse(profile.start));
  const dwells = periods.slice(Math.max(0, index - NEIGHBOURS), index + NEIGHBOURS + 1).flatMap((one) => one.dwells);
  const explained = await explainWinds({ ...observation, dwells }, job.windOptions);
  const found = explained.find((one) => one.profile.start === profile.start);
  if (!found) throw new Error(`No period starts at ${profile.start}.`);
  return found;
}
