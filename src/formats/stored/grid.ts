// The cells of one netCDF variable, and where each lies in the variables that share some of its dimensions.
import { fieldError } from "../../errors.ts";
import { sizeOf } from "../../observation/array.ts";
import { textAttribute, type Variable } from "../read/dataset/model.ts";

export class Grid {
  readonly size: number;
  readonly #main: Variable;
  readonly #dimensions: readonly string[];

  constructor(main: Variable) {
    if (!main.dimensions) throw fieldError("invalid-data", main.name, "has no named dimensions");
    this.#main = main;
    this.#dimensions = main.dimensions;
    this.size = sizeOf(main.shape);
  }

  /** Whether every dimension of `variable` is one of the grid's, or has a single place. */
  covers({ dimensions, shape }: Variable): boolean {
    const fits = (name: string, i: number): boolean =>
      shape[i] === 1 || shape[i] === this.#main.shape[this.#dimensions.indexOf(name)];
    return dimensions?.every(fits) ?? false;
  }

  /** A function from a cell to its place in the values of `variable`. */
  placeIn(variable: Variable): (cell: number) => number {
    if (!this.covers(variable)) {
      throw fieldError("invalid-data", variable.name, `has a dimension that ${this.#main.name} lacks`);
    }
    const axes = (variable.dimensions ?? [])
      .map((name, i) => ({
        length: variable.shape[i],
        from: sizeOf(this.#main.shape.slice(this.#dimensions.indexOf(name) + 1)),
        to: sizeOf(variable.shape.slice(i + 1)),
      }))
      .filter(({ length }) => length > 1);
    return (cell) => axes.reduce((place, { length, from, to }) => place + (Math.floor(cell / from) % length) * to, 0);
  }

  /** The cells in rows that run along `dimension`. Without that dimension, each cell is a row. */
  rowsAlong(dimension = ""): { dimension: string; cells: number[][] } {
    const axis = this.#dimensions.indexOf(dimension);
    const length = this.#main.shape[axis] ?? 1;
    const stride = sizeOf(this.#main.shape.slice(axis + 1));
    const cells = Array.from({ length: length && this.size / length }, (_, row) => {
      const first = Math.floor(row / stride) * stride * length + (row % stride);
      return Array.from({ length }, (_, i) => first + i * stride);
    });
    return { dimension, cells };
  }
}

/** The values or masks of a CF flag variable, each with its meaning. */
export function flagMeanings(variable: Variable, attribute: "flag_values" | "flag_masks"): [number, string][] {
  const numbers = variable.attributes.get(attribute);
  const meanings = textAttribute(variable, "flag_meanings")?.split(/\s+/) ?? [];
  return typeof numbers === "object" ? meanings.slice(0, numbers.length).map((word, i) => [numbers[i], word]) : [];
}
