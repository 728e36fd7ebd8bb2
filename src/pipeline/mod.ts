import type { Observation } from "../observation/model.ts";
import type { HealthOptions, RadarHealth } from "../products/health/mod.ts";

export type { MomentOptions, SpectraOptions, WindOptions } from "../options/retrieval.ts";
export { estimateMoments } from "../spectra/mod.ts";
export { explainWinds, retrieveWinds, streamWinds } from "./retrieve.ts";
export type { RetrievalOptions } from "./settings.ts";
export type { StreamOptions } from "./stream.ts";

/**
 * Judges each beam of a Doppler radar over all heights and through time.
 *
 * @example
 * ```ts
 * const { beams } = await assessHealth(await readObservation(bytes));
 * const faulty = beams.filter((beam) => beam.status !== "ok");
 * ```
 *
 * @throws {BraggwindError} if the observation or an option is not valid.
 */
export async function assessHealth(observation: Observation, options?: HealthOptions): Promise<RadarHealth> {
  return (await import("./assess.ts")).assess(observation, options);
}
