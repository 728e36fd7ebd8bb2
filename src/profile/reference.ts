// Winds from another instrument or a model: what profiles are compared with, and what may guide a retrieval.
import { BraggwindError } from "../errors.ts";

/** The wind at one height, in m/s. A level without a trusted wind is left out. */
export interface ReferenceLevel {
  /** Geometric metres above the datum. */
  height: number;
  /** Toward the east. */
  u: number;
  /** Toward the north. */
  v: number;
  /** One standard error, where the file states it. */
  uError?: number;
  vError?: number;
  /** Of a balloon: when it passed this height, in seconds after the profile's start. */
  seconds?: number;
}

/** One ascent, one instant or one averaging period. */
export interface ReferenceProfile {
  /** ISO 8601 in UTC. Both are null for a profile without a time, which holds at every time. */
  start: string | null;
  /** The same as `start` for an instant. */
  end: string | null;
  /** A sonde's levels are points on a continuous line. A gap between a profiler's gates is missing data. */
  isSounding?: boolean;
  /** The operating mode, where the reference is a profiler that has several. */
  mode?: string;
  /** At least one, strictly rising. */
  levels: ReferenceLevel[];
}

/** Reference winds, as plain data that JSON can hold. */
export interface ReferenceWinds {
  /** What the heights count from: the ground at the reference instrument, or mean sea level. */
  datum: "site" | "sea-level";
  /** With the datum `site`: metres of that ground above sea level, where the file states it. */
  altitude?: number;
  /** In order of their starts. */
  profiles: ReferenceProfile[];
}

/**
 * Metres to add to a reference's heights to count them from a radar at `altitude`. Two sites are taken to be at the
 * same level unless both altitudes are known.
 */
export function heightOffset(reference: ReferenceWinds, altitude: number | undefined): number {
  if (reference.datum === "site") return altitude === undefined ? 0 : (reference.altitude ?? altitude) - altitude;
  if (altitude !== undefined) return -altitude;
  throw new BraggwindError(
    "invalid-data",
    "The reference's heights are above sea level, but the radar's altitude is not known. Set the altitude option.",
  );
}
