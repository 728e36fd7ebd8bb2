// The options of `readObservation`: what a file gets wrong, leaves out or leaves open.

import * as v from "valibot";
import { fieldError } from "../../errors.ts";
import { FARTHEST } from "../../observation/header.ts";
import { DEFAULT_LIMITS, type Limits } from "../../observation/limits.ts";
import { type OptionDefinitions, optionsSchema, resolveOptions } from "../../options/definition.ts";
import { type StationOption, withStation } from "../../options/station.ts";
import { parseWith } from "../../schema.ts";
import type { ObservationReader } from "./reader.ts";

/** Corrections and additions to what a file says. */
export interface ReadOptions {
  /** Degrees by which the file's north is corrected: every beam and every flat place is turned clockwise by them. */
  azimuthOffset?: number;
  /** Reverse the sign of the Doppler shift, in IQ, spectra and velocities alike. */
  reverseDoppler?: boolean;
  /** Replaces the name of the site. */
  siteName?: string;
  /** Replaces the site's latitude, in degrees north. */
  latitude?: number;
  /** Replaces the site's longitude, in degrees east. */
  longitude?: number;
  /** Replaces the site's altitude, in metres. */
  altitude?: number;
  /** The carrier frequency in Hz, for dwells that state neither a frequency nor a wavelength. */
  frequency?: number;
  /** How a CSV file spells a date such as 01/02/2026, where the file itself does not show it. */
  dateOrder?: "dmy" | "mdy" | "ymd";
  /** The decimal mark of a CSV file, where the file itself does not show it. */
  decimalMark?: "point" | "comma";
  /** The code page of text that is not Unicode, such as `gbk`. Western European names need none. */
  encoding?: string;
  /** The netCDF variable or CSV column that holds the radial velocity. By default it is found by its name. */
  velocityField?: string;
  /** Which way the file's positive velocities point, in place of what it says. */
  positiveVelocity?: "away" | "toward";
  /** The zone of times that do not end in one, such as `UTC+2`, `CET` or `Europe/Berlin`, in place of what the file says. */
  timeZone?: string;
  /** The scale of the spectra in a CSV, netCDF or NumPy file, in place of what it says. */
  powerScale?: "linear" | "db";
  /** Seconds between samples after coherent integration, in place of the file's. */
  sampleInterval?: number;
  /** m/s at which velocities fold, in place of the file's. For IQ and spectra it sets the sample interval. */
  nyquistVelocity?: number;
  /** Plain statements about a table's columns, such as `range in km, azimuth from south`, in place of what it says. */
  assume?: string;
  /** Leave out the rows of a table that cannot be read, with a warning. `watch` does so by default. */
  skipBadRows?: boolean;
}

/** The definitions of {@link ReadOptions}, from which the command and the endpoint take their flags. */
export const READ_OPTIONS: OptionDefinitions<ReadOptions> = {
  azimuthOffset: {
    type: "number",
    least: -360,
    most: 360,
    summary: "Degrees to turn every beam and flat place clockwise.",
  },
  reverseDoppler: { type: "boolean", summary: "Reverse the sign of the Doppler shift in the input." },
  siteName: { type: "text", longest: 200, summary: "The site's name, in place of the file's." },
  latitude: { type: "number", least: -90, most: 90, summary: "The site's latitude, in degrees north." },
  longitude: { type: "number", least: -360, most: 360, summary: "The site's longitude, in degrees east." },
  altitude: { type: "number", least: -FARTHEST, most: FARTHEST, summary: "The site's altitude, in metres." },
  frequency: { type: "number", least: 1e5, most: 1e16, summary: "Carrier frequency in Hz, if the file has none." },
  dateOrder: { type: "choice", choices: ["dmy", "mdy", "ymd"], summary: "Order of day, month and year in CSV dates." },
  decimalMark: { type: "choice", choices: ["point", "comma"], summary: "The decimal mark of CSV numbers." },
  encoding: { type: "text", longest: 40, summary: "The code page of text that is not Unicode, such as gbk." },
  velocityField: { type: "text", longest: 256, summary: "The netCDF variable or CSV column of radial velocity." },
  positiveVelocity: {
    type: "choice",
    choices: ["away", "toward"],
    summary: "Where the file's positive velocities point.",
  },
  timeZone: { type: "text", longest: 64, summary: "The zone of the file's times, such as UTC+2 or Europe/Berlin." },
  powerScale: { type: "choice", choices: ["linear", "db"], summary: "The scale of the file's spectra." },
  sampleInterval: {
    type: "number",
    least: 1e-10,
    most: 1000,
    summary: "Seconds between samples, in place of the file's.",
  },
  nyquistVelocity: { type: "number", least: 0.2, most: 1e4, summary: "The speed at which velocities fold, in m/s." },
  skipBadRows: { type: "boolean", summary: "Leave out a table's rows that cannot be read; the default of watch." },
  assume: { type: "text", longest: 400, summary: 'What a table leaves unclear, such as "range in km".' },
};

/** Beside those that the command and the endpoint share. */
export interface LibraryReadOptions extends ReadOptions, StationOption {
  limits?: Partial<Limits>;
  /** Readers of your own formats, which are tried in their order before the built-in ones. */
  readers?: readonly ObservationReader[];
}

/** Checked options, with every limit filled in. */
export interface ReadSettings extends ReadOptions {
  readonly limits: Limits;
  readonly readers: readonly ObservationReader[];
}

const schema = optionsSchema(READ_OPTIONS);
const limitsSchema = v.strictObject(
  Object.fromEntries(
    Object.entries(DEFAULT_LIMITS).map(([name, most]) => [name, v.optional(v.pipe(v.number(), v.minValue(0)), most)]),
  ),
);

function checkEncoding(label: string | undefined): void {
  try {
    new TextDecoder(label);
  } catch {
    throw fieldError("invalid-option", "encoding", `"${label}" is not an encoding that this runtime knows`);
  }
}

const readersSchema = v.array(v.object({ name: v.string(), recognises: v.function(), read: v.function() }));

/** The readers themselves, since a copy would lose the methods of a class. */
export function checkedReaders(readers: readonly unknown[]): readonly ObservationReader[] {
  parseWith(readersSchema, readers, "invalid-option", "readers");
  return readers as ObservationReader[];
}

export function resolveReadOptions(given: LibraryReadOptions = {}): ReadSettings {
  const { limits = {}, readers = [], ...options } = withStation(READ_OPTIONS, given ?? {});
  const checked = resolveOptions(schema, options);
  checkEncoding(checked.encoding);
  return {
    ...checked,
    readers: checkedReaders(readers),
    limits: { ...DEFAULT_LIMITS, ...parseWith(limitsSchema, limits, "invalid-option", "limits") },
  };
}
