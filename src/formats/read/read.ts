import { BraggwindError } from "../../errors.ts";
import type { Limits } from "../../observation/limits.ts";
import type { Observation } from "../../observation/model.ts";
import { Collection, type Reading } from "./collection.ts";
import { type Description, findDescription, isDescription } from "./description.ts";
import { type Detected, detect } from "./detect.ts";
import type { Draft } from "./draft.ts";
import { type FileContent, listFiles, type ObservationInput, unwrap } from "./input.ts";
import { readJson } from "./json.ts";
import { type ReadOptions, type ReadSettings, resolveReadOptions } from "./options.ts";
import { readPsl } from "./psl.ts";

export type { Reading };

/** All but the two lightest readers are loaded when first needed, so that the core stays small. */
async function readDraft(file: Detected, settings: ReadSettings, description?: Description): Promise<Draft> {
  switch (file.format) {
    case "json":
      return { ...readJson(file.text, settings.limits), layout: undefined };
    case "psl":
      return readPsl(file.text, settings.limits);
    case "cma-rad":
      return (await import("./cma/rad.ts")).readCmaRad(file.text, settings.limits);
    case "cma-fft":
      return (await import("./cma/fft.ts")).readCmaFft(file.bytes, settings.limits);
    case "csv":
      return (await import("./csv/mod.ts")).readCsv(file.text, settings);
    case "netcdf":
      return (await import("./netcdf/mod.ts")).readClassicNetcdf(file.bytes, settings);
    case "netcdf4":
      return (await import("./netcdf/mod.ts")).readNetcdf4(file.bytes, settings);
    case "npy":
      return (await import("./numpy/mod.ts")).readNpy(file.bytes, description?.fields, settings);
    case "npz":
      return (await import("./numpy/mod.ts")).readNpz(file.bytes, description?.fields, settings);
  }
}

function isArrayFile({ format }: Detected): boolean {
  return format === "npy" || format === "npz";
}

/** {@link readObservation}, with the names of the formats that it met. */
export async function readFiles(
  input: ObservationInput,
  options?: ReadOptions & { limits?: Partial<Limits> },
): Promise<Reading> {
  const settings = resolveReadOptions(options);
  const collection = new Collection(settings);
  const descriptions: Description[] = [];
  // Arrays wait, still compressed, until every description has been seen.
  const arrays: { name: string | undefined; content: unknown; place: number }[] = [];
  const open = async (content: unknown): Promise<Detected> =>
    detect(await unwrap(content, settings.limits), settings.encoding);

  for (const [place, { name, content }] of listFiles(input).entries()) {
    await collection.inFile(name, async () => {
      const file = await open(content);
      if (isArrayFile(file)) return void arrays.push({ name, content, place });
      const draft = await readDraft(file, collection.settings);
      if (file.format === "json" && isDescription({ ...draft })) descriptions.push({ name, fields: { ...draft } });
      else collection.add(draft, file, place);
    });
  }
  for (const { name, content, place } of arrays) {
    await collection.inFile(name, async () => {
      const file = await open(content);
      collection.add(await readDraft(file, collection.settings, findDescription(name, descriptions)), file, place);
    });
  }
  if (arrays.length === 0 && descriptions.length > 0) {
    await collection.inFile(descriptions[0].name, () => {
      const advice = "Give its .npy or .npz file with it, or put iq, spectra or velocities in each of its dwells.";
      throw new BraggwindError("invalid-data", `The JSON describes a radar but holds no data. ${advice}`);
    });
  }
  return collection.result();
}

/**
 * Reads one file, or joins several from one site, into a checked observation. The format is told from the content:
 * braggwind's JSON, netCDF, NOAA PSL or LAP-XM, CMA RAD or FFT, NumPy with its JSON description, or CSV. Any of
 * them may be gzipped.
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
  options?: ReadOptions & { limits?: Partial<Limits> },
): Promise<Observation> {
  return (await readFiles(input, options)).observation;
}

/**
 * What a file is to the others beside it. An `array` (.npy or .npz) is to be read together with a `description`, which
 * holds no data itself. Anything else `stands-alone`, a damaged file too: reading it will tell its fault.
 */
export async function roleOf(content: FileContent): Promise<"array" | "description" | "stands-alone"> {
  const { limits } = resolveReadOptions();
  try {
    const file = detect(await unwrap(content, limits));
    if (isArrayFile(file)) return "array";
    return file.format === "json" && isDescription(readJson(file.text, limits)) ? "description" : "stands-alone";
  } catch (error) {
    if (error instanceof BraggwindError) return "stands-alone";
    throw error;
  }
}
