// Keeps raw data from being replaced, as by `braggwind winds -o data/*.nc` with the output's name forgotten.
import { readFileSync, statSync } from "node:fs";
import { BraggwindError } from "../errors.ts";
import { DEFAULT_LIMITS } from "../observation/limits.ts";
import { wrongCall } from "./command.ts";

/** Bytes in which one of our own files shows its mark. */
const HEAD_BYTES = 4096;
const RESULT_MARK = /braggwind-(?!observation)[a-z]|^start,end,mode,|^time,mode,azimuth,elevation,range,height,noise,/;

async function holdsRawData(bytes: Uint8Array, sparesOurOwn: boolean): Promise<boolean> {
  const [{ readFiles, roleOf }, { unwrap }] = await Promise.all([
    import("../formats/read/read.ts"),
    import("../formats/read/input.ts"),
  ]);
  try {
    const plain = (await unwrap(bytes, DEFAULT_LIMITS)) as Uint8Array;
    const head = String.fromCharCode(...plain.subarray(0, HEAD_BYTES));
    if (RESULT_MARK.test(head)) return false;
    if (head.includes("braggwind-observation")) return sparesOurOwn;
    if ((await roleOf(plain)) === "stands-alone") await readFiles(plain);
    return true;
  } catch (error) {
    // A file that an option would make readable is data too.
    return error instanceof BraggwindError && error.code === "invalid-data" && /\boption\b/.test(error.message);
  }
}

/** A command that `writesObservations` may replace one in braggwind's own format, which may be its earlier output. */
export async function refuseToReplaceData(output: string | undefined, writesObservations = false): Promise<void> {
  if (output === undefined) return;
  let bytes: Uint8Array;
  try {
    const status = statSync(output);
    if (!status.isFile() || status.size === 0 || status.size > DEFAULT_LIMITS.bytes) return;
    bytes = readFileSync(output);
  } catch {
    // There is no such file, or writing it will tell its fault.
    return;
  }
  if (!(await holdsRawData(bytes, !writesObservations))) return;
  throw wrongCall(
    `--output ${output} holds a radar's observation, which would be lost. Choose another path, or delete it first.`,
  );
}
