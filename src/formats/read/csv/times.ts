// The time of each row, from one column or several, in the one order of day and month that the whole table allows.
import { clip } from "../../../schema.ts";
import { clockTime, isoTime, timeFromParts } from "../calendar.ts";
import { lineError } from "../draft.ts";
import { type Column, TIME_MEANINGS } from "../meaning/vocabulary.ts";
import { minutesAhead } from "../meaning/zone.ts";
import type { ReadContext, Statement } from "../notes.ts";
import { countRespeller } from "./counted-times.ts";
import { type Cursor, RowCache } from "./cursor.ts";
import { type ClockReading, DATE_ORDERS, type DateOrder, readClock } from "./dates.ts";
import type { Table } from "./table.ts";

type Columns = ReadonlyMap<string, Column>;

/** What may stand for a time column's unit without naming a zone: a pattern, a count, or a logger's "TS". */
const NO_ZONE =
  /^(?:.*\b(?:iso.*|unix|epoch|since.*|excel.*|serial.*|mjd)|[mun]?s|sec\w*|min\w*|hours?|days?|ts|start|[ymdhsf%\d :/.,t-]+)$/i;
const ISO_DAY = /^\d{4}-\d\d-\d\d$/;

export function hasTime(columns: Columns): boolean {
  return ["time", "date", "year"].some((meaning) => columns.has(meaning));
}

/** The clock from its parts, of which the last may have a fraction, as decimal hours do. */
function clockFrom(parts: readonly string[]): string {
  const [hour, minute, second, millisecond] = parts.map((part) => (part === "" ? NaN : Number(part.replace(",", "."))));
  const isValid = hour >= 0 && hour <= 24 && minute < 60 && second < 61;
  const time = isValid ? clockTime(3_600_000 * hour + 60_000 * minute + 1000 * second + millisecond) : undefined;
  return time?.slice(11).replace(/^00/, time.startsWith("1970-01-02") ? "24" : "00") ?? parts.slice(0, 3).join(" ");
}

