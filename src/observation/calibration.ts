import * as v from "valibot";
import { positive, type Schema } from "../schema.ts";

/** What turns a signal-to-noise ratio into a reflectivity, and so into Cn². */
export interface Calibration {
  /** Peak transmitted power after losses, in W. */
  readonly power: number;
  /** Effective area of the antenna at the end with the broader beam (the only one, if monostatic), in m². */
  readonly effectiveArea: number;
  /** Noise temperature of sky and receiver together, in K. */
  readonly systemTemperature: number;
}

export const calibrationSchema: Schema<Calibration> = v.object({
  power: positive,
  effectiveArea: positive,
  systemTemperature: positive,
});
