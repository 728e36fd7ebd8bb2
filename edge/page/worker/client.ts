// The page's end of a worker.
import { WorkerError } from "../problem.ts";
import type { Call, Progress, Reply, TaskInput, TaskName, TaskOutput } from "./protocol.ts";

/** Rejects a task that was stopped, or replaced by a newer one of its kind. It is not a fault. */
export class Abandoned extends Error {}

interface Pending {
  readonly id: number;
  readonly onProgress: ((progress: Progress) => void) | undefined;
  resolve(output: unknown): void;
  reject(error: Error): void;
}

const NO_WORKER = "The background worker failed. Reload the page, and use a recent Chrome, Firefox or Safari.";

/** Runs tasks off the page's thread, one of each kind at a time. */
export class WorkerClient {
  #worker: Worker | undefined;
  readonly #pending = new Map<TaskName, Pending>();
  #lastId = 0;

  run<Name extends TaskName>(
    task: Name,
    input: TaskInput<Name>,
    onProgress?: (progress: Progress) => void,
  ): Promise<TaskOutput<Name>> {
    this.#pending.get(task)?.reject(new Abandoned());
    this.#worker ??= this.#start();
    const call: Call = { id: ++this.#lastId, task, input };
    this.#worker.postMessage(call);
    return new Promise((resolve, reject) => this.#pending.set(task, { id: call.id, resolve, reject, onProgress }));
  }

  /** Ends every task at once, even in the middle of a file. The next task starts a new worker. */
  stop(reason: Error = new Abandoned()): void {
    this.#worker?.terminate();
    this.#worker = undefined;
    for (const pending of this.#pending.values()) pending.reject(reason);
    this.#pending.clear();
  }

  get isBusy(): boolean {
    return this.#pending.size > 0;
  }

  #start(): Worker {
    const worker = new Worker(new URL("./worker.js", import.meta.url), { type: "module" });
    worker.onmessage = ({ data }: MessageEvent<Reply>) => this.#receive(data);
    worker.onerror = () => this.stop(new WorkerError(NO_WORKER));
    return worker;
  }

  #receive(reply: Reply): void {
    const pending = this.#pending.get(reply.task);
    if (pending?.id !== reply.id) return;
    if ("progress" in reply) {
      pending.onProgress?.(reply.progress);
      return;
    }
    this.#pending.delete(reply.task);
    if ("problem" in reply) pending.reject(new WorkerError(reply.problem, reply.field));
    else pending.resolve(reply.output);
  }
}
