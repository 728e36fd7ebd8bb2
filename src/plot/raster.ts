// Grids of values as vector shapes: one path for each colour, with equal neighbours in a row merged.
import type { ColourScale } from "./colour-bar.ts";
import { cell, element, path, polyline } from "./svg.ts";

/** The cells' edges in pixels, one more than there are columns and rows. */
export interface Grid {
  readonly xEdges: readonly number[];
  readonly yEdges: readonly number[];
}

/** Edges halfway between rising centres. A lone centre gets a cell of `loneSize`. */
export function edgesOf(centres: readonly number[], loneSize: number): number[] {
  const last = centres.length - 1;
  if (last < 1) return centres.flatMap((centre) => [centre - loneSize / 2, centre + loneSize / 2]);
  return [
    1.5 * centres[0] - 0.5 * centres[1],
    ...centres.slice(1).map((centre, i) => (centres[i] + centre) / 2),
    1.5 * centres[last] - 0.5 * centres[last - 1],
  ];
}

/** Calls `visit` for each stretch of equal values in 0 to `count`. */
export function forEachRun<Value>(
  count: number,
  valueAt: (index: number) => Value,
  visit: (value: Value, from: number, to: number) => void,
): void {
  for (let from = 0, to = 1; from < count; from = to++) {
    const value = valueAt(from);
    while (to < count && valueAt(to) === value) to++;
    visit(value, from, to);
  }
}

/** Cells with NaN take the colour `blank`. The lowest colour is painted under all, since most cells have it. */
export function drawRaster(
  { xEdges, yEdges }: Grid,
  valueAt: (row: number, column: number) => number,
  scale: ColourScale,
  blank: string,
): string {
  const colours = [...scale.colours, blank];
  const shapes = colours.map(() => "");
  shapes[0] = cell(xEdges[0], yEdges[0], xEdges[xEdges.length - 1], yEdges[yEdges.length - 1]);
  for (let row = 0; row < yEdges.length - 1; row++) {
    const stepAt = (column: number): number => {
      const value = valueAt(row, column);
      return Number.isNaN(value) ? scale.colours.length : scale.stepOf(value);
    };
    forEachRun(xEdges.length - 1, stepAt, (step, from, to) => {
      if (step > 0) shapes[step] += cell(xEdges[from], yEdges[row], xEdges[to], yEdges[row + 1]);
    });
  }
  const paths = shapes.map((shape, step) => path(shape, { fill: colours[step] }));
  return element("g", { class: "raster", "shape-rendering": "crispEdges" }, ...paths);
}

/** Path data for the border between the cells that are inside a region and those that are not. */
export function outlineOf({ xEdges, yEdges }: Grid, isInside: (row: number, column: number) => boolean): string {
  const [rows, columns] = [yEdges.length - 1, xEdges.length - 1];
  const at = (row: number, column: number): boolean =>
    row >= 0 && row < rows && column >= 0 && column < columns && isInside(row, column);
  let data = "";
  yEdges.forEach((y, row) => {
    const isBorder = (column: number): boolean => at(row - 1, column) !== at(row, column);
    forEachRun(columns, isBorder, (isDrawn, from, to) => {
      if (isDrawn) data += polyline([from, to].map((column) => [xEdges[column], y]));
    });
  });
  xEdges.forEach((x, column) => {
    const isBorder = (row: number): boolean => at(row, column - 1) !== at(row, column);
    forEachRun(rows, isBorder, (isDrawn, from, to) => {
      if (isDrawn) data += polyline([from, to].map((row) => [x, yEdges[row]]));
    });
  });
  return data;
}
