import type { WindComparison } from "../../profile/comparison.ts";
import type { ProfilesDocument } from "../../profile/model.ts";
import type { ReferenceWinds } from "../../profile/reference.ts";
import type { ComparisonOptions } from "./options.ts";

export type { DifferenceStatistics, HeightStatistics, WindComparison } from "../../profile/comparison.ts";
export type { ComparisonOptions };

/**
 * Compares wind profiles with reference winds, matched in time and height. It gives the bias and the rms difference,
 * says whether the stated errors were honest, and fits the azimuth offset and the speed ratio.
 *
 * @example
 * ```ts
 * const { rms, azimuthOffset } = await compareWinds(await readProfiles(winds), await readReference(sondes));
 * ```
 *
 * @throws {BraggwindError} if no level has a reference, saying where the two differ.
 */
export async function compareWinds(
  document: ProfilesDocument,
  reference: ReferenceWinds,
  options?: ComparisonOptions,
): Promise<WindComparison> {
  return (await import("./compare.ts")).compare(document, reference, options);
}
