// A dwell's single-valued fields, by the flat names that netCDF variables, NumPy arrays and CSV columns give them.

import { parseDecimal } from "./decode.ts";
import type { Fields } from "./draft.ts";
import { isFields } from "./draft.ts";
import type { Quantity } from "./units.ts";

const BARE_KINDS = ["number", "text", "word-or-number", "switch", "time"] as const;
/** A quantity may come in several units. A `number` has none, or only one. */
export type FieldKind = Quantity | (typeof BARE_KINDS)[number];

export function isQuantity(kind: FieldKind): kind is Quantity {
  return !BARE_KINDS.some((bare) => bare === kind);
}

function placeFields(end: string): Record<string, FieldKind> {
  return {
    [`${end}.east`]: "length",
    [`${end}.north`]: "length",
    [`${end}.up`]: "length",
    [`${end}.latitude`]: "angle",
    [`${end}.longitude`]: "angle",
    [`${end}.altitude`]: "length",
  };
}

/** By their paths in the observation file. */
export const DWELL_FIELDS: Readonly<Record<string, FieldKind>> = {
  time: "time",
  duration: "seconds",
  mode: "text",
  azimuth: "angle",
  elevation: "angle",
  ...placeFields("transmitter"),
  ...placeFields("receiver"),
  receiverName: "text",
  beamOrigin: "text",
  frequency: "frequency",
  wavelength: "length",
  beamWidth: "angle",
  pulseWidth: "seconds",
  sampleInterval: "seconds",
  coherentIntegrations: "number",
  "calibration.power": "number",
  "calibration.effectiveArea": "number",
  "calibration.systemTemperature": "number",
  "calibration.polarisation": "word-or-number",
  "fringes.separation": "length",
  "fringes.azimuth": "angle",
  "fringes.ends": "text",
  "fringes.frequencyOffset": "frequency",
  "reception.lock": "text",
  "reception.problem": "text",
  "reception.clockError": "number",
  "reception.directSnr": "number",
  "reception.gaps": "number",
  "reception.lostSamples": "number",
  "reception.clippedShare": "number",
  bins: "number",
  averages: "number",
  window: "text",
  zeroBin: "number",
  dcBins: "number",
  averaged: "switch",
  nyquistVelocity: "speed",
  detectionHeight: "length",
};

/** One spelling for `beamWidth`, `beam_width` and `Beam Width`. */
export function plainName(name: string): string {
  const lower = name.toLowerCase();
  // The Unicode class is slow, and most names need none.
  return /^\w*$/.test(lower) ? lower.replaceAll("_", "") : lower.replace(/[^\p{L}\d]/gu, "");
}

/** Sets the field at `path`, unless `value` is one of the ways to say that it is absent. */
export function setField(dwell: Fields, path: string, value: unknown): void {
  if (value === undefined || value === null || value === "" || Number.isNaN(value)) return;
  const [name, part] = path.split(".");
  const parent = dwell[name];
  dwell[name] = part === undefined ? value : { ...(isFields(parent) && parent), [part]: value };
}

/** The value of a field that is not a quantity. Text that does not suit the kind is left for validation to name. */
export function valueFromText(text: string, kind: FieldKind): unknown {
  if (kind === "word-or-number") return parseDecimal(text) ?? text;
  if (kind !== "switch") return text;
  return /^(1|true|yes)$/i.test(text) || (/^(0|false|no)$/i.test(text) ? false : text);
}
