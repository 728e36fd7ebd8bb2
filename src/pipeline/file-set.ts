// A set of files that fits in memory, as the endpoint and the page are given one. As in an archive, a bad file or one
// from another site than most is named and skipped, and the order in which the files come changes nothing.

import { aboutFile, BraggwindError } from "../errors.ts";
import type { LibraryReadOptions } from "../formats/read/options.ts";
import { type Reading, readFiles } from "../formats/read/read.ts";
import { checkLimit, DEFAULT_LIMITS } from "../observation/limits.ts";
import type { Observation } from "../observation/model.ts";
import { joinDwells, valueCountOf } from "../observation/repeats.ts";
import { ofMainSite } from "../observation/site.ts";
import { stretchesOf } from "../observation/stretches.ts";
import { type FileAccess, pairArrays } from "./pairing.ts";
import { WarningTally } from "./warnings.ts";

/** The name is empty for a file that has none. */
export interface SetFile {
  readonly name: string;
  readonly bytes: Uint8Array | Blob;
}

const ACCESS: FileAccess<SetFile> = {
  nameOf: ({ name }) => name,
  sizeOf: ({ bytes }) => ("size" in bytes ? bytes.size : bytes.length),
  startOf: async ({ bytes }, count) =>
    "size" in bytes ? new Uint8Array(await bytes.slice(0, count).arrayBuffer()) : bytes,
  contentOf: ({ bytes }) => bytes,
};

/** A file that gave nothing to its set, and why. */
export interface SkippedFile {
  readonly name: string;
  readonly error: BraggwindError;
}

/** What the files of a set hold together. Each message names its file. */
export interface Gathered {
  /** Undefined if all were skipped. */
  readonly observation: Observation | undefined;
  readonly skipped: readonly SkippedFile[];
  readonly warnings: readonly string[];
}

export class FileSet {
  readonly #sources: readonly (readonly SetFile[])[];
  readonly #options: LibraryReadOptions;
  readonly #describe: ((error: unknown) => string) | undefined;
  /** Each source is read once, however many tasks wait for it. */
  readonly #readings: Promise<Reading | BraggwindError>[] = [];
  #dwells = 0;
  #values = 0;

  private constructor(sources: SetFile[][], options: LibraryReadOptions, describe?: (error: unknown) => string) {
    this.#sources = sources;
    this.#options = options;
    this.#describe = describe;
  }

  /** With `describe`, a failure that is not the data's, such as a file that has gone, also skips only that file. */
  static async open(
    files: readonly SetFile[],
    options: LibraryReadOptions,
    describe?: (error: unknown) => string,
  ): Promise<FileSet> {
    const named = files.map(({ name, bytes }, i) => ({
      name: name || (files.length > 1 ? `file ${i + 1}` : ""),
      bytes,
    }));
    named.sort((a, b) => Number(a.name > b.name) - Number(a.name < b.name));
    return new FileSet(await pairArrays(named, ACCESS), options, describe);
  }

  /** An array and its description count as one. */
  get length(): number {
    return this.#sources.length;
  }

  /** Sources are read in their order, since each has what those before it have left of the limits. */
  read(index: number): Promise<Reading | BraggwindError> {
    while (this.#readings.length <= index) {
      const source = this.#sources[this.#readings.length];
      this.#readings.push(Promise.resolve(this.#readings.at(-1)).then(() => this.#readSource(source)));
    }
    return this.#readings[index];
  }

  /** Of the first `count` sources. */
  async gather(count: number = this.length): Promise<Gathered> {
    const readings = await Promise.all(Array.from({ length: count }, (_, index) => this.read(index)));
    const skipped: SkippedFile[] = [];
    const sound: (Observation & { name: string; warnings: Reading["warnings"] })[] = [];
    for (const [index, reading] of readings.entries()) {
      const [{ name }] = this.#sources[index];
      if (reading instanceof BraggwindError) skipped.push({ name, error: reading });
      else sound.push({ ...reading.observation, name, warnings: reading.warnings });
    }
    const { site, members } = ofMainSite(sound, ({ name }, error) =>
      skipped.push({ name, error: aboutFile(name || undefined, error) }),
    );
    const tally = new WarningTally();
    const warnings = sound.flatMap((file) => file.warnings).flatMap((warning) => tally.wordsFor(warning) ?? []);
    if (members.length === 0) return { observation: undefined, skipped, warnings };
    const [, ...strays] = stretchesOf(members, ({ dwells }) => Date.parse(dwells[0].time));
    for (const [{ name, dwells }, ...more] of strays) {
      const others = more.length > 0 ? ` So are ${more.length} more.` : "";
      warnings.push(
        `${name}: It is dated ${dwells[0].time.slice(0, 10)}, over a year from the other files. Check the radar's clock.${others}`,
      );
    }
    const { format, version, dwells } = members[0];
    const joined = members.length > 1 ? joinDwells(members.map((member) => member.dwells)) : dwells;
    return { observation: { format, version, site, dwells: joined }, skipped, warnings };
  }

  async #readSource(source: readonly SetFile[]): Promise<Reading | BraggwindError> {
    const [{ name }] = source;
    try {
      const reading = await readFiles(source, this.#options, this.#values);
      const { dwells } = reading.observation;
      checkLimit({ ...DEFAULT_LIMITS, ...this.#options.limits }, "dwells", this.#dwells + dwells.length, "dwells");
      this.#dwells += dwells.length;
      this.#values += valueCountOf(dwells);
      return reading;
    } catch (error) {
      if (error instanceof BraggwindError && error.code !== "invalid-option") return error;
      if (error instanceof BraggwindError || !this.#describe) throw error;
      return aboutFile(name || undefined, new BraggwindError("invalid-data", this.#describe(error)));
    }
  }
}
