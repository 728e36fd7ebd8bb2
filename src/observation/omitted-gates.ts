// Puts back the gates that a table left out for having no velocity, as `dropna` does. Without them each dwell would
// seem to have gates of its own, and echoes that lie far apart would be taken for neighbours.

import { groupBy } from "../group.ts";
import { isSameLink } from "./beams.ts";
import { isDetection } from "./detections.ts";
import type { Dwell, NumericArray, VelocityDwell } from "./model.ts";

/** Ranges that were rounded for a table miss their places by less than this share of the spacing. */
const ROUNDING = 0.1;
/** This many equal steps show a dwell's spacing, if they are also most of its steps. */
const FEWEST_STEPS = 3;
/** Bounds the work: gates that would fill less of their grid than this are not taken to lie on it. */
const SPARSEST = 1 / 16;
/** Bounds the work too. A dwell is held against this many of the grids before it. */
const MOST_GRIDS = 64;

/** Evenly spaced gates of one beam. `origin` is the range of any of them. */
interface Grid {
  readonly origin: number;
  readonly spacing: number;
  readonly dwells: VelocityDwell[];
}

function stepsOf({ ranges }: Dwell): number[] {
  return ranges.slice(1).map((range, gate) => range - ranges[gate]);
}

/** The least step, refined over all the gates. It is not positive and finite unless there are two, and all rise. */
function spacingOf(dwell: Dwell): number {
  const steps = stepsOf(dwell);
  const least = steps.reduce((a, b) => Math.min(a, b), Number.POSITIVE_INFINITY);
  const single = steps.filter((step) => step < 1.5 * least);
  const usual = single.reduce((sum, step) => sum + step, 0) / single.length;
  const count = steps.reduce((sum, step) => sum + Math.round(step / usual), 0);
  return (dwell.ranges[steps.length] - dwell.ranges[0]) / count;
}

function placeOf(range: number, { origin, spacing }: Grid): number {
  return Math.round((range - origin) / spacing);
}

function liesOn(grid: Grid, dwell: VelocityDwell): boolean {
  const { origin, spacing, dwells } = grid;
  if (!isSameLink(dwells[0], dwell) || dwells[0].pulseWidth !== dwell.pulseWidth) return false;
  const steps = stepsOf(dwell);
  const own = spacingOf(dwell);
  const regular = steps.filter((step) => step < 1.5 * own).length;
  const isAnotherMode = own > 1.5 * spacing && regular >= FEWEST_STEPS && 2 * regular > steps.length;
  const isOnGrid = (range: number): boolean =>
    Math.abs(range - origin - spacing * placeOf(range, grid)) < ROUNDING * spacing;
  return !isAnotherMode && steps.every((step) => step > spacing / 2) && dwell.ranges.every(isOnGrid);
}

/** The dwells with the most gates come first, since they show their grids best. */
function gridsOf(dwells: readonly VelocityDwell[]): Grid[] {
  const grids: Grid[] = [];
  for (const dwell of dwells.toSorted((a, b) => b.ranges.length - a.ranges.length)) {
    const known = grids.slice(-MOST_GRIDS).find((grid) => liesOn(grid, dwell));
    const own = known ?? { origin: dwell.ranges[0], spacing: spacingOf(dwell), dwells: [dwell] };
    if (known) known.dwells.push(dwell);
    else if (own.spacing > 0 && liesOn(own, dwell)) grids.push(own);
  }
  return grids;
}

/** A grid's lowest gate, and for each dwell the number of gates from there to its own highest. */
interface Extent {
  readonly grid: Grid;
  readonly first: number;
  readonly sizes: readonly number[];
}

/** None if the grid has no gate to put back, or too many. */
function extentOf(grid: Grid): Extent[] {
  const { dwells } = grid;
  const first = dwells.reduce((least, { ranges }) => Math.min(least, placeOf(ranges[0], grid)), 0);
  const sizes = dwells.map(({ ranges }) => placeOf(ranges[ranges.length - 1], grid) - first + 1);
  const given = dwells.reduce((sum, { ranges }) => sum + ranges.length, 0);
  const all = sizes.reduce((sum, size) => sum + size);
  return given === all || given < SPARSEST * all ? [] : [{ grid, first, sizes }];
}

/** A quick look, which spares most periods the rest: whether a dwell has even gates from where `other` begins. */
function isWhole({ ranges }: Dwell, other: Dwell): boolean {
  const step = ranges[1] - ranges[0];
  const excess = ranges[ranges.length - 1] - ranges[0] - (ranges.length - 1) * step;
  return Math.max(Math.abs(excess), Math.abs(ranges[0] - other.ranges[0])) < step / 2 && ranges.length > FEWEST_STEPS;
}

/** A mode whose dwells all have as many gates has left none out, however unevenly they are spaced. */
function extentsOf(dwells: readonly Dwell[]): Extent[] {
  const ofVelocities = dwells.filter((dwell) => "velocities" in dwell).filter((dwell) => !isDetection(dwell));
  return groupBy(ofVelocities, ({ mode }) => mode ?? "")
    .filter((own) => own.some(({ ranges }) => ranges.length !== own[0].ranges.length))
    .filter((own) => !own.every((dwell) => isWhole(dwell, own[0])))
    .flatMap(gridsOf)
    .flatMap(extentOf);
}

function fill({ grid, first, sizes }: Extent): [given: Dwell, filled: Dwell][] {
  const { origin, spacing, dwells } = grid;
  const length = sizes.reduce((a, b) => Math.max(a, b));
  const ranges = Array.from({ length }, (_, gate) => origin + (first + gate) * spacing);
  for (const dwell of dwells) for (const range of dwell.ranges) ranges[placeOf(range, grid) - first] = range;
  return dwells.map((dwell, i) => {
    const spread = (array: NumericArray): NumericArray => {
      const data = new Float64Array(sizes[i]).fill(Number.NaN);
      for (const [gate, range] of dwell.ranges.entries()) data[placeOf(range, grid) - first] = array.data[gate];
      return { shape: [sizes[i]], data };
    };
    const [snr, width, errors] = [dwell.snr, dwell.width, dwell.errors].map((array) => array && spread(array));
    return [
      dwell,
      { ...dwell, ranges: ranges.slice(0, sizes[i]), velocities: spread(dwell.velocities), snr, width, errors },
    ];
  });
}

/** The numbers of gates that `restoreOmittedGates` would give the dwells which it changes. It fills nothing. */
export function restoredSizes(dwells: readonly Dwell[]): number[] {
  return extentsOf(dwells).flatMap(({ sizes }) => sizes);
}

/** One period's dwells, in their order. */
export function restoreOmittedGates(dwells: readonly Dwell[]): Dwell[] {
  const filled = new Map(extentsOf(dwells).flatMap(fill));
  return dwells.map((dwell) => filled.get(dwell) ?? dwell);
}
