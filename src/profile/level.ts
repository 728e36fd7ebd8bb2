// Builds output levels, the same way for every technique.
import { degrees } from "../geometry/vector.ts";
import { hypot } from "../statistics.ts";
import { FLAG_BITS, flagsOf } from "./flags.ts";
import type { WindLevel } from "./model.ts";

/** A wind and its errors. NaN marks a component that is not known. */
export interface WindEstimate {
  u: number;
  v: number;
  w: number;
  uVariance: number;
  vVariance: number;
  wVariance: number;
  uvCovariance: number;
}

export interface Verdict {
  /** NaN without u and v. */
  readonly confidence: number;
  /** As `FLAG_BITS`. They hold one of `DOUBTS` unless the level is good. */
  readonly flags: number;
}

export const UNKNOWN_WIND: Readonly<WindEstimate> = {
  u: Number.NaN,
  v: Number.NaN,
  w: Number.NaN,
  uVariance: Number.NaN,
  vVariance: Number.NaN,
  wVariance: Number.NaN,
  uvCovariance: Number.NaN,
};

/** The flags that keep a level from being good. The others only tell what was done. */
export const DOUBTS: number =
  FLAG_BITS["too-few-beams"] |
  FLAG_BITS["poor-geometry"] |
  FLAG_BITS["weak-echo"] |
  FLAG_BITS["large-error"] |
  FLAG_BITS.implausible |
  FLAG_BITS["beams-disagree"] |
  FLAG_BITS.discontinuous |
  FLAG_BITS.unsteady |
  FLAG_BITS.ambiguous |
  FLAG_BITS["point-targets"] |
  FLAG_BITS["low-correlation"] |
  FLAG_BITS["poor-fit"] |
  FLAG_BITS["sign-unknown"] |
  FLAG_BITS["second-trip"];

/** m/s. Below this the speed prints as 0.00, and a direction would be rounding noise. */
const CALM = 0.005;
/** Degrees: the spread of a direction that could be anything, 360 / sqrt(12). */
const UNKNOWN_DIRECTION_ERROR = 104;

export function orNull(value: number): number | null {
  return Number.isFinite(value) ? value : null;
}

/** Where the wind comes from, in (0, 360]: north is 360, and 0 means calm. */
export function directionOf(u: number, v: number): number {
  if (hypot(u, v) < CALM) return 0;
  const direction = degrees(Math.atan2(-u, -v));
  // Rounding noise must not turn a north wind's 360 into a calm's 0.
  return direction <= 1e-9 ? Math.min(direction + 360, 360) : direction;
}

function errorOf(value: number, variance: number): number | null {
  return Number.isNaN(value) ? null : orNull(Math.sqrt(Math.max(0, variance)));
}

/** A level with speed, direction and quality worked out. A `w` of NaN withholds the wind's. */
export function windLevel(
  height: number,
  wind: WindEstimate,
  { flags, confidence }: Verdict,
  w: number = wind.w,
): WindLevel {
  const { u, v, uVariance, vVariance, wVariance, uvCovariance } = wind;
  const speed = hypot(u, v);
  const total = uVariance + vVariance;
  const along =
    speed < CALM ? total / 2 : (u * u * uVariance + 2 * u * v * uvCovariance + v * v * vVariance) / speed ** 2;
  const across = Math.sqrt(Math.max(0, total - along));
  const isEmpty = Number.isNaN(u) && Number.isNaN(v) && Number.isNaN(w);
  return {
    height,
    u: orNull(u),
    v: orNull(v),
    w: orNull(w),
    speed: orNull(speed),
    direction: orNull(directionOf(u, v)),
    uError: errorOf(u, uVariance),
    vError: errorOf(v, vVariance),
    wError: errorOf(w, wVariance),
    speedError: errorOf(speed, along),
    directionError: orNull(Math.min(UNKNOWN_DIRECTION_ERROR, degrees(across / Math.max(speed, CALM)))),
    quality: isEmpty ? "missing" : flags & DOUBTS || Number.isNaN(speed) ? "suspect" : "good",
    flags: flagsOf(flags),
    snr: null,
    fallSpeed: null,
    width: null,
    turbulentWidth: null,
    dissipationRate: null,
    cn2: null,
    confidence: orNull(confidence),
  };
}

/** A level without any wind, for the reason in `flags`. */
export function emptyLevel(height: number, flags: number): WindLevel {
  return windLevel(height, UNKNOWN_WIND, { flags, confidence: Number.NaN });
}
