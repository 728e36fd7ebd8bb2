// What a user waits for: an upload, the first result after an import, and a day of files.
import { writeFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { measureArchive } from "./archive.ts";
import { loadEndpoint, loadLibrary, profilerData } from "./built.ts";
import { runFresh } from "./programs.ts";
import { figure, judged, type Row, skipped, speedUp } from "./report.ts";
import type { Setup } from "./setup.ts";
import { race } from "./timing.ts";

const UPLOAD_MILLISECONDS = 8;
const IMPORT_MILLISECONDS = 50;
const TWO_CORE_FACTOR = 1.7;
/** Enough that a turn pays its share of garbage collection. */
const UPLOADS_A_TURN = 10;

export async function benchUpload({ turns }: Setup): Promise<Row[]> {
  const { retrieveWinds, writeObservation } = await loadLibrary();
  const app = (await loadEndpoint()).createApp({ log: () => {} });
  const observation = profilerData(50);
  const body = await writeObservation(observation);
  const upload = async (): Promise<string> => (await app.request("/v1/winds", { method: "POST", body })).text();

  const reply = await upload();
  const [expected] = await retrieveWinds(observation);
  if (JSON.stringify(JSON.parse(reply).profiles?.[0].levels) !== JSON.stringify(expected.levels)) {
    throw new Error(`The endpoint and the library disagree: ${reply.slice(0, 300)}`);
  }
  const cpuTime = async (): Promise<number> => {
    const before = process.cpuUsage();
    for (let i = 0; i < UPLOADS_A_TURN; i++) await upload();
    const { user, system } = process.cpuUsage(before);
    return (user + system) / 1000 / UPLOADS_A_TURN;
  };
  const [milliseconds] = await race([cpuTime], turns);
  const work = `a ${(body.length / 1e6).toFixed(1)} MB upload to its JSON reply, warm`;
  const result = judged(`${figure(milliseconds)} ms`, milliseconds <= UPLOAD_MILLISECONDS);
  return [{ work, against: "", target: `${UPLOAD_MILLISECONDS} ms of CPU`, result }];
}

export async function benchImport({ scratch, turns }: Setup): Promise<Row[]> {
  const file = join(scratch, "one-cycle.json");
  writeFileSync(file, await (await loadLibrary()).writeObservation(profilerData(50, { cycles: 1 })));
  const [milliseconds] = await race([() => runFresh(file, 1).milliseconds], turns);
  const result = judged(`${figure(milliseconds)} ms`, milliseconds <= IMPORT_MILLISECONDS);
  return [
    { work: "import to the winds of one five-beam cycle", against: "", target: `${IMPORT_MILLISECONDS} ms`, result },
  ];
}

export async function benchCores(): Promise<Row[]> {
  const row = {
    work: "a day of files through the command, on two cores",
    against: "one core",
    target: `${TWO_CORE_FACTOR}× as fast`,
  };
  if (process.versions.deno) return [{ ...row, result: "the command runs on Node" }];
  if (availableParallelism() < 2) return [{ ...row, result: skipped("second core") }];
  const { oneCore, twoCores } = await measureArchive();
  return [{ ...row, result: speedUp(twoCores, oneCore, TWO_CORE_FACTOR) }];
}
