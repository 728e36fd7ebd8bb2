import type { Observation } from "../../observation/model.ts";
import type { ObservationInput } from "./input.ts";
import type { LibraryReadOptions, ReadOptions } from "./options.ts";

export type { FileContent, NamedFile } from "./input.ts";
export type { FileView, ObservationReader } from "./reader.ts";
export type { ObservationInput, ReadOptions };

/**
 * Reads one file, or joins several from one site, into a checked observation. The format is told from the content:
 * braggwind's JSON, netCDF, NumPy with its JSON description, CSV, or an instrument's own (NOAA PSL, LAP-XM, CMA, ARM,
 * Halo, WindCube, Metek, Meridian MST), or one that your `readers` know. Any may be gzipped.
 * `onWarning` is told what was left out or could not be known,
 * such as the unfinished last line of a growing file.
 *
 * @example
 * ```ts
 * const observation = await readObservation(await (await fetch(url)).blob(), { azimuthOffset: -2.5 });
 * const joined = await readObservation([{ name: "a.npy", bytes: array }, { name: "a.json", bytes: description }]);
 * ```
 *
 * @throws {BraggwindError} naming the file, and the line or field at fault.
 */
export async function readObservation(
  input: ObservationInput,
  options?: LibraryReadOptions & { onWarning?: (message: string) => void },
): Promise<Observation> {
  const { onWarning, ...rest } = options ?? {};
  const { observation, warnings } = await (await import("./read.ts")).readFiles(input, rest);
  for (const { file, message } of warnings) onWarning?.(file === undefined ? message : `${file}: ${message}`);
  return observation;
}
