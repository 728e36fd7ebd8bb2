// The kinds of variable that our netCDF files share, with their CF attributes.
import packageJson from "../../../../package.json" with { type: "json" };
import type { Site } from "../../../observation/model.ts";
import { FLAG_BITS, type Flag } from "../../../profile/flags.ts";
import type { Quantity } from "../quantities.ts";
import type { Attributes, Dimensions, Variable } from "./classic.ts";

const DAY = 86_400_000;

/** `uError` as netCDF files spell names: `u_error`. */
export function snakeCase(name: string): string {
  return name.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`);
}

/** The global attributes of every file. */
export function fileAttributes(title: string, head: { format: string; version: number; site: Site }): Attributes {
  const { format, version, site } = head;
  return {
    Conventions: "CF-1.8",
    title,
    source: "braggwind",
    // Without a time, so that the same input always gives the same file.
    history: `Written by braggwind ${packageJson.version}`,
    format,
    version: Int32Array.of(version),
    site_name: site.name,
  };
}

/** UDUNITS, which CF follows, spells a decibel as a logarithm, and has no fractional powers. */
export function quantityAttributes({ description, units = "", standardName }: Quantity): Attributes {
  const spelt = units === "dB" ? "0.1 lg(re 1)" : units.includes("/3") ? "" : units;
  return {
    long_name: spelt === units ? description : `${description}, in ${units}`,
    standard_name: standardName,
    units: spelt || undefined,
    positive: standardName === "height" ? "up" : undefined,
  };
}

/** NaN marks what is missing, so a reader that ignores `_FillValue` cannot take a fill for data. */
export function floatVariable(
  name: string,
  dimensions: Dimensions,
  values: Float32Array | Float64Array,
  attributes?: Attributes,
): Variable {
  const _FillValue = values instanceof Float32Array ? Float32Array.of(Number.NaN) : Number.NaN;
  return { name, dimensions, values, attributes: { ...attributes, _FillValue } };
}

/** The classic format has no strings, only a last dimension of characters. `_Encoding` has xarray decode them. */
export function textVariable(
  name: string,
  dimensions: Dimensions,
  texts: readonly (string | null | undefined)[],
  attributes?: Attributes,
): Variable {
  const utf8 = new TextEncoder();
  const encoded = Array.from(texts, (text) => utf8.encode(text ?? ""));
  const length = encoded.reduce((longest, bytes) => Math.max(longest, bytes.length), 1);
  const values = new Uint8Array(texts.length * length);
  for (const [i, bytes] of encoded.entries()) values.set(bytes, i * length);
  return {
    name,
    dimensions: { ...dimensions, [`${name}_length`]: length },
    values,
    attributes: { ...attributes, _Encoding: "utf-8" },
  };
}

/** Whole milliseconds from a near midnight, which readers turn into nanoseconds without rounding. */
export interface Clock {
  readonly attributes: Attributes;
  /** From milliseconds since 1970. */
  read(times: ArrayLike<number>): Float64Array;
}

export function clockFrom(time: number): Clock {
  const midnight = Math.floor(time / DAY) * DAY;
  const units = `milliseconds since ${new Date(midnight).toISOString().split("T")[0]} 00:00:00`;
  return {
    attributes: { units, calendar: "proleptic_gregorian" },
    read: (times) => Float64Array.from(times, (each) => each - midnight),
  };
}

/** `values` are places in `words`. */
export function wordsVariable(
  name: string,
  dimensions: Dimensions,
  values: Int8Array,
  words: readonly string[],
  attributes?: Attributes,
): Variable {
  const meanings = { flag_values: Int8Array.from(words.keys()), flag_meanings: words.join(" ") };
  return { name, dimensions, values, attributes: { ...attributes, ...meanings } };
}

export function bitsOf(flags: readonly Flag[]): number {
  return flags.reduce((bits, flag) => bits | FLAG_BITS[flag], 0);
}

export function flagsVariable(dimensions: Dimensions, values: Int32Array, attributes?: Attributes): Variable {
  const meanings = {
    long_name: "what was found, removed or doubted",
    flag_masks: Int32Array.from(Object.values(FLAG_BITS)),
    flag_meanings: Object.keys(FLAG_BITS).join(" "),
  };
  return { name: "flags", dimensions, values, attributes: { ...meanings, ...attributes } };
}

const SITE_UNITS = { latitude: "degrees_north", longitude: "degrees_east", altitude: "m" };

/** A scalar for each coordinate of the site that is known. */
export function siteVariables(site: Site): Variable[] {
  return Object.entries(SITE_UNITS).flatMap(([name, units]) => {
    const value = site[name as keyof typeof SITE_UNITS];
    const standardName = name === "altitude" ? "surface_altitude" : name;
    const attributes = quantityAttributes({ description: `${name} of the site`, units, standardName });
    return value === undefined ? [] : [{ name, dimensions: {}, values: Float64Array.of(value), attributes }];
  });
}
