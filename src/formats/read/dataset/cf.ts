// Stored values to physical ones, by the CF conventions: fills, valid ranges, packing and units.
import { fieldError } from "../../../errors.ts";
import { arrayTypeOf, sizeOf } from "../../../observation/array.ts";
import type { NumericArray, Site } from "../../../observation/model.ts";
import { fromDecibels } from "../../../statistics.ts";
import { type FieldKind, isQuantity, valueFromText } from "../fields.ts";
import { saysToward } from "../sign.ts";
import { parseDecimal } from "../text.ts";
import { type Quantity, requireFactor } from "../units.ts";
import { timeDecoder } from "./cf-time.ts";
import { type Catalogue, type LazyArray, type Numbers, textAttribute, type Variable } from "./model.ts";

export type Data = NumericArray["data"];

/** What netCDF leaves in a float that was never written. */
const DEFAULT_FLOAT_FILL = Math.fround(9.969209968386869e36);
/** Digits that a float32 keeps of a decimal number. */
const FLOAT32_DIGITS = 7;
/** `missing_value` may be a list. Each entry is compared with every value, so a long one is cut. */
const MOST_LISTED = 8;

function isFloat(data: unknown): boolean {
  return data instanceof Float32Array || data instanceof Float64Array;
}

/** A numeric attribute. Some writers put the number in a string. */
function numbersOf({ attributes }: Variable, name: string): number[] {
  const value = attributes.get(name) ?? [];
  if (typeof value !== "string") return Array.from(value.slice(0, MOST_LISTED));
  const number = parseDecimal(value.trim());
  return number === undefined ? [] : [number];
}

function storedNumbers(variable: Variable): Numbers {
  const data = variable.read();
  if (ArrayBuffer.isView(data)) return data;
  const numbers = Float64Array.from(data, (text) => parseDecimal(text.trim()) ?? Number.NaN);
  if (data.some((text, i) => Number.isNaN(numbers[i]) && text.trim() !== "")) {
    throw fieldError("invalid-data", variable.name, "expected numbers, found text");
  }
  return numbers;
}

/** The stored values that mean "missing", in the precision of the data. */
function fillsOf(variable: Variable, stored: Numbers): number[] {
  const fills = [...numbersOf(variable, "_FillValue"), ...numbersOf(variable, "missing_value")];
  if (isFloat(stored)) fills.push(DEFAULT_FLOAT_FILL);
  return fills.filter((fill) => !Number.isNaN(fill)).map((x) => (stored instanceof Float32Array ? Math.fround(x) : x));
}

/** A test of a value as stored and as unpacked. CF wants the limits packed, but float limits on integers are not. */
function validityOf(variable: Variable, stored: Numbers): ((stored: number, unpacked: number) => boolean) | undefined {
  const [least = numbersOf(variable, "valid_min")[0], most = numbersOf(variable, "valid_max")[0]] = numbersOf(
    variable,
    "valid_range",
  );
  if (least === undefined && most === undefined) return undefined;
  const holds = (value: number): boolean => !(value < least || value > most);
  const isUnpacked = ["valid_range", "valid_min", "valid_max"].some((name) => isFloat(variable.attributes.get(name)));
  return isUnpacked && !isFloat(stored) ? (_, unpacked) => holds(unpacked) : holds;
}

/** Classic files have no unsigned types, and mark them with `_Unsigned`. This is what a negative value lacks. */
function wrapOf(variable: Variable, stored: Numbers): number {
  const isUnsigned = textAttribute(variable, "_Unsigned")?.toLowerCase() === "true" && !isFloat(stored);
  return isUnsigned ? 2 ** (8 * stored.BYTES_PER_ELEMENT) : 0;
}

/** Keeps the stored type wherever no value changes, so that int16 IQ stays small. */
function unpack(variable: Variable, factor: number): Data {
  const stored = storedNumbers(variable);
  const [scale = 1] = numbersOf(variable, "scale_factor");
  const [offset = 0] = numbersOf(variable, "add_offset");
  const fills = fillsOf(variable, stored);
  const wrap = wrapOf(variable, stored);
  const isValid = wrap ? undefined : validityOf(variable, stored);
  const isPlain = scale === 1 && offset === 0 && factor === 1 && !wrap;
  if (isPlain && !isValid && arrayTypeOf(stored) && !fills.some((fill) => stored.includes(fill))) return stored as Data;

  const isNarrow = isPlain && (stored instanceof Float32Array || stored.BYTES_PER_ELEMENT <= 2);
  const data = isNarrow ? new Float32Array(stored.length) : new Float64Array(stored.length);
  for (let i = 0; i < stored.length; i++) {
    const value = (stored[i] < 0 ? stored[i] + wrap : stored[i]) * scale + offset;
    data[i] = fills.includes(stored[i]) || isValid?.(stored[i], value) === false ? Number.NaN : value * factor;
  }
  return data;
}

