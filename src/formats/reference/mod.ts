import type { Limits } from "../../observation/limits.ts";
import type { ReferenceWinds } from "../../profile/reference.ts";
import type { ObservationInput } from "../read/input.ts";
import type { ReferenceOptions } from "./options.ts";

export type { ReferenceLevel, ReferenceProfile, ReferenceWinds } from "../../profile/reference.ts";
export type { ReferenceOptions };

/**
 * Reads finished winds from one file or several. The format is told from the content: a radiosonde (ARM netCDF, the
 * University of Wyoming's text or CSV, IGRA 2), CF netCDF, CSV, the vendor's winds in a NOAA PSL file, or braggwind's
 * own profiles. Levels that a file marks as missing or doubtful are left out. `onWarning` is told of anything
 * else that is, such as an unfinished last line.
 *
 * @example
 * ```ts
 * const { datum, profiles } = await readReference("height,u,v\n100,3.5,-1\n200,4,-1.5\n");
 * ```
 *
 * @throws {BraggwindError} naming the file, and the line or variable at fault.
 */
export async function readReference(
  input: ObservationInput,
  options?: ReferenceOptions & { limits?: Partial<Limits>; onWarning?: (message: string) => void },
): Promise<ReferenceWinds> {
  return (await import("./read.ts")).readReferenceFiles(input, options);
}
