// Stored values to physical ones, by the CF conventions: fills, valid ranges, packing and units.
import { dataError } from "../../../errors.ts";
import { arrayTypeOf, sizeOf } from "../../../observation/array.ts";
import type { NumericArray, Site } from "../../../observation/model.ts";
import { isSameSite } from "../../../observation/site.ts";
import { parseDecimal } from "../decode.ts";
import { type FieldKind, isQuantity, valueFromText } from "../fields.ts";
import { defaultFills } from "../meaning/missing.ts";
import { factorOf, type Quantity, requireFactor } from "../units.ts";
import { clockDecoder } from "./cf-time.ts";
import { type Catalogue, type LazyArray, type Numbers, textAttribute, type Variable } from "./model.ts";

export type Data = NumericArray["data"];

/** Digits that a float32 keeps of a decimal number. */
const FLOAT32_DIGITS = 7;
/** `missing_value` may be a list. Each entry is compared with every value, so a long one is cut. */
const MOST_LISTED = 8;
/** A longer list of positions is not read. */
const MOST_POSITIONS = 1_000_000;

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
    throw dataError(variable.name, "expected numbers, found text");
  }
  return numbers;
}

/** Classic files have no unsigned types, and mark them with `_Unsigned`. This is what a negative value lacks. */
function wrapOf(variable: Variable, stored: Numbers): number {
  const isUnsigned = textAttribute(variable, "_Unsigned")?.toLowerCase() === "true" && !isFloat(stored);
  return isUnsigned ? 2 ** (8 * stored.BYTES_PER_ELEMENT) : 0;
}

function unwrapped(value: number, wrap: number): number {
  return value < 0 ? value + wrap : value;
}

/** The stored values that mean "missing", in the precision of the data. */
function fillsOf(variable: Variable, stored: Numbers, wrap: number): number[] {
  const declared = numbersOf(variable, "_FillValue");
  const hasDefault = isFloat(stored) || (variable.isPrefilled && declared.length === 0);
  return [...declared, ...numbersOf(variable, "missing_value"), ...(hasDefault ? defaultFills(stored) : [])]
    .filter((fill) => !Number.isNaN(fill))
    .map((fill) => (stored instanceof Float32Array ? Math.fround(fill) : unwrapped(fill, wrap)));
}

/** The valid range, and whether it is of unpacked values. CF wants it packed, but float limits on integers are not. */
function validRangeOf(variable: Variable, stored: Numbers, wrap: number): [number, number, boolean] {
  const [least = numbersOf(variable, "valid_min")[0], most = numbersOf(variable, "valid_max")[0]] = numbersOf(
    variable,
    "valid_range",
  );
  const hasFloats = ["valid_range", "valid_min", "valid_max"].some((name) => isFloat(variable.attributes.get(name)));
  const isUnpacked = hasFloats && !isFloat(stored);
  const [low = Number.NEGATIVE_INFINITY, high = Number.POSITIVE_INFINITY] = [least, most].map((limit) =>
    isUnpacked || limit === undefined ? limit : unwrapped(limit, wrap),
  );
  return [low, high, isUnpacked];
}

