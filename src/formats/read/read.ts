import { BraggwindError } from "../../errors.ts";
import { checkLimit, type Limits } from "../../observation/limits.ts";
import type { Dwell, Observation, Site } from "../../observation/model.ts";
import { validateObservation } from "../../observation/validate.ts";
import { finish } from "./correct.ts";
import { type Description, findDescription, isDescription } from "./description.ts";
import { type BinaryFormat, type Detected, detect, type TextFormat } from "./detect.ts";
import type { Draft } from "./draft.ts";
import { type FileContent, listFiles, type ObservationInput, unwrap } from "./input.ts";
import { joinDwells, joinSites, payloadOf } from "./join.ts";
import { readJson } from "./json.ts";
import { type ReadOptions, type ReadSettings, resolveReadOptions } from "./options.ts";
import { readPsl } from "./psl.ts";

const FORMAT_NAMES: Record<BinaryFormat | TextFormat, string> = {
  json: "braggwind JSON",
  psl: "NOAA PSL / LAP-XM consensus",
  "cma-rad": "CMA RAD",
  "cma-fft": "CMA FFT",
  csv: "CSV",
  netcdf: "netCDF classic",
  netcdf4: "netCDF-4",
  npy: "NumPy .npy",
  npz: "NumPy .npz",
};

/** An observation, and what the files that it came from turned out to be. */
export interface Reading {
  readonly observation: Observation;
  /** Names for people, such as "netCDF-4, MST radar spectra". Each is listed once. */
  readonly formats: readonly string[];
}

/** Starts the message of any error from `step` with the name of its file. */
async function inFile<T>(name: string | undefined, step: () => Promise<T>): Promise<T> {
  try {
    return await step();
  } catch (error) {
    if (name === undefined || !(error instanceof BraggwindError)) throw error;
    throw new BraggwindError(error.code, `${name}: ${error.message}`, { field: error.field, cause: error });
  }
}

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

/** Gathers the files' observations, and holds their sum to the limits. */
class Collection {
  readonly #settings: ReadSettings;
  readonly #dwells: (readonly Dwell[])[] = [];
  readonly #formats = new Set<string>();
  #site: Site = {};
  #dwellCount = 0;
  #valueCount = 0;

  constructor(settings: ReadSettings) {
    this.#settings = settings;
  }

  /** For the next file: its limits are what the others have left. */
  get settings(): ReadSettings {
    const { limits } = this.#settings;
    return { ...this.#settings, limits: { ...limits, values: limits.values - this.#valueCount } };
  }

  /** `place` is the file's among those given, which the dwells keep. */
  add(draft: Draft, { format }: Detected, place: number): void {
    const { site, dwells } = finish(draft, this.settings);
    this.#dwellCount += dwells.length;
    checkLimit(this.#settings.limits, "dwells", this.#dwellCount, "dwells");
    for (const dwell of dwells) this.#valueCount += payloadOf(dwell).data.length + dwell.ranges.length;
    this.#site = joinSites(this.#site, site);
    this.#dwells[place] = dwells;
    this.#formats.add(FORMAT_NAMES[format] + (draft.layout ? `, ${draft.layout}` : ""));
  }

  result(): Reading {
    const joined = { site: this.#site, dwells: joinDwells(this.#dwells.filter(Boolean)) };
    return { observation: validateObservation(joined, this.#settings.limits), formats: [...this.#formats] };
  }
}

/** {@link readObservation}, with the names of the formats that it met. */
export async function readFiles(
  input: ObservationInput,
  options?: ReadOptions & { limits?: Partial<Limits> },
): Promise<Reading> {
  const collection = new Collection(resolveReadOptions(options));
  const descriptions: Description[] = [];
  // Arrays wait, still compressed, until every description has been seen.
  const arrays: { name: string | undefined; content: unknown; place: number }[] = [];
  const open = async (content: unknown): Promise<Detected> => detect(await unwrap(content, collection.settings.limits));

  for (const [place, { name, content }] of listFiles(input).entries()) {
    await inFile(name, async () => {
      const file = await open(content);
      if (isArrayFile(file)) return void arrays.push({ name, content, place });
      const draft = await readDraft(file, collection.settings);
      if (file.format === "json" && isDescription({ ...draft })) descriptions.push({ name, fields: { ...draft } });
      else collection.add(draft, file, place);
    });
  }
  for (const { name, content, place } of arrays) {
    await inFile(name, async () => {
      const file = await open(content);
      collection.add(await readDraft(file, collection.settings, findDescription(name, descriptions)), file, place);
    });
  }
  if (arrays.length === 0 && descriptions.length > 0) {
    await inFile(descriptions[0].name, () => {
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
