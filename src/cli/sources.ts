// From the operands of a command to the files that it reads.
import { closeSync, existsSync, openSync, readdirSync, readSync, realpathSync, type Stats, statSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { BraggwindError } from "../errors.ts";
import { stemOf } from "../formats/read/description.ts";
import { type Reading, type ReadWarning, readFiles } from "../formats/read/read.ts";
import { type FileAccess, pairArrays } from "../pipeline/pairing.ts";
import { WarningTally } from "../pipeline/warnings.ts";
import { type Call, wrongCall } from "./command.ts";
import { aboutInput, nameOf, readInput, STANDARD_INPUT } from "./input.ts";
import { reportBadData, warn } from "./messages.ts";
import { refuseToOverwrite } from "./output.ts";
import { readOptionsOf } from "./readers.ts";

export interface SourceFile {
  readonly path: string;
  readonly size: number;
  /** Of a pipe, which can be read only once. */
  readonly bytes?: Uint8Array;
}

/** What gives one observation: a file, or a NumPy array and then its description. */
export type Source = readonly SourceFile[];

/** As results record them. A pipe has no name. */
export function namesOf(source: Source): string[] {
  return source.flatMap(({ path, bytes }) => (bytes ? [] : basename(path)));
}

/** The operands of every command that reads observations. */
export const FILES = { name: "FILE", least: 1, most: Number.POSITIVE_INFINITY };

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

async function filesOf(path: string, report: (fault: string) => void): Promise<SourceFile[]> {
  const status: Stats | undefined = path === STANDARD_INPUT ? undefined : statSync(path);
  if (status?.isFile()) return [{ path, size: status.size }];
  if (!status?.isDirectory()) return readInput(path).then((bytes) => [{ path, size: bytes.length, bytes }]);
  const files = Array.from(
    filesIn(path, ({ message }) => report(message)),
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

/** An array takes the description with its own name, even if that was not given. */
export const DISK: FileAccess<SourceFile> = {
  nameOf: ({ path }) => resolve(path),
  sizeOf: ({ size }) => size,
  startOf: firstBytes,
  contentOf: bytesOf,
  beside(array) {
    const path = `${stemOf(array.path)}.json`;
    return existsSync(path) ? { path, size: statSync(path).size } : undefined;
  },
};

/**
 * The files that the operands name or hold, each once and in order of their paths, so that the order of the operands
 * changes nothing. An operand that cannot be opened is reported and left out.
 */
export async function findSources(
  { operands, output, options }: Pick<Call<object>, "operands" | "output" | "options">,
  report: (fault: string) => void = reportBadData,
): Promise<Source[]> {
  // A reader that cannot be loaded is told before any file is read.
  await readOptionsOf(options);
  if (operands.includes(STANDARD_INPUT) && operands.indexOf(STANDARD_INPUT) < operands.lastIndexOf(STANDARD_INPUT)) {
    throw wrongCall("Standard input (-) can be read only once.");
  }
  const files = new Map<string, SourceFile>();
  for (const operand of operands) {
    try {
      for (const file of await filesOf(operand, report)) files.set(resolve(file.path), file);
    } catch (error) {
      report(aboutInput(operand, error).message);
    }
  }
  const sources = await pairArrays(
    [...files].sort(([a], [b]) => (a < b ? -1 : 1)).map(([, file]) => file),
    DISK,
  );
  refuseToOverwrite(
    output,
    sources.flat().map(({ path }) => path),
  );
  return sources;
}

const tally = new WarningTally();

/** Prints a warning on reading, unless several like it have been printed. It does not change the exit status. */
export function reportWarning(warning: ReadWarning): void {
  const words = tally.wordsFor(warning);
  if (words) warn(words);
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
  const reading = await readFiles(files, await readOptionsOf(options));
  for (const warning of reading.warnings) report(warning);
  return reading;
}
