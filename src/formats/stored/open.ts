// Opens files of finished winds as netCDF datasets or as text, and names the file in each error.
import { aboutFile, BraggwindError } from "../../errors.ts";
import type { Dataset } from "../read/dataset/model.ts";
import { detect } from "../read/detect.ts";
import { type InputFile, listFiles, type ObservationInput, unwrap } from "../read/input.ts";
import { openClassic } from "../read/netcdf/classic.ts";
import { withHdf5 } from "../read/netcdf/hdf5.ts";
import { OpenFile } from "../read/open-file.ts";
import type { ReadSettings } from "../read/options.ts";

/** What to make of a file of each kind. A dataset can be read only within the call. */
export interface Parsers<Result> {
  dataset(dataset: Dataset, name: string | undefined): Result;
  text(text: string, name: string | undefined): Result;
  /** Of a ZIP archive: the bytes of the file in it to read. Without this an archive is refused. */
  unzip?(bytes: Uint8Array): Promise<Uint8Array>;
}

async function parse<Result>(
  { name, content }: InputFile,
  settings: ReadSettings,
  parsers: Parsers<Result>,
): Promise<Result> {
  let file = new OpenFile(await unwrap(content, settings.limits), settings.encoding);
  if (parsers.unzip && detect(file.start) === "zip")
    file = new OpenFile(await parsers.unzip(file.bytes), settings.encoding);
  const format = detect(file.start);
  if (format === "netcdf") return parsers.dataset(openClassic(file.bytes), name);
  if (format === "netcdf4") return withHdf5(file.bytes, settings.limits, (dataset) => parsers.dataset(dataset, name));
  const { text } = file;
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
      throw error instanceof BraggwindError ? aboutFile(name, error) : error;
    }
  }
  return results;
}
