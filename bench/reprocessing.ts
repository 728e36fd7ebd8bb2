// What a user feels: a month of files to netCDF through the command, beside a NumPy script that reads the same files.
import { existsSync, rmSync } from "node:fs";
import { join } from "node:path";
import { CLI, FILES_A_DAY, writeArchive } from "./archive.ts";
import { outputOf, pathOf, pythonWith, SCENES } from "./programs.ts";
import { figure, type Row, skipped } from "./report.ts";
import type { Setup } from "./setup.ts";

const FILES = 30 * FILES_A_DAY;
/** m/s. The methods differ, so the winds agree only to about their standard errors. */
const MEDIAN_DIFFERENCE = 0.5;
const MEDIAN_U = `import sys, numpy, netCDF4
ours, theirs = (netCDF4.Dataset(path)["u"][:].filled(numpy.nan) for path in sys.argv[1:])
print(numpy.nanmedian(abs(ours.reshape(theirs.shape) - theirs)))`;

function secondsOf(command: readonly string[]): number {
  const start = performance.now();
  outputOf(command);
  return (performance.now() - start) / 1000;
}

export async function benchReprocessing({ scratch }: Setup): Promise<Row[]> {
  const row = { work: "a month of files to netCDF through the command", against: "a NumPy script", target: "" };
  if (process.versions.deno) return [{ ...row, result: "the command runs on Node" }];
  const python = pythonWith("netCDF4")?.python;
  if (!python || !existsSync(SCENES)) return [{ ...row, result: skipped(python ? "../shared" : "netCDF4-python") }];

  const folder = await writeArchive(join(scratch, "month"), FILES);
  const [own, other] = ["ours.nc", "theirs.nc"].map((name) => join(scratch, name));
  const [one, two] = [1, 2].map((jobs) =>
    secondsOf([process.execPath, CLI, "winds", folder, "--jobs", `${jobs}`, "--output", own]),
  );
  const theirs = secondsOf([python, pathOf("peers/numpy_month.py"), SCENES, folder, other]);
  rmSync(folder, { recursive: true });
  const difference = Number(outputOf([python, "-c", MEDIAN_U, own, other]));
  if (!(difference <= MEDIAN_DIFFERENCE)) throw new Error(`The script's winds differ by ${difference} m/s.`);
  const result = `${(theirs / one).toFixed(1)}× (${figure(one)} against ${figure(theirs)} s); ${figure(two)} s on two threads`;
  return [{ ...row, result }];
}
