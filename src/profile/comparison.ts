// The result of a comparison. A difference is the radar's wind less the reference's, in m/s.
import type { Site } from "../observation/model.ts";

/** How a set of levels differs from the reference. */
export interface DifferenceStatistics {
  /** Levels that have a reference wind to compare with. */
  count: number;
  /** Root mean square of the vector difference. */
  rms: number;
  /** Median length of the vector difference, which a few outliers do not move. */
  median: number;
  uBias: number;
  vBias: number;
  speedBias: number;
  uRms: number;
  vRms: number;
  /** The `rms` that the stated errors of both sides predict. Null, like the next two, if the radar states none. */
  expectedRms: number | null;
  /** Root mean square of each component's difference over its stated error: 1 for honest errors. */
  errorRatio: number | null;
  /** The share of components within two stated errors of the reference: 0.95 for honest errors. */
  withinTwoErrors: number | null;
}

/** The statistics of one mode at one height, or in one layer. */
export interface HeightStatistics extends DifferenceStatistics {
  mode: string | null;
  /** Metres above the site: the mean of the levels that were compared. */
  height: number;
}

/** The turn and the scale that best bring the radar's winds to the reference's. Null where the winds are too light. */
export interface Alignment {
  /** Degrees to give as `azimuthOffset`, added to any with which the profiles were made. */
  azimuthOffset: number | null;
  /** One standard error. Null, like `speedRatioError`, with too few levels. */
  azimuthOffsetError: number | null;
  /** The radar's speed over the reference's. */
  speedRatio: number | null;
  speedRatioError: number | null;
}

/** Wind profiles against reference winds. */
export interface WindComparison extends DifferenceStatistics, Alignment {
  format: "braggwind-comparison";
  version: 1;
  site: Site;
  /** The options that were used. */
  settings: Record<string, unknown>;
  /** The span of the profiles that were compared, as ISO 8601 in UTC. */
  start: string;
  end: string;
  /** How many profiles those are. */
  profileCount: number;
  /** What `errorRatio` says of the stated errors. */
  statedErrors: "honest" | "too-small" | "too-large" | null;
  /** By mode, and then from the lowest up. */
  heights: HeightStatistics[];
}
