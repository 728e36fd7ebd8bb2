// The colour scale of a field, fitted to its values.
import { bisectRight, quantileSorted, sum } from "d3-array";
import type { WindProfile } from "../profile/model.ts";
import {
  type Axis,
  decadesOf,
  linearAxis,
  logarithmicAxis,
  niceRange,
  type Range,
  rangeOf,
  withMoreTicks,
} from "./axis.ts";
import { ColourScale } from "./colour-bar.ts";
import { type Field, PHASES } from "./fields.ts";
import { isGood } from "./levels.ts";
import { formatPower } from "./text.ts";

/** The share of values that may lie beyond each end of a scale, so that a few wild ones do not flatten the rest. */
const TAIL = 0.01;
/** Odd, so that a diverging scale has a colour for zero. */
const STEPS = 25;
/** Ten degrees each. */
const DIRECTION_STEPS = 36;
const COMPASS = ["N", "E", "S", "W", "N"];

/** Each list is rising. */
interface FieldValues {
  /** Those that are drawn in colour. */
  readonly trusted: Float64Array;
  /** Those of good levels. */
  readonly good: Float64Array;
  /** The count of those that are not trusted. */
  doubted: number;
}

export function valuesOf(field: Field, profiles: readonly WindProfile[]): FieldValues {
  const most = sum(profiles, ({ levels }) => levels.length);
  const [trusted, good] = [new Float64Array(most), new Float64Array(most)];
  let [trustedCount, goodCount, doubted] = [0, 0, 0];
  for (const { levels } of profiles) {
    levels.forEach((level, index) => {
      const value = field.valueOf(level, index, levels);
      if (value === null) return;
      if (field.isTrusted(level)) trusted[trustedCount++] = value;
      else doubted++;
      if (isGood(level)) good[goodCount++] = value;
    });
  }
  return { trusted: trusted.subarray(0, trustedCount).sort(), good: good.subarray(0, goodCount).sort(), doubted };
}

function bulkOf(sorted: Float64Array): number[] {
  return [TAIL, 1 - TAIL].flatMap((share) => quantileSorted(sorted as unknown as number[], share) ?? []);
}

function fittedRange({ scale, leastSpan = 0 }: Field, values: Float64Array): Range {
  if (scale === "logarithmic") return decadesOf(bulkOf(values.subarray(bisectRight(values, 0))));
  const bulk = bulkOf(values);
  if (scale === "linear") return niceRange(rangeOf(bulk, leastSpan), 10);
  if (scale === "magnitude") return niceRange([0, Math.max(leastSpan, ...bulk)], 10);
  const reach = Math.max(leastSpan / 2, ...bulk.map(Math.abs));
  return niceRange([-reach, reach], 10);
}

/** Labelled at powers of ten alone where it holds two, since longer labels do not fit beside a colour bar. */
function powerAxis(title: string, domain: Range): Axis {
  const axis = logarithmicAxis(title, domain);
  const ticks: Axis["ticks"] = (count) => {
    const all = axis.ticks(count);
    const powers = all.filter(({ value }) => value.toExponential().startsWith("1e"));
    return powers.length < 2 ? all : powers.map(({ value }) => ({ value, text: formatPower(value) }));
  };
  return { ...axis, ticks };
}

export function colourScaleOf(field: Field, { trusted, good }: FieldValues): ColourScale {
  const { title, ramp } = field;
  if (field.scale === "cyclic") {
    const ticks = COMPASS.map((point, i) => ({ value: 90 * i, text: point }));
    const atMiddles = (share: number): string => ramp((share * (DIRECTION_STEPS - 1) + 0.5) / DIRECTION_STEPS);
    return new ColourScale({ title, domain: [0, 360], ticks: () => ticks }, atMiddles, DIRECTION_STEPS);
  }
  if (field.scale === "phase") {
    const ticks = PHASES.map((text, i) => ({ value: i + 0.5, text }));
    return new ColourScale({ title, domain: [0, PHASES.length], ticks: () => ticks }, ramp, PHASES.length);
  }
  const domain = field.limits ?? fittedRange(field, field.isOfEveryEcho || good.length === 0 ? trusted : good);
  const [least, most] = domain;
  const reach = Math.max(Math.abs(least), Math.abs(most));
  // Zero keeps the middle colour also between ends that the user has set unevenly.
  const aboutZero = (share: number): string => ramp(0.5 + (least + share * (most - least)) / (2 * reach));
  const axis = field.scale === "logarithmic" ? powerAxis(title, domain) : withMoreTicks(linearAxis(title, domain));
  const isExceeded = [trusted.some((value) => value < least), trusted.some((value) => value > most)] as const;
  return new ColourScale(axis, field.scale === "diverging" ? aboutZero : ramp, STEPS, isExceeded);
}
