// Times as the CF conventions store them: a count of some unit since a reference time.
import { fieldError } from "../../../errors.ts";
import { clip } from "../../../schema.ts";
import { isoTime, minutesEast, timeFromParts } from "../calendar.ts";
import { factorOf } from "../units.ts";
import { textAttribute, type Variable } from "./model.ts";

// UDUNITS is looser than ISO 8601: ARM writes "1970-1-1 0:00:00 0:00".
const REFERENCE =
  /^(\d{1,4})-(\d\d?)-(\d\d?)(?:[T, ]+(\d\d?)(?::(\d\d?)(?::(\d\d?(?:\.\d*)?))?)?)? ?(?:Z|UTC|GMT)? ?([+-]?\d\d?(?::?\d\d)?)?$/i;
const REAL_CALENDAR = /^(standard|gregorian|proleptic_gregorian)$/i;
/** Before this day the standard calendar is the Julian one, and writers disagree on whether they meant that. */
const GREGORIAN_START = Date.UTC(1582, 9, 15);

function referenceTime(text: string): number {
  const match = REFERENCE.exec(text.trim().replace(/\s+/g, " "));
  if (!match) return Number.NaN;
  return timeFromParts(match.slice(1, 7).map((part) => Number(part ?? 0))) - 60_000 * minutesEast(match[7] ?? "0");
}

/** A function from a stored count to ISO 8601, or to undefined where the count is missing. */
export function timeDecoder(variable: Variable): (count: number) => string | undefined {
  const units = textAttribute(variable, "units") ?? "";
  const [unit, reference = ""] = units.split(/\ssince\s/i);
  const seconds = factorOf(unit, "seconds");
  const start = referenceTime(reference);
  if (!seconds || Number.isNaN(start)) {
    const problem = `expected dates, or units such as "seconds since 2026-03-01 00:00:00", found the units "${clip(units)}"`;
    throw fieldError("invalid-data", variable.name, problem);
  }
  const calendar = textAttribute(variable, "calendar") ?? "standard";
  if (!REAL_CALENDAR.test(calendar) || (start < GREGORIAN_START && !/^proleptic/i.test(calendar))) {
    const problem = `times since ${clip(reference)} in the calendar "${clip(calendar)}" are not Gregorian dates`;
    throw fieldError("invalid-data", variable.name, problem);
  }
  return (count) => isoTime(start + 1000 * seconds * count);
}
