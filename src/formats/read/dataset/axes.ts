// Named axes may be saved in any order. What runs along each tells which it is.
import { fieldError } from "../../../errors.ts";
import { sizeOf } from "../../../observation/array.ts";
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

/**
 * A field of the dwells that is repeated along their gates or bins, as pandas repeats every column, without those axes.
 * The last `trailing` axes of `payload` are those.
 */
export function withoutGateAxis(
  field: LazyArray<readonly unknown[]>,
  payload: Described,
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
      if (stated.size > 1) throw fieldError("invalid-data", name, "differs between the gates of one dwell");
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
