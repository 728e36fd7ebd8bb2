// The work that the page hands to its worker.

import { MOMENT_OPTIONS, pickOptions } from "../../../src/internal.ts";
import * as braggwind from "../../../src/mod.ts";
import { PLANNER_TASKS } from "../planner/tasks.ts";
import { observationOf } from "./observation.ts";
import type { Job } from "./protocol.ts";
import { REPORT_TASKS } from "./reports.ts";
import { explain, retrieve } from "./winds.ts";

type Bytes = Uint8Array<ArrayBuffer>;

async function writeProfiles(input: {
  job: Job;
  document: braggwind.ProfilesDocument;
  /** The one on the screen, for a figure of spectra. */
  profile: braggwind.WindProfile;
  options: braggwind.ProfileWriteOptions;
}): Promise<Bytes> {
  const { document, options } = input;
  const explained = options.plot === "spectra" ? [await explain(input)] : undefined;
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

export const TASKS = {
  retrieve,
  explain,
  writeProfiles,
  writeMoments,
  writeObservation,
  ...REPORT_TASKS,
  ...PLANNER_TASKS,
};
