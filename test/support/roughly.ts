import { expect } from "vitest";

/** For `toEqual` across engines, which round `Math` functions differently: numbers must agree to about four digits. */
export function roughly(value) {
  if (typeof value === "number") return expect.closeTo(value, 4 - Math.log10(Math.abs(value) + 1));
  if (value === null || typeof value !== "object") return value;
  if (Array.isArray(value)) return value.map(roughly);
  return Object.fromEntries(Object.entries(value).map(([key, member]) => [key, roughly(member)]));
}
