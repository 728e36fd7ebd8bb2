// Dates and times as people spell them. A spelling may have several readings; times.ts chooses among them.
import { fullYear, minutesEast, timeFromParts } from "../calendar.ts";

export const DATE_ORDERS = ["dmy", "mdy", "ymd"] as const;
export type DateOrder = (typeof DATE_ORDERS)[number];

const MONTHS = "january february march april may june july august september october november december".split(" ");
const WEEKDAY = /^(mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? /i;
const CLOCK =
  /(?<![\d:])(\d\d?):(\d\d)(?::(\d\d(?:[.,]\d+)?))?(?: ?([ap])\.?m\b\.?)?(?: ?(?:Z|UTC?|GMT)(?![a-z]))?(?: ?([+-]\d\d?(?::?\d\d)?)$)?/i;
const COMPACT = /^(\d{4})(\d\d)(\d\d)[T_ -]?(\d\d)(\d\d)(\d\d(?:\.\d+)?)?Z?$/i;
/** Seconds or milliseconds since 1970, for the years 1973 to 2286. */
const UNIX_SECONDS = /^\d{9,10}(\.\d+)?$/;
const UNIX_MILLISECONDS = /^\d{13}$/;
/** No spelling of a time is longer. */
const LONGEST = 80;

/** [year, month, day] of a date in the given order. Where the spelling fixes the order, that holds instead. */
function dayOf(text: string, order: DateOrder): number[] | undefined {
  const words = /^\d{8}$/.test(text)
    ? [text.slice(0, 4), text.slice(4, 6), text.slice(6)]
    : text.split(/[ ,./年月日-]+/).filter(Boolean);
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

function fromDigits(text: string): number | undefined {
  const compact = COMPACT.exec(text);
  if (compact) return timeFromParts(compact.slice(1).map((part) => Number(part ?? 0)));
  if (UNIX_MILLISECONDS.test(text)) return Number(text);
  if (!UNIX_SECONDS.test(text)) return undefined;
  // Ten digits may as well be yyyymmddhh.
  const asHour = timeFromParts([text.slice(0, 4), text.slice(4, 6), text.slice(6, 8), text.slice(8)].map(Number));
  return /^(19|20)\d{8}$/.test(text) && !Number.isNaN(asHour) ? Number.NaN : 1000 * Number(text);
}

/** Milliseconds since 1970, or NaN if `spelling` is no date and time of day in that order. UTC, unless it has a zone. */
export function readDateTime(spelling: string, order: DateOrder): number {
  if (spelling.length > LONGEST) return Number.NaN;
  const text = spelling.trim().replace(/\s+/g, " ").replace(WEEKDAY, "");
  const clock = CLOCK.exec(text);
  if (!clock) return fromDigits(text) ?? Number.NaN;
  const [whole, hour, minute, second = "0", half, zone = "0"] = clock;
  const before = text.slice(0, clock.index).replace(/(?<=\d)[T_]$| at $/i, "");
  const day = dayOf(`${before} ${text.slice(clock.index + whole.length)}`.trim(), order);
  if (!day) return Number.NaN;
  const parts = [...day, hourOf(Number(hour), half), Number(minute), Number(second.replace(",", "."))];
  return timeFromParts(parts) - 60_000 * minutesEast(zone);
}
