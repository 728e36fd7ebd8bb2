/** Why a layer is null. New reasons go at the end of their list, since netCDF stores the place. */
export const BOUNDARY_LAYER_REASONS = [
  // Fewer than four levels have the air's echo, or the lowest lies above 1000 m.
  "too-few-levels",
  // It reaches below 1000 m.
  "precipitation",
  // The data have neither a spectral width nor a scatter of w.
  "turbulence-unknown",
  "no-peak",
  // The air under the peaks is no more turbulent than that above them, as at night.
  "no-convection",
  "discontinuous",
] as const;
/** No fall speed can be trusted; all is rain or all is snow; the echo fades at the step; the layer has jumped. */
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
