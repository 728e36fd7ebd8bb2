// The worker's entry: runs the page's calls, and gives up any that a newer one has replaced.
import { BraggwindError } from "../../../src/mod.ts";
import { describeError } from "../problem.ts";
import type { Call, Outcome, Reply, Report, TaskName } from "./protocol.ts";
import { TASKS } from "./tasks.ts";

/** Milliseconds of work between looks at the page's messages. */
const SLICE = 50;

const newest = new Map<TaskName, number>();

/** Lets waiting messages in. A timer would be slowed to once a second in a hidden tab. */
function pause(): Promise<unknown> {
  const { port1, port2 } = new MessageChannel();
  port2.postMessage(null);
  return new Promise((resolve) => {
    port1.onmessage = resolve;
  }).finally(() => port1.close());
}

async function answer({ id, task, input }: Call): Promise<void> {
  const send = (outcome: Outcome): void => postMessage({ id, task, ...outcome } satisfies Reply);
  let lastPause = Number.NEGATIVE_INFINITY;
  const report: Report = async (progress) => {
    if (!progress.part && performance.now() - lastPause < SLICE && progress.done < progress.total) return;
    send({ progress });
    await pause();
    lastPause = performance.now();
    if (newest.get(task) !== id) throw new Error("A newer call has replaced this one.");
  };
  newest.set(task, id);
  await pause();
  if (newest.get(task) !== id) return;
  try {
    const run = TASKS[task] as (input: unknown, report: Report) => Promise<unknown>;
    send({ output: await run(input, report) });
  } catch (error) {
    send({ problem: describeError(error), field: error instanceof BraggwindError ? error.field : undefined });
  }
}

addEventListener("message", ({ data }: MessageEvent<Call>) => answer(data));
