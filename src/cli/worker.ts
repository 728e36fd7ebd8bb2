// The entry of a thread that works on an archive.
import { parentPort, workerData } from "node:worker_threads";
import { ArchiveReader } from "./archive/archive-reader.ts";
import type { Pass } from "./archive/protocol.ts";

const reader = new ArchiveReader(workerData, (report) => parentPort?.postMessage(report));

parentPort?.on("message", async (pass: Pass) => {
  await reader.run(pass);
  parentPort?.postMessage({ kind: "done" });
});