/** Keeps the stored type wherever no value changes, so that int16 IQ stays small. */
function unpack(variable: Variable, factor: number): Data {
  const stored = storedNumbers(variable);
  const [scale = 1] = numbersOf(variable, "scale_factor");
  const [offset = 0] = numbersOf(variable, "add_offset");
  const wrap = wrapOf(variable, stored);
  const fills = fillsOf(variable, stored, wrap).filter((fill) => wrap || stored.includes(fill));
  const [least, most, isUnpacked] = validRangeOf(variable, stored, wrap);
  const isPlain = scale === 1 && offset === 0 && factor === 1 && !wrap;
  const isBounded = Number.isFinite(least) || Number.isFinite(most);
  if (isPlain && !isBounded && arrayTypeOf(stored) && fills.length === 0) return stored as Data;

  const isNarrow = isPlain && (stored instanceof Float32Array || stored.BYTES_PER_ELEMENT <= 2);
  const data = isNarrow ? new Float32Array(stored.length) : new Float64Array(stored.length);
  for (let i = 0; i < stored.length; i++) {
    const packed = unwrapped(stored[i], wrap);
    const value = packed * scale + offset;
    const judged = isUnpacked ? value : packed;
    data[i] =
      judged < least || judged > most || (fills.length > 0 && fills.includes(packed)) ? Number.NaN : value * factor;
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
  return withData(array, () => {
    const data = new Float64Array(array.read());
    for (let i = 0; i < data.length; i++) data[i] = change(data[i]);
    return data;
  });
}

/** An attribute may hold its unit, as in "915 MHz". */
function withUnitInText(variable: Variable, quantity: Quantity): Variable {
  const [text] = variable.shape.length === 0 ? variable.read() : [];
  const [, number, unit] =
    (typeof text === "string" && /^\s*([-+]?[\d.]+(?:e[-+]?\d+)?)\s*(\D.{0,40})$/i.exec(text)) || [];
  if (!unit || !factorOf(unit, quantity)) return variable;
  return { ...variable, attributes: new Map([["units", unit]]), read: () => [number] };
}

function fieldValues({ name, shape, attributes, isPrefilled, read }: Variable, kind: FieldKind): unknown[] {
  const [stored, isNumeric] = [read(), kind === "number" || isQuantity(kind)];
  if (!ArrayBuffer.isView(stored) && !isNumeric) return stored.map((text) => valueFromText(text, kind));
  const given = { name, shape, attributes, isPrefilled, read: () => stored };
  const variable = isQuantity(kind) ? withUnitInText(given, kind) : given;
  const data = measured(variable, isQuantity(kind) ? kind : undefined).read();
  if (kind === "time") return Array.from(data, clockDecoder(variable));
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

/** A coordinate of the site. One that is logged with every ray is its median, unless it leaves the site. */
function coordinateIn(
  catalogue: Catalogue,
  name: "latitude" | "longitude" | "altitude",
  short: string,
): number | undefined {
  const variable = catalogue.find(`site_${name}`, name, short);
  const quantity = name === "altitude" ? "length" : "angle";
  if (!variable || variable.shape.length > 1 || sizeOf(variable.shape) > MOST_POSITIONS) return undefined;
  // Global attributes under these names are often prose.
  if (variable.shape.length === 0 && isWords(variable, quantity)) return undefined;
  const values = (fieldValues(variable, quantity) as number[]).filter(Number.isFinite).sort((a, b) => a - b);
  // A GPS receiver has a few wild fixes.
  const [low, median, high] = [0.05, 0.5, 0.95].map((share) => values[Math.round(share * (values.length - 1))]);
  return [low, high].every((end) => isSameSite({ [name]: median }, { [name]: end })) ? median : undefined;
}

/** The values or masks of a CF flag variable, each with its meaning. */
export function flagMeanings(variable: Variable, attribute: "flag_values" | "flag_masks"): [number, string][] {
  const numbers = variable.attributes.get(attribute);
  const meanings = textAttribute(variable, "flag_meanings")?.split(/\s+/) ?? [];
  return typeof numbers === "object" ? meanings.slice(0, numbers.length).map((word, i) => [numbers[i], word]) : [];
}

/** The site, by our names or by those of CfRadial and ARM. */
export function siteIn(catalogue: Catalogue): Site {
  return {
    name: scalarTextOf(catalogue.find("site_name", "site_id", "instrument_name")),
    latitude: coordinateIn(catalogue, "latitude", "lat"),
    longitude: coordinateIn(catalogue, "longitude", "lon"),
    altitude: coordinateIn(catalogue, "altitude", "alt"),
  };
}

/** Whether a scalar is text that is no measure of the quantity. */
export function isWords(variable: Variable, quantity: Quantity): boolean {
  const [value] = withUnitInText(variable, quantity).read();
  return typeof value === "string" && parseDecimal(value.trim()) === undefined;
}
