// From the operands of a command to the files that it reads.
import { closeSync, existsSync, openSync, readdirSync, readSync, realpathSync, type Stats, statSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { BraggwindError } from "../errors.ts";
import { stemOf } from "../formats/read/description.ts";
import { READ_OPTIONS } from "../formats/read/options.ts";
import { type Reading, type ReadWarning, readFiles, roleOf } from "../formats/read/read.ts";
import { pickOptions } from "../options/definition.ts";
import { type Call, wrongCall } from "./command.ts";
import { aboutInput, nameOf, readInput, STANDARD_INPUT } from "./input.ts";
import { reportBadData, warn } from "./messages.ts";
import { refuseToOverwrite } from "./output.ts";

export interface SourceFile {
  readonly path: string;
  readonly size: number;
  /** Of a pipe, which can be read only once. */
  readonly bytes?: Uint8Array;
}

/** What gives one observation: a file, or a NumPy array and then its description. */
export type Source = readonly SourceFile[];

/** The operands of every command that reads observations. */
export const FILES = { name: "FILE", least: 1, most: Number.POSITIVE_INFINITY };

/** How a .npy and a .npz file begin. */
const ARRAY_SIGNATURES = ["\x93NUM", "PK\x03\x04"];
/** A description holds no data, so a larger file is not parsed to see if it is one. */
const LARGEST_DESCRIPTION = 4_000_000;

/** Hidden entries are passed over, and so are pipes and devices, which would wait for ever. */
export function* filesIn(
  folder: string,
  onError: (error: BraggwindError) => void,
  visited: Set<string> = new Set(),
): Generator<{ path: string; status: Stats }> {
  const real = realpathSync(folder);
  if (visited.has(real)) return;
  visited.add(real);
  for (const name of readdirSync(folder).filter((entry) => !entry.startsWith("."))) {
    const path = join(folder, name);
    try {
      const status = statSync(path);
      if (status.isDirectory()) yield* filesIn(path, onError, visited);
      else if (status.isFile()) yield { path, status };
    } catch (error) {
      onError(aboutInput(path, error));
    }
  }
}

async function filesOf(path: string): Promise<SourceFile[]> {
  const status: Stats | undefined = path === STANDARD_INPUT ? undefined : statSync(path);
  if (status?.isFile()) return [{ path, size: status.size }];
  if (!status?.isDirectory()) return readInput(path).then((bytes) => [{ path, size: bytes.length, bytes }]);
  const files = Array.from(
    filesIn(path, ({ message }) => reportBadData(message)),
    (file) => ({ path: file.path, size: file.status.size }),
  );
  if (files.length === 0) throw new BraggwindError("invalid-data", "the folder holds no files");
  return files;
}

async function bytesOf({ path, bytes }: SourceFile): Promise<Uint8Array> {
  return bytes ?? readInput(path).catch((error) => Promise.reject(aboutInput(path, error)));
}

function firstBytes({ path, bytes }: SourceFile, count: number): Uint8Array {
  if (bytes) return bytes.subarray(0, count);
  const start = new Uint8Array(count);
  const descriptor = openSync(path, "r");
  try {
    readSync(descriptor, start);
  } finally {
    closeSync(descriptor);
  }
  return start;
}

export function isArray(file: SourceFile): boolean {
  try {
    return /\.np[yz]\.gz$/i.test(file.path) || ARRAY_SIGNATURES.includes(String.fromCharCode(...firstBytes(file, 4)));
  } catch {
    // Reading the file will tell its fault.
    return false;
  }
}

export async function isDescription(file: SourceFile): Promise<boolean> {
  return file.size <= LARGEST_DESCRIPTION && (await bytesOf(file).then(roleOf, () => undefined)) === "description";
}

/** An array takes the description with its own name, even if that was not given, or else those of its folder, or all. */
export async function pairArrays(files: readonly SourceFile[]): Promise<Source[]> {
  const arrays = new Set(files.filter(isArray));
  const descriptions = new Set<SourceFile>();
  for (const file of arrays.size > 0 ? files : []) {
    if (!arrays.has(file) && (await isDescription(file))) descriptions.add(file);
  }
  const byStem = new Map([...descriptions].map((file) => [stemOf(resolve(file.path)), file]));
  const describe = async ({ path }: SourceFile): Promise<SourceFile[]> => {
    const beside = `${stemOf(path)}.json`;
    const namesake = byStem.get(stemOf(resolve(path)));
    if (namesake) return [namesake];
    const unnamed = existsSync(beside) && { path: beside, size: statSync(beside).size };
    if (unnamed && (await isDescription(unnamed))) return [unnamed];
    const near = [...descriptions].filter((file) => dirname(file.path) === dirname(path));
    // Two are enough for the reader to say that it cannot choose.
    return (near.length > 0 ? near : [...descriptions]).slice(0, 2);
  };
  const sources: Source[] = [];
  for (const file of files) {
    if (!descriptions.has(file)) sources.push(arrays.has(file) ? [file, ...(await describe(file))] : [file]);
  }
  return sources;
}

/**
 * The files that the operands name or hold, each once and in order of their paths, so that the order of the operands
 * changes nothing. An operand that cannot be opened is reported and left out.
 */
export async function findSources({ operands, output }: Pick<Call<object>, "operands" | "output">): Promise<Source[]> {
  if (operands.includes(STANDARD_INPUT) && operands.indexOf(STANDARD_INPUT) < operands.lastIndexOf(STANDARD_INPUT)) {
    throw wrongCall("Standard input (-) can be read only once.");
  }
  const files = new Map<string, SourceFile>();
  for (const operand of operands) {
    try {
      for (const file of await filesOf(operand)) files.set(resolve(file.path), file);
    } catch (error) {
      reportBadData(aboutInput(operand, error).message);
    }
  }
  const sources = await pairArrays([...files].sort(([a], [b]) => (a < b ? -1 : 1)).map(([, file]) => file));
  refuseToOverwrite(
    output,
    sources.flat().map(({ path }) => path),
  );
  return sources;
}

/** An archive may give the same warning for each of thousands of files. */
const MOST_ALIKE = 3;
const timesSaid = new Map<string, number>();

/** Prints a warning on reading, unless several like it have been printed. It does not change the exit status. */
export function reportWarning({ file, message }: ReadWarning): void {
  const kind = message.replace(/\d+/g, "");
  const count = (timesSaid.get(kind) ?? 0) + 1;
  timesSaid.set(kind, count);
  if (count <= MOST_ALIKE)
    warn(`${file}: ${message}${count === MOST_ALIKE ? " More warnings like this are not shown." : ""}`);
}

/**
 * Reads files as one observation, with those of `options` that are about reading. Errors name the file. Warnings go to
 * `report`, and are in the result too.
 */
export async function readSource(
  source: Source,
  options: object,
  report: (warning: ReadWarning) => void = reportWarning,
): Promise<Reading> {
  const files = [];
  for (const file of source) files.push({ name: nameOf(file.path), bytes: await bytesOf(file) });
  const reading = await readFiles(files, pickOptions(READ_OPTIONS, options));
  for (const warning of reading.warnings) report(warning);
  return reading;
}
