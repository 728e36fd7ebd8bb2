// A thread of `braggwind serve`: it does one job at a time.

import { parentPort } from "node:worker_threads";
import { type Answer, type Job, runJob } from "../../edge/job.ts";
import { type Fault, faultOf } from "../../edge/problem.ts";
import { sizeInWords } from "../errors.ts";
import { memoryFor, watchMemory } from "./serve/memory.ts";

/** `isSpent` asks for a new thread: this one holds much memory, or a library in it may be left half way through a call. */
export type Outcome = { readonly isSpent: boolean } & ({ readonly result: Answer } | { readonly fault: Fault });

/** Bytes of WebAssembly memory that are not worth the start of a thread to get back. */
const KEPT_BYTES = 128_000_000;

const memory = watchMemory();

/** A reader reports a trap, or a stack that overflowed, as a damaged file with that cause. */
function hasTrapped(error: unknown): boolean {
  if (error instanceof WebAssembly.RuntimeError || error instanceof RangeError) return true;
  return error instanceof Error && hasTrapped(error.cause);
}

async function outcomeOf(job: Job): Promise<Outcome> {
  memory.most = memoryFor(job.limits);
  try {
    const result = await runJob(job);
    return { result, isSpent: memory.wasRefused || memory.largest > KEPT_BYTES };
  } catch (error) {
    if (memory.wasRefused) {
      const detail = `file: takes more than the limit of ${sizeInWords(memory.most)} of working memory.`;
      return { fault: { code: "limit-exceeded", detail, field: "file" }, isSpent: true };
    }
    const fault = faultOf(error);
    return { fault, isSpent: fault.code === "internal" || hasTrapped(error) || memory.largest > KEPT_BYTES };
  }
}

parentPort?.on("message", async (job: Job) => parentPort?.postMessage(await outcomeOf(job)));
