import { BraggwindError } from "../../errors.ts";
import type { Limits } from "../../observation/limits.ts";
import { Collection, type Reading, type ReadWarning } from "./collection.ts";
import { decodeFile, decodeText } from "./decode.ts";
import { type Description, findDescription, holdsDetections, isDescription } from "./description.ts";
import { type Detected, detect, type TextFormat } from "./detect.ts";
import type { Draft, Fields } from "./draft.ts";
import { type FileContent, listFiles, type ObservationInput, unwrap } from "./input.ts";
import { readJson } from "./json.ts";
import type { ReadContext } from "./notes.ts";
import { type ReadOptions, resolveReadOptions } from "./options.ts";

export type { Reading, ReadWarning };

type TextReader = (text: string, context: ReadContext) => Draft;

/** Every reader but JSON's is loaded when first needed, so that the core stays small. */
const INSTRUMENT_READERS: Record<Exclude<TextFormat, "json" | "csv">, () => Promise<TextReader>> = {
  psl: async () => (await import("./psl.ts")).readPsl,
  "cma-rad": async () => (await import("./cma/rad.ts")).readCmaRad,
  halo: async () => (await import("./halo.ts")).readHalo,
  "metek-sodar": async () => (await import("./metek/sodar.ts")).readMetekSodar,
  mrr: async () => (await import("./metek/mrr.ts")).readMrr,
  meridian: async () => (await import("./meridian.ts")).readMeridian,
};

async function readDraft(file: Detected, context: ReadContext, description?: Description): Promise<Draft> {
  switch (file.format) {
    case "json": {
      const { text, isGuessed } = decodeFile(file.content, context.encoding);
      const document = readJson(text, context.limits);
      if (holdsDetections(document))
        return { ...(await import("./detections.ts")).readJsonDetections(document, context), isGuessed };
      return { ...document, layout: undefined, isToward: undefined, isGuessed };
    }
    case "csv":
      return (await import("./csv/mod.ts")).readCsv(file.content, context);
    case "cma-fft":
      return (await import("./cma/fft.ts")).readCmaFft(file.bytes, context.limits);
    case "netcdf":
      return (await import("./netcdf/mod.ts")).readClassicNetcdf(file.bytes, context);
    case "netcdf4":
      return (await import("./netcdf/mod.ts")).readNetcdf4(file.bytes, context);
    case "npy":
      return (await import("./numpy/mod.ts")).readNpy(file.bytes, description?.fields, context);
    case "npz":
      return (await import("./numpy/mod.ts")).readNpz(file.bytes, description?.fields, context);
    default: {
      const { text, isGuessed } = decodeFile(file.content, context.encoding);
      return { ...(await INSTRUMENT_READERS[file.format]())(text, context), isGuessed };
    }
  }
}

/** JSON that holds words of its writer's own may say in them that it departs from our conventions. */
async function withRemarks(draft: Draft, context: ReadContext): Promise<Draft> {
  const owners = [draft, ...(Array.isArray(draft.dwells) ? draft.dwells : [])] as Fields[];
  const isRemark = ([name, value]: [string, unknown]): boolean =>
    (typeof value === "string" || name === "units") && !/^(format|time|mode|beamOrigin|window)$/.test(name);
  const said = owners.flatMap((owner) => Object.entries(owner ?? {}).filter(isRemark));
  if (said.length === 0 && !context.positiveVelocity && context.powerScale !== "db") return draft;
  return (await import("./json-remarks.ts")).honourRemarks(draft, said, context);
}

function isArrayFile({ format }: Detected): boolean {
  return format === "npy" || format === "npz";
}

/** `readObservation`, with the formats that it met, what it took them to mean, and its warnings. */
export async function readFiles(
  input: ObservationInput,
  options?: ReadOptions & { limits?: Partial<Limits> },
): Promise<Reading> {
  const settings = resolveReadOptions(options);
  if (settings.timeZone !== undefined) (await import("./meaning/clock.ts")).checkedZone(settings.timeZone);
  const collection = new Collection(settings);
  const descriptions: Description[] = [];
  // Arrays wait, still compressed, until every description has been seen.
  const arrays: { name: string | undefined; content: unknown; place: number }[] = [];
  const open = async (content: unknown): Promise<Detected> => detect(await unwrap(content, settings.limits));

  for (const [place, { name, content }] of listFiles(input).entries()) {
    await collection.inFile(name, async () => {
      const file = await open(content);
      if (isArrayFile(file)) return void arrays.push({ name, content, place });
      const context = collection.nextContext();
      const { format } = file;
      const draft = await readDraft(file, context);
      if (format === "json" && isDescription({ ...draft }))
        return void descriptions.push({ name, fields: { ...draft } });
      await collection.add(format === "json" && !draft.layout ? await withRemarks(draft, context) : draft, context, {
        name,
        format,
        place,
      });
    });
  }
  for (const { name, content, place } of arrays) {
    await collection.inFile(name, async () => {
      const file = await open(content);
      const context = collection.nextContext();
      const draft = await readDraft(file, context, findDescription(name, descriptions));
      await collection.add(draft, context, { name, format: file.format, place });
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
 * What a file is to the others beside it. An `array` (.npy or .npz) is to be read together with a `description`, which
 * holds no data itself. Anything else `stands-alone`, a damaged file too: reading it will tell its fault.
 */
export async function roleOf(content: FileContent): Promise<"array" | "description" | "stands-alone"> {
  const { limits } = resolveReadOptions();
  try {
    const file = detect(await unwrap(content, limits));
    if (isArrayFile(file)) return "array";
    return file.format === "json" && isDescription(readJson(decodeText(file.content), limits))
      ? "description"
      : "stands-alone";
  } catch (error) {
    if (error instanceof BraggwindError) return "stands-alone";
    throw error;
  }
}
