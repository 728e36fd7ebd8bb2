// A thread of `braggwind serve`: it does one job at a time.
import { parentPort } from "node:worker_threads";
import { type Job, runJob } from "../../edge/job.ts";
import { type Fault, faultOf } from "../../edge/problem.ts";

export type Outcome = { readonly result: Uint8Array<ArrayBuffer> } | { readonly fault: Fault };

parentPort?.on("message", async (job: Job) => {
  const outcome: Outcome = await runJob(job).then(
    (result) => ({ result }),
    (error) => ({ fault: faultOf(error) }),
  );
  parentPort?.postMessage(outcome);
});
