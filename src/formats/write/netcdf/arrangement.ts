// Where each level of each profile goes in a netCDF file: on a grid of time and height, or else in a list.
import { groupBy } from "../../../group.ts";
import { median } from "../../../statistics.ts";
import type { Dimensions, Variable } from "./classic.ts";
import { clockFrom, floatVariable, textVariable } from "./variables.ts";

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
  columnOf(profile: number, level: number): number;
  /** Whether the coordinate of height holds every level's height exactly. */
  readonly isExact: boolean;
  /** Mode, time and height. */
  coordinates(): Variable[];
  /** Those coordinates that are not named for a dimension, as CF wants them listed. */
  readonly auxiliary: readonly string[];
}

type Span = [start: number, end: number];

/** Cells on the grid for each level. Four modes, each with times and heights of its own, come to this. */
const SPARSEST_GRID = 16;
/** Cells, about 17 MB of file, up to which any number of modes may share a grid. */
const SMALL_GRID = 250_000;
/** How far a gate may wander, as with the elevation of a scanner, in shares of the distance to the next gate. */
const LARGEST_WANDER = 0.25;

const TIME = { long_name: "start of the first dwell", standard_name: "time", bounds: "time_bounds" };
const HEIGHT = { long_name: "height above the site", standard_name: "height", units: "m", positive: "up" };
const MODE = { long_name: "operating mode" };

function indexOf<Key>(keys: Iterable<Key>, compare?: (a: Key, b: Key) => number): Map<Key, number> {
  return new Map([...new Set(keys)].sort(compare).map((key, i) => [key, i]));
}

function* heightsOf(profiles: readonly Located[]): Generator<number> {
  for (const { heights } of profiles) yield* heights;
}

/** The median height of each gate, if the profiles have the same gates and none wanders far from its own. */
function steadyGates(profiles: readonly Located[]): Float64Array | undefined {
  const [{ heights: first }] = profiles;
  if (first.length < 2 || profiles.some(({ heights }) => heights.length !== first.length)) return undefined;
  const gates = first.map((_, i) => median(profiles.map(({ heights }) => heights[i])));
  const room = gates.map((gate, i) => Math.min(gate - (gates[i - 1] ?? -Infinity), (gates[i + 1] ?? Infinity) - gate));
  const stays = (height: number, i: number): boolean => Math.abs(height - gates[i]) < LARGEST_WANDER * room[i];
  return profiles.every(({ heights }) => heights.every(stays)) ? gates : undefined;
}

/** The profiles at their modes' steady gates, where they have such. */
function atSteadyGates(profiles: readonly Located[]): Located[] {
  const gates = new Map(groupBy(profiles, ({ mode }) => mode).map((same) => [same[0].mode, steadyGates(same)]));
  return profiles.map((profile) => ({ ...profile, heights: gates.get(profile.mode) ?? profile.heights }));
}

function countLevels(profiles: readonly Located[]): number {
  return profiles.reduce((sum, { heights }) => sum + heights.length, 0);
}

/** Each start once, rising, with the latest end among the modes that share it. */
function spansOf(profiles: readonly Located[]): Span[] {
  const ends = new Map<number, number>();
  for (const { start, end } of profiles) ends.set(start, Math.max(end, ends.get(start) ?? end));
  return [...ends].sort(([a], [b]) => a - b);
}

function timeVariables(dimensions: Dimensions, spans: readonly Span[]): Variable[] {
  const clock = clockFrom(spans[0][0]);
  const starts = clock.read(spans.map(([start]) => start));
  return [
    { name: "time", dimensions, values: starts, attributes: { ...TIME, ...clock.attributes } },
    { name: "time_bounds", dimensions: { ...dimensions, bounds: 2 }, values: clock.read(spans.flat()) },
  ];
}

/** Undefined where two profiles would share a cell, or the grid would be almost empty. */
function onGrid(exact: readonly Located[]): Arrangement | undefined {
  const profiles = atSteadyGates(exact);
  const rising = (a: number, b: number): number => a - b;
  const modes = indexOf(profiles.map(({ mode }) => mode));
  const times = indexOf(
    profiles.map(({ start }) => start),
    rising,
  );
  const heights = indexOf(heightsOf(profiles), rising);
  const rowOf = profiles.map(({ mode, start }) => (modes.get(mode) ?? 0) * times.size + (times.get(start) ?? 0));
  const levels = countLevels(profiles);
  const isCrowded =
    new Set(rowOf).size < rowOf.length || profiles.some(({ heights }) => new Set(heights).size < heights.length);
  const isSparse =
    modes.size * times.size * heights.size > Math.max(SMALL_GRID, SPARSEST_GRID * levels) ||
    groupBy(profiles, ({ mode }) => mode).some(
      (same) => same.length * new Set(heightsOf(same)).size > SPARSEST_GRID * countLevels(same),
    );
  if (isCrowded || levels === 0 || isSparse) return undefined;

  const mode: Dimensions = modes.size > 1 ? { mode: modes.size } : {};
  const [time, height] = [{ time: times.size }, { height: heights.size }];
  return {
    rows: { ...mode, ...time },
    columns: height,
    rowOf,
    columnOf: (profile, level) => heights.get(profiles[profile].heights[level]) ?? 0,
    isExact: exact.every(({ heights }, i) => heights.every((value, level) => value === profiles[i].heights[level])),
    coordinates: () => [
      textVariable("mode", mode, [...modes.keys()], MODE),
      ...timeVariables(time, spansOf(profiles)),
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
function inList(profiles: readonly Located[]): Arrangement {
  const rows = { profile: profiles.length };
  const columns = { level: profiles.reduce((most, { heights }) => Math.max(most, heights.length), 1) };
  const coordinates = (): Variable[] => {
    const heights = new Float64Array(rows.profile * columns.level).fill(Number.NaN);
    for (const [i, profile] of profiles.entries()) heights.set(profile.heights, i * columns.level);
    const modes = profiles.map(({ mode }) => mode);
    const spans = profiles.map(({ start, end }): Span => [start, end]);
    return [
      textVariable("mode", rows, modes, MODE),
      ...timeVariables(rows, spans),
      floatVariable("height", { ...rows, ...columns }, heights, HEIGHT),
    ];
  };
  const rowOf = profiles.map((_, i) => i);
  return {
    rows,
    columns,
    rowOf,
    columnOf: (_, level) => level,
    isExact: true,
    coordinates,
    auxiliary: ["mode", "time", "height"],
  };
}

export function arrange(profiles: readonly Located[]): Arrangement {
  return onGrid(profiles) ?? inList(profiles);
}
