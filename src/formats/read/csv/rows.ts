// Turns the cells of a row into values in our units and signs.
import { radians } from "../../../geometry/vector.ts";
import type { Site } from "../../../observation/model.ts";
import { clip } from "../../../schema.ts";
import { fromDecibels, toDecibels } from "../../../statistics.ts";
import { type Fields, lineError } from "../draft.ts";
import { DWELL_FIELDS, isQuantity, setField, valueFromText } from "../fields.ts";
import type { ReadSettings } from "../options.ts";
import { isAboveSea, isDecibels, requireFactor } from "../units.ts";
import { type Column, KINDS } from "./columns.ts";
import type { Gates } from "./gates.ts";
import { isMissing, type NumberReader, numberReader } from "./numbers.ts";
import type { Plan } from "./plan.ts";
import type { Row, Table } from "./table.ts";
import { timeReader } from "./times.ts";

const VELOCITY_ARRAYS = { velocity: "velocities", snr: "snr", width: "width", errors: "errors" };
/** Loggers write nines for a missing value: -99, 99.9, -999, 9999 and so on. No velocity or SNR is 999 or more. */
const LEAST_FILL = 999;
const SHORT_FILLS = [-99, -99.9, -99.99, 99.9, 99.99];
const POWER_FILL = /^-9{3,}(\.9+)?$/;

/** Reads a column's cells in our units and signs. */
type CellReader = (row: Row) => number;

function cellReader(column: Column, number: NumberReader): CellReader {
  const { meaning, unit, name, isToward } = column;
  if (meaning === "power" || meaning === "spectrum") {
    const convert = isDecibels(unit) ? fromDecibels : Number;
    return (row) => {
      const value = number(row, column);
      return value < 0 && POWER_FILL.test(String(value)) ? Number.NaN : convert(value);
    };
  }
  const kind = KINDS[meaning];
  const factor =
    (isQuantity(kind) ? requireFactor(unit, kind, clip(name)) : 1) * (isToward && meaning === "velocity" ? -1 : 1);
  const isLinearSnr = meaning === "snr" && /^linear/i.test(unit ?? "");
  const mayBeFill = meaning in VELOCITY_ARRAYS && !isLinearSnr;
  return (row) => {
    const value = number(row, column);
    if (mayBeFill && (Math.abs(value * factor) >= LEAST_FILL || SHORT_FILLS.includes(value))) return Number.NaN;
    return isLinearSnr ? toDecibels(value) : value * factor + 0;
  };
}

/** Reads the rows of one table. */
export class RowReader {
  readonly #plan: Plan;
  readonly #cells: ReadonlyMap<string, CellReader>;
  readonly #bins: readonly (readonly [number, CellReader])[];
  readonly #time: (row: Row) => string;
  readonly #altitude: number | undefined;
  readonly #isAboveSea: boolean;
  /** In a table of velocities: the columns that become arrays, with the arrays' names. */
  readonly arrays: readonly (readonly [string, string])[];

  constructor(table: Table, plan: Plan, { decimalMark, dateOrder, altitude }: ReadSettings) {
    const numeric = [...plan.columns.values()].filter(
      ({ meaning }) => KINDS[meaning] === "number" || isQuantity(KINDS[meaning]),
    );
    const number = numberReader(table, [...numeric, ...plan.bins], decimalMark);
    this.#plan = plan;
    this.#altitude = altitude;
    this.#isAboveSea = isAboveSea(plan.columns.get("height")?.unit);
    this.#cells = new Map(numeric.map((column) => [column.meaning, cellReader(column, number)]));
    this.#bins = plan.bins.map((column) => [
      column.isToward ? 0 - column.label : column.label,
      cellReader(column, number),
    ]);
    this.#time = timeReader(table, plan.columns, dateOrder);
    this.arrays = Object.entries(VELOCITY_ARRAYS).filter(([meaning]) => plan.columns.has(meaning));
  }

  #number(row: Row, meaning: string): number {
    return this.#cells.get(meaning)?.(row) ?? Number.NaN;
  }

  #required(row: Row, what: string, value: number): number {
    if (!Number.isFinite(value)) throw lineError(row.line, `the ${what} is missing`);
    return value;
  }

  #value(row: Row, meaning: string): unknown {
    if (this.#cells.has(meaning)) return this.#number(row, meaning);
    const text = row.cells[this.#plan.columns.get(meaning)?.index ?? -1]?.trim() ?? "";
    const kind = KINDS[meaning];
    return kind !== "text" && isMissing(text) ? undefined : valueFromText(text, kind);
  }

  /** Above the site. */
  #height(row: Row): number {
    if (!this.#isAboveSea) return this.#number(row, "height");
    const altitude = this.#altitude ?? this.#number(row, "altitude");
    if (Number.isFinite(altitude)) return this.#number(row, "height") - altitude;
    throw lineError(row.line, "the heights are above sea level: give the site's altitude, as a column or an option");
  }

  /** The fields of the row's dwell. */
  header(row: Row): Fields {
    const header: Fields = { time: this.#time(row) };
    for (const meaning of this.#plan.columns.keys()) {
      if (meaning !== "time" && meaning in DWELL_FIELDS) setField(header, meaning, this.#value(row, meaning));
    }
    const elevation = this.#required(row, "elevation", Number(header.elevation ?? 90 - this.#number(row, "zenith")));
    // A vertical beam has no azimuth to speak of.
    return {
      ...header,
      elevation,
      azimuth: this.#required(row, "azimuth", Number(header.azimuth ?? (elevation === 90 ? 0 : Number.NaN))),
    };
  }

  /** The name of the site, and the given parts of its position. */
  site(row: Row, position: readonly string[]): Site {
    const site: Fields = {};
    setField(site, "name", this.#value(row, "siteName"));
    for (const name of position) setField(site, name, this.#value(row, name));
    return site;
  }

  addTo(gates: Gates, row: Row): void {
    const { columns, labelledBy } = this.#plan;
    const sine = Math.sin(radians(Number(gates.header.elevation)));
    const range = columns.has("range") ? this.#number(row, "range") : this.#height(row) / sine;
    const set = (label: number, value: number): void =>
      gates.set(this.#required(row, "range", range), label, value, row.line);
    if (!labelledBy) for (const [label, [meaning]] of this.arrays.entries()) set(label, this.#number(row, meaning));
    else if (this.#bins.length > 0) for (const [label, power] of this.#bins) set(label, power(row));
    else set(this.#required(row, labelledBy, this.#number(row, labelledBy)), this.#number(row, "power"));
  }
}
