import type { RadarHealth } from "./model.ts";
import type { HealthOptions, HealthWriteOptions } from "./options.ts";

export type { BeamHealth, BeamMeasures, BeamPeriod, BeamStatus, RadarHealth } from "./model.ts";
export type { HealthOptions, HealthWriteOptions };

/** Writes a health report as JSON (the default), a table, CSV, SVG or PNG. */
export async function writeHealth(health: RadarHealth, options?: HealthWriteOptions): Promise<Uint8Array<ArrayBuffer>> {
  return (await import("./write.ts")).healthBytes(health, options);
}
