import { formatTime } from "../../observation/time.ts";

/** Two-digit years turn over here, as in POSIX. */
const FIRST_SHORT_YEAR = 69;

export function fullYear(year: number): number {
  return year >= 100 ? year : year + (year < FIRST_SHORT_YEAR ? 2000 : 1900);
}

/** Milliseconds since 1970 of [year, month, day, hour, minute, second] in UTC, or NaN if there is no such time. */
export function timeFromParts([year, month, day, hour = 0, minute = 0, second = 0]: readonly number[]): number {
  const date = new Date(0);
  date.setUTCFullYear(year, month - 1, day);
  const isDay = date.getUTCFullYear() === year && date.getUTCMonth() === month - 1 && date.getUTCDate() === day;
  const seconds = 3600 * hour + 60 * minute + second;
  // 24:00:00 and a leap second are both met in loggers' files.
  const isTime = Math.min(hour, minute, second) >= 0 && minute < 60 && second < 61 && seconds <= 86_400;
  return isDay && isTime ? date.getTime() + 1000 * seconds : Number.NaN;
}

/** The same from yyyymmddhhmmss, or from yymmddhhmmss. */
export function timeFromDigits(digits = ""): number {
  const [year, ...rest] = /^(\d\d|\d{4})(\d\d)(\d\d)(\d\d)(\d\d)(\d\d)$/.exec(digits)?.slice(1).map(Number) ?? [];
  return timeFromParts([fullYear(year), ...rest]);
}

const EARLIEST = Date.UTC(1000, 0);
const LATEST = Date.UTC(9999, 11, 31);

/** ISO 8601, or undefined for milliseconds that are no time with a four-digit year. */
export function isoTime(milliseconds: number): string | undefined {
  return milliseconds >= EARLIEST && milliseconds <= LATEST ? formatTime(milliseconds) : undefined;
}

/** The same for a clock whose zone is not known yet. Such a time is brought to UTC once the file has been read. */
export function clockTime(milliseconds: number): string | undefined {
  return isoTime(milliseconds)?.slice(0, -1);
}

/** Minutes ahead of UTC of a zone such as "+05:30", "-0800" or "1". */
export function minutesEast(zone: string): number {
  const [, sign, hours, minutes = 0] = /^([+-]?)(\d\d??):?(\d\d)?$/.exec(zone) ?? [];
  return (sign === "-" ? -1 : 1) * (60 * Number(hours) + Number(minutes));
}
