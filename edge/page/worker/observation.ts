// Gets a job's data, and keeps the last so that a change of options does not read the files again.

import { FileSet } from "../../../src/internal.ts";
import { type Observation, type ReadOptions, readObservation, writeObservation } from "../../../src/mod.ts";
import { describeError } from "../problem.ts";
import { EXAMPLES, type ExampleName } from "../winds/examples.ts";
import type { Data, Job } from "./protocol.ts";

/** Data that come in units, such as files. */
export type Reader = Pick<FileSet, "length" | "gather"> & { read(index: number): Promise<unknown> };

let kept: { key: string; reader: Promise<Reader> } | undefined;

async function simulated(example: ExampleName, options: ReadOptions): Promise<Observation> {
  const { simulate } = await import("../../../src/simulate/mod.ts");
  const recipe = EXAMPLES[example];
  const { observation } = simulate(recipe.layout, recipe.options);
  // Corrections belong to reading, so a simulation that is to have them takes the way of a file.
  return Object.keys(options).length === 0
    ? observation
    : readObservation(await writeObservation(observation), options);
}

async function open(data: Data, options: ReadOptions): Promise<Reader> {
  if ("files" in data)
    return FileSet.open(
      data.files.map((file) => ({ name: file.name, bytes: file })),
      options,
      describeError,
    );
  const observation = await simulated(data.example, options);
  return { length: 1, read: async () => observation, gather: async () => ({ observation, skipped: [], warnings: [] }) };
}

export function readerOf({ source, readOptions }: Job): Promise<Reader> {
  const key = JSON.stringify([source.id, readOptions]);
  if (kept?.key !== key) kept = { key, reader: open(source.data, readOptions) };
  return kept.reader;
}

/** All the good files of a job, joined. If none is good, it throws the first one's fault. */
export async function observationOf(job: Job): Promise<Observation> {
  const reader = await readerOf(job);
  const { observation, skipped } = await reader.gather(job.firstUnits ?? reader.length);
  if (!observation) throw skipped[0].error;
  return observation;
}
