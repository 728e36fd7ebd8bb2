// Gets a job's observation, and keeps the last one so that a change of options does not read the files again.
import { type Observation, type ReadOptions, readObservation, writeObservation } from "../../../src/mod.ts";
import { EXAMPLES } from "../winds/examples.ts";
import type { Data, Job } from "./protocol.ts";

let kept: { key: string; observation: Promise<Observation> } | undefined;

async function load(data: Data, options: ReadOptions): Promise<Observation> {
  if ("files" in data) return readObservation(data.files, options);
  const { simulate } = await import("../../../src/simulate/mod.ts");
  const recipe = EXAMPLES[data.example];
  const { observation } = simulate(recipe.layout, recipe.options);
  // Corrections belong to reading, so a simulation that is to have them takes the way of a file.
  return Object.keys(options).length === 0
    ? observation
    : readObservation(await writeObservation(observation), options);
}

export function observationOf({ source, readOptions }: Job): Promise<Observation> {
  const key = JSON.stringify([source.id, readOptions]);
  if (kept?.key !== key) kept = { key, observation: load(source.data, readOptions) };
  return kept.observation;
}
