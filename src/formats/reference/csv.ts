// Winds in a table: height with u and v or with speed and direction, and perhaps time. Wyoming's CSV is one.
import type { ReferenceWinds } from "../../profile/reference.ts";
import { clip } from "../../schema.ts";
import type { Column } from "../read/csv/columns.ts";
import { numberReader } from "../read/csv/numbers.ts";
import type { Row } from "../read/csv/table.ts";
import { hasTime, timeReader } from "../read/csv/times.ts";
import { type Budget, lineError } from "../read/draft.ts";
import type { ReadSettings } from "../read/options.ts";
import { type Quantity, requireFactor } from "../read/units.ts";
import { componentsOf, geometricAltitude, profilesOf, type Sample } from "./levels.ts";
import { datumIn, meansToward } from "./names.ts";
import { openWindTable, type WindTable } from "./table.ts";

const QUANTITIES: Readonly<Record<string, Quantity>> = {
  height: "length",
  altitude: "length",
  u: "speed",
  v: "speed",
  uError: "speed",
  vError: "speed",
  speed: "speed",
  direction: "angle",
  latitude: "angle",
};

/** Units that a title may state for columns that have none. */
const UNITS_IN_PROSE: Partial<Record<Quantity, RegExp>> = {
  speed: /\b(knots?|kts?|km\/h|mph|cm\/s)\b/i,
  length: /(?<=\bin |[([])(km|kilomet(?:er|re)s|feet|ft)\b(?!\/)/i,
};
const ZONE_IN_PROSE =
  /\b(?:UTC|GMT) ?[+-]\d\d?(?::?\d\d)?|\blocal (?:standard )?time|\b(?:[A-Z]{1,2}[SD]T|CET|EET|LT)\b/;
const DOUBT = /^(suspect|missing|bad|invalid|questionable|rejected)$/i;

/** By meaning, each with the unit that its name or the notes give it. Of two with one meaning, the first is taken. */
function columnsOf({ columns, notes }: WindTable): Map<string, Column> {
  const stated = ({ meaning, name }: Column): string | undefined => {
    if (/^sknt$/i.test(name)) return "knots";
    if (meaning === "time" || meaning === "date") return ZONE_IN_PROSE.exec(notes)?.[0];
    return UNITS_IN_PROSE[QUANTITIES[meaning]]?.exec(notes)?.[0];
  };
  return new Map(columns.toReversed().map((each) => [each.meaning, { ...each, unit: each.unit ?? stated(each) }]));
}

export function readWindTable(text: string, settings: ReadSettings, budget: Budget): ReferenceWinds {
  const table = openWindTable(text, budget);
  const columns = columnsOf(table);
  const numeric = [...columns.values()].filter(({ meaning }) => meaning in QUANTITIES);
  const readNumber = numberReader(table, numeric, settings.decimalMark);
  const numbers = (meaning: string): ((row: Row) => number) => {
    const column = columns.get(meaning);
    if (!column) return () => Number.NaN;
    // "Direction (from)" and "Height (AGL)" state no unit.
    const unit = column.unit?.replace(/^(agl|a?msl|asl|above .*)$|[, ]*\b(blowing )?(from|to|towards?)$/i, "");
    const factor = requireFactor(unit, QUANTITIES[meaning], column.name);
    return (row) => factor * readNumber(row, column);
  };
  const word = ({ cells }: Row, meaning: string): string => cells[columns.get(meaning)?.index ?? -1]?.trim() ?? "";
  const wordsAbout = (meaning: string): string => `${columns.get(meaning)?.name} ${columns.get(meaning)?.unit ?? ""}`;

  const vertical = columns.has("height") ? "height" : "altitude";
  const isGeopotential = /geopot|gph|hght/i.test(wordsAbout(vertical));
  const aboutHeights = table.notes.split("\n").filter((line) => /\bheights?\b/i.test(line));
  const datum = datumIn(wordsAbout(vertical)) ?? datumIn(aboutHeights.join(" ").replace(/\balt\w*/gi, "")) ?? "site";
  const isPolar = !(columns.has("u") && columns.has("v"));
  const sign = isPolar && meansToward(`${wordsAbout("direction")} ${table.notes}`) ? -1 : 1;
  const [first, second] = (isPolar ? ["speed", "direction"] : ["u", "v"]).map(numbers);
  const [height, uError, vError] = [vertical, "uError", "vError"].map(numbers);
  const latitude = isGeopotential ? numbers("latitude") : undefined;
  const startOf = hasTime(columns) ? timeReader(table, columns, settings.dateOrder) : undefined;
  const ending = startOf && columns.get("end");
  const endOf =
    ending &&
    timeReader(
      table,
      new Map([
        ...columns,
        ["time", { unit: columns.get("time")?.unit, index: ending.index, name: ending.name, meaning: "time" }],
      ]),
      settings.dateOrder,
    );

  const samples: Sample[] = [];
  // Beside heights, a column of one altitude is the site's.
  const altitudes = new Set<number>();
  const altitude = numbers(vertical === "height" ? "altitude" : "");
  let site: string | undefined;
  table.scan((row) => {
    site ??= word(row, "site");
    if (word(row, "site") !== site) {
      throw lineError(row.line, `is of "${clip(word(row, "site"))}", after "${clip(site)}". Give one station's winds`);
    }
    const { u, v } = isPolar ? componentsOf(first(row), second(row)) : { u: first(row), v: second(row) };
    const factor = DOUBT.test(word(row, "quality")) ? Number.NaN : sign;
    altitudes.add(altitude(row));
    samples.push({
      time: startOf && Date.parse(startOf(row)),
      end: endOf && Date.parse(endOf(row)),
      mode: word(row, "mode"),
      height: latitude ? geometricAltitude(height(row), latitude(row)) : height(row),
      u: factor * u,
      v: factor * v,
      uError: uError(row),
      vError: vError(row),
    });
    return false;
  });
  const hasAltitude = datum === "site" && altitudes.size === 1 && !altitudes.has(Number.NaN);
  return { datum, ...(hasAltitude && { altitude: [...altitudes][0] }), profiles: profilesOf(samples, isGeopotential) };
}
