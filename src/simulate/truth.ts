// The wind that a perfect retrieval would report.
import { fieldError } from "../errors.ts";
import { add, scale, type Vector } from "../geometry/vector.ts";
import { boundaryLayerAt } from "./boundary-layer.ts";
import type { SimulationSettings } from "./options.ts";
import type { WindField } from "./winds.ts";

/** A mean wind in m/s, toward the east, the north and up. */
export interface TrueWind {
  height: number;
  u: number;
  v: number;
  w: number;
}

/** The mean wind of one averaging period, at the layout's heights. */
export interface TrueProfile {
  /** As in the retrieved profile: the first dwell's start and the last one's end. */
  start: string;
  end: string;
  levels: TrueWind[];
  /** With the option `boundaryLayer`: its top in metres at the middle of the period, or null at night. */
  boundaryLayerHeight?: number | null;
  /** With the option `meltingLayer`: its middle, in metres. */
  meltingLayerHeight?: number;
}

/** Times at which the wind is sampled for a mean. */
const MEAN_SAMPLES = 60;
/** m/s */
const FASTEST = 1000;

/** A user's wind, which throws where it returns anything but a wind. */
export function checkedWind(wind: WindField): WindField {
  return (height, seconds) => {
    const value = wind(height, seconds);
    if (value?.length === 3 && value.every((part) => Number.isFinite(part) && Math.abs(part) <= FASTEST)) return value;
    throw fieldError(
      "invalid-option",
      "wind",
      `expected [u, v, w] in m/s at ${height} m, found ${JSON.stringify(value)}`,
    );
  };
}

/** The heights of those layers that the options ask for. A boundary layer counts from half of its full strength. */
export function trueLayers(
  seconds: number,
  settings: SimulationSettings,
  longitude: number | undefined,
): Pick<TrueProfile, "boundaryLayerHeight" | "meltingLayerHeight"> {
  const { top, strength } = boundaryLayerAt(seconds, settings, longitude);
  return {
    ...(settings.boundaryLayer && { boundaryLayerHeight: strength >= 0.5 ? top : null }),
    ...(settings.meltingLayer !== undefined && { meltingLayerHeight: settings.meltingLayer }),
  };
}

/** The mean between two times, in seconds from the start. */
export function meanWind(wind: WindField, height: number, from: number, to: number): TrueWind {
  let sum: Vector = [0, 0, 0];
  for (let i = 0; i < MEAN_SAMPLES; i++) sum = add(sum, wind(height, from + ((i + 0.5) * (to - from)) / MEAN_SAMPLES));
  const [u, v, w] = scale(sum, 1 / MEAN_SAMPLES);
  return { height, u, v, w };
}
