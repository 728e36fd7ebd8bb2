// What a level says of turbulence, beyond the width of its echo. Each `…Error` is one standard error.

type WithErrors<Fields> = Fields & { [Name in keyof Fields as `${Name & string}Error`]: Fields[Name] };

/**
 * Of the wind from dwell to dwell, about the period's trend and without the noise, in m²/s². They are present where a
 * beam has 12 dwells or more in the period, and null where the beams cannot give them.
 */
export type StressFields = WithErrors<{
  uVariance?: number | null;
  vVariance?: number | null;
  wVariance?: number | null;
  uvCovariance?: number | null;
  /** With `vwCovariance`, the upward flux of horizontal momentum for each unit of density. */
  uwCovariance?: number | null;
  vwCovariance?: number | null;
  /** Turbulent kinetic energy: half the sum of the variances. */
  tke?: number | null;
  /** A pure number. It is positive where updraughts are narrower and stronger than downdraughts. */
  wSkewness?: number | null;
}>;

export interface EchoFields {
  /** These two are present where the dwells state their pulse. */
  dissipationRateError?: number | null;
  /** Where the rate is too small to measure, and so is null: a value that it lies below, at two standard errors. */
  dissipationRateLimit?: number | null;
  /** These three are present where the dwells have a calibration. The error leaves out the calibration's own. */
  cn2Error?: number | null;
  /** η of the air in backscatter, in 1/m. Its relative error is that of `cn2`. */
  reflectivity?: number | null;
  /** The equivalent reflectivity factor, in dBZ. */
  precipitationReflectivity?: number | null;
}

const STRESS = [
  "uVariance",
  "vVariance",
  "wVariance",
  "uvCovariance",
  "uwCovariance",
  "vwCovariance",
  "tke",
  "wSkewness",
] as const;

export const STRESS_NAMES: readonly (keyof StressFields)[] = STRESS.flatMap((name) => [name, `${name}Error` as const]);
