// Times as the CF conventions store them: a count of some unit since a reference time.
import { dataError } from "../../../errors.ts";
import { clip } from "../../../schema.ts";
import { clockTime, isoTime, timeFromParts } from "../calendar.ts";
import { minutesAhead } from "../meaning/zone.ts";
import { factorOf } from "../units.ts";
import { textAttribute, type Variable } from "./model.ts";

// UDUNITS is looser than ISO 8601: ARM writes "1970-1-1 0:00:00 0:00".
const REFERENCE = /^(\d{1,4})[-/](\d\d?)[-/](\d\d?)(?:[T, ]+(\d\d?)(?::(\d\d?)(?::(\d\d?(?:\.\d*)?))?)?)? ?(.*)$/i;
const REAL_CALENDAR = /^(standard|gregorian|proleptic_gregorian)$/i;
/** Before this day the standard calendar is the Julian one, and writers disagree on whether they meant that. */
const GREGORIAN_START = Date.UTC(1582, 9, 15);

/**
 * A function from a count in `units` to ISO 8601, or to undefined where the count is missing. The times end in a zone
 * only if the reference has one. `field` is for errors.
 */
export function countedSince(
  units: string,
  field: string,
  calendar = "standard",
): (count: number) => string | undefined {
  const [unit, reference = ""] = units.split(/\ssince\s/i);
  const seconds = factorOf(unit, "seconds");
  const match = REFERENCE.exec(reference.trim().replace(/\s+/g, " "));
  const zone = match?.[7].replace(/^\d/, "+$&").replace(/^\((.*)\)$|^Z ?([+-].*)/i, "$1$2");
  const minutes = zone ? minutesAhead(zone) : 0;
  const shown = match ? timeFromParts(match.slice(1, 7).map((part) => Number(part ?? 0))) : Number.NaN;
  if (!seconds || Number.isNaN(shown) || minutes === undefined) {
    const example = `"seconds since 2026-03-01 00:00:00${minutes === undefined ? ' +01:00", whose zone is clear' : '"'}`;
    throw dataError(field, `expected dates, or units such as ${example}, found the units "${clip(units)}"`);
  }
  const start = shown - 60_000 * minutes;
  if (!REAL_CALENDAR.test(calendar) || (start < GREGORIAN_START && !/^proleptic/i.test(calendar))) {
    const problem = `times since ${clip(reference)} in the calendar "${clip(calendar)}" are not Gregorian dates`;
    throw dataError(field, problem);
  }
  return (count) => (zone ? isoTime : clockTime)(start + 1000 * seconds * count);
}

/** {@link countedSince} for a variable, by its `units` and `calendar`. */
export function clockDecoder(variable: Variable): (count: number) => string | undefined {
  return countedSince(textAttribute(variable, "units") ?? "", variable.name, textAttribute(variable, "calendar"));
}
