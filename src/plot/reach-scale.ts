// The colours of a receiver's map. Brighter is better throughout: first more heights in reach, then a smaller error.
import { max } from "d3-array";
import type { ReceiverErrorMap } from "../design/map.ts";
import { type Axis, linearAxis, rangeOf, type Tick } from "./axis.ts";
import { ColourScale } from "./colour-bar.ts";
import { formatNumber, SPEED_UNIT } from "./text.ts";
import { areaRamp } from "./theme.ts";

export interface MapColours {
  readonly scale: ColourScale;
  /** On that scale; NaN where there is no wind. */
  valueAt(row: number, column: number): number;
}

/** Errors grow without bound where sites fall in line, so the scale spans at most this ratio. */
const ERROR_RATIO = { least: 1.5, most: 8 };
const STEPS = 20;
/** The ramp skips this share between its halves, so that the places with the most heights stand out. */
const RAMP_GAP = 0.15;
/** A count above this share of the most would be labelled too near the first error. */
const LAST_COUNT_TICK = 0.85;

/** Runs from 0 at the worst of `errors` to 1 at the least. */
function errorScaleOf(errors: readonly number[]): { placeOf(error: number): number; ticks: Tick[] } {
  const [least, most] = rangeOf(errors, 0);
  const worst = Math.max(ERROR_RATIO.least * least, Math.min(most, ERROR_RATIO.most * least));
  const placeOf = (error: number): number => Math.max(0, 1 - Math.log(error / least) / Math.log(worst / least));
  const marks = [worst, Math.sqrt(least * worst), least];
  return { placeOf, ticks: marks.map((error) => ({ value: placeOf(error), text: formatNumber(error, 2) })) };
}

/** For a map whose places all reach as many heights, or that was stored without its reaches. */
function byError(errors: ReceiverErrorMap["error"]): MapColours | undefined {
  const known = errors.flat().flatMap((error) => error || []);
  if (known.length === 0) return undefined;
  const { placeOf, ticks } = errorScaleOf(known);
  const axis: Axis = { title: `Horizontal error, rms (${SPEED_UNIT})`, domain: [0, 1], ticks: () => ticks };
  const valueAt = (row: number, column: number): number => placeOf(errors[row][column] ?? Number.NaN);
  return { scale: new ColourScale(axis, areaRamp, STEPS), valueAt };
}

/** Undefined if no place gives anything to show. */
export function mapColoursOf({ error, reach }: ReceiverErrorMap): MapColours | undefined {
  if (!reach) return byError(error);
  const hasWind = (row: number, column: number): boolean => error[row][column] !== null;
  const places = reach.flatMap((cells, row) => cells.filter((_, column) => hasWind(row, column)));
  const most = max(places, ({ count }) => count) ?? 0;
  if (places.every(({ count }) => count === most)) return byError(reach.map((row) => row.map((place) => place.error)));

  // From -1 to 0 the scale counts heights. From 0 to 1 it holds the places that reach the most, by their error.
  const { placeOf, ticks } = errorScaleOf(places.flatMap((place) => (place.count === most && place.error) || []));
  const axis: Axis = {
    title: `Heights in reach; at ${most}, error (${SPEED_UNIT})`,
    domain: [-1, 1],
    ticks: (count) => [
      ...linearAxis("", [0, most])
        .ticks(count / 2)
        .filter(({ value }) => Number.isInteger(value) && value < LAST_COUNT_TICK * most)
        .map(({ value }) => ({ value: value / most - 1, text: `${value}/${places[0].total}` })),
      ...ticks,
    ],
  };
  const valueAt = (row: number, column: number): number => {
    const { count, error: within } = reach[row][column];
    if (!hasWind(row, column)) return Number.NaN;
    return count === most && within !== null ? placeOf(within) : count / most - 1;
  };
  const ramp = (share: number): string => areaRamp((1 - RAMP_GAP) * share + (share > 0.5 ? RAMP_GAP : 0));
  return { scale: new ColourScale(axis, ramp, STEPS), valueAt };
}
