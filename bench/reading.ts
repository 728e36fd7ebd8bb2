// Reading files: a long CSV beside pandas, its memory, and a small netCDF-4 scan beside netCDF4-python.
import { appendFileSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Observation } from "../src/mod.ts";
import { loadLibrary } from "./built.ts";
import { outputOf, pathOf, pythonWith, RUNTIME, startPeer } from "./programs.ts";
import { figure, judged, type Row, skipped, speedUp } from "./report.ts";
import type { Setup } from "./setup.ts";
import { checkAgreement, inProcess, race } from "./timing.ts";

const HEADER = "time,azimuth,zenith,height,velocity,snr\n";
const BEAMS = ["270,15", "90,15", "0,15", "180,15", "0,0"];
const GATES = 160;
/** Of five beams: 260,000 rows, as a week of an MST radar's half-hourly profiles has. */
const CYCLES = 325;
const LARGE_BYTES = 156e6;
const MOST_MEMORY = 3;
const MOST_SCAN_TIME = 1.5;
/** The scan stands for one of thousands. The engine optimises the HDF5 library over the first few hundred. */
const SCANS_BEFORE = 500;

/** One cycle's rows, gate by gate with the beams in turn, so that no row continues the dwell of the row before. */
function cycleRows(cycle: number): string {
  const time = new Date(Date.UTC(2026, 2, 1) + cycle * 1_800_000).toISOString().replace(".000", "");
  const rows = Array.from({ length: GATES * BEAMS.length }, (_, i) => {
    const [velocity, snr] = [12 * Math.sin(cycle + i), 20 + 30 * Math.cos(cycle * i)];
    const height = 300 + 600 * Math.floor(i / BEAMS.length);
    return `${time},${BEAMS[i % BEAMS.length]},${height},${velocity.toFixed(2)},${snr.toFixed(1)}\n`;
  });
  return rows.join("");
}

/** The seconds since 1970 of each dwell, and then the velocities of each. */
function valuesOf({ dwells }: Observation): number[] {
  const velocities = dwells.flatMap((dwell) => ("velocities" in dwell ? [...dwell.velocities.data] : []));
  return [...dwells.map(({ time }) => Date.parse(time) / 1000), ...velocities];
}

/** Both sides read the same file from disk, and their values must agree. We read it `before` times first. */
async function raceOn(
  bytes: Uint8Array,
  command: readonly string[],
  { scratch, turns }: Setup,
  before = 0,
): Promise<number[]> {
  const { readObservation } = await loadLibrary();
  const peer = await startPeer(command, bytes, scratch);
  try {
    const read = (): Promise<Observation> => readObservation(readFileSync(join(scratch, "input")));
    checkAgreement(command[1], valuesOf(await read()), new Float64Array(peer.result), 1e-9);
    for (let file = 0; file < before; file++) await read();
    return await race([inProcess(read), peer.time], turns);
  } finally {
    await peer.stop();
  }
}

async function benchCsv(setup: Setup): Promise<Row> {
  const pandas = pythonWith("pandas");
  const row = {
    work: `reading a CSV of ${(CYCLES * GATES * BEAMS.length).toLocaleString("en")} rows`,
    against: `pandas${pandas ? ` ${pandas.version}` : ""}, with dates`,
    target: "as fast",
  };
  if (!pandas) return { ...row, result: skipped("pandas") };
  const text = HEADER + Array.from({ length: CYCLES }, (_, cycle) => cycleRows(cycle)).join("");
  const [ours, theirs] = await raceOn(
    new TextEncoder().encode(text),
    [pandas.python, pathOf("peers/pandas_csv.py")],
    setup,
  );
  return { ...row, result: speedUp(ours, theirs, 1) };
}

function benchMemory({ scratch }: Setup): Row {
  const path = join(scratch, "large.csv");
  writeFileSync(path, HEADER);
  for (let cycle = 0; statSync(path).size < LARGE_BYTES; cycle++) appendFileSync(path, cycleRows(cycle));
  const { size } = statSync(path);
  const peak = Number(outputOf([...RUNTIME, pathOf("read-once.mjs"), path]));
  rmSync(path);
  return {
    work: `peak memory of a process that reads a CSV of ${figure(size / 1e6)} MB`,
    against: "the file's size",
    target: `under ${MOST_MEMORY}×`,
    result: judged(`${(peak / size).toFixed(1)}× (${figure(peak / 1e6)} MB)`, peak < MOST_MEMORY * size),
  };
}

async function benchScan(setup: Setup): Promise<Row> {
  const library = pythonWith("netCDF4");
  const row = {
    work: "reading a small netCDF-4 lidar scan, one of thousands",
    against: `netCDF4-python${library ? ` ${library.version}` : ""}`,
    target: `at most ${MOST_SCAN_TIME}× its time`,
  };
  if (!library) return { ...row, result: skipped("netCDF4-python") };
  const path = join(setup.scratch, "scan.nc");
  outputOf([library.python, pathOf("peers/write_scan.py"), path]);
  const [ours, theirs] = await raceOn(
    readFileSync(path),
    [library.python, pathOf("peers/netcdf4_scan.py")],
    setup,
    SCANS_BEFORE,
  );
  const result = `${(ours / theirs).toFixed(1)}× (${figure(ours)} against ${figure(theirs)} ms)`;
  return { ...row, result: judged(result, ours <= MOST_SCAN_TIME * theirs) };
}

export async function benchReading(setup: Setup): Promise<Row[]> {
  return [await benchCsv(setup), benchMemory(setup), await benchScan(setup)];
}
