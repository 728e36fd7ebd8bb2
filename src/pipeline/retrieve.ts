import type { Observation } from "../observation/model.ts";
import { validateObservation } from "../observation/validate.ts";
import type { ExplainedProfile, WindProfile } from "../profile/model.ts";
import type { FinishedPeriod } from "../retrieval/doppler.ts";
import { Processor, type ProcessorSettings } from "./processor.ts";
import { processorSettings, type RetrievalOptions } from "./settings.ts";
import type { StreamInput, StreamOptions } from "./stream.ts";

/** What `resultOf` makes of each of an observation's periods. */
export async function processObservation<Result>(
  input: Observation,
  settings: ProcessorSettings,
  resultOf: (period: FinishedPeriod) => Result,
): Promise<Result[]> {
  const { site, dwells } = validateObservation(input);
  const processor = await Processor.open(settings);
  const results: Result[] = [];
  for (const [clock, own] of [...processor.schedule.sort(dwells)].sort(([a], [b]) => a - b)) {
    for (const period of processor.finishModes(await processor.analyseModes(clock, own, site)))
      results.push(resultOf(period));
  }
  return results;
}

/**
 * The wind profiles of an observation, one for each averaging period and mode, in order of time.
 *
 * ```ts
 * const [profile] = await retrieveWinds(await readObservation(bytes), { average: 30 });
 * const trusted = profile.levels.filter((level) => level.quality === "good");
 * ```
 *
 * @throws {BraggwindError} if the observation or an option is not valid.
 */
export async function retrieveWinds(observation: Observation, options?: RetrievalOptions): Promise<WindProfile[]> {
  return await processObservation(observation, processorSettings(options), ({ profile }) => profile);
}

/** The same profiles as `retrieveWinds`, each with its beams' mean spectra and what was chosen and rejected in them. */
export async function explainWinds(observation: Observation, options?: RetrievalOptions): Promise<ExplainedProfile[]> {
  const settings = { ...processorSettings(options), keepsOriginal: true };
  return await processObservation(observation, settings, (await import("./explain.ts")).explainedModes);
}

/**
 * The profiles of dwells or observations from one site, each given as soon as its period closes. Only the dwells of
 * the open periods are kept. A period closes when a dwell arrives that starts `lateness` minutes or more after its
 * end, or when the input ends. Unless a dwell is late, the profiles are exactly those of `retrieveWinds`.
 *
 * ```ts
 * for await (const profile of streamWinds(observations, { average: 30, step: 5 })) console.log(profile.end);
 * ```
 *
 * @throws {BraggwindError} if a dwell or an option is not valid, or an observation is from another site.
 */
export async function* streamWinds(input: StreamInput, options?: StreamOptions): AsyncGenerator<WindProfile, void> {
  yield* (await import("./stream.ts")).streamProfiles(input, options);
}
