// Gathers the observations of several files, and holds their sum to the limits.
import { BraggwindError } from "../../errors.ts";
import { checkLimit } from "../../observation/limits.ts";
import type { Dwell, Observation, Site } from "../../observation/model.ts";
import { validateObservation } from "../../observation/validate.ts";
import { finish } from "./correct.ts";
import { type Detected, FORMAT_NAMES } from "./detect.ts";
import type { Draft } from "./draft.ts";
import { joinDwells, joinSites, payloadOf } from "./join.ts";
import type { ReadSettings } from "./options.ts";
import { checkGuessedNames } from "./text.ts";

/** An observation, and what the files that it came from turned out to be. */
export interface Reading {
  readonly observation: Observation;
  /** Names for people, such as "netCDF-4, MST radar spectra". Each is listed once. */
  readonly formats: readonly string[];
}

export class Collection {
  readonly #settings: ReadSettings;
  readonly #dwells: (readonly Dwell[])[] = [];
  readonly #formats = new Set<string>();
  #site: Site = {};
  #dwellCount = 0;
  #valueCount = 0;

  constructor(settings: ReadSettings) {
    this.#settings = settings;
  }

  /** For the next file: its limits are what the others have left. */
  get settings(): ReadSettings {
    const { limits } = this.#settings;
    return { ...this.#settings, limits: { ...limits, values: limits.values - this.#valueCount } };
  }

  /** Runs `step` on one file. Its errors name the file, and say so if its limit was a remainder. */
  async inFile(name: string | undefined, step: () => Promise<void>): Promise<void> {
    try {
      await step();
    } catch (error) {
      if (name === undefined || !(error instanceof BraggwindError)) throw error;
      const isRemainder = error.code === "limit-exceeded" && this.#valueCount > 0 && error.message.includes(" values");
      const note = isRemainder ? `, which the other files leave of the limit of ${this.#settings.limits.values}` : "";
      throw new BraggwindError(error.code, `${name}: ${error.message}${note}`, { field: error.field, cause: error });
    }
  }

  /** `place` is the file's among those given, which the dwells keep. */
  add(draft: Draft, file: Detected, place: number): void {
    const { site, dwells } = finish(draft, this.settings);
    if ("text" in file && file.isGuessed)
      checkGuessedNames([this.#settings.siteName ? "" : site.name, ...dwells.map(({ mode }) => mode)]);
    this.#dwellCount += dwells.length;
    checkLimit(this.#settings.limits, "dwells", this.#dwellCount, "dwells");
    for (const dwell of dwells) this.#valueCount += payloadOf(dwell).data.length + dwell.ranges.length;
    this.#site = joinSites(this.#site, site);
    this.#dwells[place] = dwells;
    this.#formats.add(FORMAT_NAMES[file.format] + (draft.layout ? `, ${draft.layout}` : ""));
  }

  result(): Reading {
    const joined = { site: this.#site, dwells: joinDwells(this.#dwells.filter(Boolean)) };
    return { observation: validateObservation(joined, this.#settings.limits), formats: [...this.#formats] };
  }
}
