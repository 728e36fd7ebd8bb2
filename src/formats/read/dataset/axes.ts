// Named axes may be saved in any order. What runs along each tells which it is.
import { type LazyArray, type Numbers, transpose } from "./model.ts";

type Described = Pick<LazyArray<unknown>, "shape" | "dimensions">;

/**
 * The names of the payload's axes with the dwells' first, then the gates', then the others, or undefined if they are
 * not known. `trailing` counts the gates' axis and those after it. The `fields` of a dwell run along the dwells' axes.
 */
export function axisOrder(
  { shape, dimensions }: Described,
  trailing: number,
  ranges: Described | undefined,
  fields: readonly Described[],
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
