// Opens files of finished winds as netCDF datasets or as text, and names the file in each error.
import { aboutFile, BraggwindError } from "../../errors.ts";
import type { Limits } from "../../observation/limits.ts";
import type { Dataset } from "../read/dataset/model.ts";
import { detect, type FormatKey } from "../read/detect.ts";
import { type InputFile, listFiles, type ObservationInput, unwrap } from "../read/input.ts";
import { withDataset } from "../read/netcdf/hdf5.ts";
import { openZip } from "../read/numpy/zip.ts";
import { OpenFile } from "../read/open-file.ts";
import type { ReadSettings } from "../read/options.ts";

/** What to make of a file of each kind. A dataset can be read only within the call. */
export interface Parsers<Result> {
  dataset(dataset: Dataset, name: string | undefined): Result;
  text(text: string, format: FormatKey, name: string | undefined): Result;
}

/** IGRA serves each station as a ZIP archive of one file. */
async function unzip(bytes: Uint8Array, limits: Limits): Promise<Uint8Array> {
  const members = openZip(bytes, limits);
  if (members.length === 1) return members[0].read();
  throw new BraggwindError(
    "unsupported-format",
    `This is a ZIP archive of ${members.length} files. Unpack it, or if it is a workbook, save the sheet as CSV.`,
  );
}

async function parse<Result>(
  { name, content }: InputFile,
  settings: ReadSettings,
  parsers: Parsers<Result>,
): Promise<Result> {
  let file = new OpenFile(await unwrap(content, settings.limits), settings.encoding);
  if (detect(file.start) === "zip") file = new OpenFile(await unzip(file.bytes, settings.limits), settings.encoding);
  const format = detect(file.start);
  if (format.startsWith("netcdf"))
    return withDataset(file.bytes, settings.limits, (dataset) => parsers.dataset(dataset, name));
  const { text } = file;
  if (text.trim() === "") throw new BraggwindError("invalid-data", "The file is empty.");
  return parsers.text(text, format, name);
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
      throw error instanceof BraggwindError ? aboutFile(name, error) : error;
    }
  }
  return results;
}
