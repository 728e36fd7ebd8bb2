// Keeps the files of one of a station's outputs up to date with its journal.

import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { dirname, join, relative, resolve } from "node:path";
import { readProfiles } from "../../formats/stored/mod.ts";
import type { Site } from "../../observation/model.ts";
import { isSameStation } from "../../observation/site.ts";
import type { WindProfile } from "../../profile/model.ts";
import { causeOf } from "../messages.ts";
import type { ProfileOutput } from "../profile-output.ts";
import { filesIn } from "../sources.ts";
import { takeLock } from "../store/lock.ts";
import { type OutputPattern, siteLabel } from "../store/pattern.ts";
import { type Version, versionOf } from "../store/rule.ts";
import { storeProfiles } from "../store/store.ts";
import type { Journal, JournalEntry } from "./journal.ts";
import type { Problems } from "./problems.ts";

/** The files that may differ from the journal, and the process that was to write them. Paths lead from the pattern's root. */
interface Outdated {
  readonly paths?: readonly string[];
  /** For each path. */
  readonly withdrawn?: readonly Version[][];
  readonly pid?: number;
}

export interface OutputSettings {
  readonly output: ProfileOutput;
  readonly pattern: OutputPattern;
  /** Of its record in the journal. */
  readonly name: string;
  readonly problems: Problems;
}

export function shortHash(text: string): string {
  return createHash("sha256").update(text).digest("hex").slice(0, 8);
}

/** A process that was killed while it wrote leaves a hidden draft. */
function removeDrafts(paths: readonly string[], pid: number | undefined): void {
  for (const folder of new Set(paths.map((path) => dirname(path)).filter(existsSync))) {
    for (const name of readdirSync(folder)) if (name.startsWith(`.braggwind-${pid}-`)) rmSync(join(folder, name));
  }
}

export class OutputFiles {
  readonly #journal: Journal;
  readonly #settings: OutputSettings;
  /** By period: the files that its profiles go to. */
  readonly #paths = new Map<number, readonly string[]>();
  /** Each with the profiles to take out of it. */
  readonly #outdated: Map<string, Version[]>;
  /** By the site's label: the function that gives up its files. */
  readonly #owned = new Map<string, () => void>();
  #isSaved = false;

