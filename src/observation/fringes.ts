import * as v from "valibot";
import { between, finite, positive, type Schema } from "../schema.ts";

export const FRINGE_ENDS = ["transmitter", "both"] as const;

/**
 * Two coherent apertures whose fringes modulate the beam, for the transverse-beam technique. They lie level, on either
 * side of the dwell's transmitter, and light the same scatter volume.
 */
export interface Fringes {
  /** Metres between the apertures. */
  readonly separation: number;
  /** Direction from the first aperture to the second, in degrees clockwise from true north. */
  readonly azimuth: number;
  /** `both` if the receiver has the same pair of apertures. Default: `transmitter`. */
  readonly ends?: (typeof FRINGE_ENDS)[number];
  /**
   * Hz by which the second aperture's feed is shifted above the first's, with the receiver tuned midway. It moves the
   * fringes, which gives the transverse wind its sign. Default: 0.
   */
  readonly frequencyOffset?: number;
}

export const fringesSchema: Schema<Fringes> = v.object({
  separation: v.pipe(positive, v.maxValue(1e6)),
  azimuth: finite,
  ends: v.optional(v.picklist(FRINGE_ENDS)),
  frequencyOffset: v.optional(between(-1e9, 1e9)),
});
