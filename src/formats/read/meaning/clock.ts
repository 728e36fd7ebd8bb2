// Brings the times that state no zone themselves to UTC.
import { dataError, fieldError } from "../../../errors.ts";
import { parseTime } from "../../../observation/time.ts";
import { clip } from "../../../schema.ts";
import { isoTime, timeFromParts } from "../calendar.ts";
import type { Notes, ReadContext } from "../notes.ts";
import { heeded } from "./doubts.ts";
import { settle } from "./settle.ts";
import { minutesAhead, zoneClaims, zoneNamed } from "./zone.ts";

const EXAMPLES = "an offset such as UTC+2, or a place such as Europe/Berlin";
const DAY = 86_400_000;
/** A clock that goes back by more than this has been set back. Dwells may be listed a little out of order. */
const SET_BACK = 20 * 60_000;

/** The zone that the time-zone option names. */
export function checkedZone(option: string): string {
  const zone = zoneNamed(option) ?? zoneNamed(`+${option}`);
  if (zone) return zone;
  throw fieldError("invalid-option", "timeZone", `"${clip(option)}" names no single zone: expected ${EXAMPLES}`);
}

/** From the clock of a place with summer time to UTC, in milliseconds. Times are to come in the file's order. */
function placeClock(timeZone: string, notes: Notes): (shown: number) => number {
  const fields = { year: "numeric", month: "numeric", day: "numeric", hour: "numeric", minute: "numeric" } as const;
  const format = new Intl.DateTimeFormat("en-US", { timeZone, hourCycle: "h23", ...fields });
  const known = new Map<number, number>();
  // Clocks change on a quarter of an hour.
  const offsetAt = (time: number): number => {
    const quarter = 900_000 * Math.floor(time / 900_000);
    if (!known.has(quarter)) {
      const [month, day, year, hour, minute] = format.format(quarter).match(/\d+/g)?.map(Number) ?? [];
      known.set(quarter, timeFromParts([year, month, day, hour, minute]) - quarter);
    }
    return known.get(quarter) ?? 0;
  };
  let latest = Number.NEGATIVE_INFINITY;
  return (shown) => {
    const offsets = [...new Set([offsetAt(shown - DAY), offsetAt(shown + DAY)])];
    const [first, second] = offsets.map((offset) => shown - offset).filter((time) => time + offsetAt(time) === shown);
    if (first === undefined) {
      const problem = `${isoTime(shown)?.slice(0, -1)} is skipped by summer time in ${timeZone}`;
      throw dataError("time", `${problem}. If the clock keeps standard time, set the time-zone option to its offset.`);
    }
    if (second !== undefined) {
      notes.warn(
        `An hour comes twice in ${timeZone} as summer time ends: its times were placed by their order in the file.`,
      );
    }
    latest = second !== undefined && first < latest - SET_BACK ? second : first;
    return latest;
  };
}

/** A function from an ISO 8601 time without a zone to one in UTC, by the option or by what the file says. */
export function clockOf(context: ReadContext): (time: string) => string {
  const { timeZone, notes } = context;
  const question = {
    about: "time",
    subject: "the time zone",
    option: ["time-zone", EXAMPLES],
    given: timeZone === undefined ? undefined : checkedZone(timeZone),
    fallback: ["UTC", "the default, as the file states no zone"],
    inWords: (zone: string) => zone,
  } as const;
  const zone = settle<string>(question, zoneClaims(heeded(notes.aboutTime, "time", context)), notes);
  const minutes = minutesAhead(zone);
  const toUtc = minutes === undefined ? placeClock(zone, notes) : (shown: number): number => shown - 60_000 * minutes;
  return (time) => {
    const shown = parseTime(time);
    // Validation will name a time that is none.
    return (Number.isNaN(shown) ? undefined : isoTime(toUtc(shown))) ?? time;
  };
}

/** A function from an ISO 8601 time to milliseconds since 1970. The zone is settled when a time first lacks one. */
export function instantReader(context: ReadContext): (time: string) => number {
  let toUtc: ((time: string) => string) | undefined;
  return (time) => {
    if (time.endsWith("Z")) return Date.parse(time);
    toUtc ??= clockOf(context);
    return Date.parse(toUtc(time));
  };
}