  constructor(journal: Journal, settings: OutputSettings) {
    this.#journal = journal;
    this.#settings = settings;
    for (const clock of journal.clocks) this.#paths.set(clock, [...this.#filesOf(journal.entryAt(clock)).keys()]);
    const { paths = [], withdrawn = [], pid } = (journal.read(settings.name) ?? {}) as Outdated;
    this.#outdated = new Map(paths.map((path, i) => [resolve(settings.pattern.root, path), withdrawn[i] ?? []]));
    removeDrafts([...this.#outdated.keys()], pid);
  }

  #filesOf(entry: JournalEntry | undefined): Map<string, WindProfile[]> {
    const files = new Map<string, WindProfile[]>();
    for (const profile of entry ? this.#settings.output.shape(entry.profiles) : []) {
      const path = this.#settings.pattern.pathOf(entry?.site ?? {}, profile);
      if (!files.get(path)?.push(profile)) files.set(path, [profile]);
    }
    return files;
  }

  /** To be called before the journal commits, so that no crash can leave a file behind it. */
  save(): void {
    if (this.#isSaved) return;
    const paths = Array.from(this.#outdated.keys(), (path) => relative(this.#settings.pattern.root, path));
    this.#journal.write(this.#settings.name, {
      paths,
      withdrawn: [...this.#outdated.values()],
      pid: process.pid,
    } satisfies Outdated);
    this.#isSaved = true;
  }

  /** Notes that `entry` takes the place of `old`. */
  revise(entry: JournalEntry, old: JournalEntry | undefined): void {
    const paths = [...this.#filesOf(entry).keys()];
    for (const path of paths) this.#outdated.set(path, this.#outdated.get(path) ?? []);
    for (const [path, profiles] of this.#filesOf(old))
      this.#outdated.set(path, [...(this.#outdated.get(path) ?? []), ...profiles.map(versionOf)]);
    this.#paths.set(entry.clock, paths);
    this.#isSaved = false;
  }

  /** Whether a site's winds are among the files, as far as their names and their format tell. */
  async holds(site: Site): Promise<boolean> {
    const { pattern, output } = this.#settings;
    const paths = Array.from(
      filesIn(pattern.root, () => {}),
      ({ path }) => path,
    );
    const last = paths.sort().findLast((path) => pattern.matches(site, path));
    if (last === undefined || !output.isMergeable) return last !== undefined && pattern.separatesSites;
    const stored = await readProfiles(readFileSync(last)).catch(() => undefined);
    return stored !== undefined && isSameStation(stored.site, site);
  }

  /** Two stations of one name would write the same files. */
  async #own(site: Site): Promise<void> {
    const { pattern } = this.#settings;
    const label = pattern.separatesSites ? siteLabel(site) : "";
    if (this.#owned.has(label)) return;
    mkdirSync(pattern.root, { recursive: true });
    const files = pattern.text.replaceAll("{site}", label);
    const lock = join(pattern.root, `.braggwind-watch-${shortHash(relative(pattern.root, files).toLowerCase())}.lock`);
    this.#owned.set(label, await takeLock(lock, files, 0));
  }

  async #write(path: string, withdrawn: readonly Version[], station: readonly Site[]): Promise<void> {
    const { output, problems } = this.#settings;
    const entries = this.#journal.clocks
      .filter((clock) => this.#paths.get(clock)?.includes(path))
      .flatMap((clock) => this.#journal.entryAt(clock) ?? []);
    const parts = entries.map((entry) => this.#filesOf(entry).get(path) ?? []);
    const site = entries.at(-1)?.site ?? station[0];
    await this.#own(site);
    await storeProfiles(path, output, {
      site,
      formerSites: station,
      profiles: parts.flat(),
      revisions: parts.flatMap((profiles, i) => profiles.map(() => entries[i].revision ?? 0)),
      inputs: entries.flatMap(({ inputs = [] }) => inputs),
      withdrawn,
      isLive: true,
      warn: (message) => problems.set("notice", path, message),
    });
  }

  /**
   * Writes the outdated files, but for those of the period `unfinished`, and says whether it wrote any. One that fails
   * stays outdated. `station` is the site, and then what it was before.
   */
  async flush(station: readonly Site[], unfinished?: number): Promise<boolean> {
    const { problems } = this.#settings;
    const count = this.#outdated.size;
    const later = (unfinished !== undefined && this.#paths.get(unfinished)) || [];
    for (const [path, withdrawn] of this.#outdated) {
      // Within a backlog, a file that has failed waits for the end.
      if (later.includes(path) || (unfinished !== undefined && problems.has("output", path))) continue;
      try {
        await this.#write(path, withdrawn, station);
        this.#outdated.delete(path);
        problems.clear("output", path);
        this.#isSaved = false;
      } catch (error) {
        problems.set("output", path, `${causeOf(error)} (${path} will be tried again)`);
      }
    }
    return this.#outdated.size < count;
  }

  /** Those of some periods that a file may have to be written from: one that is outdated, or that cannot be added to. */
  needs(clocks: readonly number[]): Set<number> {
    const going = new Set(clocks);
    const staying = this.#settings.output.isMergeable
      ? []
      : [...this.#paths].flatMap(([clock, paths]) => (going.has(clock) ? [] : paths));
    const live = new Set([...this.#outdated.keys(), ...staying]);
    return new Set(clocks.filter((clock) => this.#paths.get(clock)?.some((path) => live.has(path))));
  }

  forget(clock: number): void {
    this.#paths.delete(clock);
  }

  close(): void {
    for (const release of this.#owned.values()) release();
  }
}
