// Where each level of each profile goes in a netCDF file: on a grid of time and height, or else in a list.
import type { Dimensions, Variable } from "./classic.ts";
import { type Clock, floatVariable, textVariable } from "./variables.ts";

export interface Located {
  /** Milliseconds since 1970. */
  readonly start: number;
  readonly end: number;
  /** Empty for none. */
  readonly mode: string;
  readonly heights: Float64Array;
}

/** A profile fills part of a row, and its levels lie in columns. */
export interface Arrangement {
  readonly rows: Dimensions;
  readonly columns: Dimensions;
  /** By profile. */
  readonly rowOf: readonly number[];
  columnOf(height: number, level: number): number;
  /** Mode, time and height. */
  coordinates(): Variable[];
  /** Those coordinates that are not named for a dimension, as CF wants them listed. */
  readonly auxiliary: readonly string[];
}

/** Cells on the grid for each level. Four modes, each with times and heights of its own, come to this. */
const SPARSEST_GRID = 16;

const TIME = { long_name: "start of the first dwell", standard_name: "time" };
const HEIGHT = { long_name: "height above the site", standard_name: "height", units: "m", positive: "up" };
const MODE = { long_name: "operating mode" };

function indexOf<Key>(keys: Iterable<Key>, compare?: (a: Key, b: Key) => number): Map<Key, number> {
  return new Map([...new Set(keys)].sort(compare).map((key, i) => [key, i]));
}

function* heightsOf(profiles: readonly Located[]): Generator<number> {
  for (const { heights } of profiles) yield* heights;
}

/** Undefined where two profiles would share a cell, or the grid would be almost empty. */
function onGrid(profiles: readonly Located[], clock: Clock): Arrangement | undefined {
  const rising = (a: number, b: number): number => a - b;
  const modes = indexOf(profiles.map(({ mode }) => mode));
  const times = indexOf(
    profiles.map(({ start }) => start),
    rising,
  );
  const heights = indexOf(heightsOf(profiles), rising);
  const rowOf = profiles.map(({ mode, start }) => (modes.get(mode) ?? 0) * times.size + (times.get(start) ?? 0));
  const levels = profiles.reduce((sum, profile) => sum + profile.heights.length, 0);
  const isCrowded =
    new Set(rowOf).size < rowOf.length || profiles.some(({ heights }) => new Set(heights).size < heights.length);
  if (isCrowded || levels === 0 || modes.size * times.size * heights.size > SPARSEST_GRID * levels) return undefined;

  const mode: Dimensions = modes.size > 1 ? { mode: modes.size } : {};
  const [time, height] = [{ time: times.size }, { height: heights.size }];
  return {
    rows: { ...mode, ...time },
    columns: height,
    rowOf,
    columnOf: (value) => heights.get(value) ?? 0,
    coordinates: () => [
      textVariable("mode", mode, [...modes.keys()], MODE),
      {
        name: "time",
        dimensions: time,
        values: clock.read([...times.keys()]),
        attributes: { ...TIME, ...clock.attributes, axis: "T" },
      },
      {
        name: "height",
        dimensions: height,
        values: Float64Array.from(heights.keys()),
        attributes: { ...HEIGHT, axis: "Z" },
      },
    ],
    auxiliary: modes.size > 1 ? [] : ["mode"],
  };
}

/** CF's incomplete multidimensional array: each profile has its own heights, padded at the top. */
function inList(profiles: readonly Located[], clock: Clock): Arrangement {
  const rows = { profile: profiles.length };
  const columns = { level: profiles.reduce((most, { heights }) => Math.max(most, heights.length), 1) };
  const coordinates = (): Variable[] => {
    const heights = new Float64Array(rows.profile * columns.level).fill(Number.NaN);
    for (const [i, profile] of profiles.entries()) heights.set(profile.heights, i * columns.level);
    const modes = profiles.map(({ mode }) => mode);
    const times = clock.read(profiles.map(({ start }) => start));
    return [
      textVariable("mode", rows, modes, MODE),
      { name: "time", dimensions: rows, values: times, attributes: { ...TIME, ...clock.attributes } },
      floatVariable("height", { ...rows, ...columns }, heights, HEIGHT),
    ];
  };
  const rowOf = profiles.map((_, i) => i);
  return { rows, columns, rowOf, columnOf: (_, level) => level, coordinates, auxiliary: ["mode", "time", "height"] };
}

export function arrange(profiles: readonly Located[], clock: Clock): Arrangement {
  return onGrid(profiles, clock) ?? inList(profiles, clock);
}
