import { type Answer, type Job, runJob } from "./job.ts";
import { clientGone } from "./problem.ts";

/** Does the job of `request`, somewhere. */
export type Runner = (job: Job, request: Request) => Promise<Answer>;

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
  return (job, { signal }) => {
    // Workers can end a request in the middle of its turn, so the next does not wait for ever.
    const result = settledOrLate(last, job.limits.workSeconds).then(() =>
      signal.aborted ? Promise.reject(clientGone()) : runJob(job),
    );
    // Without the reply, which would otherwise be kept until the next request.
    last = result.then(
      () => undefined,
      () => undefined,
    );
    return result;
  };
}
