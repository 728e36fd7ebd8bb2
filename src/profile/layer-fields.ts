/** Why a layer is null. New reasons go at the end of their list, since netCDF stores the place. */
export const BOUNDARY_LAYER_REASONS = [
  "too-few-levels",
  "precipitation",
  "turbulence-unknown",
  "no-peak",
  "no-convection",
  "discontinuous",
] as const;
export const MELTING_LAYER_REASONS = ["no-precipitation", "no-transition", "no-bright-band", "discontinuous"] as const;
export const JET_REASONS = ["too-few-levels", "no-maximum"] as const;

export type BoundaryLayerReason = (typeof BOUNDARY_LAYER_REASONS)[number];
export type MeltingLayerReason = (typeof MELTING_LAYER_REASONS)[number];
export type JetReason = (typeof JET_REASONS)[number];

/** What is derived for a level from its neighbours. Each field is absent in older files, and null where not known. */
export interface LevelLayerFields {
  /** The size of the change of the horizontal wind vector with height, in 1/s. */
  shear?: number | null;
  /** One standard error. */
  shearError?: number | null;
  /** What falls through this level. */
  precipitation?: "rain" | "snow" | null;
}

/**
 * The layers of a profile. Heights are in metres above the site, and each error is one standard error. Each field is
 * absent in older files, and null where there is no such layer to find. The layer's reason then says why.
 */
export interface ProfileLayerFields {
  /** The top of the convective boundary layer. */
  boundaryLayerHeight?: number | null;
  boundaryLayerHeightError?: number | null;
  boundaryLayerReason?: BoundaryLayerReason | null;
  /** Where snow turns to rain. */
  meltingLayerHeight?: number | null;
  meltingLayerHeightError?: number | null;
  meltingLayerReason?: MeltingLayerReason | null;
  /** The core of a low-level jet. */
  jetHeight?: number | null;
  jetHeightError?: number | null;
  /** The wind speed in that core, in m/s. */
  jetSpeed?: number | null;
  jetSpeedError?: number | null;
  jetReason?: JetReason | null;
}
