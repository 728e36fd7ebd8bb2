// Named axes may be saved in any order. What runs along each tells which it is.
import { dataError } from "../../../errors.ts";
import { sizeOf } from "../../../observation/array.ts";
import { type LazyArray, type Numbers, transpose } from "./model.ts";

export type Axes = Pick<LazyArray<unknown>, "shape" | "dimensions">;

/**
 * The names of the payload's axes with the dwells' first, then the gates', then the others, or undefined if they are
 * not known. `trailing` counts the gates' axis and those after it. The `fields` of a dwell run along the dwells' axes.
 */
export function axisOrder(
  { shape, dimensions }: Axes,
  trailing: number,
  ranges: Axes | undefined,
  fields: readonly Axes[],
): string[] | undefined {
  const ofRanges = ranges?.dimensions ?? [];
  const ofFields = new Set(fields.flatMap((field) => field.dimensions ?? []));
  const gates = ofRanges.filter((name) => !ofFields.has(name)).at(-1) ?? ofRanges.at(-1);
  if (gates === undefined || !dimensions?.includes(gates) || new Set(dimensions).size < dimensions.length) {
    return undefined;
  }
  const lengthOf = (name: string): number => shape[dimensions.indexOf(name)];
  const countsDwells = (name: string): boolean => ofFields.has(name) || ofRanges.includes(name) || lengthOf(name) === 1;
  // I and Q, the only axis that can be as short as 2, come last.
  const rank = (name: string): number => (countsDwells(name) ? 0 : lengthOf(name) === 2 && trailing > 2 ? 2 : 1);
  const order = dimensions.filter((name) => name !== gates).sort((a, b) => rank(a) - rank(b));
  order.splice(Math.max(dimensions.length - trailing, 0), 0, gates);
  return order;
}

/**
 * A field of the dwells that is repeated along their gates or bins, as pandas repeats every column, without those axes.
 * The last `trailing` axes of `payload` are those.
 */
export function withoutGateAxis(
  field: LazyArray<readonly unknown[]>,
  payload: Axes,
  trailing: number,
): LazyArray<readonly unknown[]> {
  const own = payload.dimensions?.slice(-trailing) ?? [];
  const { name, dimensions = [] } = field;
  const kept = dimensions.filter((axis) => !own.includes(axis));
  if (kept.length === dimensions.length || sizeOf(field.shape) > sizeOf(payload.shape)) return field;
  const ordered = inOrder({ ...field, read: () => [...field.read()] }, [...kept, ...own]);
  const [shape, repeats] = [ordered.shape.slice(0, kept.length), sizeOf(ordered.shape.slice(kept.length))];
  const read = (): unknown[] => {
    const all = ordered.read();
    return Array.from({ length: sizeOf(shape) }, (_, i) => {
      const stated = new Set(all.slice(i * repeats, (i + 1) * repeats));
      for (const absent of [undefined, "", Number.NaN]) stated.delete(absent);
      if (stated.size > 1) throw dataError(name, "differs between the gates of one dwell");
      return [...stated][0];
    });
  };
  return { name, shape, dimensions: kept, read };
}

/** The array with its axes in the order of their names in `names`. */
export function inOrder<Data extends Numbers | unknown[]>(
  array: LazyArray<Data>,
  names: readonly string[] | undefined,
): LazyArray<Data> {
  const { name, shape, dimensions } = array;
  if (!names || !dimensions) return array;
  const order = [...dimensions.keys()].sort((a, b) => names.indexOf(dimensions[a]) - names.indexOf(dimensions[b]));
  if (order.every((axis, i) => axis === i)) return array;
  return {
    name,
    shape: order.map((axis) => shape[axis]),
    dimensions: order.map((axis) => dimensions[axis]),
    read: () => transpose(array.read(), shape, order),
  };
}

export function describe({ shape, dimensions }: Axes): string {
  return `[${shape.map((length, i) => (dimensions ? `${dimensions[i]} = ${length}` : length)).join(", ")}]`;
}

/** For each axis of `own`, the axis of `main` that it runs along, or -1: by name, or else by length, as NumPy would. */
function matchAxes(own: Axes, { shape, dimensions }: Axes): number[] {
  if (own.dimensions && dimensions) return own.dimensions.map((name) => dimensions.indexOf(name));
  if (own.shape.length === shape.length) return own.shape.map((_, axis) => axis);
  return own.shape.map((length) => (shape.indexOf(length) === shape.lastIndexOf(length) ? shape.indexOf(length) : -1));
}

/** Whether each axis of `own` is one of those of `main`, or has a single place. */
export function liesAlong(own: Axes, main: Axes): boolean {
  const fits = (axis: number, i: number, all: number[]): boolean =>
    own.shape[i] === main.shape[axis] && all.indexOf(axis) === i;
  return matchAxes(own, main).every((axis, i, all) => own.shape[i] === 1 || fits(axis, i, all));
}

/** A function from a cell of an array with the axes `main` to its place in one with the axes `own`. */
export function spread(name: string, own: Axes, main: Axes): (cell: number) => number {
  if (!own.dimensions && own.shape.length === 1 && own.shape[0] === sizeOf(main.shape)) return (cell) => cell;
  if (!liesAlong(own, main)) {
    throw dataError(name, `has the axes ${describe(own)}, which do not match ${describe(main)} in one clear way`);
  }
  const steps = matchAxes(own, main)
    .map((axis, i) => [own.shape[i], sizeOf(main.shape.slice(axis + 1)), sizeOf(own.shape.slice(i + 1))])
    .filter(([length]) => length > 1);
  return (cell) => steps.reduce((at, [length, every, stride]) => at + (Math.floor(cell / every) % length) * stride, 0);
}
