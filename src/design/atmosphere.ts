// The air and the sky that a plan is judged in.
import type { Atmosphere } from "./layout.ts";

/** A moderate day. Speeds are in m/s. */
export const DEFAULT_AIR: Required<Omit<Atmosphere, "cn2" | "specular">> = {
  turbulence: 0.5,
  gusts: 0.5,
  verticalGusts: 0.2,
  windSpeed: 10,
};

/** A typical mid-latitude profile: Cn² at the ground in m^(-2/3), and the metres in which it falls by a factor e. */
const GROUND_CN2 = 4e-15;
const CN2_SCALE_HEIGHT = 2000;

/** Kelvin: the cosmic background, and the air's own glow below 10 GHz. */
const STEADY_SKY = 2.7 + 3;
/** The galaxy away from its plane: kelvin at a frequency in Hz, and the power law that it follows. */
const GALAXY = { temperature: 30, frequency: 408e6, exponent: -2.5 };

/** Cn² in m^(-2/3), at a height in metres. */
export function cn2At(profile: Atmosphere["cn2"], height: number): number {
  if (profile === undefined) return GROUND_CN2 * Math.exp(-height / CN2_SCALE_HEIGHT);
  if (typeof profile === "number") return profile;
  const next = profile.findIndex((point) => point.height >= height);
  if (next <= 0) return profile[next === 0 ? 0 : profile.length - 1].value;
  const [below, above] = [profile[next - 1], profile[next]];
  return below.value * (above.value / below.value) ** ((height - below.height) / (above.height - below.height));
}

/** Kelvin: an ordinary profiler's receiver, with the ground that it sees. */
export const DEFAULT_RECEIVER_TEMPERATURE = 200;

/** Kelvin, at a frequency in Hz: about 5700 at 50 MHz, and 10 at 915 MHz. */
export function skyTemperature(frequency: number): number {
  return STEADY_SKY + GALAXY.temperature * (frequency / GALAXY.frequency) ** GALAXY.exponent;
}

/** Metres: the earth's radius times 4/3, which allows for ordinary refraction. */
export const EFFECTIVE_EARTH_RADIUS: number = (4 / 3) * 6_371_000;

/** Metres to the radio horizon from a height in metres. */
export function horizonFrom(height: number): number {
  return Math.sqrt(2 * EFFECTIVE_EARTH_RADIUS * Math.max(height, 0));
}

/** Kinematic viscosity at the ground in m²/s, and the metres in which the thinning air raises it by a factor e. */
const VISCOSITY = { ground: 1.5e-5, scaleHeight: 10_000 };
/** m²/s³: weak turbulence, as is usual above the boundary layer. */
const WEAK_DISSIPATION = 1e-4;
/** Viscosity damps the fluctuations of refractive index below this many Kolmogorov lengths (Hill and Clifford). */
const INNER_SCALE_FACTOR = 7.4;

/** The smallest eddies of the inertial range in weak turbulence, in metres: 2 cm at the ground. */
export function innerScale(height: number): number {
  const viscosity = VISCOSITY.ground * Math.exp(height / VISCOSITY.scaleHeight);
  return INNER_SCALE_FACTOR * (viscosity ** 3 / WEAK_DISSIPATION) ** (1 / 4);
}
