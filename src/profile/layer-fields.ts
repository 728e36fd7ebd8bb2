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
 * absent in older files, and null where there is no such layer to find.
 */
export interface ProfileLayerFields {
  /** The top of the convective boundary layer. */
  boundaryLayerHeight?: number | null;
  boundaryLayerHeightError?: number | null;
  /** Where snow turns to rain. */
  meltingLayerHeight?: number | null;
  meltingLayerHeightError?: number | null;
  /** The core of a low-level jet. */
  jetHeight?: number | null;
  jetHeightError?: number | null;
  /** The wind speed in that core, in m/s. */
  jetSpeed?: number | null;
  jetSpeedError?: number | null;
}
