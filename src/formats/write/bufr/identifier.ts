// The element 0 01 079: eight characters that tell a profile from every other of its station.
import type { WindProfile } from "../../../profile/model.ts";
import { wrapBin } from "../../../statistics.ts";

/** In the order of ASCII, so that one mode's identifiers sort by time. */
const DIGITS = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz";
/** They count the seconds of 1,800 years. */
const TIME_DIGITS = 6;

function digit(value: number): string {
  return DIGITS[wrapBin(Math.floor(value), DIGITS.length)];
}

/**
 * Gives the mode's first letter, a check digit of its whole name, and the start in seconds since 1970. A profile
 * that is sent again keeps its identifier. Where two in a row would share one, the later takes the next check digit.
 */
export function profileIdentifiers(): (profile: WindProfile) => string {
  const taken = new Set<string>();
  let latest = "";
  return ({ start, mode }) => {
    const seconds = Date.parse(start) / 1000;
    const time = Array.from({ length: TIME_DIGITS }, (_, i) =>
      digit(seconds / DIGITS.length ** (TIME_DIGITS - 1 - i)),
    ).join("");
    if (time !== latest) taken.clear();
    latest = time;
    const initial = /[a-z\d]/i.exec(mode ?? "")?.[0] ?? "0";
    const check = Array.from(mode ?? "").reduce((sum, letter) => (7 * sum + letter.charCodeAt(0)) % DIGITS.length, 0);
    const choices = Array.from(DIGITS, (_, i) => initial + digit(check + i) + time);
    const identifier = choices.find((choice) => !taken.has(choice)) ?? choices[0];
    taken.add(identifier);
    return identifier;
  };
}
