// Reads one file in a new process, and prints the bytes of memory that the process held at its peak.
import { readFileSync } from "node:fs";
import process from "node:process";
import { readObservation } from "../dist/mod.js";

await readObservation(readFileSync(process.argv[2]));
// On Linux, maxRSS starts at the size of the parent process.
const kibibytes =
  process.platform === "linux"
    ? Number(/VmHWM:\s*(\d+)/.exec(readFileSync("/proc/self/status", "utf8"))[1])
    : process.resourceUsage().maxRSS;
console.log(String(1024 * kibibytes));
