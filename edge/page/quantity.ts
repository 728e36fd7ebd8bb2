// Reads a number as people type it: with separators between its thousands, and with a unit.
import { clip } from "../../src/internal.ts";
import { BraggwindError } from "../../src/mod.ts";

const QUANTITY = /^([+-]?(?:[1-9]\d{0,2}(?:[, \u202f]\d{3})+(?:\.\d*)?|\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?)\s*(\D*)$/i;

/** Each family's units, in any common measure. Case counts where it tells milli from mega. */
const UNITS: readonly Readonly<Record<string, number>>[] = [
  { mW: 1e-3, W: 1, w: 1, kW: 1e3, kw: 1e3, KW: 1e3, MW: 1e6 },
  { Hz: 1, kHz: 1e3, MHz: 1e6, mhz: 1e6, Mhz: 1e6, GHz: 1e9, ghz: 1e9, Ghz: 1e9 },
  { cm: 0.01, m: 1, km: 1e3 },
  { ns: 1e-9, µs: 1e-6, μs: 1e-6, us: 1e-6, ms: 1e-3, s: 1, min: 60, minutes: 60, h: 3600 },
  { "°": 1, deg: 1, degrees: 1 },
  { ppb: 1, ppm: 1e3 },
];

/** A number as it is printed or pasted, with a true minus sign or a dash, in the spelling that `Number` reads. */
export function plainNumber(text: string): string {
  return text.trim().replace(/[−–]/g, "-");
}

/** In `unit`. A comma that does not part thousands is refused, since it may be meant as a decimal point or as a list. */
export function numberIn(text: string, unit = ""): number {
  const plain = plainNumber(text);
  const [, digits, given] = QUANTITY.exec(plain) ?? [];
  const family = UNITS.find((units) => Object.hasOwn(units, unit) && Object.hasOwn(units, given));
  const factor = given === "" || given === unit ? 1 : family && family[given] / family[unit];
  if (factor) return Number(digits.replace(/[, \u202f]/g, "")) * factor;
  const advice = plain.includes(",") ? " with a decimal point" : digits && unit ? ` in ${unit}` : "";
  throw new BraggwindError(
    "invalid-data",
    `expected a number${advice}, found ${plain ? `"${clip(plain)}"` : "nothing"}`,
  );
}
