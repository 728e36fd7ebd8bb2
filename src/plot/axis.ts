// Axes: a range of values, and ticks that suit the room.
import { extent, range } from "d3-array";
import { scaleLinear, scaleUtc } from "d3-scale";
import { formatNumber, formatPower } from "./text.ts";

export type Range = readonly [number, number];

export interface Tick {
  readonly value: number;
  readonly text: string;
  /** A second line, such as the date under an hour. */
  readonly detail?: string;
}

export interface Axis {
  /** With the unit. */
  readonly title: string;
  readonly domain: Range;
  /** Equal steps of this function take equal room. The axis is linear without it. */
  readonly stretch?: (value: number) => number;
  /** About `count` ticks. */
  ticks(count: number): Tick[];
}

const MINUTE = 60_000;
const DAY = 1440 * MINUTE;
/** Metres. Distances that reach this are labelled in kilometres. */
const KILOMETRES_FROM = 2000;

/** The least and the greatest of the finite `values`, at least `leastSpan` apart. */
export function rangeOf(values: Iterable<number>, leastSpan: number): Range {
  const [least = 0, most = leastSpan] = extent([...values].filter(Number.isFinite));
  const lack = Math.max(0, leastSpan - (most - least)) / 2;
  return [least - lack, most + lack];
}

/** Two ranges of one length, `margin` times the longer one's, each about its own middle. */
export function squareRanges(x: Range, y: Range, margin: number): [Range, Range] {
  const half = (margin * Math.max(x[1] - x[0], y[1] - y[0])) / 2;
  const about = ([from, to]: Range): Range => [(from + to) / 2 - half, (from + to) / 2 + half];
  return [about(x), about(y)];
}

/** The powers of ten that enclose the positive `values`. */
export function decadesOf(values: readonly number[]): Range {
  const [least, most] = rangeOf(values.map(Math.log10), 0);
  const first = Math.floor(least);
  return [Number(`1e${first}`), Number(`1e${Math.max(first + 1, Math.ceil(most))}`)];
}

/** Ticks at multiples of the first of `steps` that gives few enough. */
export function roundTicks([from, to]: Range, steps: readonly number[]): Axis["ticks"] {
  return (count) => {
    const step = steps.find((one) => (to - from) / one <= count) ?? steps[steps.length - 1];
    const multiples = range(Math.ceil(from / step), Math.floor(to / step) + 1);
    return multiples.map((multiple) => ({ value: multiple * step, text: formatNumber(multiple * step) }));
  };
}

/** Widens a range to round numbers. */
export function niceRange(given: Range, count = 6): Range {
  const [least, most] = scaleLinear().domain(given).nice(count).domain();
  return [least, most];
}

/** `unit` is how much of a value makes one in the labels: 1000 for metres shown as kilometres. */
export function linearAxis(title: string, domain: Range, unit = 1): Axis {
  const scale = scaleLinear().domain(domain);
  return { title, domain, ticks: (n) => scale.ticks(n).map((value) => ({ value, text: formatNumber(value / unit) })) };
}

/** For the low panels of a stack, which the usual spacing would leave with two or three ticks. */
export function withMoreTicks(axis: Axis): Axis {
  return { ...axis, ticks: (count) => axis.ticks(count < 5 ? 1.4 * count : count) };
}

export function distanceAxis(name: string, domain: Range): Axis {
  const isFar = Math.max(...domain.map(Math.abs)) >= KILOMETRES_FROM;
  return linearAxis(`${name} (${isFar ? "km" : "m"})`, domain, isFar ? 1000 : 1);
}

/** From the ground, unless the levels begin far above it, to a little over the highest level. */
export function heightAxis(heights: Iterable<number>): Axis {
  const [lowest, highest] = rangeOf(heights, 100);
  const pad = 0.04 * (highest - lowest);
  const isFromGround = lowest >= 0 && lowest < highest / 3;
  return distanceAxis("Height", [isFromGround ? 0 : lowest - pad, highest + pad]);
}

/** Ticks at powers of ten, and at round multiples of them where there is room. */
export function logarithmicAxis(title: string, domain: Range): Axis {
  const [first, last] = [Math.floor(Math.log10(domain[0])), Math.ceil(Math.log10(domain[1]))];
  const ticks = (count: number): Tick[] => {
    const decades = Math.log10(domain[1] / domain[0]);
    const stride = Math.ceil(decades / count);
    const digits = decades < 1 ? [1, 1.5, 2, 3, 5, 7] : 2 * decades <= count ? [1, 2, 5] : [1];
    return Array.from({ length: last - first + 1 }, (_, i) => first + i)
      .filter((power) => power % stride === 0)
      .flatMap((power) => digits.map((digit) => Number(`${digit}e${power}`)))
      .filter((value) => value >= domain[0] && value <= domain[1])
      .map((value) => ({ value, text: value >= 1e4 || value < 1e-3 ? formatPower(value) : formatNumber(value) }));
  };
  return { title, domain, stretch: Math.log10, ticks };
}

/** `domain` is in milliseconds since 1970. Where it spans days, a tick that begins a new one carries its date. */
export function timeAxis(domain: Range): Axis {
  const ticks = (count: number): Tick[] => {
    const times = scaleUtc().domain(domain).ticks(count).map(Number);
    const stamps = times.map((time) => new Date(time).toISOString());
    const isDaily = domain[1] - domain[0] > 2 * DAY && times.every((time) => time % DAY === 0);
    const clockEnd = times.every((time) => time % MINUTE === 0) ? 16 : 19;
    const dates = stamps.map((stamp) => stamp.slice(0, isDaily ? 4 : 10));
    const hasDates = isDaily || dates[0] !== dates.at(-1);
    return stamps.map((stamp, i) => ({
      value: times[i],
      text: isDaily ? stamp.slice(5, 10) : stamp.slice(11, clockEnd),
      detail: hasDates && dates[i] !== dates[i - 1] ? dates[i] : undefined,
    }));
  };
  return { title: "Time (UTC)", domain, ticks };
}
