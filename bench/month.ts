// Feeds `braggwind watch` a month of a simulated radar, and shows its memory and its delay.
// Run it after a build: npx tsx bench/month.ts
import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { writeObservation } from "../src/formats/write/mod.ts";
import { formatTime } from "../src/observation/time.ts";
import { simulate } from "../src/simulate/mod.ts";
import { CLI, FILE_MILLISECONDS, FILES_A_DAY, inScratch } from "./archive.ts";
import { figure, judged, type Row } from "./report.ts";
import type { Setup } from "./setup.ts";

const DAYS = 30;
/** By this day the station holds as many periods as it ever will. */
const SETTLED_DAY = 5;
/** Memory counts as level if it grows by no more than this factor. */
const LEVEL = 1.1;
/** Milliseconds. */
const LONGEST_DELAY = 2000;
const POLL_MILLISECONDS = 10;
/** Loaded before the command, to tell its memory when asked. */
const PROBE = `data:text/javascript,
  process.on("message", () => { gc(); process.send(process.memoryUsage()); });`;

export interface StationDay {
  readonly day: number;
  readonly residentMegabytes: number;
  /** Of live objects and buffers, after a collection. */
  readonly liveMegabytes: number;
  /** From the writing of the day's last file to that of the output. */
  readonly delayMilliseconds: number;
}

async function until(station: ChildProcess, holds: () => boolean | Promise<boolean>): Promise<void> {
  while (!(await holds())) {
    if (station.exitCode !== null) throw new Error("The station has stopped.");
    await sleep(POLL_MILLISECONDS);
  }
}

/** Each day's half-hour files of spectra come at once, but for the last, which is timed. */
export async function feedMonth(scratch: string): Promise<StationDay[]> {
  const [folder, output] = ["radar", "winds"].map((name) => join(scratch, name));
  mkdirSync(folder);
  const words = [
    "--expose-gc",
    "--import",
    PROBE,
    CLI,
    "watch",
    folder,
    "-o",
    join(output, "{date}.nc"),
    "--port",
    "0",
  ];
  const station = spawn(process.execPath, words, { stdio: ["ignore", "ignore", "pipe", "ipc"] });
  let said = "";
  station.stderr?.on("data", (text) => {
    said += text;
  });
  const { observation } = simulate("profiler");
  const timeOf = (file: number, time = observation.dwells[0].time): string =>
    formatTime(Date.parse(time) + file * FILE_MILLISECONDS);
  const put = async (file: number): Promise<void> => {
    const dwells = observation.dwells.map((dwell) => ({ ...dwell, time: timeOf(file, dwell.time) }));
    writeFileSync(join(folder, `${10_000 + file}.json`), await writeObservation({ ...observation, dwells }));
  };
  const days: StationDay[] = [];
  try {
    await until(station, () => said.includes("watching"));
    const latest = `${/http:\S+/.exec(said)?.[0]}v1/latest`;
    for (let day = 1; day <= DAYS; day++) {
      const last = day * FILES_A_DAY - 1;
      for (let file = last + 1 - FILES_A_DAY; file < last; file++) await put(file);
      await until(station, async () => {
        await sleep(500);
        return (await (await fetch(latest)).text()).includes(`"start":"${timeOf(last - 1)}"`);
      });
      await sleep(500);
      const written = (): number => statSync(join(output, `${timeOf(last).slice(0, 10)}.nc`)).size;
      const before = written();
      await put(last);
      const start = performance.now();
      await until(station, () => written() > before);
      const delayMilliseconds = performance.now() - start;
      station.send("memory");
      const [{ rss, heapUsed, external }]: NodeJS.MemoryUsage[] = await once(station, "message");
      days.push({ day, residentMegabytes: rss / 1e6, liveMegabytes: (heapUsed + external) / 1e6, delayMilliseconds });
    }
  } finally {
    station.kill();
    if (station.exitCode === null) await once(station, "exit");
  }
  return days;
}

export async function benchMonth({ scratch }: Setup): Promise<Row[]> {
  // The probe speaks through Node's own channel between processes.
  if (process.versions.deno) return [];
  const days = await feedMonth(scratch);
  const [early, last] = [days[SETTLED_DAY - 1].liveMegabytes, days[DAYS - 1].liveMegabytes];
  const slowest = Math.max(...days.map(({ delayMilliseconds }) => delayMilliseconds));
  return [
    {
      work: `live memory of \`watch\` after ${DAYS} days`,
      against: `after ${SETTLED_DAY}`,
      target: `at most ${LEVEL}×`,
      result: judged(`${figure(last)} against ${figure(early)} MB`, last <= LEVEL * early),
    },
    {
      work: "from a period's last file to its output",
      against: `the slowest of ${DAYS}`,
      target: `under ${LONGEST_DELAY} ms`,
      result: judged(`${figure(slowest)} ms`, slowest < LONGEST_DELAY),
    },
  ];
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  console.log("| day | resident, MB | live, MB | delay, ms |\n| --- | --- | --- | --- |");
  for (const { day, residentMegabytes, liveMegabytes, delayMilliseconds } of await inScratch(feedMonth)) {
    console.log(
      `| ${day} | ${residentMegabytes.toFixed(0)} | ${liveMegabytes.toFixed(1)} | ${delayMilliseconds.toFixed(0)} |`,
    );
  }
}
