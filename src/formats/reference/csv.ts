// Winds in a table: height with u and v or with speed and direction, and perhaps time. Wyoming's CSV is one.

import { BraggwindError } from "../../errors.ts";
import type { ReferenceWinds } from "../../profile/reference.ts";
import { clip } from "../../schema.ts";
import type { Cursor } from "../read/csv/cursor.ts";
import { NumberReader, unitFactor } from "../read/csv/numbers.ts";
import { openTable, type Table } from "../read/csv/table.ts";
import { clockReader, hasTime } from "../read/csv/times.ts";
import { lineError } from "../read/draft.ts";
import { isQuantity } from "../read/fields.ts";
import { instantReader } from "../read/meaning/clock.ts";
import { type Column, WIND_COLUMNS } from "../read/meaning/vocabulary.ts";
import type { ReadContext } from "../read/notes.ts";
import { VALUES_PER_LEVEL } from "../stored/document.ts";
import {
  componentsOf,
  datumOf,
  geometricAltitude,
  isGeopotential,
  profilesOf,
  type Sample,
  timedFromLaunch,
} from "./levels.ts";

/** This column marks Wyoming's soundings. Another table with one time may be a model's, which holds for all heights at once. */
const WYOMING_HEIGHT = "geopotential height_m";
const DOUBT = /^(suspect|missing|bad|invalid|questionable|rejected)$/i;

type Columns = ReadonlyMap<string, Column>;

const COMPASS_POINTS = "N NNE NE ENE E ESE SE SSE S SSW SW WSW W WNW NW NNW".split(" ");

function openWindTable(text: string, context: ReadContext): Table {
  // Wyoming's server wraps its CSV in a web page.
  const table = openTable(text.replace(/^(?:<\/?\w+>)+/gm, ""), WIND_COLUMNS, context);
  const has = (...names: string[]): boolean =>
    names.every((name) => table?.columns.some(({ meaning }) => meaning === name));
  if (table && (has("height") || has("altitude")) && (has("u", "v") || has("speed", "direction"))) return table;
  throw new BraggwindError(
    "unsupported-format",
    "This is no known file of winds. Expected a radiosonde (ARM, Wyoming or IGRA 2), CF netCDF, a NOAA PSL file, " +
      "braggwind's profiles, or CSV with the columns height and either u and v, or speed and direction.",
  );
}

/** Functions from a row to its start and its end in milliseconds since 1970, where the table has them. */
function clocksOf(table: Table, columns: Columns, context: ReadContext): ((row: Cursor) => number)[] {
  if (!hasTime(columns)) return [];
  const end = columns.get("end");
  const sets = end ? [columns, new Map([...columns, ["time", { ...end, meaning: "time" }]])] : [columns];
  return sets.map((set) => {
    const [read, instantOf] = [clockReader(table, set, context), instantReader(context)];
    return (row) => instantOf(read(row));
  });
}

export function readWindTable(text: string, context: ReadContext): ReferenceWinds {
  const table = openWindTable(text, context);
  // Of two columns with one meaning, the first is taken.
  const columns: Columns = new Map(table.columns.toReversed().map((column) => [column.meaning, column]));
  const reader = new NumberReader(
    table,
    table.columns.filter(({ kind }) => isQuantity(kind)),
    context.decimalMark,
  );
  const fills = table.figures("missing");
  const word = (row: Cursor, meaning: string): string => row.text(columns.get(meaning)?.index ?? -1);
  const numbers = (meaning: string): ((row: Cursor) => number) => {
    const column = columns.get(meaning);
    if (!column) return () => Number.NaN;
    const factor = (column.frame?.[1] ?? 1) * unitFactor(column, context.notes);
    return (row) => {
      const point = meaning === "direction" ? COMPASS_POINTS.indexOf(word(row, meaning).toUpperCase()) : -1;
      if (point >= 0) return (360 * point) / COMPASS_POINTS.length;
      const value = reader.read(row, column);
      return fills.includes(value) ? Number.NaN : factor * value;
    };
  };

  const vertical = (columns.get("height") ?? columns.get("altitude")) as Column;
  const isSounding = isGeopotential(`${vertical.name} ${vertical.unit}`);
  const datum = datumOf(vertical, isSounding);
  // Components without a unit may be in the speed's.
  const isSpeedClearer = columns.has("direction") && columns.get("speed")?.unit && !columns.get("u")?.unit;
  const isPolar = !(columns.has("u") && columns.has("v")) || Boolean(isSpeedClearer);
  const sign = isPolar && columns.get("direction")?.frame?.[0] ? -1 : 1;
  const [first, second] = (isPolar ? ["speed", "direction"] : ["u", "v"]).map(numbers);
  const [height, uError, vError] = [vertical.meaning, "uError", "vError"].map(numbers);
  const latitude = isSounding ? numbers("latitude") : undefined;
  const [startOf, endOf] = clocksOf(table, columns, context);

  const samples: Sample[] = [];
  // Beside heights, a column of one altitude is the site's.
  const altitudes = new Set<number>();
  const altitude = numbers(vertical.meaning === "height" ? "altitude" : "");
  let site: string | undefined;
  let looksLikeRadians = isPolar && columns.get("direction")?.unit === undefined;
  table.scan((row) => {
    context.budget.spendValues(VALUES_PER_LEVEL, `line ${row.line}`);
    site ??= word(row, "site");
    if (word(row, "site") !== site) {
      throw lineError(row.line, `is of "${clip(word(row, "site"))}", after "${clip(site)}". Give one station's winds`);
    }
    const { u, v } = isPolar ? componentsOf(first(row), second(row)) : { u: first(row), v: second(row) };
    const factor = DOUBT.test(word(row, "quality")) ? Number.NaN : sign;
    altitudes.add(altitude(row));
    if (Math.abs(second(row)) > 2 * Math.PI) looksLikeRadians &&= Math.abs(second(row)) > 360;
    samples.push({
      time: startOf?.(row),
      end: endOf?.(row),
      mode: word(row, "mode"),
      height: latitude ? geometricAltitude(height(row), latitude(row)) : height(row),
      u: factor * u,
      v: factor * v,
      uError: uError(row),
      vError: vError(row),
    });
    return false;
  });
  if (looksLikeRadians && samples.length > 2) {
    context.notes.warn("The directions were read as degrees, but look like radians. If they are, state that unit.");
  }
  const hasAltitude = datum === "site" && altitudes.size === 1 && !altitudes.has(Number.NaN);
  const isBalloon = vertical.name === WYOMING_HEIGHT || /launch|release/i.test(columns.get("time")?.name ?? "");
  const timed = isBalloon ? timedFromLaunch(samples) : samples;
  return { datum, ...(hasAltitude && { altitude: [...altitudes][0] }), profiles: profilesOf(timed, isSounding) };
}
