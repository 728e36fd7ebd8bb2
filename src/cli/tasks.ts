// What the commands work out, for one file or for an archive.
import type { Dwell, Observation, Site } from "../observation/model.ts";
import { pickOptions } from "../options/definition.ts";
import { MOMENT_OPTIONS, WIND_OPTIONS } from "../options/retrieval.ts";
import { explainedModes } from "../pipeline/explain.ts";
import { Processor, type ProcessorSettings } from "../pipeline/processor.ts";
import { processObservation } from "../pipeline/retrieve.ts";
import { processorSettings, type RetrievalOptions } from "../pipeline/settings.ts";
import type { DwellMoments, ExplainedProfile, WindProfile } from "../profile/model.ts";
import type { FinishedPeriod } from "../retrieval/doppler.ts";
import { estimateMoments } from "../spectra/mod.ts";
import { type PackedPeriod, packPeriod, unpackPeriod } from "./archive/packed-period.ts";
import type { Source } from "./sources.ts";

export interface TaskResults {
  winds: WindProfile;
  explained: ExplainedProfile;
  /** With the records of the retrieval's stages. */
  periods: FinishedPeriod;
  moments: DwellMoments;
}

export type Task = keyof TaskResults;

/** Plain data, so that it can be sent to a thread. */
export interface Job<Name extends Task = Task> {
  readonly task: Name;
  readonly sources: readonly Source[];
  /** All of the command's: each stage picks its own. */
  readonly options: RetrievalOptions;
  /** Whether each file is reported with its summary, for a station's index. */
  readonly summarises?: boolean;
}

/** The results can be gone through once, in order of time. */
export interface Outcome<Name extends Task> {
  readonly site: Site;
  readonly results: Iterable<TaskResults[Name]>;
  /** The names of the files behind each period, by its start on the clock. Absent if there is only one file. */
  readonly inputs?: ReadonlyMap<number, readonly string[]>;
}

/** A task's work on one period of an archive. */
export interface Stages<Result> {
  /** On any thread and in any order. It gives plain data. */
  analyse(clock: number, dwells: readonly Dwell[], site: Site): Promise<unknown>;
  /** On the main thread, in order of time. */
  finish(analysed: unknown, site: Site): Result[];
}

interface TaskDefinition<Result> {
  whole(observation: Observation, options: RetrievalOptions): Promise<Result[]>;
  inStages(options: RetrievalOptions): Promise<Stages<Result>>;
}

/** The retrieval's settings among a command's options. */
export function settingsOf(options: RetrievalOptions): ProcessorSettings {
  return processorSettings({ ...pickOptions(WIND_OPTIONS, options), prior: options.prior, station: options.station });
}

function retrieval<Result>(
  resultOf: (period: FinishedPeriod) => Result,
  keepsOriginal = false,
): TaskDefinition<Result> {
  return {
    whole: (observation, options) =>
      processObservation(observation, { ...settingsOf(options), keepsOriginal }, resultOf),
    async inStages(options) {
      const processor = await Processor.open({ ...settingsOf(options), keepsOriginal });
      return {
        analyse: async (clock, dwells, site) => (await processor.analyseModes(clock, dwells, site)).map(packPeriod),
        finish: (packed, site) =>
          processor.finishModes((packed as PackedPeriod[]).map((mode) => unpackPeriod(mode, site))).map(resultOf),
      };
    },
  };
}

const moments: TaskDefinition<DwellMoments> = {
  whole: (observation, options) => estimateMoments(observation, pickOptions(MOMENT_OPTIONS, options)),
  inStages: async (options) => ({
    analyse: (_, dwells, site) => moments.whole({ format: "braggwind-observation", version: 1, site, dwells }, options),
    finish: (analysed) => analysed as DwellMoments[],
  }),
};

const TASKS: { [Name in Task]: TaskDefinition<TaskResults[Name]> } = {
  winds: retrieval(({ profile }) => profile),
  explained: retrieval(explainedModes, true),
  periods: retrieval((period) => period),
  moments,
};

export function perform<Name extends Task>(job: Job<Name>, observation: Observation): Promise<TaskResults[Name][]> {
  return TASKS[job.task].whole(observation, job.options);
}

/** Each site needs its own, since `finish` remembers the periods before. */
export function openStages<Name extends Task>(job: Job<Name>): Promise<Stages<TaskResults[Name]>> {
  return TASKS[job.task].inStages(job.options);
}
