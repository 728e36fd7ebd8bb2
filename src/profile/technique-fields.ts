/** What only one technique gives for a level. Each field is absent with the others, and null where it is not known. */
export interface TechniqueFields {
  /** Spaced antennas: the wind that the time delays alone give, as if the pattern were round and frozen, in m/s. */
  apparentSpeed?: number | null;
  /** Where that wind comes from, in degrees. */
  apparentDirection?: number | null;
  /** Metres on the ground in which the pattern's correlation falls to a half: the geometric mean of its two axes. */
  patternScale?: number | null;
  /** The pattern's long axis over its short one. */
  axialRatio?: number | null;
  /** Seconds in which the correlation at one receiver falls to a half. */
  fadingTime?: number | null;
  /**
   * Transverse beam: the wind across the fringes of the period's first pair of apertures, toward `transverseAzimuth`,
   * in m/s. With the flag `sign-unknown` it is a magnitude.
   */
  transverseWind?: number | null;
  transverseWindError?: number | null;
  /** Degrees clockwise from true north. */
  transverseAzimuth?: number | null;
}
