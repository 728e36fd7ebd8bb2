// Stored results as the input of a command.

import { setFlagsFromString } from "node:v8";
import type { NamedFile } from "../formats/read/input.ts";
import type { ProfilesDocument } from "../profile/model.ts";
import { aboutInput, nameOf, readInput } from "./input.ts";
import { reportBadData } from "./messages.ts";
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
  const faults: string[] = [];
  const sources = await findSources({ operands: paths, output, options: {} }, (fault) => faults.push(fault));
  for (const fault of faults) reportBadData(fault);
  return faults.length > 0 ? undefined : Promise.all(sources.flat().map(named));
}

/** For a command that only looks at the levels, of which there may be a million. */
export async function profilesToLookAt(files: readonly NamedFile[]): Promise<ProfilesDocument> {
  // V8 would otherwise let a hundred megabytes of garbage gather.
  setFlagsFromString("--optimize-for-size");
  return (await import("../formats/stored/read.ts")).readStoredProfiles(files, undefined, true);
}
