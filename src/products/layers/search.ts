// What the searches for layers share: continuity in time, and the place of a peak between levels.

/** A layer's height and its standard error, in metres. */
export interface LayerHeight {
  readonly height: number;
  readonly error: number;
}

/** A layer when it was last found. The age is in seconds. */
export interface EarlierLayer {
  readonly height: number;
  readonly age: number;
}

/** How far a layer may lie from where it was last found: metres, and metres for each second since. */
const CHANGE = { atOnce: 300, rate: 0.2 };

/** The limit widens with time, so a wrong layer cannot hold off the right one for long. */
export function isContinuous(height: number, earlier: EarlierLayer | undefined): boolean {
  return !earlier || Math.abs(height - earlier.height) <= CHANGE.atOnce + CHANGE.rate * earlier.age;
}

/** A value at a height. */
export interface Point {
  readonly height: number;
  readonly value: number;
}

/** The top of the parabola through a local maximum and its two neighbours. `curvature` is minus its second derivative. */
export function vertexOf(low: Point, peak: Point, high: Point): { height: number; curvature: number; spacing: number } {
  const rising = (peak.value - low.value) / (peak.height - low.height);
  const falling = (high.value - peak.value) / (high.height - peak.height);
  const spacing = (high.height - low.height) / 2;
  const curvature = (rising - falling) / spacing;
  return { height: (low.height + peak.height) / 2 + rising / curvature, curvature, spacing };
}

/** Indices of the points that are higher than the one below, and no lower than the one above. */
export function localMaxima(points: readonly Point[]): number[] {
  const found: number[] = [];
  for (let i = 1; i + 1 < points.length; i++) {
    if (points[i].value > points[i - 1].value && points[i].value >= points[i + 1].value) found.push(i);
  }
  return found;
}

/** Joins the doubt about a layer's place with that of sampling it at levels `spacing` apart. */
export function heightError(doubt: number, spacing: number): number {
  return Math.hypot(doubt, spacing / Math.sqrt(12));
}

/** dB, up to a constant: the reflectivity of an echo that fills the beam. */
export function rangeCorrected(snr: number, height: number): number {
  return snr + 20 * Math.log10(height);
}

/** Sorts `values`, and is NaN if there are none. */
export function median(values: number[]): number {
  values.sort((a, b) => a - b);
  return (values[(values.length - 1) >> 1] + values[values.length >> 1]) / 2;
}
