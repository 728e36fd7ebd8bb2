// How time and memory grow.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { loadKernels } from "../src/kernel/load.ts";
import { retrieveWinds } from "../src/mod.ts";
import { loadLibrary, profilerData } from "./built.ts";
import { runFresh } from "./programs.ts";
import { figure, judged, type Row } from "./report.ts";
import type { Setup } from "./setup.ts";
import { inProcess, race } from "./timing.ts";

/** Ten times the data no longer fit the same cache, so linear time is allowed this many times as long. */
const LINEAR = 12;
const MEMORY_FACTOR = 3;
/** Half hours of data. The difference between the two runs leaves out the runtime's own memory. */
const COPIES = [10, 100];
const CALLS = [100, 10_000];

async function timeGrowth({ turns }: Setup): Promise<Row[]> {
  const library = await loadLibrary();
  const data = [profilerData(50), profilerData(500), profilerData(50, { cycles: 100, minutes: 300 })];
  const contenders = data.map((observation) => inProcess(() => library.retrieveWinds(observation, { average: 1440 })));
  const [base, ...larger] = await race(contenders, turns);
  return ["gates", "dwells in one period"].map((what, i) => ({
    work: `ten times the ${what}`,
    against: "50 gates, 50 dwells",
    target: `at most ${LINEAR}× the time`,
    result: judged(`${(larger[i] / base).toFixed(1)}×`, larger[i] / base <= LINEAR),
  }));
}

async function memoryGrowth({ scratch }: Setup): Promise<Row> {
  const file = join(scratch, "half-hour.json");
  writeFileSync(file, await (await loadLibrary()).writeObservation(profilerData(50)));
  const [small, large] = COPIES.map((copies) => runFresh(file, copies));
  const factor = (large.peakBytes - small.peakBytes) / (large.inputBytes - small.inputBytes);
  const constant = (large.peakBytes - factor * large.inputBytes) / 1e6;
  return {
    work: "peak memory of the process",
    against: "the decoded input",
    target: `under ${MEMORY_FACTOR}× plus a constant`,
    result: judged(`${factor.toFixed(1)}× plus ${constant.toFixed(0)} MB`, factor < MEMORY_FACTOR),
  };
}

/** This runs the source, since the package does not expose its kernels. */
async function heldMemory(): Promise<Row> {
  const kernels = await loadKernels();
  const observation = profilerData(8, { level: "iq", cycles: 1, bins: 32, averages: 8 });
  const held: number[] = [];
  for (let call = 1; call <= CALLS[1]; call++) {
    await retrieveWinds(observation);
    if (CALLS.includes(call)) held.push(kernels.heldBytes / 1e6);
  }
  return {
    work: `WebAssembly memory after ${CALLS[1].toLocaleString("en")} calls`,
    against: `after ${CALLS[0]}`,
    target: "no larger",
    result: judged(`${figure(held[1])} against ${figure(held[0])} MB`, held[1] <= held[0]),
  };
}

export async function benchScaling(setup: Setup): Promise<Row[]> {
  return [...(await timeGrowth(setup)), await memoryGrowth(setup), await heldMemory()];
}
