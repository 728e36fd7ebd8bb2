// A station's state on disk: a file for each recent period, and a few named records. Each is replaced whole.
import { mkdirSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { BraggwindError } from "../../errors.ts";
import type { Site } from "../../observation/model.ts";
import type { ModeMemory } from "../../pipeline/processor.ts";
import type { WindProfile } from "../../profile/model.ts";
import { causeOf } from "../messages.ts";

export interface JournalEntry {
  readonly clock: number;
  readonly site: Site;
  readonly dwellCount: number;
  readonly profiles: readonly WindProfile[];
  /** The processor's, after this period. */
  readonly memories: readonly ModeMemory[];
}

export class Journal {
  readonly folder: string;
  /** Of the entries, rising. */
  readonly clocks: number[];

  constructor(folder: string) {
    this.folder = folder;
    try {
      mkdirSync(folder, { recursive: true });
      const names = readdirSync(folder).filter((name) => /^-?\d+\.json$/.test(name));
      this.clocks = names.map((name) => Number.parseInt(name, 10)).sort((a, b) => a - b);
    } catch (error) {
      throw new BraggwindError("invalid-data", `cannot keep the station's state in ${folder}: ${causeOf(error)}`);
    }
  }

  /** Undefined if there is no such record. */
  read<Value>(name: string | number): Value | undefined {
    const path = join(this.folder, `${name}.json`);
    try {
      return JSON.parse(readFileSync(path, "utf8"));
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code === "ENOENT") return undefined;
      const cause = error instanceof SyntaxError ? "it is damaged" : causeOf(error);
      const advice = "Delete its folder to start again from the radar's files.";
      throw new BraggwindError("invalid-data", `cannot read ${path}: ${cause}. ${advice}`);
    }
  }

  write(name: string | number, value: unknown): void {
    const draft = join(this.folder, "draft");
    try {
      writeFileSync(draft, JSON.stringify(value), { flush: true });
      renameSync(draft, join(this.folder, `${name}.json`));
    } catch (error) {
      throw new BraggwindError("invalid-data", `cannot keep the station's state in ${this.folder}: ${causeOf(error)}`);
    }
  }

  entryAt(clock: number | undefined): JournalEntry | undefined {
    return clock === undefined ? undefined : this.read(clock);
  }

  put(entry: JournalEntry): void {
    this.write(entry.clock, entry);
    const before = this.clocks.findLastIndex((clock) => clock <= entry.clock);
    if (this.clocks[before] !== entry.clock) this.clocks.splice(before + 1, 0, entry.clock);
  }

  remove(clock: number): void {
    rmSync(join(this.folder, `${clock}.json`), { force: true });
    this.clocks.splice(this.clocks.indexOf(clock), 1);
  }
}
