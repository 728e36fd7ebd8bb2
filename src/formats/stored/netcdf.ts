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

/** Variables that place the data, or that are decoded on their own. */
const STRUCTURE = /^(mode|time|time_bounds|duration|(level_)?height|quality|flags|latitude|longitude|altitude)$/;

function camelCase(name: string): string {
  return name.replace(/_([a-z])/g, (_, letter: string) => letter.toUpperCase());
}

/** The shortest decimal that gives the same single-precision number: 5.13 and not 5.130000114. */
function shortest(single: number): number {
  for (let digits = 6; digits < 9; digits++) {
    const decimal = Number(single.toPrecision(digits));
    if (Math.fround(decimal) === single) return decimal;
  }
  return Number(single.toPrecision(9));
}

/** A variable's value at a place in it, with null for a missing one. */
function valuesOf(variable: Variable): (index: number) => unknown {
  const stored = variable.read();
  if (!ArrayBuffer.isView(stored)) {
    if (textAttribute(variable, "content_type") !== "application/json") return (index) => stored[index] || null;
    return (index) => (stored[index] ? parseJson(stored[index], variable.name) : undefined);
  }
  const data = measured(variable).read();
  const words = new Map(flagMeanings(variable, "flag_values"));
  if (words.size > 0) return (index) => words.get(data[index]) ?? null;
  const tidy = stored instanceof Float32Array ? shortest : Number;
  return (index) => (Number.isFinite(data[index]) ? tidy(data[index]) : null);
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

export function profilesFromDataset(dataset: Dataset, limits: Limits): ProfilesDocument {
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
  const column = (variable: Variable): ((cell: number) => unknown) => {
    const [place, value] = [spread(variable.name, variable, grid), valuesOf(variable)];
    return (cell) => value(place(cell));
  };
  const [mode, time, duration, quality, flags] = ["mode", "time", "duration", "quality", "flags"].map((name) =>
    column(need(name)),
  );
  const height = column(find("level_height") ?? need("height"));
  const decodeTime = clockDecoder(need("time"));
  const masks = flagMeanings(need("flags"), "flag_masks");

  const vertical = need("height").dimensions?.at(-1) ?? "";
  const fieldsIn = (variables: Variable[]): ((cell: number) => object) => {
    const columns = variables.map((variable) => [camelCase(variable.name), column(variable)] as const);
    return (cell) =>
      Object.fromEntries(columns.map(([name, value]) => [name, value(cell)]).filter(([, x]) => x !== undefined));
  };
  const isOfLevels = ({ dimensions }: Variable): boolean => dimensions?.includes(vertical) ?? false;
  const levelFields = fieldsIn(others.filter(isOfLevels));
  const profileFields = fieldsIn(others.filter((variable) => !isOfLevels(variable)));

  const levelAt = (cell: number): object[] => {
    const bits = Number(flags(cell));
    const level = { height: height(cell), quality: quality(cell) };
    // A missing level has a flag that says why. One without is padding, where another profile has a level.
    if (level.height === null || (level.quality === "missing" && bits === 0)) return [];
    const names = masks.filter(([mask]) => bits & mask).map(([, name]) => name);
    return [{ ...level, ...levelFields(cell), flags: names }];
  };
  const profiles = rowsAlong(grid, vertical).flatMap((cells) => {
    const [first] = cells;
    if (first === undefined || duration(first) === null) return [];
    // By CF, a reference without a zone is UTC.
    const start = decodeTime(Number(time(first) ?? Number.NaN))?.replace(/Z?$/, "Z");
    const end = new Date(Date.parse(start ?? "") + 1000 * Number(duration(first))).getTime();
    if (!start || Number.isNaN(end)) throw dataError("time", "holds a value that is no time");
    return [
      { start, end: formatTime(end), mode: mode(first), ...profileFields(first), levels: cells.flatMap(levelAt) },
    ];
  });
  // A grid holds one mode after another.
  if (need("quality").dimensions?.includes("mode")) profiles.sort((a, b) => Date.parse(a.start) - Date.parse(b.start));

  const position = ["latitude", "longitude", "altitude"].flatMap((name) => {
    const variable = find(name);
    return variable && sizeOf(variable.shape) === 1 ? [[name, valuesOf(variable)(0) ?? undefined]] : [];
  });
  const name = dataset.attributes.get("site_name");
  return checkedProfiles({
    format,
    version: dataset.attributes.get("version")?.[0],
    site: { ...(typeof name === "string" && { name }), ...Object.fromEntries(position) },
    settings: parseJson(textAttribute(dataset, "settings") ?? "{}", "settings"),
    profiles,
  });
}
