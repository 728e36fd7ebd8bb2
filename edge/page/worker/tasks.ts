// The work that the page hands to its worker.
import * as braggwind from "../../../src/mod.ts";
import { splitIntoPeriods } from "../../../src/observation/periods.ts";
import { pickOptions } from "../../../src/options/definition.ts";
import { MOMENT_OPTIONS } from "../../../src/options/retrieval.ts";
import { PLANNER_TASKS } from "../planner/tasks.ts";
import { observationOf } from "./observation.ts";
import type { Job, Report } from "./protocol.ts";

type Bytes = Uint8Array<ArrayBuffer>;

/** One period at a time, which gives the same winds as one call, and lets progress be told. */
async function retrieve(job: Job, report: Report): Promise<{ document: braggwind.ProfilesDocument; dwells: number }> {
  const observation = await observationOf(job);
  const periods = splitIntoPeriods(observation.dwells, job.windOptions.average);
  const profiles: braggwind.WindProfile[] = [];
  for (const [done, { dwells }] of periods.entries()) {
    await report({ done, total: periods.length });
    profiles.push(...(await braggwind.retrieveWinds({ ...observation, dwells }, job.windOptions)));
  }
  const document = braggwind.profilesDocument(profiles, observation.site, job.windOptions);
  return { document, dwells: observation.dwells.length };
}

async function explain(input: { job: Job; profile: braggwind.WindProfile }): Promise<braggwind.ExplainedProfile> {
  const { job, profile } = input;
  const observation = await observationOf(job);
  const period = splitIntoPeriods(observation.dwells, job.windOptions.average).find(
    ({ mode, start }) => mode === profile.mode && start === Date.parse(profile.start),
  );
  if (!period) throw new Error(`No period starts at ${profile.start}.`);
  return (await braggwind.explainWinds({ ...observation, dwells: period.dwells }, job.windOptions))[0];
}

async function writeProfiles(input: {
  job: Job;
  document: braggwind.ProfilesDocument;
  /** The one on the screen, for a figure of spectra. */
  profile: braggwind.WindProfile;
  options: braggwind.ProfileWriteOptions;
}): Promise<Bytes> {
  const { document, options } = input;
  const explained = options.format === "svg" && options.plot === "spectra" ? [await explain(input)] : undefined;
  return braggwind.writeProfiles(document, { ...options, explained });
}

async function writeMoments({ job, options }: { job: Job; options: braggwind.MomentWriteOptions }): Promise<Bytes> {
  const observation = await observationOf(job);
  const moments = await braggwind.estimateMoments(observation, pickOptions(MOMENT_OPTIONS, job.windOptions));
  return braggwind.writeMoments(braggwind.momentsDocument(moments, observation.site), options);
}

async function writeObservation(input: { job: Job; options: braggwind.ObservationWriteOptions }): Promise<Bytes> {
  return braggwind.writeObservation(await observationOf(input.job), input.options);
}

export const TASKS = { retrieve, explain, writeProfiles, writeMoments, writeObservation, ...PLANNER_TASKS };
