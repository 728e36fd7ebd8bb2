// A station's long series: a backlog of many small files through `watch`, and a month of profiles through `compare` and `plot`.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { writeObservation, writeProfiles } from "../src/formats/write/mod.ts";
import { profilesDocument, retrieveWinds } from "../src/mod.ts";
import { formatTime } from "../src/observation/time.ts";
import { simulate } from "../src/simulate/mod.ts";
import { CLI, runCommand } from "./archive.ts";
import { profilerData } from "./built.ts";
import { figure, judged, type Row } from "./report.ts";
import type { Setup } from "./setup.ts";

/** Milliseconds from one file or profile to the next. */
const STEP = 300_000;
const BACKLOG = { files: 50_000, mostRatio: 2 };
const MONTH = { profiles: 30 * 288, gates: 80, mostMegabytes: 400 };
const NODE_ONLY = "the command runs on Node";

const later = (time: string, steps: number): string => formatTime(Date.parse(time) + steps * STEP);

/** Gives the name of the last day's output. */
async function writeBacklog(folder: string): Promise<string> {
  mkdirSync(folder);
  const { observation } = simulate("profiler", { level: "velocities", cycles: 1, minutes: 5 });
  for (let i = 0; i < BACKLOG.files; i++) {
    const dwells = observation.dwells.map((dwell) => ({ ...dwell, time: later(dwell.time, i) }));
    writeFileSync(join(folder, `${100_000 + i}.json`), await writeObservation({ ...observation, dwells }));
  }
  return `${later(observation.dwells[0].time, BACKLOG.files - 1).slice(0, 10)}.nc`;
}

export async function benchBacklog({ scratch }: Setup): Promise<Row[]> {
  const row = {
    work: `a backlog of ${BACKLOG.files.toLocaleString("en")} files through \`watch\``,
    against: "`winds`",
    target: `at most ${BACKLOG.mostRatio}× its time`,
  };
  if (process.versions.deno) return [{ ...row, result: NODE_ONLY }];
  const [folder, batch, live] = ["backlog", "batch", "live"].map((name) => join(scratch, name));
  const last = await writeBacklog(folder);
  const batchSeconds = runCommand(["winds", folder, "-o", join(batch, "{date}.nc")]).milliseconds / 1000;
  const start = performance.now();
  const station = spawn(process.execPath, [CLI, "watch", folder, "-o", join(live, "{date}.nc")], { stdio: "ignore" });
  while (!existsSync(join(live, last)) && station.exitCode === null) await sleep(50);
  const seconds = (performance.now() - start) / 1000;
  station.kill();
  await once(station, "exit");
  rmSync(folder, { recursive: true });
  const eve = `${later(last.slice(0, 10), -1).slice(0, 10)}.nc`;
  if (!readFileSync(join(live, eve)).equals(readFileSync(join(batch, eve)))) throw new Error("Their winds differ.");
  const result = `${(seconds / batchSeconds).toFixed(1)}× (${figure(seconds)} against ${figure(batchSeconds)} s)`;
  return [{ ...row, result: judged(result, seconds <= BACKLOG.mostRatio * batchSeconds) }];
}

/** With an echo in every gate, which costs the most. Gives the paths of the month and of two profiles a day. */
async function writeMonth(scratch: string): Promise<string[]> {
  const observation = profilerData(MONTH.gates, { snr: 5 });
  const [profile] = await retrieveWinds(observation);
  const profiles = Array.from({ length: MONTH.profiles }, (_, i) => ({
    ...profile,
    start: later(profile.start, i),
    end: later(profile.end, i),
  }));
  const paths = ["month.nc", "reference.nc"].map((name) => join(scratch, name));
  for (const [i, part] of [profiles, profiles.filter((_, k) => k % 144 === 0)].entries()) {
    writeFileSync(paths[i], await writeProfiles(profilesDocument(part, observation.site), { format: "netcdf" }));
  }
  return paths;
}

export async function benchStoredMonth({ scratch }: Setup): Promise<Row[]> {
  const rowOf = (command: string, result: string): Row => ({
    work: `peak memory of \`${command}\` on a month at \`--step 5\``,
    against: "",
    target: `under ${MONTH.mostMegabytes} MB`,
    result,
  });
  if (process.versions.deno) return ["compare", "plot"].map((command) => rowOf(command, NODE_ONLY));
  const [month, reference] = await writeMonth(scratch);
  const lines = [
    ["compare", month, "--reference", reference, "-o", join(scratch, "comparison.json")],
    ["plot", month, "--plot", "time-height", "-o", join(scratch, "month.svg")],
  ];
  return lines.map((words) => {
    const { peakMegabytes, milliseconds } = runCommand(words);
    const result = `${figure(peakMegabytes)} MB and ${figure(milliseconds / 1000)} s for ${figure(statSync(month).size / 1e6)} MB`;
    return rowOf(words[0], judged(result, peakMegabytes < MONTH.mostMegabytes));
  });
}