function withData<Result>({ name, shape, dimensions }: LazyArray<unknown>, read: () => Result): LazyArray<Result> {
  return { name, shape, dimensions, read };
}

/** A variable's physical values in our units, with NaN where they are missing. */
export function measured(variable: Variable, quantity?: Quantity): LazyArray<Data> {
  const factor = quantity ? requireFactor(textAttribute(variable, "units"), quantity, variable.name) : 1;
  return withData(variable, () => unpack(variable, factor));
}

/** The same array with `change` applied to every value. */
export function mapped(array: LazyArray<Data>, change: (value: number) => number): LazyArray<Data> {
  return withData(array, () => Float64Array.from(array.read()).map(change));
}

/** The standard name decides, and otherwise what the variable says of itself. */
function isPositiveToward(variable: Variable): boolean {
  const said = (name: string): string => textAttribute(variable, name)?.replace(/\s+/g, " ") ?? "";
  const standard = /(toward|away_from)_instrument$/.exec(said("standard_name"));
  if (standard) return standard[1] === "toward";
  // A name needs no "positive": "velocity toward the radar" says it, though "toward/away" does not.
  const names = ["long_name", "positive"].map((name) =>
    said(name).replace(/^(?!.*(?:positive|negative|away|receding|outbound))/is, "positive "),
  );
  return saysToward(
    [...names, ...["comment", "comments", "description", "sign_convention"].map(said)].join("\n"),
    variable.name,
  );
}

/** Radial velocities in m/s, positive away. */
export function radialVelocities(variable: Variable): LazyArray<Data> {
  const stated = measured(variable, "speed");
  return isPositiveToward(variable) ? mapped(stated, (toward) => 0 - toward) : stated;
}

export function linearFromDecibels(variable: Variable): LazyArray<Data> {
  return mapped(measured(variable), fromDecibels);
}

function fieldValues({ name, shape, attributes, read }: Variable, kind: FieldKind): unknown[] {
  const stored = read();
  const isNumeric = kind === "number" || isQuantity(kind);
  if (!ArrayBuffer.isView(stored) && !isNumeric) return stored.map((text) => valueFromText(text, kind));
  const variable = { name, shape, attributes, read: () => stored };
  const data = measured(variable, isQuantity(kind) ? kind : undefined).read();
  if (kind === "time") return Array.from(data, timeDecoder(variable));
  // An azimuth of 90.9 should not come out as 90.9000015.
  const values = Array.from(data, (x) => (stored instanceof Float32Array ? Number(x.toPrecision(FLOAT32_DIGITS)) : x));
  return isNumeric ? values : values.map((x) => (Number.isNaN(x) ? undefined : valueFromText(String(x), kind)));
}

/** A variable as the values of one field of the dwells. */
export function fieldColumn(variable: Variable, kind: FieldKind): LazyArray<readonly unknown[]> {
  return withData(variable, () => fieldValues(variable, kind));
}

/** The number in a variable that has just one. */
export function scalarOf(variable: Variable | undefined, quantity?: Quantity): number | undefined {
  if (!variable || sizeOf(variable.shape) !== 1) return undefined;
  const [value] = fieldValues(variable, quantity ?? "number") as number[];
  return Number.isNaN(value) ? undefined : value;
}

export function scalarTextOf(variable: Variable | undefined): string | undefined {
  return variable && sizeOf(variable.shape) === 1
    ? (fieldValues(variable, "text")[0] as string) || undefined
    : undefined;
}

/** The site, by our names or by those of CfRadial and ARM. */
export function siteIn(catalogue: Catalogue): Site {
  const coordinate = (quantity: Quantity, ...names: string[]): number | undefined => {
    const variable = catalogue.find(...names);
    // Global attributes under these names are often prose, such as "36.6 degrees north".
    return variable?.shape.length === 0 && isWords(variable) ? undefined : scalarOf(variable, quantity);
  };
  return {
    name: scalarTextOf(catalogue.find("site_name", "site_id", "instrument_name")),
    latitude: coordinate("angle", "site_latitude", "latitude", "lat"),
    longitude: coordinate("angle", "site_longitude", "longitude", "lon"),
    altitude: coordinate("length", "site_altitude", "altitude", "alt"),
  };
}

function isWords(variable: Variable): boolean {
  const [value] = variable.read();
  return typeof value === "string" && parseDecimal(value.trim()) === undefined;
}
