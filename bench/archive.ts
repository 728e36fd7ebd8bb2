// How `braggwind winds` scales on an archive: with ten times the files, and with a second core.
// Run it after a build: npx tsx bench/archive.ts
import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { writeObservation } from "../src/formats/write/mod.ts";
import { formatTime } from "../src/observation/time.ts";
import { simulate } from "../src/simulate/mod.ts";

export const CLI = fileURLToPath(new URL("../dist/cli.js", import.meta.url));
/** A file a half hour. */
export const FILES_A_DAY = 48;
export const FILE_MILLISECONDS = 86_400_000 / FILES_A_DAY;
/** The quickest run counts, since whatever else the machine does can only add time. */
const REPEATS = 3;
/** Loaded before the command, to print what the process used. On Linux, `maxRSS` starts from the parent's size. */
const PROBE = `data:text/javascript,
  import { isMainThread } from "node:worker_threads";
  import { readFileSync } from "node:fs";
  const own = () => ({ maxRSS: parseInt(readFileSync("/proc/self/status", "utf8").split("VmHWM:")[1]) });
  const usage = () => ({ ...process.resourceUsage(), ...(process.platform === "linux" && own()) });
  if (isMainThread) process.on("exit", () => console.log(JSON.stringify(usage())));`;

interface Run {
  readonly milliseconds: number;
  readonly cpuSeconds: number;
  readonly peakMegabytes: number;
  readonly result: string;
}

export async function writeArchive(folder: string, files: number): Promise<string> {
  mkdirSync(folder);
  const { observation } = simulate("profiler");
  for (let i = 0; i < files; i++) {
    const dwells = observation.dwells.map((dwell) => ({
      ...dwell,
      time: formatTime(Date.parse(dwell.time) + i * FILE_MILLISECONDS),
    }));
    writeFileSync(join(folder, `${10_000 + i}.json`), await writeObservation({ ...observation, dwells }));
  }
  return folder;
}

/** Words that confine a command to some cores, V8's own helper threads too; none where that cannot be done. */
function confinedTo(cores: number): string[] {
  const words = ["--cpu-list", `0-${cores - 1}`];
  return spawnSync("taskset", [...words, "true"]).status === 0 ? ["taskset", ...words] : [];
}

/** What the command used. `prefix` are words to run it under. */
export function runCommand(given: readonly string[], prefix: readonly string[] = []): Omit<Run, "result"> {
  const [program, ...words] = [...prefix, process.execPath, "--import", PROBE, CLI, ...given];
  const start = performance.now();
  const { status, stdout, stderr } = spawnSync(program, words, { encoding: "utf8" });
  const milliseconds = performance.now() - start;
  if (status !== 0) throw new Error(`The command failed: ${stderr}`);
  const { userCPUTime, systemCPUTime, maxRSS }: NodeJS.ResourceUsage = JSON.parse(stdout);
  return { milliseconds, cpuSeconds: (userCPUTime + systemCPUTime) / 1e6, peakMegabytes: maxRSS / 1000 };
}

function runOnce(folder: string, cores: number): Run {
  const output = `${folder}.csv`;
  const used = runCommand(["winds", folder, "--jobs", `${cores}`, "--output", output], confinedTo(cores));
  return { ...used, result: readFileSync(output, "utf8") };
}

function quickest(folder: string, cores: number): Run {
  return Array.from({ length: REPEATS }, () => runOnce(folder, cores)).sort(
    (a, b) => a.milliseconds - b.milliseconds,
  )[0];
}

function compareCores(folder: string): [one: Run, two: Run] {
  const [one, two] = [1, 2].map((cores) => quickest(folder, cores));
  if (one.result !== two.result) throw new Error("One core and two cores gave different winds.");
  return [one, two];
}

export async function inScratch<Result>(work: (folder: string) => Promise<Result>): Promise<Result> {
  const folder = mkdtempSync(join(tmpdir(), "braggwind-bench-"));
  try {
    return await work(folder);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** Milliseconds that the command takes over a day of half-hour files of spectra. */
export function measureArchive(): Promise<{ oneCore: number; twoCores: number; files: number }> {
  return inScratch(async (folder) => {
    const [one, two] = compareCores(await writeArchive(join(folder, "day"), FILES_A_DAY));
    return { oneCore: one.milliseconds, twoCores: two.milliseconds, files: FILES_A_DAY };
  });
}

async function report(folder: string): Promise<void> {
  console.log(
    "| files | one core, s | two cores, s | speed-up | CPU on one, s | CPU on two, s | peak on one, MB | peak on two, MB |",
  );
  console.log("| --- | --- | --- | --- | --- | --- | --- | --- |");
  for (const files of [FILES_A_DAY, 10 * FILES_A_DAY]) {
    const [one, two] = compareCores(await writeArchive(join(folder, `${files}`), files));
    const figures = [
      one.milliseconds / 1000,
      two.milliseconds / 1000,
      one.milliseconds / two.milliseconds,
      one.cpuSeconds,
      two.cpuSeconds,
    ];
    const cells = [
      files,
      ...figures.map((figure) => figure.toFixed(2)),
      ...[one, two].map((run) => run.peakMegabytes.toFixed(0)),
    ];
    console.log(`| ${cells.join(" | ")} |`);
  }
}

if (process.argv[1] === fileURLToPath(import.meta.url)) await inScratch(report);
