// What tells precipitation from the air within one spectrum.
import { horizontalGain, isVertical } from "../geometry/beams.ts";
import type { Vector } from "../geometry/vector.ts";
import { nearestAlias } from "../statistics.ts";
import { CERTAIN, type SpectralEcho } from "./echoes.ts";

/** m/s. Two peaks are resolved from about the fall speed of wet snow; the largest raindrops fall at 9 to 11. */
const SLOWEST_FALL = 1.2;
const FASTEST_FALL = 11;
/** Drops of many sizes make a peak that is not much narrower than the air's, whose turbulence they share. */
const LEAST_SPREAD_RATIO = 0.5;
/** m/s. The air seldom sinks faster than this, so a lone echo that does is taken for precipitation. */
export const FASTEST_SINKING = 2;
/** The steepest tilt, as horizontal over vertical gain, at which a fall shows in the radial velocity. */
const STEEPEST_TILT = 3;

export interface RainPair {
  readonly air: SpectralEcho;
  readonly rain: SpectralEcho;
  /** Through the air, in m/s. */
  readonly fallSpeed: number;
}

/** The fall speed that would put `rain` where it is beside `air`, or NaN if no precipitation falls so. */
export function fallSpeedBetween(air: SpectralEcho, rain: SpectralEcho, bragg: Vector, span: number): number {
  if (horizontalGain(bragg) > STEEPEST_TILT * Math.abs(bragg[2])) return Number.NaN;
  const period = span / Math.abs(bragg[2]);
  const difference = (air.velocity - rain.velocity) / bragg[2];
  const fall = difference - period * Math.floor(difference / period);
  const isBroadEnough = Math.max(rain.spectralVariance, 0) >= LEAST_SPREAD_RATIO * air.spectralVariance;
  return fall >= SLOWEST_FALL && fall <= FASTEST_FALL && isBroadEnough ? fall : Number.NaN;
}

/** A gate's two strongest echoes, if they can be the air and precipitation falling through it. */
export function rainPairOf(echoes: readonly SpectralEcho[], bragg: Vector, span: number): RainPair | undefined {
  if (echoes.length < 2) return undefined;
  const [a, b] = echoes.filter((echo) => echo.significance >= CERTAIN);
  if (!b) return undefined;
  // With a small Nyquist velocity either order can fit, and then the broader peak is the rain.
  const [narrow, broad] = a.spectralVariance < b.spectralVariance ? [a, b] : [b, a];
  const pairs = [
    { air: narrow, rain: broad, fallSpeed: fallSpeedBetween(narrow, broad, bragg, span) },
    { air: broad, rain: narrow, fallSpeed: fallSpeedBetween(broad, narrow, bragg, span) },
  ];
  // On a vertical beam the air is near zero. An upper peak that is not is noise, or a second mode of the precipitation.
  const canBeAir = ({ velocity }: SpectralEcho): boolean =>
    !isVertical(bragg) || Math.abs(nearestAlias(velocity, span)) <= FASTEST_SINKING;
  return pairs.find(({ air, fallSpeed }) => fallSpeed > 0 && canBeAir(air));
}
