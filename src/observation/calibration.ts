import * as v from "valibot";
import { finite, positive, type Schema } from "../schema.ts";

const POLARISATIONS = ["horizontal", "vertical", "circular"] as const;

/**
 * Of the transmitted wave. A number is the azimuth of horizontal dipoles, in degrees. On a vertical beam, `vertical`
 * lies along the beam's stated azimuth and `horizontal` across it.
 */
export type Polarisation = "horizontal" | "vertical" | "circular" | number;

/** What turns a signal-to-noise ratio into a reflectivity, and so into Cn². */
export interface Calibration {
  /** Peak transmitted power less the losses of both ends' feeds, in W. */
  readonly power: number;
  /** Effective area of the antenna at the end with the broader beam (the only one, if monostatic), in m². */
  readonly effectiveArea: number;
  /** Noise temperature of sky and receiver together, in K. */
  readonly systemTemperature: number;
  /** Matters on bistatic links only. Where absent, the field is taken to be at right angles to the scattered ray. */
  readonly polarisation?: Polarisation;
}

export const polarisationSchema: Schema<Polarisation> = v.lazy((input) =>
  typeof input === "number" ? finite : v.picklist(POLARISATIONS),
);

export const calibrationSchema: Schema<Calibration> = v.object({
  power: positive,
  effectiveArea: positive,
  systemTemperature: positive,
  polarisation: v.optional(polarisationSchema),
});
