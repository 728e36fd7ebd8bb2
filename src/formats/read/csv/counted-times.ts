// Times that a table gives as a count: spreadsheets' day numbers, Modified Julian Dates, or a unit since a date.
import { clip } from "../../../schema.ts";
import { clockTime, isoTime } from "../calendar.ts";
import { countedSince } from "../dataset/cf-time.ts";
import type { Column } from "../meaning/vocabulary.ts";
import type { Notes } from "../notes.ts";
import type { Table } from "./table.ts";

const DAY = 86_400_000;
const SPREADSHEET_START = Date.UTC(1899, 11, 30);
const MJD_START = Date.UTC(1858, 10, 17);
/** From 1970 to 2040. A larger day number is more likely a Modified Julian Date, which is this in 2000. */
const DAY_NUMBERS = [25_569, 51_544];
const COUNT = /^-?\d+(?:[.,](\d+))?$/;
/** Rows in which to look for a second time. */
const ROWS_SEEN = 20_000;

/** With fewer than 8 decimals a day number is coarser than a millisecond, and stands for a whole second. */
function fromDays(text: string): number {
  const step = (COUNT.exec(text)?.[1]?.length ?? 0) < 8 ? 1000 : 1;
  return step * Math.round((Number(text.replace(",", ".")) * DAY) / step);
}

/** Seconds of the day are numbers of the same size, but dwells follow each other within a fraction of a day. */
function stepsInDays(table: Table, { index }: Column): boolean {
  const seen = new Set<number>();
  let rows = 0;
  table.scan((row) => seen.add(Number(row.text(index).replace(",", "."))).size > 1 || ++rows > ROWS_SEEN);
  const [first, second] = seen;
  return second === undefined ? !Number.isInteger(first) : Math.abs(second - first) < 0.5;
}

/** A function that respells a count in this column in ISO 8601, and leaves any other text as it is. */
export function countRespeller(table: Table, column: Column, hasDate: boolean, notes: Notes): (text: string) => string {
  const { name, unit = "", meaning } = column;
  const since = /\ssince\s/i.test(unit) ? countedSince(unit, clip(name)) : undefined;
  const isMjd = /mjd/i.test(name);
  const isOtherUnit = /^(m?s|sec\w*|min\w*|h|hours?)$/i.test(unit);
  let isDays: boolean | undefined;
  return (text) => {
    if (!COUNT.test(text)) return text;
    const count = Number(text.replace(",", "."));
    if (since) return since(count) ?? text;
    if (isMjd) return isoTime(MJD_START + fromDays(text)) ?? text;
    if (isOtherUnit) return text;
    // Beside a date, a spreadsheet's time of day is a fraction.
    if (hasDate && meaning === "time" && count >= 0 && count < 1) return clockTime(fromDays(text))?.slice(11) ?? text;
    if (!(count >= DAY_NUMBERS[0] && count < DAY_NUMBERS[1]) || (hasDate && meaning === "time")) return text;
    isDays ??= meaning === "date" || stepsInDays(table, column);
    if (!isDays) return text;
    notes.take("time", "a spreadsheet's day numbers, counted from 30 December 1899", `the values under ${clip(name)}`);
    return clockTime(SPREADSHEET_START + fromDays(text))?.replace("T00:00:00", "") ?? text;
  };
}
