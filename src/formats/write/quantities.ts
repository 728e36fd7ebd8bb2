// The fields of a profile, a level and a gate, described once for CSV, netCDF, their readers and OpenAPI.

import {
  BOUNDARY_LAYER_REASONS,
  JET_REASONS,
  MELTING_LAYER_REASONS,
  type ProfileLayerFields,
} from "../../profile/layer-fields.ts";
import type { GateMoments, WindLevel, WindProfile } from "../../profile/model.ts";
import type { TechniqueFields } from "../../profile/technique-fields.ts";
import type { StressFields } from "../../profile/turbulence-fields.ts";

export interface Quantity {
  readonly description: string;
  /** As UDUNITS spells them, where it can. Words have none. */
  readonly units?: string;
  /** For a field that is one of a few words: those words. New ones go at the end, since netCDF stores the place. */
  readonly words?: readonly string[];
  /** From the CF standard name table. */
  readonly standardName?: string;
}

export type LevelQuantity = Exclude<keyof WindLevel, "height" | "quality" | "flags">;
export type ProfileQuantity =
  | keyof ProfileLayerFields
  | { [Name in keyof WindProfile]-?: NonNullable<WindProfile[Name]> extends number ? Name : never }[keyof WindProfile];
export type GateQuantity = Exclude<keyof GateMoments, "flags">;

const SPEED = "m s-1";

const u = { description: "eastward wind", units: SPEED, standardName: "eastward_wind" };
const v = { description: "northward wind", units: SPEED, standardName: "northward_wind" };
const w = { description: "upward velocity of the air", units: SPEED, standardName: "upward_air_velocity" };
const speed = { description: "horizontal wind speed", units: SPEED, standardName: "wind_speed" };
const direction = {
  description: "direction the wind comes from",
  units: "degree",
  standardName: "wind_from_direction",
};
const snr = { description: "signal-to-noise ratio against the noise of the whole spectrum", units: "dB" };
const width = { description: "spectral width, one standard deviation", units: SPEED };
const velocity = {
  description: "radial velocity, positive away",
  units: SPEED,
  standardName: "radial_velocity_of_scatterers_away_from_instrument",
};

const divergence = {
  description: "divergence of the horizontal wind",
  units: "s-1",
  standardName: "divergence_of_wind",
};

const shear = { description: "size of the vertical shear of the horizontal wind vector", units: "s-1" };

const dissipationRate = { description: "dissipation rate of turbulent kinetic energy", units: "m2 s-3" };
const cn2 = { description: "structure parameter of the refractive index", units: "m^(-2/3)" };

const secondMoment = (description: string): Quantity => ({
  description: `${description} between dwells`,
  units: "m2 s-2",
});
const STRESS = {
  uVariance: secondMoment("variance of the eastward wind"),
  vVariance: secondMoment("variance of the northward wind"),
  wVariance: secondMoment("variance of the upward velocity"),
  uvCovariance: secondMoment("covariance of the eastward and the northward wind"),
  uwCovariance: secondMoment("covariance of the eastward wind and the upward velocity"),
  vwCovariance: secondMoment("covariance of the northward wind and the upward velocity"),
  tke: { ...secondMoment("turbulent kinetic energy"), standardName: "specific_turbulent_kinetic_energy_of_air" },
  wSkewness: { description: "skewness of the upward velocity between dwells", units: "1" },
};

function errorOf({ description, units, standardName }: Quantity): Quantity {
  return {
    description: `standard error of the ${description}`,
    units,
    standardName: standardName && `${standardName} standard_error`,
  };
}

export const TECHNIQUE_QUANTITIES: Readonly<Record<keyof TechniqueFields, Quantity>> = {
  apparentSpeed: { description: "wind speed from the time delays alone", units: SPEED },
  apparentDirection: { description: "direction the apparent wind comes from", units: "degree" },
  patternScale: { description: "distance in which the pattern's correlation falls to a half", units: "m" },
  axialRatio: { description: "long axis of the pattern over its short one", units: "1" },
  fadingTime: { description: "time in which the correlation at one receiver falls to a half", units: "s" },
  transverseWind: { description: "wind across the fringes, toward the transverse azimuth", units: SPEED },
  transverseWindError: { description: "standard error of the wind across the fringes", units: SPEED },
  transverseAzimuth: { description: "direction across the fringes, clockwise from true north", units: "degree" },
};

/** Every level has these, in every release. */
const BASE_QUANTITIES = {
  u,
  v,
  w,
  speed,
  direction,
  uError: errorOf(u),
  vError: errorOf(v),
  wError: errorOf(w),
  speedError: errorOf(speed),
  directionError: errorOf(direction),
  snr,
  fallSpeed: { description: "fall speed of precipitation, positive downward", units: SPEED },
  width,
  turbulentWidth: { description: "spectral width without beam and shear broadening", units: SPEED },
  dissipationRate,
  cn2,
};

