// Stored results as the input of a command.
import type { NamedFile } from "../formats/read/input.ts";
import { aboutInput, nameOf, readInput } from "./input.ts";
import { hasFailed } from "./messages.ts";
import { findSources, type SourceFile } from "./sources.ts";

export async function named({ path, bytes }: SourceFile): Promise<NamedFile> {
  return {
    name: nameOf(path),
    bytes: bytes ?? (await readInput(path).catch((error) => Promise.reject(aboutInput(path, error)))),
  };
}

/** The files that `paths` name or hold. Undefined if one cannot be opened, which has then been reported. */
export async function namedFiles(
  paths: readonly string[],
  output: string | undefined,
): Promise<NamedFile[] | undefined> {
  const sources = await findSources({ operands: paths, output, options: {} });
  return hasFailed() ? undefined : Promise.all(sources.flat().map(named));
}
