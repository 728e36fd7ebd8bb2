import type { FileContent } from "../formats/read/input.ts";
import type { Observation } from "../observation/model.ts";
import type { Station, StationOption } from "../options/station.ts";
import type { HealthOptions, RadarHealth } from "../products/health/mod.ts";

export type { MomentOptions, SpectraOptions, WindOptions } from "../options/retrieval.ts";
export type { Exclusion, Station, StationOption } from "../options/station.ts";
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
export async function assessHealth(
  observation: Observation,
  options?: HealthOptions & StationOption,
): Promise<RadarHealth> {
  return (await import("./assess.ts")).assess(observation, options);
}

/**
 * Reads a station file, in TOML or JSON. The functions that read, retrieve and write take it as the option `station`.
 *
 * ```ts
 * const station = await readStation('[options]\nazimuthOffset = 12.7');
 * const profiles = await retrieveWinds(await readObservation(bytes, { station }), { station });
 * ```
 *
 * @throws {BraggwindError} naming the key at fault.
 */
export async function readStation(content: FileContent): Promise<Station> {
  return (await import("./station-file.ts")).readStationFile(content);
}
