// Dates and times as people spell them. A spelling may have several readings; times.ts chooses among them.
import { fullYear, timeFromParts } from "../calendar.ts";
import { isZoneWord } from "../meaning/zone.ts";

export const DATE_ORDERS = ["dmy", "mdy", "ymd"] as const;
export type DateOrder = (typeof DATE_ORDERS)[number];

const MONTHS = "january february march april may june july august september october november december".split(" ");
const WEEKDAY = /^(mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? /i;
const CLOCK = /(?<![\d:])(\d\d?):(\d\d)(?::(\d\d(?:[.,]\d+)?))?(?: ?([ap])\.?m\b\.?)?/i;
/** An offset, which may be followed by the zone's name, or a name alone. */
const ZONE =
  /^ ?(?:((?:UTC?|GMT)? ?[+-]\d\d?(?::?\d\d)?)(?: ?[([]?[A-Z][\w /]*[)\]]?)?$|\(?([A-Z][A-Z_/]*)\)?(?= \d{4}$|$))/i;
const COMPACT = /^(\d{4})(\d\d)(\d\d)[T_ -]?(\d\d)(\d\d)(\d\d(?:\.\d+)?)?(?![\d.])/i;
/** Seconds, milliseconds, microseconds or nanoseconds since 1970, for the years 1973 to 2286. */
const UNIX_SECONDS = /^\d{9,10}(\.\d+)?$/;
const UNIX_FRACTIONS = /^(\d{13})(?:\d{3}){0,2}(?:\.0+)?$/;
/** No spelling of a time is longer. */
const LONGEST = 80;

/** What a clock showed, in milliseconds since 1970 as if it were UTC, and the zone that the spelling names. */
export interface ClockReading {
  readonly shown: number;
  readonly zone?: string;
}

const NO_TIME: ClockReading = { shown: Number.NaN };

/** [year, month, day] of a date in the given order. Where the spelling fixes the order, that holds instead. */
function dayOf(text: string, order: DateOrder): number[] | undefined {
  const words = /^\d{8}$/.test(text)
    ? [text.slice(0, 4), text.slice(4, 6), text.slice(6)]
    : text.split(/[ ,./\u5e74\u6708\u65e5-]+/).filter(Boolean);
  if (words.length !== 3) return undefined;
  const named = words.findIndex((word) => /^[a-z]{3,}$/i.test(word));
  const numbers = words.map((word, i) =>
    i === named
      ? MONTHS.findIndex((month) => month.startsWith(word.toLowerCase())) + 1
      : Number(/^(\d+)(st|nd|rd|th)?$/i.exec(word)?.[1]),
  );
  const hasLongYear = /^\d{4}$/.test(words[2]);
  let fixed: DateOrder | undefined;
  if (/^\d{4}$/.test(words[0])) fixed = "ymd";
  else if (named === 0) fixed = "mdy";
  // Wherever dates are written with points, the day comes before the month.
  else if (named === 1 || (hasLongYear && /^\d+\. ?\d+\./.test(text) && numbers[1] <= 12)) fixed = "dmy";
  else if (hasLongYear && order === "ymd") return undefined;
  const [year, month, day] = Array.from("ymd", (part) => numbers[(fixed ?? order).indexOf(part)]);
  return year < 100 || year >= 1000 ? [fullYear(year), month, day] : undefined;
}

function hourOf(hour: number, half: string | undefined): number {
  if (!half) return hour;
  return hour > 12 ? Number.NaN : (hour % 12) + (/p/i.test(half) ? 12 : 0);
}

/** The zone at the start of the text after a time of day, and what is left. */
function splitZone(after: string): [zone: string | undefined, rest: string] {
  const [whole = "", offset, name] = ZONE.exec(after) ?? [];
  return offset || (name && isZoneWord(name)) ? [offset ?? name, after.slice(whole.length)] : [undefined, after];
}

function fromDigits(text: string): ClockReading {
  const fractions = UNIX_FRACTIONS.exec(text);
  if (fractions) return { shown: Number(fractions[1]), zone: "UTC" };
  const compact = COMPACT.exec(text);
  if (compact) {
    const [zone, rest] = splitZone(text.slice(compact[0].length));
    return rest ? NO_TIME : { shown: timeFromParts(compact.slice(1).map((part) => Number(part ?? 0))), zone };
  }
  if (!UNIX_SECONDS.test(text)) return NO_TIME;
  // Ten digits may as well be yyyymmddhh.
  const asHour = timeFromParts([text.slice(0, 4), text.slice(4, 6), text.slice(6, 8), text.slice(8)].map(Number));
  return /^(19|20)\d{8}$/.test(text) && !Number.isNaN(asHour) ? NO_TIME : { shown: 1000 * Number(text), zone: "UTC" };
}

/** `shown` is NaN if `spelling` is no date and time of day in that order. */
export function readClock(spelling: string, order: DateOrder): ClockReading {
  if (spelling.length > LONGEST) return NO_TIME;
  const text = spelling.trim().replace(/\s+/g, " ").replace(WEEKDAY, "");
  const clock = CLOCK.exec(text);
  if (!clock) return fromDigits(text.replace(/^(\d+),(?=\d+$)/, "$1."));
  const [whole, hour, minute, second = "0", half] = clock;
  const before = text.slice(0, clock.index).replace(/(?<=\d)[T_]$| at $/i, "");
  const [zone, after] = splitZone(text.slice(clock.index + whole.length));
  const day = dayOf(`${before} ${after}`.trim(), order);
  if (!day) return NO_TIME;
  return {
    shown: timeFromParts([...day, hourOf(Number(hour), half), Number(minute), Number(second.replace(",", "."))]),
    zone,
  };
}
