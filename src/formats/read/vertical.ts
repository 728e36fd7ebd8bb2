/** Degrees. Within this of the zenith, an unknown azimuth costs less than 0.1 m/s in a wind of 10 m/s. */
const MOST_TILT = 0.5;

/** Whether a beam needs no azimuth. Files write a vertical beam as 90, 89.99 or 90.02. */
export function isVertical(elevation: unknown): boolean {
  return Math.abs(Number(elevation) - 90) <= MOST_TILT;
}
