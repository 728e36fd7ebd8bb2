// What the page and its worker say to each other. A task's input is complete, so a new worker can take any task.
import type { ProfilesDocument, ReadOptions, WindOptions } from "../../../src/mod.ts";
import type { ExampleName } from "../winds/examples.ts";
import type { TASKS } from "./tasks.ts";

export type Data = { readonly files: readonly File[] } | { readonly example: ExampleName };

export interface Source {
  /** Differs for each choice that the user makes, so that the worker knows what it has read already. */
  readonly id: number;
  /** For the status line, and for the names of downloads. */
  readonly name: string;
  readonly data: Data;
}

/** The data, and all that decides their winds. */
export interface Job {
  readonly source: Source;
  readonly readOptions: ReadOptions;
  readonly windOptions: WindOptions;
  /** Only so many of the files, while the rest are still being read. An array and its description count as one. */
  readonly firstUnits?: number;
}

/** Winds, with the job that gave them. There is at least one profile. */
export interface Result {
  readonly job: Job;
  readonly document: ProfilesDocument;
  /** Undefined for profiles that were stored, and not retrieved here. */
  readonly dwells: number | undefined;
  /** Such as "the north beam is noisy". */
  readonly faults: readonly string[];
  /** The names of the files that hold other winds, such as a sonde's. */
  readonly references: readonly string[];
  /** For each bad file, its name and its fault. */
  readonly skipped: readonly string[];
  /** What the readers left out of the other files, or could not know. */
  readonly warnings: readonly string[];
}

/** Files while they are read, and then periods. */
export interface Progress {
  readonly done: number;
  readonly total: number;
  /** The winds of the files read so far. */
  readonly part?: Result;
}

/** Tells the page how far a task is. It throws if a newer task of the same kind has come. */
export type Report = (progress: Progress) => Promise<void>;

export type TaskName = keyof typeof TASKS;
export type TaskInput<Name extends TaskName> = Parameters<(typeof TASKS)[Name]>[0];
export type TaskOutput<Name extends TaskName> = Awaited<ReturnType<(typeof TASKS)[Name]>>;

interface Envelope {
  readonly id: number;
  readonly task: TaskName;
}

export type Call = Envelope & { readonly input: unknown };
export type Outcome =
  | { readonly progress: Progress }
  | { readonly output: unknown }
  | { readonly problem: string; readonly field?: string };
export type Reply = Envelope & Outcome;
