// The columns of a table of radial velocities or spectra.

import { parseDecimal } from "../decode.ts";
import { DWELL_FIELDS, plainName } from "../fields.ts";
import { type KnownColumn, Vocabulary, withoutSign } from "./columns.ts";

/** A column's meaning is a path in a dwell, or one of the others here. */
export const DOPPLER_COLUMNS: Vocabulary = new Vocabulary({
  ...Object.fromEntries(Object.entries(DWELL_FIELDS).map(([path, kind]) => [path, [kind] as const])),
  azimuth: ["angle", "az azi azim azm azimuthangle beamazimuth"],
  elevation: ["angle", "el ele elev elv elevationangle beamelevation"],
  zenith: ["angle", "zen zenithangle tilt tiltangle offzenith"],
  range: ["length", "ranges rng slantrange distance gaterange"],
  height: ["length", "ht hgt heightagl z"],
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
});

const SPEED_OR_FREQUENCY = /^(?:[vf][ _=]*)?([+-]?[\d.,]+(?:e[+-]?\d+)?)[ _]*[([]?(m\/s|m s-1|Hz)[)\]]?$/i;
const BIN_INDEX = /^(?:bin|power|psd|spec|spectrum|spectra|[bps])?[ _[(]*(\d+)[\])]?[ _]*[([]?(dB\w*)?[)\]]?$/i;
const LONGEST_BIN_NAME = 40;

/** In a table with one spectrum a row, the column of one bin. */
export interface BinColumn extends KnownColumn {
  readonly meaning: "spectrum";
  readonly label: number;
  readonly labelledBy: "bin" | "velocity" | "dopplerFrequency";
}

function binColumn(name: string, index: number): BinColumn | undefined {
  const column = { index, name, meaning: "spectrum", kind: "number" } as const;
  const numbered = BIN_INDEX.exec(name);
  if (numbered) return { ...column, label: Number(numbered[1]), labelledBy: "bin", unit: numbered[2] };
  const [, number = "", unit = ""] = SPEED_OR_FREQUENCY.exec(name.replace(/\u2212/, "-")) ?? [];
  const label = parseDecimal(number.replace(",", "."));
  if (label === undefined) return undefined;
  return { ...column, label, labelledBy: /hz/i.test(unit) ? "dopplerFrequency" : "velocity" };
}

/** `velocityField` names the velocity's column, in place of the usual names. */
export function dopplerColumns(header: readonly string[], velocityField: string | undefined): KnownColumn[] {
  const known = new Map(DOPPLER_COLUMNS.recognise(header).map((column) => [column.index, column]));
  return header.flatMap((name, index): KnownColumn[] => {
    const found = known.get(index);
    if (velocityField !== undefined) {
      const unit = found?.unit ?? (withoutSign(/[([](.*)[)\]]/.exec(name.slice(0, 200))?.[1] ?? "") || undefined);
      const isNamed = [name, name.replace(/[([].*/, "")].map(plainName).includes(plainName(velocityField));
      if (isNamed) return [{ index, name, meaning: "velocity", kind: "speed", unit }];
      if (found?.meaning === "velocity") return [];
    }
    const column = found ?? (name.length <= LONGEST_BIN_NAME ? binColumn(name, index) : undefined);
    return column ? [column] : [];
  });
}
