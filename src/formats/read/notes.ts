// What a reader has to tell beside the data: how it understood the file, and what the user should check.
import type { Budget } from "./draft.ts";
import type { ReadSettings } from "./options.ts";

/** Words in which a file may say what its numbers mean. */
export interface Statement {
  /** Where they stand, such as `VEL:standard_name` or `line 1`. */
  readonly source: string;
  readonly text: string;
  /**
   * A `value` is there to settle the matter, as a `time_zone` attribute is. A `name` and a `comment` belong to the
   * variable or column in question. A `remark` belongs to the whole file, and may be about anything.
   */
  readonly role: "value" | "name" | "comment" | "remark";
}

/** One thing that a file was taken to mean. */
export interface Decision {
  readonly about: "sign" | "time" | "scale" | "unit" | "missing" | "beams" | "folding" | "site";
  readonly taken: string;
  readonly evidence: string;
}

/** A file with many variables or blocks could make a note for each. */
const MOST_NOTES = 50;

/** The notes on one file. Each is kept once. */
export class Notes {
  readonly #decisions = new Map<string, Decision>();
  readonly warnings = new Set<string>();
  /** On the zone of the times that state none themselves. They are weighed once the whole file has been read. */
  readonly aboutTime: Statement[] = [];

  get decisions(): Decision[] {
    return [...this.#decisions.values()];
  }

  take(about: Decision["about"], taken: string, evidence: string): void {
    const key = about + taken;
    if (this.#decisions.size < MOST_NOTES && !this.#decisions.has(key))
      this.#decisions.set(key, { about, taken, evidence });
  }

  warn(message: string): void {
    if (this.warnings.size < MOST_NOTES) this.warnings.add(message);
  }
}

/** What every reader is given. */
export interface ReadContext extends ReadSettings {
  readonly notes: Notes;
  readonly budget: Budget;
  /** Of a NumPy array. */
  readonly description?: Readonly<Record<string, unknown>>;
}
