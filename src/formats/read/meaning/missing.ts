// The numbers that stand for a missing value, and the last number of a file that is still being written.
import type { Notes } from "../notes.ts";

/** Loggers write nines for a missing value: -99, 99.9, -999, 9999 and so on. No velocity or SNR is 999 or more. */
export const LEAST_FILL = 999;
const SHORT_FILLS = [-99, -99.9, -99.99, 99.9, 99.99];
const POWER_FILL = /^-9{3,}(\.9+)?$/;

/** Whether a velocity, width or SNR in a text file is a logger's fill. `factor` brings it to m/s. */
export function isLoggerFill(value: number, factor = 1): boolean {
  return (
    Math.abs(value * factor) >= LEAST_FILL || (Math.abs(value) >= 99 && factor >= 0.1 && SHORT_FILLS.includes(value))
  );
}

export function isPowerFill(value: number): boolean {
  return value <= -LEAST_FILL && POWER_FILL.test(String(value));
}

/** What netCDF leaves in a float that was never written. */
const FLOAT_FILL = Math.fround(9.969209968386869e36);
/** By the type as it is stored. Bytes have none, and 64-bit integers have become doubles. */
const DEFAULT_FILLS: Readonly<Record<string, readonly number[]>> = {
  Int16Array: [-32_767],
  Uint16Array: [65_535],
  Int32Array: [-2_147_483_647],
  Uint32Array: [4_294_967_295],
  Float32Array: [FLOAT_FILL],
  Float64Array: [FLOAT_FILL, -(2 ** 63), 2 ** 64],
};

/** The values that netCDF leaves where nothing was written, in a variable that declares no `_FillValue`. */
export function defaultFills(stored: { readonly [Symbol.toStringTag]: string }): readonly number[] {
  return DEFAULT_FILLS[stored[Symbol.toStringTag]] ?? [];
}

/** A cut after so many decimals changes nothing that matters. */
const ENOUGH_DECIMALS = 4;

/**
 * Whether the last cell of a file that ends without a line break may be cut, since it is less complete than the
 * cells `above` it. Many whole files end so too, which is why the cell is not always dropped.
 */
export function mayBeCut(cell: string, above: readonly string[]): boolean {
  const shapeOf = (text: string): RegExpExecArray | null => /^[+-]?(\d*)(?:[.,](\d*))?(e[+-]?\d*)?$/i.exec(text);
  const others = above.filter((text) => text !== "");
  const numbers = others.map(shapeOf).filter((shape) => shape !== null);
  const own = shapeOf(cell);
  // What is left of a fill of nines is still one.
  if (others.length === 0 || POWER_FILL.test(cell)) return false;
  if (cell === "") return others.length === above.length;
  if (!own || numbers.length === 0) {
    return !others.includes(cell) && others.some((text) => text.startsWith(cell));
  }
  const most = (part: number): number => Math.max(...numbers.map((shape) => shape[part]?.length ?? 0));
  if (numbers.every((shape) => shape[3])) return (own[3]?.length ?? 0) < Math.min(...numbers.map((x) => x[3].length));
  if (own[3]) return !/\d$/.test(cell);
  return most(2) > 0 ? (own[2]?.length ?? 0) < Math.min(most(2), ENOUGH_DECIMALS) : own[1].length < most(1);
}

export function warnUnfinished(line: number, notes: Notes): void {
  notes.warn(`line ${line} was left out, as it looks unfinished. If it is whole, end it with a line break.`);
}
