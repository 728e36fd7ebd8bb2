// The time of each row, from one column or several, in the one order of day and month that the whole table allows.
import { clip } from "../../../schema.ts";
import { isoTime } from "../calendar.ts";
import { lineError } from "../draft.ts";
import type { Column } from "./columns.ts";
import { DATE_ORDERS, type DateOrder, readDateTime } from "./dates.ts";
import type { Row, Table } from "./table.ts";

type Columns = ReadonlyMap<string, Column>;

/** What may stand for a time column's unit, if its times are UTC: a zone, a pattern, or a logger's "TS". */
const UTC_UNIT = /^(?:.*\b(?:utc|gmt|ut|z|iso.*|unix|epoch)|m?s|ts|[ymdhs :/.tz-]+)$/i;
/** An offset in a time column's name, as in "Time (UTC+8)". */
const OFFSET_UNIT = /^(?:UTC?|GMT) ?([+-]\d\d?(?::?\d\d)?)$/i;
const ISO_DAY = /^\d{4}-\d\d-\d\d$/;
const HAS_ZONE = /:\d\d([.,]\d+)?( ?[AP]M)? ?(Z|UTC|GMT|[+-]\d\d?(:?\d\d)?)$/i;

export function hasTime(columns: Columns): boolean {
  return ["time", "date", "year"].some((meaning) => columns.has(meaning));
}

/** A function that puts a row's cells together into one spelling. */
function speller(columns: Columns): (row: Row) => string {
  return ({ cells }) => {
    const cell = (meaning: string): string | undefined => cells[columns.get(meaning)?.index ?? -1]?.trim();
    const twoDigits = (meaning: string): string => (cell(meaning) ?? "0").replace(/^\d(?!\d)/, "0$&");
    const time = cell("time") ?? (columns.has("hour") ? ["hour", "minute", "second"].map(twoDigits).join(":") : "");
    const date = cell("date") ?? (columns.has("year") ? ["year", "month", "day"].map(cell).join("-") : "");
    // Writers of timestamps leave out a time of day that is midnight.
    if (!date && ISO_DAY.test(time)) return `${time} 00:00`;
    // A column of whole timestamps needs no date from another.
    return /\d[-/.]\w+[-/.]\d/.test(time) ? time : `${date} ${time}`.trim();
  };
}

/** Adds the column's offset to the times that have none of their own. */
function inZone(spell: (row: Row) => string, offset: string | undefined): (row: Row) => string {
  if (offset === undefined) return spell;
  return (row) => {
    const text = spell(row);
    return HAS_ZONE.test(text) || !text.includes(":") ? text : `${text} ${offset}`;
  };
}

function notATime(line: number, text: string, order?: DateOrder): never {
  const inOrder = order ? ` in the order ${order}` : "";
  throw lineError(line, `expected a date and time${inOrder}, such as 2026-03-01 12:00:00, found "${clip(text)}"`);
}

/** The orders in which every date of the table is one. */
function possibleOrders(table: Table, spell: (row: Row) => string): readonly DateOrder[] {
  let orders: readonly DateOrder[] = DATE_ORDERS;
  let previous: string | undefined;
  table.scan((row) => {
    const text = spell(row);
    if (text === previous) return false;
    previous = text;
    const left = orders.filter((order) => !Number.isNaN(readDateTime(text, order)));
    if (left.length === 0) notATime(row.line, text);
    orders = left;
    return orders.length === 1;
  });
  return orders;
}

/** A function from a row to its time in ISO 8601. */
export function timeReader(table: Table, columns: Columns, stated: DateOrder | undefined): (row: Row) => string {
  const clock = columns.get("time") ?? columns.get("date");
  const spell = inZone(speller(columns), OFFSET_UNIT.exec(clock?.unit ?? "")?.[1]);
  const order = columns.has("year") && !columns.has("date") ? "ymd" : stated;
  const isLocal = clock?.unit !== undefined && !UTC_UNIT.test(clock.unit);
  // The whole table is consulted only if a date needs it.
  let orders: readonly DateOrder[] | undefined = order && [order];
  const readings = (text: string): number[] => [
    ...new Set((orders ?? DATE_ORDERS).map((each) => readDateTime(text, each)).filter((time) => !Number.isNaN(time))),
  ];
  return (row) => {
    const text = spell(row);
    if (!orders && DATE_ORDERS.some((each) => readDateTime(text, each) !== readDateTime(text, "ymd"))) {
      orders = possibleOrders(table, spell);
    }
    const [time, other] = readings(text).map(isoTime);
    if (!time) notATime(row.line, text, orders?.length === 1 ? orders[0] : undefined);
    if (other) {
      const problem = `the date "${clip(text)}" is ambiguous: it may be ${time.slice(0, 10)} or ${other.slice(0, 10)}`;
      throw lineError(row.line, `${problem}. Set the date-order option to ${orders?.join(" or ")}.`);
    }
    if (isLocal && !HAS_ZONE.test(text)) {
      throw lineError(
        row.line,
        `"${clip(clock.name)}" is not in UTC: convert the times, or end each with its offset, as in +01:00`,
      );
    }
    return time;
  };
}
