import * as v from "valibot";
import { finite, positive, type Schema } from "../schema.ts";

/** Two coherent apertures whose fringes modulate the beam, for the transverse-beam technique. */
export interface Fringes {
  /** Metres between the apertures. */
  readonly separation: number;
  /** Direction from the first aperture to the second, in degrees clockwise from true north. */
  readonly azimuth: number;
}

export const fringesSchema: Schema<Fringes> = v.object({ separation: positive, azimuth: finite });
