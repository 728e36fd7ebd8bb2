// The entry of a thread that works on an archive.
import { parentPort, workerData } from "node:worker_threads";
import { Lane, type Order } from "./archive/lane.ts";

const lane = new Lane(workerData, (report) => parentPort?.postMessage(report));

parentPort?.on("message", async (order: Order) => {
  await lane.follow(order);
  parentPort?.postMessage({ kind: "done" });
});
