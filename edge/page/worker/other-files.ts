// Finds what the files are that held no observation: stored profiles, reference winds, or neither.
import type { Gathered } from "../../../src/internal.ts";
import {
  BraggwindError,
  type ProfilesDocument,
  readObservation,
  readProfiles,
  readReference,
} from "../../../src/mod.ts";
import type { Job } from "./protocol.ts";

/** Of the skipped files beside a radar's own, so many are tried as references. */
const MOST_TRIED = 100;
const MOST_NAMED = 5;

export interface OtherFiles {
  /** Only where no file held an observation. */
  readonly stored: ProfilesDocument | undefined;
  readonly references: readonly string[];
  readonly skipped: readonly string[];
}

async function opens(reading: Promise<unknown>): Promise<boolean> {
  return reading.then(
    () => true,
    () => false,
  );
}

export async function otherFilesOf({ source: { data }, readOptions }: Job, gathered: Gathered): Promise<OtherFiles> {
  const files = "files" in data ? data.files : [];
  const [stored, rest]: [File[], { message: string; file?: File }[]] = [[], []];
  for (const { name, error } of gathered.skipped) {
    const file = files.find((one) => one.name === name);
    if (file && !gathered.observation && (await opens(readProfiles(file)))) stored.push(file);
    else rest.push({ message: error.message, file });
  }
  const [references, skipped]: string[][] = [[], []];
  for (const [i, { message, file }] of rest.entries()) {
    // A profiler's file that was skipped for its site may hold its vendor's winds too.
    const isTried = file && i < MOST_TRIED && (gathered.observation || stored.length > 0);
    if (isTried && (await opens(readReference(file))) && !(await opens(readObservation(file, readOptions))))
      references.push(file.name);
    else skipped.push(message);
  }
  return { stored: stored.length > 0 ? await readProfiles(stored) : undefined, references, skipped };
}

/** For a set in which every file is bad. */
export function refusalOf({ skipped }: Gathered): BraggwindError {
  if (skipped.length === 1) return skipped[0].error;
  const named = skipped.slice(0, MOST_NAMED).map(({ error }) => error.message);
  const more = skipped.length > MOST_NAMED ? [`and ${skipped.length - MOST_NAMED} more`] : [];
  return new BraggwindError(
    skipped[0].error.code,
    [`None of the ${skipped.length} files could be read.`, ...named, ...more].join("\n"),
  );
}
