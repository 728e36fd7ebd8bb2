// Winds in a table: height with u and v or with speed and direction, and perhaps time. Wyoming's CSV is one.

import { BraggwindError } from "../../errors.ts";
import type { ReferenceWinds } from "../../profile/reference.ts";
import { clip } from "../../schema.ts";
import type { Column } from "../read/csv/columns.ts";
import { numberReader } from "../read/csv/numbers.ts";
import { cellOf, openTable, type Row, type TextTable } from "../read/csv/table.ts";
import { clockReader, hasTime } from "../read/csv/times.ts";
import { type Budget, lineError } from "../read/draft.ts";
import { instantReader } from "../read/meaning/clock.ts";
import type { ReadContext } from "../read/notes.ts";
import { type Quantity, requireFactor } from "../read/units.ts";
import { VALUES_PER_LEVEL } from "../stored/document.ts";
import { holdsWinds, QUANTITIES, windColumns } from "./columns.ts";
import { componentsOf, geometricAltitude, profilesOf, type Sample, timedFromLaunch } from "./levels.ts";
import { bearingOf, datumIn, meansToward } from "./names.ts";

/** Units that a title may state for columns that have none. */
const UNITS_IN_PROSE: Partial<Record<Quantity, RegExp>> = {
  speed: /\b(knots?|kts?|km\/h|mph|cm\/s)\b/i,
  length: /(?<=\bin |[([])(km|kilomet(?:er|re)s|feet|ft)\b(?!\/)/i,
};
/** This column marks Wyoming's soundings. Another table with one time may be a model's, which holds for all heights at once. */
const WYOMING_HEIGHT = "geopotential height_m";
const DOUBT = /^(suspect|missing|bad|invalid|questionable|rejected)$/i;

type Columns = ReadonlyMap<string, Column>;

/** By meaning, each with the unit that its name or the remarks give it. Of two with one meaning, the first is taken. */
function columnsOf({ columns }: TextTable, remarks: string): Columns {
  const stated = ({ meaning, name }: Column): string | undefined =>
    /^sknt$/i.test(name) ? "knots" : UNITS_IN_PROSE[QUANTITIES[meaning]]?.exec(remarks)?.[0];
  return new Map(columns.toReversed().map((each) => [each.meaning, { ...each, unit: each.unit ?? stated(each) }]));
}

function openWindTable(text: string, context: ReadContext, budget: Budget): TextTable {
  // Wyoming's server wraps its CSV in a web page.
  const table = openTable(text.replace(/^(?:<\/?\w+>)+/gm, ""), windColumns, context);
  if (!table || !holdsWinds(table.columns)) {
    throw new BraggwindError(
      "unsupported-format",
      "This is no known file of winds. Expected a radiosonde (ARM, Wyoming or IGRA 2), CF netCDF, a NOAA PSL file, " +
        "braggwind's profiles, or CSV with the columns height and either u and v, or speed and direction.",
    );
  }
  // This pass also gathers the comments among the rows.
  table.scan(({ line }) => void budget.spendValues(VALUES_PER_LEVEL, `line ${line}`));
  return table;
}

/** Functions from a row to its start and its end in milliseconds since 1970, where the table has them. */
function clocksOf(table: TextTable, columns: Columns, context: ReadContext): ((row: Row) => number)[] {
  if (!hasTime(columns)) return [];
  context.notes.aboutTime.push(...table.remarks);
  const end = columns.get("end");
  const sets = end ? [columns, new Map([...columns, ["time", { ...end, meaning: "time" }]])] : [columns];
  return sets.map((set) => {
    const [read, instantOf] = [clockReader(table, set, context), instantReader(context)];
    return (row) => instantOf(read(row));
  });
}

export function readWindTable(text: string, context: ReadContext, budget: Budget): ReferenceWinds {
  const table = openWindTable(text, context, budget);
  const remarks = table.remarks.map((remark) => remark.text).join("\n");
  const columns = columnsOf(table, remarks);
  const numeric = [...columns.values()].filter(({ meaning }) => meaning in QUANTITIES);
  const readNumber = numberReader(table, numeric, context.decimalMark);
  const numbers = (meaning: string): ((row: Row) => number) => {
    const column = columns.get(meaning);
    if (!column) return () => Number.NaN;
    // "Direction (from)" and "Height (AGL)" state no unit.
    const unit = column.unit?.replace(/^(agl|a?msl|asl|above .*)$|[, ]*\b(blowing )?(from|to|towards?)$/i, "");
    const factor = requireFactor(unit?.replace(/^gpm$/i, "m"), QUANTITIES[meaning], column.name);
    if (meaning !== "direction") return (row) => factor * readNumber(row, column);
    return (row) => bearingOf(cellOf(row, column.index)) ?? factor * readNumber(row, column);
  };
  const word = (row: Row, meaning: string): string => {
    const column = columns.get(meaning);
    return column ? cellOf(row, column.index) : "";
  };
  const wordsAbout = (meaning: string): string => `${columns.get(meaning)?.name} ${columns.get(meaning)?.unit ?? ""}`;

  const vertical = columns.has("height") ? "height" : "altitude";
  const isGeopotential = /geopot|gph|gpm|hght/i.test(wordsAbout(vertical));
  const aboutHeights = remarks.split("\n").filter((line) => /\bheights?\b/i.test(line));
  const datum = datumIn(wordsAbout(vertical)) ?? datumIn(aboutHeights.join(" ").replace(/\balt\w*/gi, "")) ?? "site";
  const isPolar = !(columns.has("u") && columns.has("v"));
  const sign = isPolar && meansToward(`${wordsAbout("direction")} ${remarks}`) ? -1 : 1;
  const [first, second] = (isPolar ? ["speed", "direction"] : ["u", "v"]).map(numbers);
  const [height, uError, vError] = [vertical, "uError", "vError"].map(numbers);
  const latitude = isGeopotential ? numbers("latitude") : undefined;
  const [startOf, endOf] = clocksOf(table, columns, context);

  const samples: Sample[] = [];
  // Beside heights, a column of one altitude is the site's.
  const altitudes = new Set<number>();
  const altitude = numbers(vertical === "height" ? "altitude" : "");
  let site: string | undefined;
  let looksLikeRadians = isPolar && columns.get("direction")?.unit === undefined;
  table.scan((row) => {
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
  const isBalloon =
    columns.get(vertical)?.name === WYOMING_HEIGHT || /launch|release/i.test(columns.get("time")?.name ?? "");
  const timed = isBalloon ? timedFromLaunch(samples) : samples;
  return { datum, ...(hasAltitude && { altitude: [...altitudes][0] }), profiles: profilesOf(timed, isGeopotential) };
}
