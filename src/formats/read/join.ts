// Joins the observations of several files into one.
import { fieldError } from "../../errors.ts";
import type { Dwell, NumericArray, Site } from "../../observation/model.ts";
import { clip } from "../../schema.ts";

/** Degrees, about 1 km: files round a position to two decimals, and a GPS fix wanders. */
const SAME_POSITION = 0.011;
/** Metres. Heights count from the site, so a larger difference would mix levels. */
const SAME_ALTITUDE = 20;

function isElsewhere(a: Site, b: Site): boolean {
  const apart = (name: "latitude" | "longitude" | "altitude"): number => Math.abs((a[name] ?? NaN) - (b[name] ?? NaN));
  const turn = apart("longitude") % 360;
  return (
    Boolean(a.name && b.name && a.name !== b.name) ||
    apart("latitude") > SAME_POSITION ||
    Math.min(turn, 360 - turn) > SAME_POSITION ||
    apart("altitude") > SAME_ALTITUDE
  );
}

function describe({ name, latitude, longitude, altitude }: Site): string {
  const parts = [name && `"${clip(name)}"`, `${latitude}°N`, `${longitude}°E`, `${altitude} m`];
  return parts.filter((part) => part && !part.startsWith("undefined")).join(" ");
}

/** What two descriptions of one site say together. Throws if they are of different sites. */
export function joinSites(known: Site, next: Site, field = "site"): Site {
  if (isElsewhere(known, next)) {
    const problem = `${describe(next)} is not the site of the data before it, ${describe(known)}`;
    throw fieldError("invalid-data", field, `${problem}. Process each site apart, or state the site in the options.`);
  }
  return { ...next, ...Object.fromEntries(Object.entries(known).filter(([, value]) => value !== undefined)) };
}

export function payloadOf(dwell: Dwell): NumericArray {
  return "iq" in dwell ? dwell.iq : "spectra" in dwell ? dwell.spectra : dwell.velocities;
}

function hasSameData(a: Dwell, b: Dwell): boolean {
  const [first, second] = [payloadOf(a).data, payloadOf(b).data];
  return first.length === second.length && first.every((value, i) => Object.is(value, second[i]));
}

/** Dwells of one file that share a time and a beam, as two vertical ones may, are numbered. */
function keysOf(dwells: readonly Dwell[]): string[] {
  const counts = new Map<string, number>();
  return dwells.map(({ time, mode, azimuth, elevation, transmitter, receiver, ranges }) => {
    const key = JSON.stringify([time, mode, azimuth, elevation, transmitter, receiver, ranges[0]]);
    counts.set(key, (counts.get(key) ?? 0) + 1);
    return key + counts.get(key);
  });
}

/**
 * The dwells of all files in their order, less those that an earlier file had too. Archives overlap, and a dwell
 * counted twice would make the errors of the wind too small.
 */
export function joinDwells(files: readonly (readonly Dwell[])[]): Dwell[] {
  if (files.length === 1) return [...files[0]];
  const earlier = new Map<string, Dwell>();
  return files.flatMap((dwells) => {
    const keys = keysOf(dwells);
    const fresh = dwells.filter((dwell, i) => {
      const twin = earlier.get(keys[i]);
      return !twin || !hasSameData(twin, dwell);
    });
    for (const [i, key] of keys.entries()) earlier.set(key, dwells[i]);
    return fresh;
  });
}