/** A function that puts a row's cells together into one spelling. */
function speller(table: Table, columns: Columns, { notes }: ReadContext): (row: Cursor) => string {
  const hasDate = columns.has("date") || columns.has("year");
  const [timeOf, dateOf] = ["time", "date"].map((meaning) => {
    const column = columns.get(meaning);
    const respell = column && countRespeller(table, column, hasDate, notes);
    return (row: Cursor): string | undefined => column && respell?.(row.text(column.index).replace(/^'/, ""));
  });
  return (row) => {
    const cell = (meaning: string): string | undefined => {
      const column = columns.get(meaning);
      // pandas writes whole numbers so in a column that has gaps.
      return column && row.text(column.index).replace(/\.0$/, "");
    };
    const byDayOfYear = (): number =>
      timeFromParts([Number(cell("year")), 1, 1]) + 86_400_000 * (Number(cell("dayOfYear")) - 1);
    const dateParts = (): string =>
      columns.has("dayOfYear") && !columns.has("day")
        ? (clockTime(byDayOfYear())?.slice(0, 10) ?? "")
        : ["year", "month", "day"].map(cell).join("-");
    const parts = columns.has("hour")
      ? ["hour", "minute", "second", "millisecond"].map((part) => cell(part) ?? "0")
      : [];
    const time = timeOf(row) ?? (parts.length > 0 ? clockFrom(parts) : "");
    const date = dateOf(row) ?? (columns.has("year") ? dateParts() : "");
    // A column of whole timestamps needs no date from another.
    const whole = /\d[-/.]\w+[-/.]\d/.test(time) && !(date && ISO_DAY.test(time)) ? time : `${date} ${time}`.trim();
    const zone = cell("timeZone")?.replace(/^\d/, "+$&") ?? "";
    // Writers of timestamps leave out a time of day that is midnight.
    const timed = ISO_DAY.test(whole) && !(columns.has("date") && columns.has("time")) ? `${whole} 00:00` : whole;
    return zone && !/(?:Z|:\d\d ?[+-][\d:]+)$/.test(timed) ? `${timed} ${zone}` : timed;
  };
}

/** What the names of the time columns say of their zone. */
function zoneStatements(columns: readonly Column[]): Statement[] {
  return columns.flatMap(({ name, unit, meaning }): Statement[] => {
    if (meaning === "timeZone") return [];
    const isZone = unit !== undefined && (meaning === "time" || meaning === "date") && !NO_ZONE.test(unit);
    const text = isZone ? unit : name;
    return [
      { source: isZone ? `the column "${clip(name)}", with` : "the column", text, role: isZone ? "value" : "name" },
    ];
  });
}

function notATime(line: number, text: string, order?: DateOrder): never {
  const inOrder = order ? ` in the order ${order}` : "";
  throw lineError(line, `expected a date and time${inOrder}, such as 2026-03-01 12:00:00, found "${clip(text)}"`);
}

/** The orders in which every date of the table is one. */
function possibleOrders(
  table: Table,
  spell: (row: Cursor) => string,
  indices: readonly number[],
): readonly DateOrder[] {
  let orders: readonly DateOrder[] = DATE_ORDERS;
  const narrow = (row: Cursor): boolean => {
    const text = spell(row);
    const left = orders.filter((order) => !Number.isNaN(readClock(text, order).shown));
    if (left.length === 0) notATime(row.line, text);
    orders = left;
    return orders.length === 1;
  };
  const seen = new RowCache<boolean>(indices);
  table.scan((row) => seen.get(row, narrow));
  return orders;
}

/** A zone that is no fixed offset is left to be weighed with all else that the file says. */
function inZone({ shown, zone }: ClockReading, line: number, { notes, timeZone }: ReadContext): string | undefined {
  const minutes = zone === undefined ? undefined : minutesAhead(zone);
  if (minutes !== undefined) return isoTime(shown - 60_000 * minutes);
  if (zone !== undefined && timeZone === undefined && !notes.aboutTime.some(({ text }) => text === zone)) {
    notes.aboutTime.push({ source: `line ${line}`, text: zone, role: "value" });
  }
  return clockTime(shown);
}

/**
 * A function from a row to its time in ISO 8601. A time whose cell names no zone ends without one: `clockOf` brings it
 * to UTC, from the statements that are added to the notes here and the table's remarks.
 */
export function clockReader(table: Table, columns: Columns, context: ReadContext): (row: Cursor) => string {
  const own = [...columns.values()].filter(({ meaning }) => meaning in TIME_MEANINGS);
  const indices = own.map(({ index }) => index);
  const spell = speller(table, columns, context);
  const order = columns.has("year") && !columns.has("date") ? "ymd" : context.dateOrder;
  context.notes.aboutTime.push(...zoneStatements(own));
  // The whole table is consulted only if a date needs it.
  let orders: readonly DateOrder[] | undefined = order && [order];
  const parse = (row: Cursor): string => {
    const text = spell(row);
    const read = (each: DateOrder): ClockReading => readClock(text, each);
    const isYearFirst = /^\d{4}\b|^\d{8}/.test(text);
    if (!orders && !isYearFirst && DATE_ORDERS.some((each) => read(each).shown !== read("ymd").shown)) {
      orders = possibleOrders(table, spell, indices);
    }
    const readings = (isYearFirst || !orders ? (["ymd"] as const) : orders).map(read);
    const [time, other] = new Set(readings.flatMap((reading) => inZone(reading, row.line, context) ?? []));
    if (!time) notATime(row.line, text, orders?.length === 1 ? orders[0] : undefined);
    if (other) {
      const problem = `the date "${clip(text)}" is ambiguous: it may be ${time.slice(0, 10)} or ${other.slice(0, 10)}`;
      throw lineError(row.line, `${problem}. Set the date-order option to ${orders?.join(" or ")}.`);
    }
    return time;
  };
  const known = new RowCache<string>(indices);
  return (row) => known.get(row, parse);
}
