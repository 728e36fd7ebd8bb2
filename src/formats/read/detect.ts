// The table of formats, each told from a file's first bytes. Names and extensions play no part. Every reader but JSON's
// is loaded when first needed, so that the core stays small.
import { BraggwindError } from "../../errors.ts";
import { type Draft, isFields } from "./draft.ts";
import { readJsonFile } from "./json.ts";
import type { ReadContext } from "./notes.ts";
import type { OpenFile } from "./open-file.ts";
import type { FileView, ObservationReader } from "./reader.ts";

export interface Format extends Pick<ObservationReader, "name" | "recognises"> {
  read(file: OpenFile, context: ReadContext): Draft | Promise<Draft>;
}

function binary(name: string, signature: RegExp, read: Format["read"]): Format {
  return { name, read, recognises: ({ bytes }) => signature.test(String.fromCharCode(...bytes.subarray(0, 8))) };
}

/** A tar archive holds the signatures of its members. */
function text(name: string, signature: RegExp, read: Format["read"]): Format {
  return { name, read, recognises: (start) => signature.test(start.text) && !start.text.includes("\0ustar") };
}

function instrument(
  name: string,
  signature: RegExp,
  load: () => Promise<(text: string, context: ReadContext) => Draft>,
): Format {
  return text(name, signature, async (file, context) => (await load())(file.text, context));
}

const readNetcdf: Format["read"] = async (file, context) => (await import("./netcdf/mod.ts")).readNetcdf(file, context);

// Signatures are patterns. A minifier writes "\x89" in a string as the character itself, which a page with no charset misreads.
// biome-ignore-start lint/suspicious/noControlCharactersInRegex: these are the bytes to look for
const FORMATS = {
  netcdf: binary("netCDF classic", /^CDF[\x01\x02\x05]/, readNetcdf),
  netcdf4: binary("netCDF-4", /^\x89HDF\r\n\x1a\n/, readNetcdf),
  cmaFft: binary("CMA FFT", /^WNDFFT/, async ({ bytes }, context) =>
    (await import("./cma/fft.ts")).readCmaFft(bytes, context),
  ),
  npy: binary("NumPy .npy", /^\x93NUMPY/, async ({ bytes }, context) =>
    (await import("./numpy/mod.ts")).readNpy(bytes, context),
  ),
  zip: binary("NumPy .npz", /^PK\x03\x04/, async ({ bytes }, context) =>
    (await import("./numpy/mod.ts")).readNpz(bytes, context),
  ),
  json: text("braggwind JSON", /^(?:\{|\[\s*[[{\]\d"])|"dwells"\s*:/, (file, context) =>
    readJsonFile(file.text, context),
  ),
  psl: instrument(
    "NOAA PSL / LAP-XM consensus",
    /^[ \t]*WINDS[ \t]+rev/im,
    async () => (await import("./psl/radials.ts")).readPsl,
  ),
  cmaRad: instrument("CMA RAD", /^WNDRAD/i, async () => (await import("./cma/rad.ts")).readCmaRad),
  halo: instrument(
    "Halo lidar .hpl",
    /^Number of gates:[\s\S]*^Range gate length/im,
    async () => (await import("./halo.ts")).readHalo,
  ),
  windCube: instrument(
    "WindCube lidar .rtd",
    /^HeaderSize ?= ?\d/i,
    async () => (await import("./windcube.ts")).readWindCube,
  ),
  sodar: instrument(
    "Metek sodar .sdr",
    /^SDR +\d{12}\b/m,
    async () => (await import("./metek/sodar.ts")).readMetekSodar,
  ),
  mrr: instrument("Metek MRR-2 .raw", /^(?:MRR +|T:)\d{12}\b/m, async () => (await import("./metek/mrr.ts")).readMrr),
  meridian: instrument(
    "Meridian Project MST radar, level 1B",
    /^#DataName:[\s\S]*^#Station:/m,
    async () => (await import("./meridian.ts")).readMeridian,
  ),
  // What has no signature is taken for a table, whose reader names the files that are something else.
  csv: {
    name: "CSV",
    recognises: () => true,
    read: async (file, context) => (await import("./csv/mod.ts")).readCsv(file, context),
  } as Format,
};
// biome-ignore-end lint/suspicious/noControlCharactersInRegex: as above

export type FormatKey = keyof typeof FORMATS;

/** Which of the built-in formats a file has. */
export function detect(start: FileView): FormatKey {
  return (Object.keys(FORMATS) as FormatKey[]).find((key) => FORMATS[key].recognises(start)) ?? "csv";
}

/** What a user's reader throws or gives amiss becomes an error that names it. */
function guarded(reader: ObservationReader): Format {
  const fail = (cause: unknown): never => {
    if (cause instanceof BraggwindError) throw cause;
    const problem = cause instanceof Error ? cause.message : String(cause);
    throw new BraggwindError("invalid-data", `The reader "${reader.name}" failed: ${problem}`, { cause });
  };
  return {
    name: reader.name,
    recognises(start) {
      try {
        return reader.recognises(start);
      } catch (error) {
        return fail(error);
      }
    },
    async read(file, { limits, notes }) {
      const read = async (): Promise<unknown> =>
        reader.read(file, { limits, warn: (message) => notes.warn(String(message)) });
      const result = await read().catch(fail);
      return isFields(result) && Array.isArray(result.dwells)
        ? { site: result.site, dwells: result.dwells }
        : fail("it gave no list of dwells.");
    },
  };
}

/** The format of a file. `key` is absent if it is one of the user's `readers`. */
export function formatOf(
  { start }: OpenFile,
  readers: readonly ObservationReader[] = [],
): Format & { readonly key?: FormatKey } {
  const key = detect(start);
  return readers.map(guarded).find((reader) => reader.recognises(start)) ?? { ...FORMATS[key], key };
}
