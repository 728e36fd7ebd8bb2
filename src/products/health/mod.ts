import type { Observation } from "../../observation/model.ts";
import type { RadarHealth } from "./model.ts";
import type { HealthOptions, HealthWriteOptions } from "./options.ts";

export type { BeamHealth, BeamMeasures, BeamPeriod, BeamStatus, RadarHealth } from "./model.ts";
export type { HealthOptions, HealthWriteOptions };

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

/** Writes a health report as JSON (the default), a table, CSV, SVG or PNG. */
export async function writeHealth(health: RadarHealth, options?: HealthWriteOptions): Promise<Uint8Array<ArrayBuffer>> {
  return (await import("./write.ts")).healthBytes(health, options);
}
