// The wind that a perfect retrieval would report.
import { fieldError } from "../errors.ts";
import { add, scale, type Vector } from "../geometry/vector.ts";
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

/** The mean between two times, in seconds from the start. */
export function meanWind(wind: WindField, height: number, from: number, to: number): TrueWind {
  let sum: Vector = [0, 0, 0];
  for (let i = 0; i < MEAN_SAMPLES; i++) sum = add(sum, wind(height, from + ((i + 0.5) * (to - from)) / MEAN_SAMPLES));
  const [u, v, w] = scale(sum, 1 / MEAN_SAMPLES);
  return { height, u, v, w };
}
