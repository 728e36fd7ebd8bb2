// What only a fresh process can measure: FILE COPIES. It is JavaScript so that no loader's time or memory counts.
// It retrieves COPIES half hours of the observation, and prints the time since the import and its memory as JSON.
import { readFileSync } from "node:fs";
import process from "node:process";

const HALF_HOUR = 1_800_000;

/** On Linux, `maxRSS` starts from the parent's size, so the process's own record is read. */
function peakKilobytes() {
  if (process.platform !== "linux") return process.resourceUsage().maxRSS;
  return Number(/VmHWM:\s*(\d+)/.exec(readFileSync("/proc/self/status", "utf8"))[1]);
}

const bytes = readFileSync(process.argv[2]);
const start = performance.now();
const { readObservation, retrieveWinds } = await import("../dist/mod.js");
const observation = await readObservation(bytes);
const dwells = [...observation.dwells];
for (let copy = 1; copy < Number(process.argv[3]); copy++) {
  for (const { time, spectra, ...header } of observation.dwells) {
    const later = new Date(Date.parse(time) + copy * HALF_HOUR).toISOString();
    dwells.push({ ...header, time: later, spectra: { shape: spectra.shape, data: spectra.data.slice() } });
  }
}
const profiles = await retrieveWinds({ ...observation, dwells });
const milliseconds = performance.now() - start;

if (!profiles.at(-1).levels.some(({ quality }) => quality === "good")) throw new Error("No wind was found.");
const inputBytes = dwells.reduce((sum, { spectra }) => sum + spectra.data.byteLength, 0);
console.log(JSON.stringify({ milliseconds, inputBytes, peakBytes: 1024 * peakKilobytes() }));
