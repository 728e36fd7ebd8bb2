import type { Limits } from "../../observation/limits.ts";
import type { ProfilesDocument } from "../../profile/model.ts";
import type { ObservationInput } from "../read/input.ts";

/**
 * Opens wind profiles that any release of braggwind wrote as JSON or netCDF, plain or gzipped. Several files of one
 * site are joined in order of time.
 *
 * @example
 * ```ts
 * const csv = await writeProfiles(await readProfiles(bytes), { format: "csv" });
 * ```
 *
 * @throws {BraggwindError} naming the file and the field at fault.
 */
export async function readProfiles(
  input: ObservationInput,
  options?: { limits?: Partial<Limits> },
): Promise<ProfilesDocument> {
  return (await import("./read.ts")).readStoredProfiles(input, options);
}