/** A new field of a level needs an entry at the end, and no more. It is written wherever a level has it. */
export const LEVEL_QUANTITIES: Readonly<Record<LevelQuantity, Quantity>> = {
  ...BASE_QUANTITIES,
  ...TECHNIQUE_QUANTITIES,
  wDeviation: { description: "standard deviation of the upward velocity between dwells", units: SPEED },
  precipitationSnr: { description: "signal-to-noise ratio of the precipitation's echo", units: "dB" },
  aspectFactor: { description: "factor by which the wind was raised for aspect sensitivity", units: "1" },
  divergence,
  divergenceError: errorOf(divergence),
  shear,
  shearError: errorOf(shear),
  precipitation: { description: "kind of precipitation", words: ["rain", "snow"] },
  confidence: { description: "probability that the horizontal wind is right", units: "1" },
  dissipationRateError: errorOf(dissipationRate),
  dissipationRateLimit: {
    ...dissipationRate,
    description: "upper limit of a dissipation rate that is too small to measure",
  },
  cn2Error: errorOf(cn2),
  reflectivity: { description: "reflectivity of the air in backscatter", units: "m-1" },
  precipitationReflectivity: {
    description: "equivalent reflectivity factor of precipitation",
    units: "dBZ",
    standardName: "equivalent_reflectivity_factor",
  },
  ...(Object.fromEntries(
    Object.entries(STRESS).flatMap(([name, quantity]) => [
      [name, quantity],
      [`${name}Error`, errorOf(quantity)],
    ]),
  ) as Record<keyof StressFields, Quantity>),
};

const boundaryLayerHeight = {
  description: "height of the top of the convective boundary layer above the site",
  units: "m",
  standardName: "atmosphere_boundary_layer_thickness",
};
const meltingLayerHeight = { description: "height of the middle of the melting layer above the site", units: "m" };
const jetHeight = { description: "height of the core of the low-level jet above the site", units: "m" };
const jetSpeed = { description: "wind speed in the core of the low-level jet", units: SPEED };

/** The same for a number or a word of a whole profile. netCDF keeps a profile's other fields as JSON text, without an entry. */
export const PROFILE_QUANTITIES: Readonly<Record<ProfileQuantity, Quantity>> = {
  boundaryLayerHeight,
  boundaryLayerHeightError: errorOf(boundaryLayerHeight),
  boundaryLayerReason: { description: "why no boundary layer was found", words: BOUNDARY_LAYER_REASONS },
  meltingLayerHeight,
  meltingLayerHeightError: errorOf(meltingLayerHeight),
  meltingLayerReason: { description: "why no melting layer was found", words: MELTING_LAYER_REASONS },
  jetHeight,
  jetHeightError: errorOf(jetHeight),
  jetSpeed,
  jetSpeedError: errorOf(jetSpeed),
  jetReason: { description: "why no low-level jet was found", words: JET_REASONS },
};

export const GATE_QUANTITIES: Readonly<Record<GateQuantity, Quantity>> = {
  range: { description: "half the path from transmitter to gate to receiver", units: "m" },
  height: { description: "height above the site", units: "m", standardName: "height" },
  noise: { description: "mean noise power in one bin, on the scale of the spectra", units: "1" },
  snr,
  velocity,
  velocityError: errorOf(velocity),
  width,
};

export const LEVEL_NAMES = Object.keys(LEVEL_QUANTITIES) as readonly LevelQuantity[];
export const PROFILE_NAMES = Object.keys(PROFILE_QUANTITIES) as readonly ProfileQuantity[];
export const GATE_NAMES = Object.keys(GATE_QUANTITIES) as readonly GateQuantity[];

/** The quantities that every level has, then those that some of `levels` have. */
export function quantitiesOf(levels: readonly WindLevel[]): LevelQuantity[] {
  return LEVEL_NAMES.filter((name) => name in BASE_QUANTITIES || levels.some((level) => name in level));
}

/** A direction to a whole degree. Just east of north stays 360, since 0 would say calm. */
export function roundDirection(degrees: number): number {
  return Math.round(degrees) || (degrees > 0 ? 360 : 0);
}

/** Rounded down, so that no level reads as certain, and none that is just short of good reads as good. */
export function confidenceText({ confidence }: WindLevel): string | null {
  return typeof confidence === "number" ? Math.min(Math.floor(100 * confidence) / 100, 0.99).toFixed(2) : null;
}
