// What the columns of a table mean, from the names that people give them.
import { DWELL_FIELDS, type FieldKind, plainName } from "../fields.ts";
import { type Convention, conventionOf, isUnitOf } from "./phrases.ts";

export interface Term {
  readonly meaning: string;
  readonly kind: FieldKind;
}

export interface Column extends Term, Convention {
  readonly index: number;
  /** As the file spells it. */
  readonly name: string;
  /** What remarks may call it by, if not by its meaning. */
  readonly standsFor?: readonly Term[];
}

/** For each meaning: its kind, and its usual names beside its own, as `plainName` spells them. */
type Meanings = Readonly<Record<string, readonly [kind: FieldKind, aliases?: string]>>;

/** Every table may give its times in these. */
export const TIME_MEANINGS: Meanings = {
  time: [
    "time",
    "datetime timestamp start starttime utc dateandtime epoch unixtime localtime utctime timeofday mjd validtime launchtime releasetime",
  ],
  date: ["time"],
  year: ["time", "yr yyyy yy"],
  month: ["time", "mon mo"],
  day: ["time", "dd dy dayofmonth"],
  dayOfYear: ["time", "doy"],
  hour: ["time", "hr hh hours"],
  minute: ["time", "min mins minutes mi mn"],
  second: ["time", "sec secs seconds ss"],
  millisecond: ["time", "msec milliseconds"],
  timeZone: ["time", "tz utcoffset"],
};

/** No column's name is longer. It bounds the work on a line that is not a header. */
export const LONGEST_NAME = 120;

