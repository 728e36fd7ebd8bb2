// What `winds` and `moments` work out, for one file or for an archive.
import { estimateMoments, explainWinds, retrieveWinds } from "../mod.ts";
import type { Observation, Site } from "../observation/model.ts";
import { pickOptions } from "../options/definition.ts";
import { MOMENT_OPTIONS, WIND_OPTIONS, type WindOptions } from "../options/retrieval.ts";
import type { DwellMoments, ExplainedProfile, WindProfile } from "../profile/model.ts";
import type { Source } from "./sources.ts";

export interface TaskResults {
  winds: WindProfile;
  explained: ExplainedProfile;
  moments: DwellMoments;
}

export type Task = keyof TaskResults;

/** Plain data, so that it can be sent to a thread. */
export interface Job<Name extends Task = Task> {
  readonly task: Name;
  readonly sources: readonly Source[];
  /** All of the command's: each stage picks its own. */
  readonly options: WindOptions;
}

/** The results can be gone through once, in order. */
export interface Outcome<Name extends Task> {
  readonly site: Site;
  readonly results: Iterable<TaskResults[Name]>;
}

const TASKS: { [Name in Task]: (observation: Observation, options: object) => Promise<TaskResults[Name][]> } = {
  winds: (observation, options) => retrieveWinds(observation, pickOptions(WIND_OPTIONS, options)),
  explained: (observation, options) => explainWinds(observation, pickOptions(WIND_OPTIONS, options)),
  moments: (observation, options) => estimateMoments(observation, pickOptions(MOMENT_OPTIONS, options)),
};

export function perform<Name extends Task>(job: Job<Name>, observation: Observation): Promise<TaskResults[Name][]> {
  return TASKS[job.task](observation, job.options);
}
