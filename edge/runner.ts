import { type Job, runJob } from "./job.ts";
import { refuse } from "./problem.ts";

/** Does a job somewhere, unless `signal` says by its turn that nobody waits for it. */
export type Runner = (job: Job, signal: AbortSignal) => Promise<Uint8Array<ArrayBuffer>>;

export function abandoned(): Error {
  return refuse("invalid-request", "The client went away before its turn.");
}

function settledOrLate(promise: Promise<unknown>, seconds: number): Promise<void> {
  return new Promise((resolve) => {
    const timer = setTimeout(resolve, 1000 * seconds);
    const proceed = (): void => {
      clearTimeout(timer);
      resolve();
    };
    promise.then(proceed, proceed);
  });
}

/** Runs jobs on this thread one after another, so that only one upload is ever decompressed and decoded. */
export function runInTurn(): Runner {
  let last: Promise<unknown> = Promise.resolve();
  return (job, signal) => {
    // Workers can end a request in the middle of its turn, so the next does not wait for ever.
    const result = settledOrLate(last, job.limits.workSeconds).then(() => {
      if (signal.aborted) throw abandoned();
      return runJob(job);
    });
    // Without the reply, which would otherwise be kept until the next request.
    last = result.then(
      () => undefined,
      () => undefined,
    );
    return result;
  };
}
