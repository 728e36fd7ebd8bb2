// The colours of a receiver's map. Brighter is better throughout: first more heights in reach, then a smaller error.
import { max } from "d3-array";
import type { ReceiverErrorMap } from "../design/map.ts";
import { type Axis, linearAxis, logarithmicAxis, type Range, rangeOf } from "./axis.ts";
import { ColourScale } from "./colour-bar.ts";
import { SPEED_UNIT } from "./text.ts";
import { areaRamp } from "./theme.ts";

export interface MapColours {
  readonly scale: ColourScale;
  /** On that scale; NaN where there is no wind. */
  valueAt(row: number, column: number): number;
}

/** Errors grow without bound where sites fall in line, so the scale spans at most this ratio. */
const ERROR_RATIO = { least: 1.5, most: 8 };
const STEPS = 20;

function errorRangeOf(errors: readonly number[]): Range {
  const [least, most] = rangeOf(errors, 0);
  return [least, Math.max(ERROR_RATIO.least * least, Math.min(most, ERROR_RATIO.most * least))];
}

/** For a map that was stored without its reaches, or whose places all reach as many heights. */
function byError(errorAt: MapColours["valueAt"], errors: readonly number[]): MapColours {
  const axis = logarithmicAxis(`Horizontal error, rms (${SPEED_UNIT})`, errorRangeOf(errors));
  return { scale: new ColourScale(axis, (share) => areaRamp(1 - share), STEPS), valueAt: errorAt };
}

/** Undefined if no place gives anything to show. */
export function mapColoursOf({ error, reach }: ReceiverErrorMap): MapColours | undefined {
  const hasWind = (row: number, column: number): boolean => error[row][column] !== null;
  if (!reach) {
    const errors = error.flat().flatMap((value) => value || []);
    return errors.length > 0 ? byError((row, column) => error[row][column] ?? Number.NaN, errors) : undefined;
  }
  const places = reach.flatMap((cells, row) => cells.filter((_, column) => hasWind(row, column)));
  const most = max(places, ({ count }) => count) ?? 0;
  if (most === 0) return undefined;
  const errors = places.flatMap((place) => (place.count === most && place.error) || []);
  if (errors.length === places.length) return byError((row, column) => reach[row][column].error ?? Number.NaN, errors);

  // From 0 to 1 the scale counts heights. From 1 to 2 it holds the places that reach the most, by their error.
  const [least, worst] = errorRangeOf(errors);
  const placeOfError = (value: number): number => 2 - Math.min(1, Math.log(value / least) / Math.log(worst / least));
  const { total } = places[0];
  const axis: Axis = {
    title: `Heights in reach; at ${most}, error (${SPEED_UNIT})`,
    domain: [0, 2],
    ticks: (count) => [
      ...linearAxis("", [0, most])
        .ticks(count / 2)
        .filter(({ value }) => Number.isInteger(value) && value < 0.85 * most)
        .map(({ value }) => ({ value: value / most, text: `${value}/${total}` })),
      ...[worst, Math.sqrt(least * worst), least].map((value) => ({
        value: placeOfError(value),
        text: value.toPrecision(2),
      })),
    ],
  };
  const valueAt = (row: number, column: number): number => {
    const { count, error: within } = reach[row][column];
    if (!hasWind(row, column)) return Number.NaN;
    return count === most && within !== null ? placeOfError(within) : count / most;
  };
  // The ramp skips a stretch between its halves, so that the places with the most heights stand out.
  const ramp = (share: number): string => areaRamp(0.85 * share + (share > 0.5 ? 0.15 : 0));
  return { scale: new ColourScale(axis, ramp, STEPS), valueAt };
}
