// Turns the cells of a row of Doppler data into values in our units.
import { radians } from "../../../geometry/vector.ts";
import type { Site } from "../../../observation/model.ts";
import { toDecibels } from "../../../statistics.ts";
import { type Fields, isVertical, lineError } from "../draft.ts";
import { DWELL_FIELDS, isQuantity, setField, valueFromText } from "../fields.ts";
import type { Gates } from "../gates.ts";
import { isLoggerFill, isPowerFill } from "../meaning/missing.ts";
import { isSnrLinear } from "../meaning/scale.ts";
import type { Column } from "../meaning/vocabulary.ts";
import type { ReadContext } from "../notes.ts";
import type { Cursor } from "./cursor.ts";
import { isMissing, NumberReader, unitFactor } from "./numbers.ts";
import type { Plan } from "./plan.ts";
import type { Table } from "./table.ts";
import { clockReader } from "./times.ts";

const VELOCITY_ARRAYS = { velocity: "velocities", snr: "snr", width: "width", errors: "errors" };

type Read = (row: Cursor) => number;

export interface RowReader {
  /** In a table of velocities: the names of the arrays that its columns give. */
  readonly arrays: readonly string[];
  number(row: Cursor, meaning: string): number;
  /** The fields of the row's dwell. */
  header(row: Cursor): Fields;
  site(row: Cursor): Site;
  addTo(gates: Gates, row: Cursor): void;
}

function required(row: Cursor, what: string, value: number): number {
  if (!Number.isFinite(value)) throw lineError(row.line, `the ${what} is missing`);
  return value;
}

/** A function from a row to a column's value in our units, or to NaN for a fill. */
function valueReader(
  column: Column,
  numbers: NumberReader,
  table: Table,
  { labelledBy }: Plan,
  context: ReadContext,
): Read {
  const { meaning, frame: [zero, sense] = [0, 1] } = column;
  const [factor, fills] = [unitFactor(column, context.notes), table.figures("missing")];
  const isMoment = !labelledBy && meaning in VELOCITY_ARRAYS;
  // A power or a Doppler shift may well be 999.
  const isPower = /^(power|spectrum|dopplerFrequency)$/.test(meaning);
  if (!isMoment && !isPower) return (row) => zero + sense * factor * numbers.read(row, column);
  const isRatio = meaning === "snr" && isSnrLinear(table.statementsOn(meaning, column), context);
  return (row) => {
    const value = numbers.read(row, column);
    if (fills.length > 0 && fills.includes(value)) return Number.NaN;
    if (isRatio) return toDecibels(value);
    return (isPower ? isPowerFill(value) : isLoggerFill(value, factor)) ? Number.NaN : value * factor;
  };
}

export function rowReader(table: Table, plan: Plan, context: ReadContext): RowReader {
  const { columns, bins, labelledBy } = plan;
  const measured = [...columns.values()].filter(({ kind }) => kind === "number" || isQuantity(kind));
  const numbers = new NumberReader(table, [...measured, ...bins], context.decimalMark);
  const readerOf = (column: Column): Read => valueReader(column, numbers, table, plan, context);
  const readers = new Map(measured.map((column) => [column.meaning, readerOf(column)]));
  const number = (row: Cursor, meaning: string): number => readers.get(meaning)?.(row) ?? Number.NaN;
  const arrays = Object.entries(VELOCITY_ARRAYS).filter(([meaning]) => meaning === "velocity" || columns.has(meaning));
  const ofGate = (labelledBy ? [["power"]] : arrays).flatMap(
    ([meaning]) => readers.get(meaning) ?? readers.get("dopplerFrequency") ?? [],
  );
  const values = bins.length > 0 ? bins.map(readerOf) : ofGate;
  const [label, range] = [labelledBy && bins.length === 0 && readers.get(labelledBy), readers.get("range")];
  const timeOf = clockReader(table, columns, context);

  const fieldOf = (row: Cursor, meaning: string): unknown => {
    const column = columns.get(meaning);
    if (!column || readers.has(meaning)) return number(row, meaning);
    const text = row.text(column.index);
    return column.kind !== "text" && isMissing(text) ? undefined : valueFromText(text, column.kind);
  };
  const heightOf = (row: Cursor): number => {
    const ground = columns.get("height")?.datum === "sea-level" ? (context.altitude ?? number(row, "altitude")) : 0;
    if (Number.isFinite(ground)) return number(row, "height") - ground;
    throw lineError(row.line, "the heights are above sea level: give the site's altitude, as a column or an option");
  };
  return {
    arrays: arrays.map(([, name]) => name),
    number,
    header(row) {
      const header: Fields = { time: timeOf(row), azimuth: undefined, elevation: undefined };
      for (const meaning of columns.keys()) {
        if (meaning !== "time" && meaning in DWELL_FIELDS) setField(header, meaning, fieldOf(row, meaning));
      }
      // Files write 0 or a fill for a Nyquist velocity that they do not know.
      const nyquist = Number(header.nyquistVelocity);
      if (nyquist <= 0 || isLoggerFill(nyquist)) header.nyquistVelocity = undefined;
      const elevation = required(row, "elevation", Number(header.elevation ?? 90 - number(row, "zenith")));
      const azimuth = required(row, "azimuth", Number(header.azimuth ?? (isVertical(elevation) ? 0 : Number.NaN)));
      return { ...header, azimuth, elevation };
    },
    site(row) {
      const site: Fields = {};
      setField(site, "name", fieldOf(row, "siteName"));
      for (const name of ["latitude", "longitude", "altitude"]) setField(site, name, number(row, name));
      return site;
    },
    addTo(gates, row) {
      const metres = range ? range(row) : heightOf(row) / Math.sin(radians(gates.header.elevation as number));
      const gate = gates.gateAt(required(row, "range", metres));
      const first = label ? gates.binAt(required(row, `${labelledBy}`, label(row))) : 0;
      for (let i = 0; i < values.length; i++) gates.set(gate, first + i, values[i](row), row.line);
    },
  };
}
