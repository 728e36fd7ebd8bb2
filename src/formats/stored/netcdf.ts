// Our own netCDF files of profiles, on a grid of time and height or as a list, also after xarray has saved them again.

import { dataError } from "../../errors.ts";
import { sizeOf } from "../../observation/array.ts";
import { checkLimit, type Limits } from "../../observation/limits.ts";
import { formatTime } from "../../observation/time.ts";
import type { ProfilesDocument } from "../../profile/model.ts";
import { liesAlong, spread } from "../read/dataset/axes.ts";
import { flagMeanings, measured } from "../read/dataset/cf.ts";
import { clockDecoder } from "../read/dataset/cf-time.ts";
import { type Dataset, textAttribute, type Variable } from "../read/dataset/model.ts";
import { parseJson } from "../read/json.ts";
import { checkedProfiles, notProfiles, PROFILES_FORMAT, VALUES_PER_LEVEL } from "./document.ts";
import { type Column, type Columns, exampleCells, viewMaker } from "./level-views.ts";

/** Variables that place the data, or that are decoded on their own. */
const STRUCTURE = /^(mode|time|time_bounds|duration|(level_)?height|quality|flags|latitude|longitude|altitude)$/;

function camelCase(name: string): string {
  return name.replace(/_([a-z])/g, (_, letter: string) => letter.toUpperCase());
}

/** Those that a double holds exactly. */
const POWERS_OF_TEN = Array.from({ length: 23 }, (_, exponent) => Number(`1e${exponent}`));

/** The shortest decimal that gives the same single-precision number: 5.13 and not 5.130000114. */
export function shortest(single: number): number {
  const size = Math.abs(single);
  const wholeDigits = Math.floor(Math.log10(size)) + 1;
  for (let digits = 6; ; digits++) {
    // Arithmetic is ten times as quick as text.
    const scale = POWERS_OF_TEN[digits - wholeDigits];
    const decimal = scale ? (Math.sign(single) * Math.round(size * scale)) / scale : Number(single.toPrecision(digits));
    if (digits === 9 || Math.fround(decimal) === single) return decimal;
  }
}

function textsOf(variable: Variable, texts: readonly string[]): Column {
  if (textAttribute(variable, "content_type") !== "application/json") return (index) => texts[index] || null;
  return (index) => (texts[index] ? parseJson(texts[index], variable.name) : undefined);
}

function numbersOf(variable: Variable, data: ArrayLike<number>, tidy: (value: number) => number): Column {
  const words = new Map(flagMeanings(variable, "flag_values"));
  if (words.size > 0) return (index) => words.get(data[index]) ?? null;
  return (index) => (Number.isFinite(data[index]) ? tidy(data[index]) : null);
}

/** A variable's value at a place in it, with null for a missing one. */
function valuesOf(variable: Variable): Column {
  const stored = variable.read();
  if (!ArrayBuffer.isView(stored)) return textsOf(variable, stored);
  const data = measured({ ...variable, read: () => stored }).read();
  return numbersOf(variable, data, stored instanceof Float32Array ? shortest : Number);
}

/** A variable's cells, in rows that run along `dimension`. Without that dimension, each cell is a row. */
function rowsAlong({ shape, dimensions = [] }: Variable, dimension: string): number[][] {
  const axis = dimensions.indexOf(dimension);
  const [length, stride] = [shape[axis] ?? 1, sizeOf(shape.slice(axis + 1))];
  return Array.from({ length: length && sizeOf(shape) / length }, (_, row) => {
    const first = Math.floor(row / stride) * stride * length + (row % stride);
    return Array.from({ length }, (_, i) => first + i * stride);
  });
}

function columnOf(variable: Variable, grid: Variable): Column {
  const [place, value] = [spread(variable.name, variable, grid), valuesOf(variable)];
  return `${variable.dimensions}` === `${grid.dimensions}` ? value : (cell) => value(place(cell));
}

/** Cells with the same flags share their list. */
function flagNames(flags: Column, masks: readonly (readonly [mask: number, name: string])[]): Column {
  const lists = new Map<number, string[]>();
  return (cell) => {
    const bits = Number(flags(cell));
    if (!lists.has(bits))
      lists.set(
        bits,
        masks.filter(([mask]) => bits & mask).map(([, name]) => name),
      );
    return lists.get(bits);
  };
}

