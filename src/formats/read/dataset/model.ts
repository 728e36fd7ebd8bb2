// Named arrays with attributes: what netCDF, HDF5 and NumPy files have in common.
import { fieldError } from "../../../errors.ts";
import { sizeOf } from "../../../observation/array.ts";
import { plainName } from "../fields.ts";

export type Numbers =
  Int8Array | Uint8Array | Int16Array | Uint16Array | Int32Array | Uint32Array | Float32Array | Float64Array;

export type Attributes = ReadonlyMap<string, string | Numbers>;

/** An array that costs nothing until it is read, so that its size can be checked first. */
export interface LazyArray<Data> {
  readonly name: string;
  readonly shape: readonly number[];
  /** The names of the axes, in formats that have them. */
  readonly dimensions?: readonly string[];
  /** Row-major. */
  read(): Data;
}

/** An array as it is stored. Text comes as whole strings, and 64-bit integers as doubles. */
export interface Variable extends LazyArray<Numbers | readonly string[]> {
  readonly attributes: Attributes;
}

export interface Dataset {
  readonly attributes: Attributes;
  readonly variables: readonly Variable[];
  /** The groups directly under the root of a netCDF-4 file. */
  readonly groups?: readonly Dataset[];
}

export function textAttribute({ attributes }: { readonly attributes: Attributes }, name: string): string | undefined {
  const value = attributes.get(name);
  return typeof value === "string" ? value.trim() : undefined;
}

/** Finds variables, and attributes as if they were scalar variables, by any spelling of their names. */
export class Catalogue {
  readonly #variables = new Map<string, Variable>();
  #outer: Catalogue | undefined;

  /** A variable hides an attribute of the same name. */
  constructor(attributes: Attributes, variables: readonly Variable[]) {
    for (const [name, value] of attributes) {
      const data = typeof value === "string" ? [value] : value;
      const shape = data.length === 1 ? [] : [data.length];
      this.#variables.set(plainName(name), { name, shape, attributes: new Map(), read: () => data });
    }
    for (const variable of variables) this.#variables.set(plainName(variable.name), variable);
  }

  /** A catalogue in which `variables`, less the `prefix` of their names, hide those of this one. */
  with(variables: readonly Variable[], prefix = ""): Catalogue {
    const inner = new Catalogue(new Map(), []);
    for (const variable of variables) inner.#variables.set(plainName(variable.name.slice(prefix.length)), variable);
    inner.#outer = this;
    return inner;
  }

  /** The first of `names` that is there. */
  find(...names: string[]): Variable | undefined {
    return names.map((name) => this.#variables.get(plainName(name))).find(Boolean) ?? this.#outer?.find(...names);
  }

  require(...names: string[]): Variable {
    const variable = this.find(...names);
    if (!variable) throw fieldError("invalid-data", names[0], "is missing");
    return variable;
  }
}

/** A copy of row-major `data` whose axis i is the old axis `order[i]`. */
export function transpose<Data extends Numbers | unknown[]>(
  data: Data,
  shape: readonly number[],
  order: readonly number[],
): Data {
  const lengths = order.map((axis) => shape[axis]);
  const strides = order.map((axis) => sizeOf(shape.slice(axis + 1)));
  const result = data.slice() as Data;
  let next = 0;
  const copy = (axis: number, start: number): void => {
    for (let i = 0, from = start; i < lengths[axis]; i++, from += strides[axis]) {
      if (axis === order.length - 1) result[next++] = data[from];
      else copy(axis + 1, from);
    }
  };
  if (data.length > 0) copy(0, 0);
  return result;
}
