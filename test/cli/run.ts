// Runs the built command as a user would.

import { spawnSync } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { writeObservation } from "../../src/formats/write/mod.ts";
import { formatTime } from "../../src/observation/time.ts";
import { simulate } from "../../src/simulate/mod.ts";
import { scratch } from "../formats/write/fixtures.ts";

export const CLI = fileURLToPath(new URL("../../dist/cli.js", import.meta.url));

const OPTIONS = { encoding: "utf8", maxBuffer: 1e9 };

/** A scratch folder with these files, and ways to run the command in it. An observation is saved as JSON. */
export async function folderWith(files = {}) {
  const cwd = scratch();
  const path = (name) => join(cwd, name);
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(path(name)), { recursive: true });
    writeFileSync(path(name), content.format ? await writeObservation(content) : content);
  }
  const env = { ...process.env, NODE: process.execPath, CLI, TERM: "xterm" };
  return {
    path,
    run: (line, input) =>
      spawnSync(process.execPath, [CLI, ...line.split(" ").filter(Boolean)], { ...OPTIONS, cwd, input }),
    /** A line of bash, in which `braggwind` is the command. */
    shell: (line) =>
      spawnSync("bash", ["-c", `braggwind() { "$NODE" "$CLI" "$@"; }; ${line}`], { ...OPTIONS, cwd, env }),
    /** Standard output and error on one pseudo-terminal. */
    onTerminal: (line) =>
      spawnSync("script", ["-qec", `"$NODE" "$CLI" ${line}`, "/dev/null"], { ...OPTIONS, cwd, env }),
  };
}

const site = { name: "Test", latitude: 52.4, longitude: -4, altitude: 50 };

/** Radial velocities of a five-beam profiler, unless `options` ask for another level. */
export function observed(options = {}) {
  return { ...simulate("profiler", { level: "velocities", cycles: 4, snr: 10, ...options }).observation, site };
}

/** The same beams in a west wind of `speedOf(dwell's index)` at all heights, with velocities that fold at 5 m/s. */
export function westerly(observation, speedOf) {
  const radians = Math.PI / 180;
  const dwells = observation.dwells.map((dwell, i) => {
    const radial = speedOf(i) * Math.sin(dwell.azimuth * radians) * Math.cos(dwell.elevation * radians);
    const data = dwell.velocities.data.map((_, gate) => radial - 10 * Math.round(radial / 10) + 0.02 * Math.sin(gate));
    return { ...dwell, nyquistVelocity: 5, velocities: { ...dwell.velocities, data } };
  });
  return { ...observation, dwells };
}

/** The dwells from one index up to another. */
export const part = (observation, from, to) => ({ ...observation, dwells: observation.dwells.slice(from, to) });

export const shifted = (observation, hours) => ({
  ...observation,
  dwells: observation.dwells.map((dwell) => ({
    ...dwell,
    time: formatTime(Date.parse(dwell.time) + hours * 3_600_000),
  })),
});
