const ISO_TIME = /^(\d{4})-(\d\d)-(\d\d)[T ](\d\d):(\d\d)(?::(\d\d)(?:[.,](\d+))?)? ?(Z|[+-]\d\d(?::?\d\d)?)?$/i;

/** Milliseconds since 1970 of an ISO 8601 time, or NaN. A time without a zone is UTC, wherever the code runs. */
export function parseTime(text: string): number {
  const match = ISO_TIME.exec(text.trim());
  if (!match) return Number.NaN;
  const [, year, month, day, hour, minute, second = "00", fraction = "", zone = "Z"] = match;
  const offset = /z/i.test(zone) ? "Z" : `${zone.slice(0, 3)}:${zone.length > 3 ? zone.slice(-2) : "00"}`;
  // Date.parse would roll 30 February over into March.
  if (Number(day) > new Date(Date.UTC(Number(year), Number(month), 0)).getUTCDate()) return Number.NaN;
  const whole = Date.parse(`${year}-${month}-${day}T${hour}:${minute}:${second}${offset}`);
  return whole + Math.round(1000 * Number(`0.${fraction}`));
}

/** ISO 8601 in UTC, with milliseconds only where there are some. */
export function formatTime(milliseconds: number): string {
  return new Date(Math.round(milliseconds)).toISOString().replace(".000Z", "Z");
}

const FORMATTED = /^[12]\d{3}-(0[1-9]|1[0-2])-(0[1-9]|1\d|2[0-8])T([01]\d|2[0-3]):[0-5]\d:[0-5]\d(\.(?!000)\d{3})?Z$/;

/** A quick test that most of `formatTime`'s texts pass, and no others. */
export function isFormatted(text: string): boolean {
  return FORMATTED.test(text);
}

/** The date of the last time that `millisecondsOf` read, with its "T". */
let lastDay = { text: "1970-01-01T", midnight: 0 };

/** As `Date.parse`, and several times as fast for the texts of `formatTime`, which mostly share their day. */
export function millisecondsOf(time: string): number {
  if (!time.endsWith("Z") || (time.length !== 20 && time.length !== 24)) return Date.parse(time);
  if (!time.startsWith(lastDay.text)) lastDay = { text: time.slice(0, 11), midnight: Date.parse(time.slice(0, 10)) };
  const digit = (at: number): number => time.charCodeAt(at) - 48;
  const pair = (at: number): number => 10 * digit(at) + digit(at + 1);
  const fraction = time.length > 20 ? 10 * pair(20) + digit(22) : 0;
  return lastDay.midnight + 1000 * (3600 * pair(11) + 60 * pair(14) + pair(17)) + fraction;
}
