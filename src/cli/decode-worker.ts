// The entry of a thread that decodes some receivers. It runs a few dwells ahead of the main thread.
import { parentPort, workerData } from "node:worker_threads";
import { inTimeOrder } from "../receiver/in-time-order.ts";
import { decodeFeed } from "./raw/feed-reader.ts";
import type { Feed } from "./raw/feeds.ts";

/** Bytes of dwells that may wait for the main thread, which sends back the size of each that it takes. */
let room = 8_000_000;
let wake = (): void => {};
parentPort?.on("message", (bytes: number) => {
  room += bytes;
  wake();
});

const report = (fault: string): void => parentPort?.postMessage(fault);
for await (const decoded of inTimeOrder(...(workerData as Feed[]).map((feed) => decodeFeed(feed, report)))) {
  const { buffer } = decoded.dwell.iq.data;
  room -= buffer.byteLength;
  parentPort?.postMessage(decoded, [buffer as ArrayBuffer]);
  while (room < 0) {
    await new Promise<void>((resolve) => {
      wake = resolve;
    });
  }
}
parentPort?.postMessage(null);
