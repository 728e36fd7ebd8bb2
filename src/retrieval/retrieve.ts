import type { Observation } from "../observation/model.ts";
import { splitIntoPeriods } from "../observation/periods.ts";
import { validateObservation } from "../observation/validate.ts";
import type { ExplainedProfile, WindProfile } from "../profile/model.ts";
import { explained } from "./explain.ts";
import { type FinishedPeriod, Processor, type ProcessorSettings } from "./processor.ts";
import { processorSettings, type RetrievalOptions } from "./settings.ts";

/** What `resultOf` makes of each of an observation's periods. */
export async function processObservation<Result>(
  input: Observation,
  settings: ProcessorSettings,
  resultOf: (period: FinishedPeriod) => Result,
): Promise<Result[]> {
  const { site, dwells } = validateObservation(input);
  const processor = await Processor.open(settings);
  return splitIntoPeriods(dwells, settings.average).map((period) =>
    resultOf(processor.finish(processor.analyse(period, site))),
  );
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
  return await processObservation(observation, { ...processorSettings(options), keepsOriginal: true }, explained);
}
