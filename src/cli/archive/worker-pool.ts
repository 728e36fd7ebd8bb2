// The threads that work on an archive. The main thread is one of them, so it is busy while the others start.
//
// A pool of independent tasks, such as tinypool, does not suit: a thread here keeps a period's dwells from one file to
// the next, so it must get neighbouring files, and the main thread must work too, or a day's files would wait for a start.
import { availableParallelism } from "node:os";
import { Worker } from "node:worker_threads";
import type { Job } from "../tasks.ts";
import { ArchiveReader } from "./archive-reader.ts";
import type { Pass, Report } from "./protocol.ts";
import { cancelQueue } from "./work-queue.ts";

/** Bytes of input that take about as long to process as a thread takes to start. */
const BYTES_PER_THREAD = 2_000_000;
/** The cost of opening and checking one more file, in the same measure. */
const BYTES_PER_FILE = 50_000;

function threadsFor({ sources }: Job, most: number): number {
  const work = sources.reduce((sum, [{ size }]) => sum + size + BYTES_PER_FILE, 0);
  return Math.min(most, sources.length, Math.ceil(work / BYTES_PER_THREAD));
}

export class WorkerPool {
  readonly #reader: ArchiveReader;
  readonly #workers: Worker[];
  readonly #report: (report: Report) => void;

  constructor(job: Job, report: (report: Report) => void, threads: number = availableParallelism()) {
    this.#reader = new ArchiveReader(job, report);
    this.#report = report;
    this.#workers = Array.from(
      { length: threadsFor(job, threads) - 1 },
      () => new Worker(new URL("./worker.js", import.meta.url), { workerData: job }),
    );
  }

  #send(worker: Worker, pass: Pass): Promise<void> {
    return new Promise((done, fail) => {
      const listen = (message: Report | { kind: "done" }): void => {
        if (message.kind === "done") {
          worker.off("message", listen).off("error", fail);
          done();
          return;
        }
        try {
          this.#report(message);
        } catch (error) {
          fail(error);
        }
      };
      worker.on("message", listen).on("error", fail).postMessage(pass);
    });
  }

  async run(pass: Pass): Promise<void> {
    const threads = [...this.#workers.map((worker) => this.#send(worker, pass)), this.#reader.run(pass)];
    // If one thread fails, the others find nothing more to do.
    await Promise.all(threads).finally(() => cancelQueue(pass.queue));
  }

  close(): void {
    for (const worker of this.#workers) void worker.terminate();
  }
}
