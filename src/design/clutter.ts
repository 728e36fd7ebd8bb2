// Ground clutter: how strong it is at a gate's range, and how much of the air's echo it hides.
import type { EchoRadar } from "../geometry/radar-equation.ts";
import { fromDecibels } from "../statistics.ts";
import { EFFECTIVE_EARTH_RADIUS } from "./atmosphere.ts";
import type { GroundClutter } from "./layout.ts";
import type { Line } from "./precision.ts";

/** Trees in a light wind: m/s, and metres. */
export const DEFAULT_CLUTTER: Required<Omit<GroundClutter, "strength">> = { width: 0.1, height: 20 };

/** Metres: a ground feature at this range must be so high to rise above the horizon. */
export function clutterHeightAt(range: number): number {
  return (range * range) / (2 * EFFECTIVE_EARTH_RADIUS);
}

/**
 * Watts from the ring of ground that has a gate's delay. The ring is an ellipse with half axes a, the range, and b.
 * Over it, the integral of dA / (R1 R2)² is 2π × depth / (a b²).
 */
export function clutterPower(
  { strength, height = DEFAULT_CLUTTER.height }: GroundClutter,
  { power, wavelength, gateDepth }: Omit<EchoRadar, "effectiveArea">,
  range: number,
  baseline: number,
): number {
  if (clutterHeightAt(range) > height) return 0;
  const ring = (2 * Math.PI * gateDepth) / (range * (range * range - (baseline * baseline) / 4));
  return (power * fromDecibels(strength) * wavelength * wavelength * ring) / (4 * Math.PI) ** 3;
}

/** The share of a Gaussian beyond ±x standard deviations, to 0.3% of itself (Börjesson and Sundberg 1979). */
function tailsBeyond(x: number): number {
  return Math.min(1, (Math.sqrt(2 / Math.PI) * Math.exp((-x * x) / 2)) / (0.661 * x + 0.339 * Math.sqrt(x * x + 5.51)));
}

/**
 * The share of the air's echo that lies outside the band about zero in which the clutter is above echo and noise.
 *
 * @param wander The rms of the echo's mean velocity, over the directions of the wind, in m/s.
 */
export function shareClearOf(clutter: Line, echo: Line, wander: number, nyquistVelocity: number): number {
  const peakOf = ({ snr, width }: Line): number => snr / (Math.sqrt(2 * Math.PI) * width);
  const excess = peakOf(clutter) / (peakOf(echo) + 1 / (2 * nyquistVelocity));
  if (excess <= 1) return 1;
  return tailsBeyond((clutter.width * Math.sqrt(2 * Math.log(excess))) / Math.hypot(echo.width, wander));
}
