// Scattered detections, as from a multistatic meteor radar. Each is held as a dwell of one gate that looks along its
// Bragg vector, so that it is joined, corrected, stored and sorted into periods as any other dwell is.
import * as v from "valibot";
import { dataError } from "../errors.ts";
import { degrees } from "../geometry/vector.ts";
import { finite, parseWith, positive, type Schema } from "../schema.ts";
import type { Detection, Dwell, VelocityDwell } from "./model.ts";

const detectionSchema: Schema<Detection> = v.object({
  time: v.string(),
  height: positive,
  braggEast: finite,
  braggNorth: finite,
  braggUp: finite,
  doppler: finite,
  mode: v.optional(v.string()),
});

export type DetectionDwell = VelocityDwell & { readonly detectionHeight: number };

export function isDetection(dwell: Dwell): dwell is DetectionDwell {
  return "detectionHeight" in dwell;
}

/** The dwell of a monostatic radar with the same Bragg vector and Doppler shift. Its time is not yet checked. */
export function detectionDwell(input: unknown, field: string): DetectionDwell {
  const { time, mode, height, braggEast, braggNorth, braggUp, doppler } = parseWith(
    detectionSchema,
    input,
    "invalid-data",
    field,
  );
  if (!(braggUp < 0)) {
    const advice =
      "Give the scattered less the incident wave vector, and Doppler shifts that are positive for approach.";
    throw dataError(field, `the Bragg vector does not point down, so the wind's sign is in doubt. ${advice}`);
  }
  const wavelength = (4 * Math.PI) / Math.hypot(braggEast, braggNorth, braggUp);
  return {
    time,
    ...(mode && { mode }),
    azimuth: 180 + degrees(Math.atan2(braggEast, braggNorth)),
    elevation: degrees(Math.atan2(-braggUp, Math.hypot(braggEast, braggNorth))),
    wavelength,
    detectionHeight: height,
    ranges: [height],
    velocities: { shape: [1], data: Float64Array.of((-doppler * wavelength) / 2) },
  };
}
