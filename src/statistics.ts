/** Up to this length, sorting by insertion beats the built-in sort's set-up. */
const SHORT = 24;

/** The median of the first `count` values, which it leaves sorted. NaN if there are none. */
export function sortedMedian(values: Float64Array, count: number = values.length): number {
  if (count > SHORT) values.subarray(0, count).sort();
  for (let i = 1; i < count && count <= SHORT; i++) {
    const value = values[i];
    let j = i;
    for (; j > 0 && values[j - 1] > value; j--) values[j] = values[j - 1];
    values[j] = value;
  }
  return count === 0 ? Number.NaN : (values[(count - 1) >> 1] + values[count >> 1]) / 2;
}

const room = new Float64Array(256);

/** At least `count` numbers to work in, until the next call or `median`. Making a typed array takes longer than sorting a short one. */
export function roomFor(count: number): Float64Array {
  return count > room.length ? new Float64Array(count) : room;
}

/** NaN if there are no values. */
export function median(values: readonly number[]): number {
  const copy = roomFor(values.length);
  for (let i = 0; i < values.length; i++) copy[i] = values[i];
  return sortedMedian(copy, values.length);
}

/** The ratio of a Gaussian's standard deviation to its median absolute deviation. */
export const DEVIATIONS_PER_MAD = 1.4826;

/** As `Math.hypot`, which guards against overflow and is ten times slower for it. */
export function hypot(a: number, b: number, c = 0): number {
  return Math.sqrt(a * a + b * b + c * c);
}

export function clamp(value: number, least: number, most: number): number {
  return Math.min(Math.max(value, least), most);
}

export function toDecibels(ratio: number): number {
  return 10 * Math.log10(ratio);
}

export function fromDecibels(decibels: number): number {
  return Math.exp((Math.LN10 * decibels) / 10);
}

/** `value`, moved by whole periods to lie as near zero as it can. An infinite period leaves it as it is. */
export function nearestAlias(value: number, period: number): number {
  const turns = Math.round(value / period);
  return turns === 0 ? value : value - period * turns;
}

/** How far apart two values are, if they may be moved by whole periods. */
export function aliasDistance(a: number, b: number, period: number): number {
  return Math.abs(nearestAlias(a - b, period));
}

/** Any bin number, brought into 0 … bins - 1: spectra are circular. */
export function wrapBin(bin: number, bins: number): number {
  return ((bin % bins) + bins) % bins;
}

/** The value that chi-square exceeds as rarely as a Gaussian exceeds `deviations` (Wilson and Hilferty 1931). */
export function chiSquareLimit(freedom: number, deviations: number): number {
  const variance = 2 / (9 * freedom);
  const root = 1 - variance + deviations * Math.sqrt(variance);
  return freedom * root * root * root;
}

/** The mean of those of the items' values that are finite. */
export function finiteMean<Item>(items: readonly Item[], read: (item: Item) => number = Number): number {
  let sum = 0;
  let count = 0;
  for (let i = 0; i < items.length; i++) {
    const value = read(items[i]);
    if (!Number.isFinite(value)) continue;
    sum += value;
    count++;
  }
  return sum / count;
}

/** The variance of `count` values over their mean squared, without those that are NaN. */
export function relativeVariance(count: number, valueAt: (index: number) => number): number {
  let seen = 0;
  let sum = 0;
  let squares = 0;
  for (let i = 0; i < count; i++) {
    const value = valueAt(i);
    if (Number.isNaN(value)) continue;
    seen++;
    sum += value;
    squares += value * value;
  }
  return (seen / (seen - 1)) * ((seen * squares) / (sum * sum) - 1);
}
