// Turns the cells of a row of Doppler data into values in our units.
import { radians } from "../../../geometry/vector.ts";
import type { Site } from "../../../observation/model.ts";
import { toDecibels } from "../../../statistics.ts";
import { type Fields, lineError } from "../draft.ts";
import { DWELL_FIELDS, isQuantity, setField, valueFromText } from "../fields.ts";
import type { Gates } from "../gates.ts";
import { declaredFills, isLoggerFill, isPowerFill } from "../meaning/missing.ts";
import { isSnrLinear } from "../meaning/scale.ts";
import type { ReadContext } from "../notes.ts";
import { isAboveSea } from "../units.ts";
import { isVertical } from "../vertical.ts";
import { type KnownColumn, statementsOf } from "./columns.ts";
import type { Cursor } from "./cursor.ts";
import { isMissing, NumberReader, unitFactor } from "./numbers.ts";
import type { Plan } from "./plan.ts";
import type { TextTable } from "./table.ts";
import { clockReader } from "./times.ts";

const VELOCITY_ARRAYS = { velocity: "velocities", snr: "snr", width: "width", errors: "errors" };

/** A column of numbers, with all that is decided about it before the rows are read. */
interface Numeric {
  readonly column: KnownColumn;
  readonly factor: number;
  /** Which fills it may hold, and whether it is to be turned into dB. */
  readonly holds: "setting" | "moment" | "power" | "ratio";
}

function required(row: Cursor, what: string, value: number): number {
  if (!Number.isFinite(value)) throw lineError(row.line, `the ${what} is missing`);
  return value;
}

/** Reads the rows of one table. */
export class RowReader {
  /** In a table of velocities: the names of the arrays that its columns give. */
  readonly arrays: readonly string[];
  readonly #plan: Plan;
  readonly #numbers: NumberReader;
  readonly #numeric: ReadonlyMap<string, Numeric>;
  /** The columns whose values go into a gate, in the order of their places. */
  readonly #values: readonly Numeric[];
  /** The bin's label, where each bin has a row. */
  readonly #label: Numeric | undefined;
  readonly #range: Numeric | undefined;
  readonly #height: Numeric | undefined;
  readonly #fills: readonly number[];
  readonly #time: (row: Cursor) => string;
  readonly #altitude: number | undefined;
  readonly #isAboveSea: boolean;

  constructor(table: TextTable, plan: Plan, context: ReadContext) {
    const { columns, bins, labelledBy } = plan;
    const numeric = (column: KnownColumn): Numeric => {
      const { meaning } = column;
      const isRatio = meaning === "snr" && isSnrLinear([...statementsOf(column), ...table.remarks], context);
      const isPower = meaning === "power" || meaning === "spectrum";
      const holds = isRatio
        ? "ratio"
        : isPower
          ? "power"
          : meaning in VELOCITY_ARRAYS && !labelledBy
            ? "moment"
            : "setting";
      return { column, factor: unitFactor(column, context.notes), holds };
    };
    const measured = [...columns.values()].filter(({ kind }) => kind === "number" || isQuantity(kind));
    this.#plan = plan;
    this.#numbers = new NumberReader(table, [...measured, ...bins], context.decimalMark);
    this.#numeric = new Map(measured.map((column) => [column.meaning, numeric(column)]));
    const arrays = Object.entries(VELOCITY_ARRAYS).filter(([meaning]) => columns.has(meaning));
    const meanings = labelledBy ? ["power"] : arrays.map(([meaning]) => meaning);
    this.arrays = arrays.map(([, name]) => name);
    this.#values =
      bins.length > 0 ? bins.map(numeric) : meanings.flatMap((meaning) => this.#numeric.get(meaning) ?? []);
    this.#label = labelledBy && bins.length === 0 ? this.#numeric.get(labelledBy) : undefined;
    this.#range = this.#numeric.get("range");
    this.#height = this.#numeric.get("height");
    this.#fills = declaredFills(table.remarks, context.notes);
    this.#time = clockReader(table, columns, context);
    this.#altitude = context.altitude;
    this.#isAboveSea = isAboveSea(columns.get("height")?.unit);
  }

  #read(row: Cursor, numeric: Numeric | undefined): number {
    if (!numeric) return Number.NaN;
    const { column, factor, holds } = numeric;
    const value = this.#numbers.read(row, column);
    if (holds === "setting") return value * factor + 0;
    if (this.#fills.length > 0 && this.#fills.includes(value)) return Number.NaN;
    if (holds === "moment") return isLoggerFill(value, factor) ? Number.NaN : value * factor;
    if (holds === "ratio") return toDecibels(value);
    return isPowerFill(value) ? Number.NaN : value;
  }

  number(row: Cursor, meaning: string): number {
    return this.#read(row, this.#numeric.get(meaning));
  }

  #value(row: Cursor, meaning: string): unknown {
    const column = this.#plan.columns.get(meaning);
    if (!column || this.#numeric.has(meaning)) return this.number(row, meaning);
    const text = row.text(column.index);
    return column.kind !== "text" && isMissing(text) ? undefined : valueFromText(text, column.kind);
  }

  /** Above the site. */
  #heightOf(row: Cursor): number {
    const height = this.#read(row, this.#height);
    if (!this.#isAboveSea) return height;
    const altitude = this.#altitude ?? this.number(row, "altitude");
    if (Number.isFinite(altitude)) return height - altitude;
    throw lineError(row.line, "the heights are above sea level: give the site's altitude, as a column or an option");
  }

  /** The fields of the row's dwell. */
  header(row: Cursor): Fields {
    const header: Fields = { time: this.#time(row), azimuth: undefined, elevation: undefined };
    for (const meaning of this.#plan.columns.keys()) {
      if (meaning !== "time" && meaning in DWELL_FIELDS) setField(header, meaning, this.#value(row, meaning));
    }
    // Files write 0 or a fill for a Nyquist velocity that they do not know.
    const nyquist = Number(header.nyquistVelocity);
    if (nyquist <= 0 || isLoggerFill(nyquist)) header.nyquistVelocity = undefined;
    const elevation = required(row, "elevation", Number(header.elevation ?? 90 - this.number(row, "zenith")));
    header.elevation = elevation;
    header.azimuth = required(row, "azimuth", Number(header.azimuth ?? (isVertical(elevation) ? 0 : Number.NaN)));
    return header;
  }

  /** The name and the position on the row. */
  site(row: Cursor): Site {
    const site: Fields = {};
    setField(site, "name", this.#value(row, "siteName"));
    for (const name of ["latitude", "longitude", "altitude"]) setField(site, name, this.number(row, name));
    return site;
  }

  addTo(gates: Gates, row: Cursor): void {
    const range = this.#range
      ? this.#read(row, this.#range)
      : this.#heightOf(row) / Math.sin(radians(gates.header.elevation as number));
    const gate = gates.gateAt(required(row, "range", range));
    const first = this.#label
      ? gates.binAt(required(row, this.#label.column.meaning, this.#read(row, this.#label)))
      : 0;
    const values = this.#values;
    for (let i = 0; i < values.length; i++) gates.set(gate, first + i, this.#read(row, values[i]), row.line);
  }
}
