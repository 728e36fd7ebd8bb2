// Named arrays with attributes: what netCDF, HDF5 and NumPy files have in common.
import { dataError } from "../../../errors.ts";
import { sizeOf } from "../../../observation/array.ts";
import { plainName } from "../fields.ts";
import { factorOf, type Quantity } from "../units.ts";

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
  /** It is netCDF's, where a cell that was never written holds its type's default fill. */
  readonly isPrefilled?: boolean;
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

function withUnit(variable: Variable, unit: string | undefined): Variable {
  if (unit === undefined || variable.attributes.has("units")) return variable;
  return { ...variable, attributes: new Map(variable.attributes).set("units", unit) };
}

/** Finds variables, and attributes as if they were scalar variables, by any spelling of their names. */
export class Catalogue {
  /** Of the whole file. */
  readonly attributes: Attributes;
  readonly #variables = new Map<string, Variable>();
  readonly #attributeNames = new Map<string, string>();
  #outer: Catalogue | undefined;

  /** A variable hides an attribute of the same name. */
  constructor(attributes: Attributes, variables: readonly Variable[]) {
    this.attributes = attributes;
    for (const name of attributes.keys()) this.#attributeNames.set(plainName(name), name);
    for (const variable of variables) this.#variables.set(plainName(variable.name), variable);
  }

  get variables(): Variable[] {
    return [...this.#variables.values(), ...(this.#outer?.variables ?? [])];
  }

  attribute(name: string): Variable | undefined {
    const spelt = this.#attributeNames.get(plainName(name));
    const value = spelt === undefined ? undefined : this.attributes.get(spelt);
    if (spelt === undefined || value === undefined) return this.#outer?.attribute(name);
    const data = typeof value === "string" ? [value] : value;
    return { name: spelt, shape: data.length === 1 ? [] : [data.length], attributes: new Map(), read: () => data };
  }

  /** A catalogue in which `variables`, less the `prefix` of their names, hide those of this one. */
  with(variables: readonly Variable[], prefix = ""): Catalogue {
    const inner = new Catalogue(this.attributes, []);
    for (const variable of variables) inner.#variables.set(plainName(variable.name.slice(prefix.length)), variable);
    inner.#outer = this;
    return inner;
  }

  /** The first of `names` that is there. */
  find(...names: string[]): Variable | undefined {
    for (const name of names) {
      const variable = this.#variables.get(plainName(name)) ?? (this.#outer ? undefined : this.attribute(name));
      if (variable) return variable;
    }
    return this.#outer?.find(...names);
  }

  /** As `find`, with a unit that is the end of the name, as in `range_km`, or stands beside it, in `range_units`. */
  findMeasure(quantity: Quantity, ...names: string[]): Variable | undefined {
    const found = this.find(...names);
    if (found) {
      const [beside] =
        this.attribute(`${found.name}units`)?.read() ?? this.attribute(`${found.name}unit`)?.read() ?? [];
      return withUnit(found, typeof beside === "string" ? beside : undefined);
    }
    for (const name of names.map(plainName)) {
      for (const key of [...this.#variables.keys(), ...this.#attributeNames.keys()]) {
        const variable = key.startsWith(name) && factorOf(key.slice(name.length), quantity) && this.find(key);
        if (variable) return withUnit(variable, key.slice(name.length));
      }
    }
    return this.#outer?.findMeasure(quantity, ...names);
  }

  require(...names: string[]): Variable {
    const variable = this.find(...names);
    if (!variable) throw dataError(names[0], "is missing");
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
