// Gives memory back once uploads have stopped. Left idle, the engine takes up to a minute to collect the buffers of a
// large upload, and never shrinks a thread's WebAssembly memory.
import type { IncomingMessage, Server, ServerResponse } from "node:http";
import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";

const IDLE_MILLISECONDS = 3000;
/** Growth of the process that is not worth the start of new threads to get back. */
const KEPT_BYTES = 100_000_000;
/** An upload of this size leaves several times as much behind, of which a chance collection may take only a part. */
const LARGE_UPLOAD_BYTES = 10_000_000;

function collectGarbage(): void {
  setFlagsFromString("--expose-gc");
  runInNewContext("globalThis.gc?.()");
}

/** `retireThreads` ends the threads that have no job, and all their memory with them. */
export function tidyWhenIdle(server: Server, retireThreads: () => Promise<void>): void {
  let settled = process.memoryUsage.rss();
  let hadLargeUpload = false;
  let timer: NodeJS.Timeout | undefined;
  const tidy = async (): Promise<void> => {
    if (!hadLargeUpload && process.memoryUsage.rss() - settled < KEPT_BYTES) return;
    hadLargeUpload = false;
    await retireThreads();
    collectGarbage();
    // The engine frees buffers in the background. What the allocator keeps after that is no reason to try again.
    timer = setTimeout(() => {
      settled = process.memoryUsage.rss();
    }, IDLE_MILLISECONDS).unref();
  };
  server.on("request", ({ method, socket }: IncomingMessage, response: ServerResponse) => {
    if (method !== "POST") return;
    clearTimeout(timer);
    const readBefore = socket.bytesRead;
    response.once("close", () => {
      hadLargeUpload ||= socket.bytesRead - readBefore >= LARGE_UPLOAD_BYTES;
      clearTimeout(timer);
      timer = setTimeout(tidy, IDLE_MILLISECONDS).unref();
    });
  });
}
