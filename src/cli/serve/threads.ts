// Runs the endpoint's jobs on worker threads, so that the main thread is always free to answer.
import { once } from "node:events";
import { Worker } from "node:worker_threads";
import type { Answer, Job } from "../../../edge/job.ts";
import { clientGone, Refusal, refuse } from "../../../edge/problem.ts";
import type { Outcome } from "../serve-worker.ts";

/** A place to run a job. Its thread is started when needed, and again after a job that may have spoilt it. */
class Seat {
  #thread: Worker | undefined;

  start(): Worker {
    this.#thread ??= new Worker(new URL("./serve-worker.js", import.meta.url)).on("error", () => this.stop());
    return this.#thread;
  }

  async stop(): Promise<void> {
    const thread = this.#thread;
    this.#thread = undefined;
    await thread?.terminate();
  }

  /** The thread is ended if the client goes away, since nothing else can interrupt its work. */
  async run(job: Job, abandoned: AbortSignal): Promise<Answer> {
    const { workSeconds } = job.limits;
    const thread = this.start();
    const halt = new AbortController();
    const timer = setTimeout(
      () =>
        halt.abort(refuse("limit-exceeded", `file: takes more than the limit of ${workSeconds} s of work.`, "file")),
      1000 * workSeconds,
    );
    abandoned.addEventListener("abort", () => halt.abort(clientGone()), { once: true });
    thread.postMessage(job, [job.body.buffer]);
    const [outcome]: Outcome[] = await once(thread, "message", { signal: halt.signal })
      .catch((error) => {
        this.stop();
        throw halt.signal.reason ?? error;
      })
      .finally(() => clearTimeout(timer));
    if (outcome.isSpent) this.stop();
    if ("result" in outcome) return outcome.result;
    throw new Refusal(outcome.fault);
  }
}

export class Threads {
  readonly #seats: readonly Seat[];
  /** A stack, so that a lightly used server keeps one thread warm and starts no other. */
  readonly #free: Seat[];
  readonly #waiting: ((seat: Seat) => void)[] = [];

  constructor(count: number) {
    this.#seats = Array.from({ length: count }, () => new Seat());
    this.#free = [...this.#seats];
  }

  /** Starts the thread that will take the first job. */
  warm(): void {
    this.#free.at(-1)?.start();
  }

  /** Replaces the threads that have no job by one fresh one. */
  async retireIdle(): Promise<void> {
    await Promise.all(this.#free.map((seat) => seat.stop()));
    this.warm();
  }

  async run(job: Job, signal: AbortSignal): Promise<Answer> {
    const seat = this.#free.pop() ?? (await new Promise<Seat>((resolve) => this.#waiting.push(resolve)));
    try {
      if (signal.aborted) throw clientGone();
      return await seat.run(job, signal);
    } finally {
      const next = this.#waiting.shift();
      if (next) next(seat);
      else this.#free.push(seat);
    }
  }

  stop(): void {
    this.#waiting.length = 0;
    this.#free.length = 0;
    for (const seat of this.#seats) seat.stop();
  }
}