function fieldsAt(columns: Columns, cell: number): object {
  return Object.fromEntries(
    Array.from(columns, ([name, valueAt]) => [name, valueAt(cell)]).filter(([, x]) => x !== undefined),
  );
}

/** See level-views.ts for `asViews`. */
export function profilesFromDataset(dataset: Dataset, limits: Limits, asViews = false): ProfilesDocument {
  const format = textAttribute(dataset, "format");
  if (format !== PROFILES_FORMAT) throw notProfiles(format);
  const find = (name: string): Variable | undefined => dataset.variables.find((variable) => variable.name === name);
  const need = (name: string): Variable => {
    const variable = find(name);
    if (!variable) throw dataError(name, "is missing");
    return variable;
  };
  const grid = need("quality");
  const others = dataset.variables.filter((variable) => !STRUCTURE.test(variable.name) && liesAlong(variable, grid));
  checkLimit(limits, "values", sizeOf(grid.shape) * Math.max(VALUES_PER_LEVEL, others.length), "quality");
  const column = (variable: Variable): Column => columnOf(variable, grid);
  const [mode, time, duration, quality, flags] = ["mode", "time", "duration", "quality", "flags"].map((name) =>
    column(need(name)),
  );
  const height = column(find("level_height") ?? need("height"));
  const decodeTime = clockDecoder(need("time"));
  const masks = flagMeanings(need("flags"), "flag_masks");

  const vertical = need("height").dimensions?.at(-1) ?? "";
  const columnsOf = (ofLevels: boolean): [string, Column][] =>
    others
      .filter(({ dimensions = [] }) => dimensions.includes(vertical) === ofLevels)
      .map((variable) => [camelCase(variable.name), column(variable)]);
  const levelColumns: Columns = new Map([
    ["height", height],
    ["quality", quality],
    ...columnsOf(true),
    ["flags", flagNames(flags, masks)],
  ]);
  const profileColumns: Columns = new Map(columnsOf(false));

  // A missing level has a flag that says why. One without is padding, where another profile has a level.
  const isLevel = (cell: number): boolean => height(cell) !== null && !(quality(cell) === "missing" && !flags(cell));
  const profiles = rowsAlong(grid, vertical).flatMap((cells) => {
    const [first] = cells;
    if (first === undefined || duration(first) === null) return [];
    // By CF, a reference without a zone is UTC.
    const start = decodeTime(Number(time(first) ?? Number.NaN))?.replace(/Z?$/, "Z");
    const end = new Date(Date.parse(start ?? "") + 1000 * Number(duration(first))).getTime();
    if (!start || Number.isNaN(end)) throw dataError("time", "holds a value that is no time");
    return [
      {
        start,
        end: formatTime(end),
        mode: mode(first),
        ...fieldsAt(profileColumns, first),
        levels: cells.filter(isLevel),
      },
    ];
  });
  // A grid holds one mode after another.
  if (need("quality").dimensions?.includes("mode")) profiles.sort((a, b) => Date.parse(a.start) - Date.parse(b.start));

  const position = ["latitude", "longitude", "altitude"].flatMap((name) => {
    const variable = find(name);
    return variable && sizeOf(variable.shape) === 1 ? [[name, valuesOf(variable)(0) ?? undefined]] : [];
  });
  const name = dataset.attributes.get("site_name");
  const examples = asViews
    ? exampleCells(
        levelColumns,
        profiles.map(({ levels }) => levels),
      )
    : undefined;
  const document = checkedProfiles({
    ...(parseJson(textAttribute(dataset, "provenance") ?? "{}", "provenance") as object),
    format,
    version: dataset.attributes.get("version")?.[0],
    site: { ...(typeof name === "string" && { name }), ...Object.fromEntries(position) },
    settings: parseJson(textAttribute(dataset, "settings") ?? "{}", "settings"),
    profiles: profiles.map((profile) => ({
      ...profile,
      levels: profile.levels.filter((cell) => examples?.has(cell) ?? true).map((cell) => fieldsAt(levelColumns, cell)),
    })),
  });
  if (!examples) return document;
  const viewOf = viewMaker(levelColumns, document.profiles.find(({ levels }) => levels.length > 0)?.levels[0] ?? {});
  for (const [i, { levels }] of profiles.entries()) document.profiles[i].levels = levels.map(viewOf);
  return document;
}