/** The ways to cut a text into a name and what follows it, with the longest name first. A bracket ends a name. */
export function cutsOf(text: string): [name: string, rest: string][] {
  const bare = text.replace(/[([].*/s, "");
  const places = Array.from(bare.matchAll(/[\s_/.,-]+|(?<=[a-z])[A-Z]|\u00b0/g), ({ index }) => index);
  return [bare.length, ...places.reverse(), 0].map((place) => [text.slice(0, place), text.slice(place)]);
}

export class Vocabulary {
  readonly terms: readonly Term[];
  readonly #byName = new Map<string, Term>();
  readonly #kin: ReadonlyMap<string, string>;

  /** `kin` has the meanings that a remark is about, if the table has no column of its subject. "" is no subject. */
  constructor(meanings: Meanings, kin: Readonly<Record<string, string>>) {
    this.terms = Object.entries({ ...TIME_MEANINGS, ...meanings }).map(([meaning, [kind, aliases]]) => {
      for (const name of [plainName(meaning), ...(aliases?.split(" ") ?? [])])
        this.#byName.set(name, { meaning, kind });
      return { meaning, kind };
    });
    this.#kin = new Map(Object.entries(kin));
  }

  termOf(name: string): Term | undefined {
    return this.#byName.get(plainName(name));
  }

  /** Those of the `present` terms that a remark's subject names, in the singular or the plural. */
  subjects(name: string, present: readonly Term[]): Term[] {
    // In prose, "w speed" is that of the vertical wind.
    if (/^w /.test(name)) return [];
    const singular = plainName(name).replace(/ies$/, "y").replace(/s$/, "");
    const meaning = (this.termOf(name) ?? this.termOf(singular))?.meaning ?? singular;
    const own = present.filter((term) => term.meaning === meaning);
    if (own.length > 0) return own;
    const kin = this.#kin.get(meaning)?.split(" ") ?? [];
    return kin.flatMap((other) => this.subjects(other, present));
  }

  /** Reads "Range (km)", "range [km]", "range_km" and "rangeKm" alike. What brackets hold is checked when it is used. */
  columnOf(cell: string, index: number): Column | undefined {
    const name = cell.trim().replace(/^#\s*/, "");
    for (const [start, rest] of name.length > LONGEST_NAME ? [] : cutsOf(name)) {
      const term = this.termOf(start);
      const { unit } = term ? conventionOf(rest.replace(/[([].*/s, ""), term.meaning, term.kind) : {};
      if (!term || (unit !== undefined && !isUnitOf(term, unit))) continue;
      // In "wind_to_direction" a phrase stands within the name.
      const words = /^wind\W?_?to/i.test(start) ? `to ${rest}` : rest;
      const implied = /^sknt$/i.test(start) && { unit: "knots" };
      return { index, name, ...term, ...implied, ...conventionOf(words, term.meaning, term.kind) };
    }
    return undefined;
  }

  /** The columns of a header that mean something. */
  recognise(header: readonly string[]): Column[] {
    const columns: Column[] = [];
    const has = (meaning: string): boolean => columns.some((column) => column.meaning === meaning);
    for (const [index, cell] of header.entries()) {
      // "mm" is a month before the hour. "dd" is a day beside a month, and otherwise a direction, as in WMO's codes.
      const isDay = /^dd$/i.test(cell.trim()) && header.some((other) => /^(mm|mo|mon|month)$/i.test(other.trim()));
      const name = /^#?\s*mm\s*$/i.test(cell) ? (has("hour") ? "minute" : "month") : isDay ? "day" : cell;
      const column = this.columnOf(name, index);
      if (column) columns.push(column);
    }
    return columns;
  }
}

const HEIGHT = ["length", "heights ht hgt z"] as const;

/** Of radial velocities and spectra. A meaning is a path in a dwell, or one of the others here. */
export const DOPPLER_COLUMNS: Vocabulary = new Vocabulary(
  {
    ...Object.fromEntries(Object.entries(DWELL_FIELDS).map(([path, kind]) => [path, [kind] as const])),
    time: TIME_MEANINGS.time,
    azimuth: ["angle", "az azi azim azm azimuthangle beamazimuth"],
    elevation: ["angle", "el ele elev elv elevationangle beamelevation"],
    zenith: ["angle", "zen zenithangle tilt tiltangle offzenith"],
    range: ["length", "ranges rng slantrange distance gaterange"],
    height: HEIGHT,
    velocity: [
      "speed",
      "velocities vel vr vrad rv radial radvel radialvel radialvelocity doppler dopplervelocity radialspeed radialwindspeed rws vlos los losvelocity meanradialvelocity meandopplervelocity",
    ],
    snr: ["number", "cnr signaltonoise signaltonoiseratio"],
    width: ["speed", "spectralwidth spectrumwidth sw"],
    errors: ["speed", "error velocityerror uncertainty"],
    power: ["number", "psd spectrum spectra spectralpower powerspectraldensity"],
    bin: ["number", "binindex binnumber dopplerbin"],
    dopplerFrequency: ["frequency", "dopplershift"],
    frequency: ["frequency", "freq carrierfrequency radarfrequency"],
    duration: ["seconds", "dwelltime"],
    coherentIntegrations: ["number", "nci ncoh"],
    nyquistVelocity: ["speed", "nyquist nyq vnyq vnyquist nyquistvel nyqvel nyquistspeed unambiguousvelocity"],
    siteName: ["text", "site station stationname"],
    latitude: ["angle", "lat sitelatitude"],
    longitude: ["angle", "lon lng long sitelongitude"],
    altitude: ["length", "alt sitealtitude"],
  },
  { "": "range height velocity width errors power", angle: "azimuth elevation zenith", speed: "velocity" },
);

const BRAGG = "braggEast braggNorth braggUp";

/** Of scattered detections. */
export const DETECTION_COLUMNS: Vocabulary = new Vocabulary(
  {
    height: HEIGHT,
    braggEast: ["wavenumber"],
    braggNorth: ["wavenumber"],
    braggUp: ["wavenumber", "braggvertical"],
    doppler: ["frequency", "dopplershift dopplerfrequency"],
    mode: ["text"],
  },
  { "": `height doppler ${BRAGG}`, bragg: BRAGG, braggvector: BRAGG, wavevector: BRAGG },
);

/** Of finished winds, in tables and in netCDF. */
export const WIND_COLUMNS: Vocabulary = new Vocabulary(
  {
    u: ["speed", "uwind windu uwnd ucomponent ucomponentofwind eastwardwind eastward zonalwind zonal"],
    v: ["speed", "vwind windv vwnd vcomponent vcomponentofwind northwardwind northward meridionalwind meridional"],
    uError: ["speed"],
    vError: ["speed"],
    speed: ["speed", "windspeed wspd wspeed spd ws ff sped sknt horizontalwindspeed"],
    direction: ["angle", "winddirection winddir wdir dir wd dd drct deg windfromdirection windtodirection"],
    height: HEIGHT,
    altitude: ["length", "alt hght gph geopotential geopotentialheight geometricheight"],
    end: ["time", "endtime"],
    latitude: ["angle", "lat"],
    mode: ["text"],
    quality: ["text"],
    site: ["text", "station stationname stationid"],
  },
  {
    "": "wind height",
    wind: "speed u v uError vError",
    velocity: "wind",
    speed: "u v uError vError",
    height: "altitude",
    datum: "height",
    verticaldatum: "height",
  },
);
