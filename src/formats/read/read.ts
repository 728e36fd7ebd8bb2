import { BraggwindError } from "../../errors.ts";
import { Collection, type Reading, type ReadWarning } from "./collection.ts";
import { descriptionsFor, isDescription } from "./description.ts";
import { detect, type FormatKey, formatOf } from "./detect.ts";
import type { Fields } from "./draft.ts";
import { type FileContent, listFiles, type ObservationInput, unwrap } from "./input.ts";
import { readJson } from "./json.ts";
import { OpenFile } from "./open-file.ts";
import { type LibraryReadOptions, resolveReadOptions } from "./options.ts";

export type { Reading, ReadWarning };

const SEVERAL = "Several descriptions were given: name this file's one as the file itself.";

export function isArrayFormat(key: FormatKey | undefined): boolean {
  return key === "npy" || key === "zip";
}

/**
 * `readObservation`, with the formats that it met, what it took them to mean, and its warnings. `spent` is the part of
 * the limit of values that other files have taken.
 */
export async function readFiles(input: ObservationInput, options?: LibraryReadOptions, spent = 0): Promise<Reading> {
  const settings = resolveReadOptions(options);
  if (settings.timeZone !== undefined) (await import("./meaning/clock.ts")).checkedZone(settings.timeZone);
  const collection = new Collection(settings, spent);
  const descriptions: { name: string | undefined; fields: Fields }[] = [];
  const files = listFiles(input);
  // Arrays wait, still compressed, until every description has been seen.
  const arrays: number[] = [];
  const read = async (place: number, isArray: boolean): Promise<void> => {
    const { name, content } = files[place];
    const file = new OpenFile(await unwrap(content, settings.limits), settings.encoding);
    const format = formatOf(file, settings.readers);
    if (isArrayFormat(format.key) && !isArray) return void arrays.push(place);
    const [description, another] = isArray ? descriptionsFor(descriptions, (each) => each.name ?? "")(name ?? "") : [];
    if (another) throw new BraggwindError("invalid-data", SEVERAL);
    const context = { ...collection.nextContext(), description: description?.fields };
    if (settings.assume && format.key !== "csv") context.notes.warn("The assume option has effect only on tables.");
    const draft = await format.read(file, context);
    const isGuessed = file.isGuessed || (format.key === "csv" && draft.isGuessed);
    if (format.key === "json" && isDescription({ ...draft })) descriptions.push({ name, fields: { ...draft } });
    else await collection.add({ ...draft, isGuessed }, context, name, format.name, place);
  };

  for (const [place, { name }] of files.entries()) await collection.inFile(name, () => read(place, false));
  for (const place of arrays) await collection.inFile(files[place].name, () => read(place, true));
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
    const file = new OpenFile(await unwrap(content, limits));
    const key = detect(file.start);
    if (isArrayFormat(key)) return "array";
    return key === "json" && isDescription(readJson(file.text, limits)) ? "description" : "stands-alone";
  } catch (error) {
    if (error instanceof BraggwindError) return "stands-alone";
    throw error;
  }
}
