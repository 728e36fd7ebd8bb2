// Gathers the observations of several files, and holds their sum to the limits.
import { aboutFile, BraggwindError } from "../../errors.ts";
import { checkLimit } from "../../observation/limits.ts";
import type { Dwell, Observation, Site } from "../../observation/model.ts";
import { joinDwells, valueCountOf } from "../../observation/repeats.ts";
import { joinSites, majoritySite } from "../../observation/site.ts";
import { validateObservation } from "../../observation/validate.ts";
import { finish } from "./correct.ts";
import { checkGuessedNames } from "./decode.ts";
import { Budget, type Draft } from "./draft.ts";
import { type Decision, Notes, type ReadContext } from "./notes.ts";
import type { ReadSettings } from "./options.ts";

/** Something that was left out or could not be known, though the file was read. */
export interface ReadWarning {
  /** The name of the file, if it has one. */
  readonly file: string | undefined;
  readonly message: string;
}

/** An observation, and what the files that it came from turned out to be. */
export interface Reading {
  readonly observation: Observation;
  /** Names for people, such as "netCDF-4, MST radar spectra". Each is listed once. */
  readonly formats: readonly string[];
  /** What the numbers were taken to mean, and on what evidence. */
  readonly decisions: readonly Decision[];
  readonly warnings: readonly ReadWarning[];
}

interface Member {
  readonly name: string | undefined;
  readonly format: string;
  readonly site: Site;
  readonly dwells: readonly Dwell[];
  readonly notes: Notes;
}

export class Collection {
  readonly #settings: ReadSettings;
  readonly #members: Member[] = [];
  #dwellCount = 0;
  #valueCount: number;

  constructor(settings: ReadSettings, spent: number) {
    this.#valueCount = spent;
    this.#settings = settings;
  }

  /** For the next file: its limits are what the others have left. */
  nextContext(): ReadContext {
    const limits = { ...this.#settings.limits, values: this.#settings.limits.values - this.#valueCount };
    return { ...this.#settings, limits, notes: new Notes(), budget: new Budget(limits) };
  }

  /** Runs `step` on one file. Its errors name the file, and say so if its limit was a remainder. */
  async inFile(name: string | undefined, step: () => unknown): Promise<void> {
    try {
      await step();
    } catch (error) {
      if (!(error instanceof BraggwindError)) throw error;
      const isRemainder = error.code === "limit-exceeded" && this.#valueCount > 0 && error.message.includes(" values");
      const note = isRemainder ? `, which the other files leave of the limit of ${this.#settings.limits.values}` : "";
      throw aboutFile(name, error, note);
    }
  }

  /** `place` is the file's among those given, which the dwells keep. */
  async add(
    draft: Draft,
    context: ReadContext,
    name: string | undefined,
    format: string,
    place: number,
  ): Promise<void> {
    const { site, dwells: all } = await finish(draft, context);
    if (draft.isGuessed) checkGuessedNames([context.siteName ? "" : site.name, ...all.map(({ mode }) => mode)]);
    const dwells = joinDwells([all]);
    if (dwells.length < all.length) {
      context.notes.warn(`${all.length - dwells.length} of its ${all.length} dwells repeat others, and were left out.`);
    }
    this.#dwellCount += dwells.length;
    checkLimit(this.#settings.limits, "dwells", this.#dwellCount, "dwells");
    this.#valueCount += valueCountOf(dwells);
    const described = format + (draft.layout ? `, ${draft.layout}` : "");
    this.#members[place] = { name, format: described, site, dwells, notes: context.notes };
  }

  /** A file from another site than most is an error that names it. */
  async result(): Promise<Reading> {
    const members = this.#members.filter(Boolean);
    const site = majoritySite(members.map((member) => member.site));
    for (const member of members) await this.inFile(member.name, () => joinSites(site, member.site));
    const dwells = members.length > 1 ? joinDwells(members.map((member) => member.dwells)) : members[0].dwells;
    return {
      observation: validateObservation({ site, dwells }, this.#settings.limits),
      formats: [...new Set(members.map(({ format }) => format))],
      decisions: members.flatMap(({ notes }) => notes.decisions),
      warnings: members.flatMap(({ name, notes }) =>
        Array.from(notes.warnings, (message) => ({ file: name, message })),
      ),
    };
  }
}
