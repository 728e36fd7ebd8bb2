// What the columns of a table mean, from the names and units that people give them.
import { DWELL_FIELDS, type FieldKind, isQuantity, plainName } from "../fields.ts";
import { parseDecimal } from "../text.ts";
import { factorOf, isDecibels } from "../units.ts";

/** A column's meaning is a path in a dwell, or one of these. */
const OTHER_KINDS: Readonly<Record<string, FieldKind>> = {
  range: "length",
  height: "length",
  zenith: "angle",
  velocity: "speed",
  snr: "number",
  width: "speed",
  errors: "speed",
  power: "number",
  bin: "number",
  dopplerFrequency: "frequency",
  date: "time",
  year: "time",
  month: "time",
  day: "time",
  hour: "time",
  minute: "time",
  second: "time",
  siteName: "text",
  latitude: "angle",
  longitude: "angle",
  altitude: "length",
};
export const KINDS: Readonly<Record<string, FieldKind>> = { ...DWELL_FIELDS, ...OTHER_KINDS };

/** Usual names beside our own, as `plainName` spells them. */
const ALIASES: Readonly<Record<string, string>> = {
  time: "datetime timestamp start starttime utc dateandtime epoch unixtime",
  azimuth: "az azi azim azm azimuthangle beamazimuth",
  elevation: "el ele elev elv elevationangle beamelevation",
  zenith: "zen zenithangle tilt tiltangle offzenith",
  range: "ranges rng slantrange distance gaterange",
  height: "ht hgt heightagl z",
  velocity:
    "velocities vel vr vrad rv radial radvel radialvel radialvelocity doppler dopplervelocity radialspeed radialwindspeed rws vlos los losvelocity",
  snr: "cnr signaltonoise signaltonoiseratio",
  width: "spectralwidth spectrumwidth sw",
  errors: "error velocityerror uncertainty",
  power: "psd spectrum spectra spectralpower powerspectraldensity",
  bin: "binindex binnumber dopplerbin",
  dopplerFrequency: "dopplershift",
  frequency: "freq carrierfrequency radarfrequency",
  duration: "dwelltime",
  coherentIntegrations: "nci ncoh",
  siteName: "site station stationname",
  latitude: "lat sitelatitude",
  longitude: "lon lng long sitelongitude",
  altitude: "alt sitealtitude",
};

const MEANINGS = new Map([
  ...Object.keys(KINDS).map((meaning) => [plainName(meaning), meaning] as const),
  ...Object.entries(ALIASES).flatMap(([meaning, names]) => names.split(" ").map((name) => [name, meaning] as const)),
]);

/** No column's name is longer. It bounds the work on a line that is not a header. */
const LONGEST_NAME = 100;
const SIGN_WORDS =
  /(?:\bpositive\W*)?\b(towards?|approaching|away|receding)\b(?:\W+(?:from\W+)?(?:the\W+)?(?:radar|instrument))?(?:\W+positive)?/i;
const SPEED_OR_FREQUENCY = /^(?:[vf][ _=]*)?([+-]?[\d.,]+(?:e[+-]?\d+)?)[ _]*[([]?(m\/s|m s-1|Hz)[)\]]?$/i;
const BIN_INDEX = /^(?:bin|power|psd|spec|spectrum|spectra|[bps])?[ _[(]*(\d+)[\])]?[ _]*[([]?(dB\w*)?[)\]]?$/i;

export interface Column {
  readonly index: number;
  /** As the file spells it. */
  readonly name: string;
  readonly meaning: string;
  readonly unit?: string;
  /** Whether positive velocities approach, if the file says. */
  readonly isToward?: boolean;
}

/** In a table with one spectrum a row, the column of one bin. */
export interface BinColumn extends Column {
  readonly meaning: "spectrum";
  readonly label: number;
  readonly labelledBy: "bin" | "velocity" | "dopplerFrequency";
}

export function isUnitOf(meaning: string, unit: string): boolean {
  const kind = KINDS[meaning];
  if (kind === "time") return /^(utc|gmt|z|ut|iso|s|local|lt|lst)$/i.test(unit);
  if (isQuantity(kind)) return factorOf(unit, kind) !== undefined;
  return kind === "number" && (isDecibels(unit) || /^linear$/i.test(unit));
}

/** Reads "Range (km)", "range [km]", "range_km" and "rangeKm" alike. */
function splitUnit(name: string): { meaning: string; unit?: string } | undefined {
  const [, bare = name, bracketed] = /^([^([]*)[([](.*)[)\]]\s*$/.exec(name) ?? [];
  const meaning = MEANINGS.get(plainName(bare));
  if (meaning) return { meaning, unit: bracketed?.replace(/^[\s,;]+|[\s,;]+$/g, "") || undefined };
  for (const { index } of bare.matchAll(/[\s_/.-]+|(?<=[a-z])[A-Z]|°/g)) {
    const before = MEANINGS.get(plainName(bare.slice(0, index)));
    const unit = bare.slice(index).replace(/^[\s_/.-]+|\s+$/g, "");
    if (before && isUnitOf(before, unit)) return { meaning: before, unit };
  }
  return undefined;
}

function binColumn(name: string, index: number): BinColumn | undefined {
  const column = { index, name, meaning: "spectrum" } as const;
  const numbered = BIN_INDEX.exec(name);
  if (numbered) return { ...column, label: Number(numbered[1]), labelledBy: "bin", unit: numbered[2] };
  const [, number = "", unit = ""] = SPEED_OR_FREQUENCY.exec(name.replace("−", "-")) ?? [];
  const label = parseDecimal(number.replace(",", "."));
  if (label === undefined) return undefined;
  return { ...column, label, labelledBy: /hz/i.test(unit) ? "dopplerFrequency" : "velocity" };
}

/** The columns of a header that mean something. `velocityField` names the velocity's, in place of the usual names. */
export function recognise(header: readonly string[], velocityField?: string): (Column | BinColumn)[] {
  return header.flatMap((cell, index): Column[] => {
    if (cell.length > LONGEST_NAME) return [];
    const name = cell.trim().replace(/^#\s*/, "");
    const spaced = name.replaceAll("_", " ");
    const sense = SIGN_WORDS.exec(spaced)?.[1];
    const isToward = sense === undefined ? undefined : /^(toward|approach)/i.test(sense);
    const found = splitUnit(spaced.replace(SIGN_WORDS, "").trim());
    const bare = name.replace(/[([].*/, "");
    if (velocityField !== undefined && [name, bare].map(plainName).includes(plainName(velocityField))) {
      return [{ index, name, isToward, meaning: "velocity", unit: found?.unit ?? /[([](.*)[)\]]/.exec(name)?.[1] }];
    }
    if (found)
      return found.meaning === "velocity" && velocityField !== undefined ? [] : [{ index, name, isToward, ...found }];
    const bin = binColumn(name, index);
    return bin ? [bin] : [];
  });
}
