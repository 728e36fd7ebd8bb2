// Words for figures, fitted to their room. No font is at hand, so widths are those of DejaVu Sans, the widest that commonly stands in for Helvetica.
import type { WindProfile } from "../profile/model.ts";

export const FONT_SIZE = 12;
export const LINE_HEIGHT = 16;
export const SPEED_UNIT = "m/s";

/** In ems. */
function characterWidth(character: string): number {
  if (/[ijl.,:;'|/ ]/.test(character)) return 0.32;
  if (/[ftr!()-]/.test(character)) return 0.4;
  if (/[MWmw@%]/.test(character) || character > "\u00ff") return 1;
  return /[A-Z&]/.test(character) ? 0.75 : 0.63;
}

export function textWidth(text: string, size = FONT_SIZE): number {
  return [...text].reduce((width, character) => width + size * characterWidth(character), 0);
}

/** Cuts `text` to `room` pixels, with an ellipsis. */
export function fitText(text: string, room: number, size = FONT_SIZE): string {
  let kept = "";
  let fitting = "";
  let width = 0;
  for (const character of text) {
    if (width + size <= room) fitting = kept;
    width += size * characterWidth(character);
    if (width > room) return `${fitting.trimEnd()}…`;
    kept += character;
  }
  return text;
}

/** Breaks `text` into at most `most` lines of `room` pixels. */
export function wrapText(text: string, room: number, most: number): string[] {
  const lines: string[] = [];
  for (const word of text.split(" ")) {
    const longer = `${lines.at(-1)} ${word}`;
    if (lines.length === most || (lines.length > 0 && textWidth(longer) <= room)) lines[lines.length - 1] = longer;
    else lines.push(word);
  }
  return lines.map((line) => fitText(line, room));
}

/** A number without rounding noise, and with a true minus sign. */
export function formatNumber(value: number, digits = 6): string {
  return String(Number(value.toPrecision(digits))).replace(/^-/, "−");
}

/** Such as `10⁴` or `2·10⁻⁵`. */
export function formatPower(value: number): string {
  const [digits, exponent] = value.toExponential().replace("+", "").split("e");
  const raised = [...exponent].map((character) => "⁻⁰¹²³⁴⁵⁶⁷⁸⁹"["-0123456789".indexOf(character)]).join("");
  return `${digits === "1" ? "" : `${digits}·`}10${raised}`;
}

/** Such as `2026-03-01 12:00 to 12:30 UTC`. Seconds show only where minutes cannot tell the ends apart. */
function formatPeriod(start: number, end: number): string {
  const length = end > start && end - start < 120_000 ? 19 : 16;
  const [from, to] = [start, end].map((time) => new Date(time).toISOString().slice(0, length).replace("T", " "));
  if (from === to) return `${from} UTC`;
  return `${from} to ${from.slice(0, 10) === to.slice(0, 10) ? to.slice(11) : to} UTC`;
}

/** The first start and the last end, in milliseconds since 1970. */
export function timeSpanOf(profiles: readonly WindProfile[]): [number, number] {
  return profiles.reduce<[number, number]>(
    ([first, last], { start, end }) => [Math.min(first, Date.parse(start)), Math.max(last, Date.parse(end))],
    [Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY],
  );
}

/** In milliseconds since 1970. */
export function middleOf({ start, end }: Pick<WindProfile, "start" | "end">): number {
  return (Date.parse(start) + Date.parse(end)) / 2;
}

export function describeTimes(profiles: readonly WindProfile[]): string {
  return profiles.length === 0 ? "" : formatPeriod(...timeSpanOf(profiles));
}

export function describeMode(mode: string | null): string {
  return mode === null ? "Unnamed mode" : `Mode ${mode}`;
}
