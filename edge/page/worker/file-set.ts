// Reads the user's files one at a time, and sets aside those that are bad.
import { stemOf } from "../../../src/formats/read/description.ts";
import { roleOf } from "../../../src/formats/read/read.ts";
import {
  BraggwindError,
  DEFAULT_LIMITS,
  type Observation,
  type ReadOptions,
  readObservation,
  type Site,
} from "../../../src/mod.ts";
import { checkLimit } from "../../../src/observation/limits.ts";
import { joinDwells, payloadOf } from "../../../src/observation/repeats.ts";
import { joinSites } from "../../../src/observation/site.ts";
import { describeError } from "../problem.ts";

/** How a .npy and a .npz file begin. */
const ARRAY_SIGNATURES = ["\x93NUM", "PK\x03\x04"];
/** Bytes. A description holds no data, so a larger file is not parsed to see if it is one. */
const LARGEST_DESCRIPTION = 4_000_000;

async function isArray(file: File): Promise<boolean> {
  const start = new Uint8Array(await file.slice(0, 4).arrayBuffer());
  return /\.np[yz]\.gz$/i.test(file.name) || ARRAY_SIGNATURES.includes(String.fromCharCode(...start));
}

async function isDescription(file: File): Promise<boolean> {
  return file.size <= LARGEST_DESCRIPTION && (await roleOf(file)) === "description";
}

/** A file that cannot be opened does not pass. Reading it will tell its fault. */
async function thoseThat(test: (file: File) => Promise<boolean>, files: readonly File[]): Promise<Set<File>> {
  const passed = new Set<File>();
  for (const file of files) if (await test(file).catch(() => false)) passed.add(file);
  return passed;
}

/** What is read together: a file alone, or a NumPy array and then its description. */
export async function unitsOf(files: readonly File[]): Promise<File[][]> {
  const arrays = await thoseThat(isArray, files);
  const descriptions = await thoseThat(isDescription, arrays.size > 0 ? files.filter((file) => !arrays.has(file)) : []);
  const byStem = new Map([...descriptions].map((file) => [stemOf(file.name), [file]]));
  // Two are enough for the reader to say that it cannot choose.
  const others = [...descriptions].slice(0, 2);
  return files
    .filter((file) => !descriptions.has(file))
    .map((file) => (arrays.has(file) ? [file, ...(byStem.get(stemOf(file.name)) ?? others)] : [file]));
}

/** What the first units of a set hold together. */
export interface Gathered {
  /** Undefined if all were bad. */
  readonly observation: Observation | undefined;
  /** Why each bad one was skipped. The message names the file. */
  readonly faults: readonly BraggwindError[];
}

export class FileSet {
  readonly #units: readonly (readonly File[])[];
  readonly #options: ReadOptions;
  /** Each unit is read once, however many tasks wait for it. */
  readonly #readings: Promise<Observation | BraggwindError>[] = [];
  #site: Site = {};
  #dwells = 0;
  #values = 0;

  constructor(units: readonly (readonly File[])[], options: ReadOptions) {
    this.#units = units;
    this.#options = options;
  }

  get length(): number {
    return this.#units.length;
  }

  /** Units are read in their order, since the first good one sets the site. */
  read(index: number): Promise<Observation | BraggwindError> {
    while (this.#readings.length <= index) {
      const unit = this.#units[this.#readings.length];
      this.#readings.push(Promise.resolve(this.#readings.at(-1)).then(() => this.#readUnit(unit)));
    }
    return this.#readings[index];
  }

  async gather(count: number): Promise<Gathered> {
    const readings = await Promise.all(Array.from({ length: count }, (_, index) => this.read(index)));
    const faults = readings.filter((reading) => reading instanceof BraggwindError);
    const good = readings.filter((reading): reading is Observation => !(reading instanceof BraggwindError));
    const last = good.at(-1);
    return { observation: last && { ...last, dwells: joinDwells(good.map(({ dwells }) => dwells)) }, faults };
  }

  /** The observation's site is what it and all before it say together. */
  async #readUnit(unit: readonly File[]): Promise<Observation | BraggwindError> {
    const { name } = unit[0];
    try {
      const observation = await readObservation(unit, this.#options);
      const dwells = this.#dwells + observation.dwells.length;
      const values = observation.dwells.reduce((sum, dwell) => sum + payloadOf(dwell).data.length, this.#values);
      checkLimit(DEFAULT_LIMITS, "dwells", dwells, "with the files before it");
      checkLimit(DEFAULT_LIMITS, "values", values, "with the files before it");
      [this.#site, this.#dwells, this.#values] = [joinSites(this.#site, observation.site), dwells, values];
      return { ...observation, site: this.#site };
    } catch (error) {
      if (error instanceof BraggwindError && error.message.startsWith(`${name}: `)) return error;
      return new BraggwindError("invalid-data", `${name}: ${describeError(error)}`);
    }
  }
}
