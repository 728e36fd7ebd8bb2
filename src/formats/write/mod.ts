// Results and observations as the bytes of a file. The writers load when first used, so that the core stays small.

import { BraggwindError } from "../../errors.ts";
import type { Observation } from "../../observation/model.ts";
import { validateObservation } from "../../observation/validate.ts";
import type { StationOption } from "../../options/station.ts";
import type { WindComparison } from "../../profile/comparison.ts";
import type { RadarHealth } from "../../profile/health.ts";
import type { ExplainedProfile, MomentsDocument, ProfilesDocument } from "../../profile/model.ts";
import { encodeAll } from "./encoder.ts";
import type { CsvOptions, MomentWriteOptions, ObservationWriteOptions, ProfileWriteOptions } from "./options.ts";
import type { ComparisonWriteOptions, HealthWriteOptions } from "./report-options.ts";

export type { BufrOptions } from "./bufr/options.ts";
export { FORMATS, type Format, type FormatDescription } from "./formats.ts";
export type { CsvOptions, MomentWriteOptions, ObservationWriteOptions, ProfileWriteOptions } from "./options.ts";
export type { ComparisonWriteOptions, HealthWriteOptions };

function checkDocument(document: { format: string } | undefined, format: string, maker: string): void {
  if (document?.format === format) return;
  throw new BraggwindError("invalid-data", `Expected a "${format}" document: pass the result of \`${maker}\`.`);
}

/**
 * Writes wind profiles as JSON (the default), a table, CSV, CF netCDF, BUFR, SVG or PNG. Text is UTF-8.
 * A figure of spectra also needs `explained`, the result of `explainWinds`.
 *
 * @example
 * ```ts
 * const profiles = await retrieveWinds(observation);
 * const bytes = await writeProfiles(profilesDocument(profiles, observation.site), { format: "netcdf" });
 * ```
 */
export async function writeProfiles(
  document: ProfilesDocument,
  options?: ProfileWriteOptions & CsvOptions & StationOption & { explained?: readonly ExplainedProfile[] },
): Promise<Uint8Array<ArrayBuffer>> {
  checkDocument(document, "braggwind-profiles", "profilesDocument(profiles, site)");
  const { explained, ...rest } = options ?? {};
  const { profileEncoder } = await import("./choose.ts");
  return encodeAll(await profileEncoder(document, rest, explained), document.profiles);
}

/** Writes the moments of each dwell as JSON (the default), a table, CSV or netCDF. */
export async function writeMoments(
  document: MomentsDocument,
  options?: MomentWriteOptions,
): Promise<Uint8Array<ArrayBuffer>> {
  checkDocument(document, "braggwind-moments", "momentsDocument(dwells, site)");
  const { momentEncoder } = await import("./choose.ts");
  return encodeAll(await momentEncoder(document, options), document.dwells);
}

/** Writes an observation as JSON (the default) or netCDF. `readObservation` reads either back without loss. */
export async function writeObservation(
  observation: Observation,
  options?: ObservationWriteOptions,
): Promise<Uint8Array<ArrayBuffer>> {
  const checked = validateObservation(observation);
  const { dwellEncoder } = await import("./choose.ts");
  return encodeAll(await dwellEncoder(checked, options), checked.dwells);
}

/** Writes a health report as JSON (the default), a table, CSV, SVG or PNG. */
export async function writeHealth(health: RadarHealth, options?: HealthWriteOptions): Promise<Uint8Array<ArrayBuffer>> {
  return (await import("./health.ts")).healthBytes(health, options);
}

/** Writes a comparison as JSON (the default), a table, CSV, SVG or PNG. */
export async function writeComparison(
  comparison: WindComparison,
  options?: ComparisonWriteOptions,
): Promise<Uint8Array<ArrayBuffer>> {
  return (await import("./comparison.ts")).comparisonBytes(comparison, options);
}
