// A station's state on disk: a file for each recent period, and a few named records. Each is replaced whole.
import { existsSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { BraggwindError } from "../../errors.ts";
import type { Site } from "../../observation/model.ts";
import type { ModeMemory } from "../../pipeline/processor.ts";
import type { WindProfile } from "../../profile/model.ts";
import { causeOf } from "../messages.ts";

export interface JournalEntry {
  readonly clock: number;
  readonly site: Site;
  readonly profiles: readonly WindProfile[];
  /** The processor's, after this period. */
  readonly memories: readonly ModeMemory[];
  /** The names of its files. */
  readonly inputs?: readonly string[];
  /** How often its profiles have changed since they were first written. */
  readonly revision?: number;
}

export class Journal {
  readonly folder: string;
  /** Of the entries, rising. */
  readonly clocks: number[];
  /** Entries wait here for `commit`. Most of a backlog's are removed before that, and never reach the disk. */
  readonly #uncommitted = new Map<number, JournalEntry>();

  constructor(folder: string) {
    this.folder = folder;
    const names = readdirSync(folder).filter((name) => /^-?\d+\.json$/.test(name));
    this.clocks = names.map((name) => Number.parseInt(name, 10)).sort((a, b) => a - b);
  }

  has(name: string): boolean {
    return existsSync(join(this.folder, `${name}.json`));
  }

  /** Undefined if there is no such record, or it is no JSON. The outputs hold the profiles, so none is then lost. */
  read(name: string | number): unknown {
    const path = join(this.folder, `${name}.json`);
    try {
      return JSON.parse(readFileSync(path, "utf8"));
    } catch (error) {
      if (error instanceof SyntaxError || (error as NodeJS.ErrnoException).code === "ENOENT") return undefined;
      throw new BraggwindError("invalid-data", `cannot read ${path}: ${causeOf(error)}`);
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
    if (clock === undefined || !this.clocks.includes(clock)) return undefined;
    const entry = this.#uncommitted.get(clock) ?? (this.read(clock) as JournalEntry | undefined);
    return Array.isArray(entry?.profiles) && Array.isArray(entry.memories) && entry.site ? entry : undefined;
  }

  put(entry: JournalEntry): void {
    this.#uncommitted.set(entry.clock, entry);
    const before = this.clocks.findLastIndex((clock) => clock <= entry.clock);
    if (this.clocks[before] !== entry.clock) this.clocks.splice(before + 1, 0, entry.clock);
  }

  get uncommitted(): number[] {
    return [...this.#uncommitted.keys()];
  }

  /** The latest first: after a crash, a revised period that is found unchanged must have nothing left to pass on. */
  commit(): void {
    for (const clock of this.uncommitted.sort((a, b) => b - a)) {
      this.write(clock, this.#uncommitted.get(clock));
      this.#uncommitted.delete(clock);
    }
  }

  remove(clock: number): void {
    this.#uncommitted.delete(clock);
    rmSync(join(this.folder, `${clock}.json`), { force: true });
    this.clocks.splice(this.clocks.indexOf(clock), 1);
  }
}
