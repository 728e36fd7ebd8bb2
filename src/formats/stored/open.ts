// Opens files of finished winds as netCDF datasets or as text, and names the file in each error.
import { BraggwindError } from "../../errors.ts";
import type { Dataset } from "../read/dataset/model.ts";
import { type InputFile, listFiles, type ObservationInput, unwrap } from "../read/input.ts";
import { openClassic } from "../read/netcdf/classic.ts";
import { withHdf5 } from "../read/netcdf/hdf5.ts";
import type { ReadSettings } from "../read/options.ts";
import { decodeFile } from "../read/text.ts";

/** What to make of a file of each kind. A dataset can be read only within the call. */
export interface Parsers<Result> {
  dataset(dataset: Dataset, name: string | undefined): Result;
  text(text: string, name: string | undefined): Result;
  /** Of a ZIP archive: the bytes of the file in it to read. Without this an archive is refused. */
  unzip?(bytes: Uint8Array): Promise<Uint8Array>;
}

function startsWith(bytes: Uint8Array, signature: RegExp): boolean {
  return signature.test(String.fromCharCode(...bytes.subarray(0, 4)));
}

async function parse<Result>(
  { name, content }: InputFile,
  settings: ReadSettings,
  parsers: Parsers<Result>,
): Promise<Result> {
  let plain = await unwrap(content, settings.limits);
  if (typeof plain !== "string") {
    if (parsers.unzip && startsWith(plain, /^PK\W\W/)) plain = await parsers.unzip(plain);
    if (startsWith(plain, /^CDF\W/)) return parsers.dataset(openClassic(plain), name);
    if (startsWith(plain, /^\WHDF/))
      return withHdf5(plain, settings.limits, (dataset) => parsers.dataset(dataset, name));
  }
  const { text } = decodeFile(plain, settings.encoding);
  if (text.trim() === "") throw new BraggwindError("invalid-data", "The file is empty.");
  return parsers.text(text, name);
}

/** One result for each file, in the order given. */
export async function parseEach<Result>(
  input: ObservationInput,
  settings: ReadSettings,
  parsers: Parsers<Result>,
): Promise<Result[]> {
  const results: Result[] = [];
  for (const { name, content } of listFiles(input)) {
    try {
      results.push(await parse({ name, content }, settings, parsers));
    } catch (error) {
      if (name === undefined || !(error instanceof BraggwindError)) throw error;
      throw new BraggwindError(error.code, `${name}: ${error.message}`, { field: error.field, cause: error });
    }
  }
  return results;
}
