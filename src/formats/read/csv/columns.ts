// What the columns of a table mean, from the names and units that people give them.
import { type FieldKind, isQuantity, plainName } from "../fields.ts";
import { isDecibels } from "../meaning/scale.ts";
import { SIGN_PHRASES } from "../meaning/sign.ts";
import { isZoneWord } from "../meaning/zone.ts";
import type { Statement } from "../notes.ts";
import { factorOf } from "../units.ts";

export interface Column {
  readonly index: number;
  /** As the file spells it. */
  readonly name: string;
  readonly meaning: string;
  readonly unit?: string;
}

/** A column that a vocabulary knows. */
export interface KnownColumn extends Column {
  readonly kind: FieldKind;
}

/** For each meaning: its kind, and its usual names beside its own, as `plainName` spells them. */
export type Meanings = Readonly<Record<string, readonly [kind: FieldKind, aliases?: string]>>;

/** Every table may give its times in these. */
export const TIME_MEANINGS: Meanings = {
  time: ["time", "datetime timestamp start starttime utc dateandtime epoch unixtime localtime utctime timeofday mjd"],
  date: ["time"],
  year: ["time", "yr yyyy yy"],
  month: ["time", "mon mo"],
  day: ["time", "dd dy dayofmonth"],
  dayOfYear: ["time", "doy"],
  hour: ["time", "hr hh hours"],
  minute: ["time", "min mins minutes mi mn"],
  second: ["time", "sec secs seconds ss"],
  millisecond: ["time", "msec milliseconds"],
  timeZone: ["time", "tz utcoffset"],
};

/** No column's name is longer. It bounds the work on a line that is not a header. */
const LONGEST_NAME = 120;
const HAS_SIGN = /toward|away|approach|reced|bound|positive|negative|[+-]ve\b|\b(?:up|down)(?:wards?)?\b/i;

export function isUnitOf(kind: FieldKind, unit: string): boolean {
  if (kind === "time") return /^(iso|[mun]?s)$/i.test(unit) || isZoneWord(unit);
  if (isQuantity(kind)) return factorOf(unit, kind) !== undefined;
  return kind === "number" && (isDecibels(unit) || /^lin(ear)?$/i.test(unit));
}

/** A name or a unit without what it says of the sign. */
export function withoutSign(text: string): string {
  const rest = HAS_SIGN.test(text) ? text.replace(SIGN_PHRASES, "").replace(/[([][\s,;:/]*[)\]]/g, "") : text;
  return rest.replace(/^[\s,;:]+|[\s,;:/]+$/g, "");
}

/** What a column says of itself. */
export function statementsOf({ name }: Column): Statement[] {
  return [{ source: "the column", text: name, role: "name" }];
}

/** Tells the meanings of columns from their names. */
export class Vocabulary {
  readonly #meanings: Meanings;
  readonly #byName = new Map<string, string>();

  constructor(meanings: Meanings) {
    this.#meanings = { ...meanings, ...TIME_MEANINGS };
    for (const [meaning, [, aliases]] of Object.entries(this.#meanings)) {
      for (const name of [plainName(meaning), ...(aliases?.split(" ") ?? [])]) this.#byName.set(name, meaning);
    }
  }

  meaningOf(name: string): string | undefined {
    return this.#byName.get(plainName(name));
  }

  /** Reads "Range (km)", "range [km]", "range_km" and "rangeKm" alike. */
  #split(name: string): { meaning: string; unit?: string } | undefined {
    const [, bare = name, bracketed] = /^([^([]*)[([](.*)[)\]]\s*$/.exec(name) ?? [];
    const meaning = this.meaningOf(bare);
    const inBrackets = withoutSign(bracketed?.replace(/[)\]]\s*[([]/g, " ") ?? "") || undefined;
    if (meaning) return { meaning, unit: inBrackets };
    for (const { index } of bare.matchAll(/[\s_/.,-]+|(?<=[a-z])[A-Z]|\u00b0/g)) {
      const before = this.meaningOf(bare.slice(0, index));
      const unit = bare.slice(index).replace(/^[\s_/.,-]+(?:in )?|\s+$/g, "");
      // As in "height AGL (km)".
      const whole = `${inBrackets ?? (/^(agl|a?[am]sl)$/i.test(unit) ? "m" : "")} ${unit}`.trim();
      if (before && isUnitOf(this.#meanings[before][0], whole)) return { meaning: before, unit: whole };
    }
    return undefined;
  }

  /** The columns of a header that mean something. */
  recognise(header: readonly string[]): KnownColumn[] {
    let isPastHour = false;
    return header.flatMap((cell, index): KnownColumn[] => {
      if (cell.length > LONGEST_NAME) return [];
      const name = cell.trim().replace(/^#\s*/, "");
      const spaced = name.replaceAll("_", " ");
      const found = /^mm$/i.test(name)
        ? { meaning: isPastHour ? "minute" : "month" }
        : ((/[([]/.test(name) ? undefined : this.#split(spaced)) ?? this.#split(withoutSign(spaced)));
      isPastHour ||= found?.meaning === "hour";
      return found ? [{ index, name, kind: this.#meanings[found.meaning][0], ...found }] : [];
    });
  }
}
