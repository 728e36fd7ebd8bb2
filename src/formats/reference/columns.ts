// What the columns of a table of winds mean, and which of them it needs.
import { type Column, type KnownColumn, TIME_MEANINGS, Vocabulary } from "../read/csv/columns.ts";
import { factorOf, type Quantity } from "../read/units.ts";
import { meaningOf } from "./names.ts";

export const QUANTITIES: Readonly<Record<string, Quantity>> = {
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

const LONGEST_NAME = 100;
/** What may follow a name, beside a unit. */
const QUALIFIER = /^(agl|a?msl|asl|above .*|from|to|towards?)$/i;
/** It knows the columns of time that every table may have. */
const TIMES = new Vocabulary({});

function isUnit(text: string): boolean {
  return (
    /^gpm$/i.test(text) ||
    (["length", "speed", "angle"] as const).some((quantity) => factorOf(text, quantity) !== undefined)
  );
}

/** Reads "Speed (kt)", "speed [kt]", "speed_kt" and "wind speed_m/s" alike. */
function columnOf(cell: string, index: number): KnownColumn[] {
  const name = cell.trim().replace(/^#\s*/, "");
  if (name.length > LONGEST_NAME) return [];
  const [, bare = name, bracketed] = /^([^([]*)[([](.*)[)\]]$/.exec(name) ?? [];
  const cuts = [bare.length, ...Array.from(bare.matchAll(/[\s_]+|(?<=[a-z])[A-Z]|°/g), (cut) => cut.index).reverse()];
  for (const cut of cuts) {
    const meaning = meaningOf(bare.slice(0, cut));
    const rest = bare.slice(cut).replaceAll("_", " ").trim();
    if (!meaning || !(rest === "" || QUALIFIER.test(rest) || isUnit(rest))) continue;
    const unit = bracketed?.trim() ?? (isUnit(rest) ? rest : "");
    return [
      {
        index,
        name,
        meaning,
        kind: QUANTITIES[meaning] ?? (meaning in TIME_MEANINGS ? "time" : "text"),
        unit: unit || undefined,
      },
    ];
  }
  return [];
}

export function holdsWinds(columns: readonly Column[]): boolean {
  const has = (name: string): boolean => columns.some(({ meaning }) => meaning === name);
  return (has("height") || has("altitude")) && ((has("u") && has("v")) || (has("speed") && has("direction")));
}

export function windColumns(names: readonly string[]): KnownColumn[] {
  const times = TIMES.recognise(names);
  // "dd" is a day beside a month, and otherwise the direction, as in WMO's codes.
  const hasMonth = times.some(({ meaning }) => meaning === "month");
  return names.flatMap((name, index) => {
    const time = times.find((column) => column.index === index && (hasMonth || column.meaning !== "day"));
    return time ?? columnOf(name, index);
  });
}
