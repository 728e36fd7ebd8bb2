// Keeps a station's output files equal to its journal.
import { existsSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { dirname, join } from "node:path";
import { gunzipSync } from "node:zlib";
import { concatenate } from "../../formats/bytes.ts";
import type { Site } from "../../observation/model.ts";
import { isSameSite } from "../../observation/site.ts";
import { causeOf } from "../messages.ts";
import { type OutputPattern, replaceFile } from "../output-pattern.ts";
import type { ProfileOutput } from "../profile-output.ts";
import type { Journal, JournalEntry } from "./journal.ts";

/** The files that may differ from the journal, and the process that was to write them. */
interface Outdated {
  readonly paths: readonly string[];
  readonly pid: number;
}

export interface OutputSettings {
  readonly pattern: OutputPattern;
  readonly encoder: ProfileOutput["encoder"];
  report(problem: string): void;
}

function holds(path: string, bytes: Uint8Array): boolean {
  try {
    const stored = readFileSync(path);
    return (/\.gz$/i.test(path) ? gunzipSync(stored) : stored).equals(bytes);
  } catch {
    return false;
  }
}

/** A process that was killed while it wrote leaves a hidden draft. */
function removeDrafts({ paths, pid }: Outdated): void {
  for (const folder of new Set(paths.map((path) => dirname(path)).filter(existsSync))) {
    for (const name of readdirSync(folder)) if (name.startsWith(`.braggwind-${pid}-`)) rmSync(join(folder, name));
  }
}

export class OutputFiles {
  readonly #journal: Journal;
  readonly #settings: OutputSettings;
  /** By period: the files that its profiles go to. */
  readonly #paths = new Map<number, readonly string[]>();
  readonly #outdated: Set<string>;

  constructor(journal: Journal, settings: OutputSettings) {
    this.#journal = journal;
    this.#settings = settings;
    for (const clock of journal.clocks) this.#paths.set(clock, this.#pathsOf(journal.entryAt(clock)));
    const left = journal.read<Outdated>("outdated");
    if (left) removeDrafts(left);
    this.#outdated = new Set(left?.paths);
    this.#saveOutdated();
  }

  #pathsOf(entry: JournalEntry | undefined): string[] {
    return entry?.profiles.map((profile) => this.#settings.pattern.pathOf(entry.site, profile)) ?? [];
  }

  #saveOutdated(): void {
    this.#journal.write("outdated", { paths: [...this.#outdated], pid: process.pid } satisfies Outdated);
  }

  /** To be called before an entry with new profiles goes into the journal, so that no crash can leave a file behind it. */
  markOutdated(entry: JournalEntry): void {
    const paths = this.#pathsOf(entry);
    const count = this.#outdated.size;
    for (const path of paths.concat(this.#paths.get(entry.clock) ?? [])) this.#outdated.add(path);
    if (this.#outdated.size > count) this.#saveOutdated();
    this.#paths.set(entry.clock, paths);
  }

  /** A file that already has the right bytes is not touched. One whose only profile has moved to another is removed. */
  async #write(path: string): Promise<void> {
    const { pattern, encoder: encoderOf } = this.#settings;
    const clocks = this.#journal.clocks.filter((clock) => this.#paths.get(clock)?.includes(path));
    const site: Site | undefined = this.#journal.entryAt(clocks.at(-1))?.site;
    if (!site) return rmSync(path, { force: true });
    const encoder = await encoderOf(site);
    const pieces = clocks.flatMap((clock) => {
      const entry = this.#journal.entryAt(clock);
      if (!entry || !isSameSite(entry.site, site)) return [];
      return entry.profiles.filter((own) => pattern.pathOf(entry.site, own) === path).map((own) => encoder.add(own));
    });
    const bytes = concatenate([...pieces, encoder.end()]);
    if (!holds(path, bytes)) await replaceFile(path, bytes);
  }

  /** Writes the outdated files, but for those of the period `unfinished`. One that fails stays outdated. */
  async flush(unfinished?: number): Promise<void> {
    const count = this.#outdated.size;
    const later = (unfinished !== undefined && this.#paths.get(unfinished)) || [];
    for (const path of this.#outdated) {
      if (later.includes(path)) continue;
      await this.#write(path).then(
        () => this.#outdated.delete(path),
        (error) => this.#settings.report(`${causeOf(error)} (${path} will be tried again)`),
      );
    }
    if (this.#outdated.size < count) this.#saveOutdated();
  }

  /** Removes the journal's entries before `clock`, but for those of files that may have to be written again. */
  pruneBefore(clock: number): void {
    const live = new Set([...this.#outdated, ...[...this.#paths].flatMap(([at, paths]) => (at >= clock ? paths : []))]);
    for (const old of this.#journal.clocks.filter((at) => at < clock)) {
      if (this.#paths.get(old)?.some((path) => live.has(path))) continue;
      this.#journal.remove(old);
      this.#paths.delete(old);
    }
  }
}
