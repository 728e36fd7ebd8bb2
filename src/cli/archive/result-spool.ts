// Holds an archive's analysed periods until they can be finished in order of time: the last file may hold the first period.
import { closeSync, openSync, readSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { BraggwindError } from "../../errors.ts";
import { causeOf } from "../messages.ts";

/** Bytes kept in memory. The rest go to a temporary file. */
const MEMORY_BUDGET = 8_000_000;

/** Gives back the bytes that were put in the spool. */
export type SpoolEntry = () => Uint8Array;

/** The file loses its name at once, so nothing is left behind however the process ends. */
function openNamelessFile(): number {
  const path = join(tmpdir(), `braggwind-${crypto.randomUUID()}`);
  const file = openSync(path, "wx+", 0o600);
  rmSync(path);
  return file;
}

export class ResultSpool {
  #budget: number;
  #file: number | undefined;
  #fileSize = 0;

  constructor(budget: number = MEMORY_BUDGET) {
    this.#budget = budget;
  }

  put(bytes: Uint8Array): SpoolEntry {
    this.#budget -= bytes.length;
    return this.#budget >= 0 ? entryInMemory(bytes) : this.#spill(bytes);
  }

  /** Its entries cannot be read afterwards. */
  close(): void {
    if (this.#file !== undefined) closeSync(this.#file);
  }

  #spill(bytes: Uint8Array): SpoolEntry {
    try {
      this.#file ??= openNamelessFile();
      writeFileSync(this.#file, bytes);
    } catch (error) {
      const advice = "Set TMPDIR to a folder with room.";
      throw new BraggwindError("invalid-data", `cannot keep results in ${tmpdir()}: ${causeOf(error)}. ${advice}`);
    }
    const [file, position, length] = [this.#file, this.#fileSize, bytes.length];
    this.#fileSize += length;
    return () => {
      const stored = Buffer.allocUnsafeSlow(length);
      readSync(file, stored, 0, length, position);
      return stored;
    };
  }
}

function entryInMemory(bytes: Uint8Array): SpoolEntry {
  return () => bytes;
}
