// The kinds of echo: which of them an instrument can see at a height, and how likely each is to have made a peak.
// The tracker and the moments both weigh peaks by these, and nothing before them decides.
import { FALL_SPEED, HIGHEST, SHORTEST_RADIO_WAVELENGTH, VERTICAL_MOTION, VHF_WAVELENGTH } from "../atmosphere.ts";
import { LIGHT_SPEED, wavelengthOf } from "../observation/dwell.ts";
import type { DwellHeader } from "../observation/model.ts";

/**
 * The logarithm of the density, per m/s, with which each kind gives such a peak. For the air and precipitation the
 * density of the velocity is left out, since it depends on the wind.
 */
export interface Likelihoods {
  air: number;
  precipitation: number;
  /** What stays in its gates and comes in by the sidelobes: the ground, the sea, a road or a turbine. */
  stillTarget: number;
  carrier: number;
  /** Or an aircraft. */
  bird: number;
  noise: number;
}

/** About one gate in forty has a stray echo with no sign of its kind, anywhere within 25 m/s. */
export const STRAY = -7;
/** m/s over which an instrument's stray velocities are spread, unless they fold sooner. */
export const STRAY_SPAN = 30;
/** Of a kind whose signs a peak shows plainly. The air then takes the peak only for want of another. */
export const PLAIN = -2;

/** Whether a kind's likelihood is nearer to plain than to stray. */
export function isLikely(logLikelihood: number): boolean {
  return logLikelihood > (STRAY + PLAIN) / 2;
}

/** Whether a peak is likely to come from something that does not drift with the wind. */
export function isForeign({ stillTarget, carrier, bird }: Likelihoods): boolean {
  return isLikely(Math.max(stillTarget, carrier, bird));
}

/** The odds of the air or of precipitation against the likeliest other kind. */
export function oddsOf(kind: "air" | "precipitation", likelihoods: Likelihoods): number {
  const { stillTarget, carrier, bird, noise } = likelihoods;
  return likelihoods[kind] - Math.max(stillTarget, carrier, bird, noise);
}

/** Of a peak that has the odds `evidence` against noise, and shows no sign of any kind. */
export function plainLikelihoods(evidence: number): Likelihoods {
  return { air: 0, precipitation: 0, stillTarget: STRAY, carrier: STRAY, bird: STRAY, noise: -evidence };
}

/** Logarithms of how often a kind is seen, against its being seen by a UHF profiler. Minus infinity is never. */
export interface Presence {
  readonly air: number;
  readonly rain: number;
  readonly snow: number;
}

const NEVER = Number.NEGATIVE_INFINITY;
/** Metres of wavelength. Cloud and rain radars' waves are shorter, and no eddies are small enough to scatter them. */
const SHORTEST_FOR_AIR = 0.025;
/** Seconds. No radar's pulse is this long, and no sodar's is shorter. */
const LONGEST_RADIO_PULSE = 0.003;

const PRESENCE = {
  uhf: { air: 0, rain: 0, snow: 0 },
  /** The air outshines snow. This also serves where the wavelength is not known. */
  vhf: { air: 0, rain: 0, snow: NEVER },
  /** Insects stand in for the air. */
  cloudRadar: { air: -1, rain: 0, snow: 0 },
  /** A lidar's aerosols and a sodar's eddies outshine all but heavy rain. */
  lightOrSound: { air: 0, rain: -3, snow: NEVER },
  aboveWeather: { air: 0, rain: NEVER, snow: NEVER },
} satisfies Record<string, Presence>;

function isSodar({ frequency, wavelength, pulseWidth = 0 }: DwellHeader): boolean {
  return pulseWidth > LONGEST_RADIO_PULSE || Number(frequency) * Number(wavelength) < LIGHT_SPEED / 2;
}

/** `height` is in metres above the site. */
export function presenceAt(header: DwellHeader, height: number): Presence {
  const wavelength = wavelengthOf(header);
  if (height > HIGHEST.precipitation) return PRESENCE.aboveWeather;
  if (isSodar(header) || wavelength < SHORTEST_RADIO_WAVELENGTH) return PRESENCE.lightOrSound;
  if (wavelength < SHORTEST_FOR_AIR) return PRESENCE.cloudRadar;
  return wavelength < VHF_WAVELENGTH ? PRESENCE.uhf : PRESENCE.vhf;
}

/** Minus the logarithm of the chance that a profile's lowest echo is precipitation of a kind that is present. */
export const PRECIPITATION_COST = 2;

function logGaussian(value: number, deviation: number): number {
  return -0.5 * (value / deviation) ** 2 - Math.log(Math.sqrt(2 * Math.PI) * deviation);
}

/** m/s: the slowest fall of any precipitation that can be seen. */
export function slowestFallOf({ snow }: Presence): number {
  return snow === NEVER ? FALL_SPEED.slowestRain : FALL_SPEED.slowest;
}

/** The logarithm of the density of precipitation that falls at `speed` m/s through the air. */
export function fallLikelihood(speed: number, presence: Presence): number {
  if (!(speed >= slowestFallOf(presence) && speed <= FALL_SPEED.fastest)) return NEVER;
  const { rain, snow } = presence;
  const of = ({ mean, deviation }: typeof FALL_SPEED.rain): number => logGaussian(speed - mean, deviation);
  return Math.max(rain + of(FALL_SPEED.rain), snow + of(FALL_SPEED.snow)) - PRECIPITATION_COST;
}

/** Likewise for the air's w in a single dwell, which is often that of a draught. */
export function draughtLikelihood(w: number): number {
  return Math.max(logGaussian(w, VERTICAL_MOTION.deviation), logGaussian(w, VERTICAL_MOTION.draught) - 1);
}

/** Whether a lone echo with this upward velocity is more likely precipitation than air. */
export function isFalling(w: number, presence: Presence): boolean {
  return fallLikelihood(-w, presence) > presence.air + draughtLikelihood(w);
}
