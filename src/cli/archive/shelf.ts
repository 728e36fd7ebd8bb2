// Holds the results of an archive until they can be written in order of time: the last file may hold the first period.
import { closeSync, openSync, readSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { deserialize, serialize } from "node:v8";
import { BraggwindError } from "../../errors.ts";
import { causeOf } from "../messages.ts";

/** Bytes kept in memory, a few days of profiles. The rest go to a temporary file. */
const MEMORY_BUDGET = 4_000_000;

/** Gives back what was put on the shelf. */
export type Ticket<Value> = () => Value;

/** The file loses its name at once, so nothing is left behind however the process ends. */
function openNamelessFile(): number {
  const path = join(tmpdir(), `braggwind-${crypto.randomUUID()}`);
  const file = openSync(path, "wx+", 0o600);
  rmSync(path);
  return file;
}

export class Shelf {
  #budget: number;
  #file: number | undefined;
  #fileSize = 0;

  constructor(budget: number = MEMORY_BUDGET) {
    this.#budget = budget;
  }

  put<Value>(value: Value): Ticket<Value> {
    const bytes = serialize(value);
    this.#budget -= bytes.length;
    return this.#budget >= 0 ? ticketFor(bytes) : this.#spill(bytes);
  }

  #spill<Value>(bytes: Uint8Array): Ticket<Value> {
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
      return deserialize(stored);
    };
  }

  close(): void {
    if (this.#file !== undefined) closeSync(this.#file);
  }
}

function ticketFor<Value>(bytes: Uint8Array): Ticket<Value> {
  return () => deserialize(bytes);
}
