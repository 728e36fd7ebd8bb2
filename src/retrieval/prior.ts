// What is expected of a period's wind before it is measured: from the last good levels, and from a sonde or a model.
// A prior guides choices and confirms or doubts levels. It never enters the inversion.

import { usualWind, WIND_AGEING, WIND_DIFFUSION } from "../atmosphere.ts";
import type { Site } from "../observation/model.ts";
import type { WindLevel } from "../profile/model.ts";
import { heightOffset, type ReferenceProfile, type ReferenceWinds } from "../profile/reference.ts";
import type { ExpectedWind, WindPrior, WindSolution } from "./types.ts";

/** m/s by which each component of a sonde's or a model's wind differs from that over the radar. */
const REFERENCE_ERROR = 2.5;

/** A wind that is no better known than from climate says nothing. */
function isTelling({ height, variance }: ExpectedWind): boolean {
  return variance < usualWind(height) ** 2;
}

/** The index of the last wind that is not above `height`, or -1. */
function indexBelow(prior: WindPrior, height: number): number {
  let low = -1;
  let high = prior.length;
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (prior[middle].height <= height) low = middle;
    else high = middle;
  }
  return low;
}

/** The better known of the winds just below and above a height, widened by the distance. */
export function expectedAt(prior: WindPrior, height: number): ExpectedWind | undefined {
  const below = indexBelow(prior, height);
  let best: ExpectedWind | undefined;
  for (let i = Math.max(below, 0); i <= below + 1 && i < prior.length; i++) {
    const variance = prior[i].variance + WIND_DIFFUSION * Math.abs(prior[i].height - height);
    if (!best || variance < best.variance) best = { height, u: prior[i].u, v: prior[i].v, variance };
  }
  return best && isTelling(best) ? best : undefined;
}

/** The same winds, so many milliseconds earlier or later. */
export function aged(prior: WindPrior, milliseconds: number): WindPrior {
  const growth = (WIND_AGEING * Math.abs(milliseconds)) / 1000;
  return prior.map(({ height, u, v, variance }) => ({ height, u, v, variance: variance + growth })).filter(isTelling);
}

/** The winds of `first`, and those of `second` where `first` has none that is as well known. */
export function combined(first: WindPrior, second: WindPrior): WindPrior {
  if (first.length === 0) return second;
  const isBest = (other: WindPrior) => (wind: ExpectedWind) =>
    wind.variance < (expectedAt(other, wind.height)?.variance ?? Number.POSITIVE_INFINITY);
  const added = second.filter(isBest(first));
  return added.length === 0 ? first : [...first.filter(isBest(added)), ...added].sort((a, b) => a.height - b.height);
}

/** The cost, as minus the logarithm of a likelihood, of a wind's departure from an expected one. See `priorCost` in assembly/tracking. */
export function departureCost(u: number, v: number, variance: number, expected: ExpectedWind): number {
  return 3 * Math.log(1 + ((u - expected.u) ** 2 + (v - expected.v) ** 2) / (4 * (variance + expected.variance)));
}

/** The odds that agreement with the prior adds to a level's being the air, and not noise. Never negative. */
export function confirmation({ height, wind }: WindSolution, prior: WindPrior): number {
  const expected = expectedAt(prior, height);
  if (!expected) return 0;
  const variance = (wind.uVariance + wind.vVariance) / 2;
  const narrowing = Math.log(usualWind(height) ** 2 / (variance + expected.variance));
  return Math.max(narrowing - departureCost(wind.u, wind.v, variance, expected), 0) || 0;
}

/**
 * What a period leaves for the next: its good levels, and the older winds at other heights. A level that has just
 * changed is expected to change as much again, so one wrong period cannot hold the next to its wind.
 */
export function remembered(levels: readonly WindLevel[], before: WindPrior): WindPrior {
  const fresh: ExpectedWind[] = [];
  for (const { height, u, v, uError, vError, quality } of levels) {
    if (quality !== "good" || u === null || v === null) continue;
    const last = expectedAt(before, height);
    const change = last ? ((u - last.u) ** 2 + (v - last.v) ** 2) / 2 - last.variance : 0;
    fresh.push({ height, u, v, variance: (Number(uError) ** 2 + Number(vError) ** 2) / 2 + Math.max(change, 0) });
  }
  const heights = new Set(fresh.map(({ height }) => height));
  return combined(
    fresh,
    before.filter(({ height }) => !heights.has(height)),
  );
}

function millisecondsFrom({ start, end }: ReferenceProfile, time: number): number {
  return start === null ? 0 : Math.max(Date.parse(start) - time, time - Date.parse(end ?? start), 0);
}

/** The profiles of a sonde or a model that are nearest in time. */
export function priorFromReference(reference: ReferenceWinds, time: number, site: Site): WindPrior {
  const offset = heightOffset(reference, site.altitude);
  const gaps = reference.profiles.map((profile) => millisecondsFrom(profile, time));
  const least = gaps.reduce((a, b) => Math.min(a, b), Number.POSITIVE_INFINITY);
  const winds = reference.profiles
    .flatMap(({ levels }, i) => (gaps[i] === least ? levels : []))
    .map(({ height, u, v }) => ({ height: height + offset, u, v, variance: REFERENCE_ERROR ** 2 }));
  return aged(
    winds.sort((a, b) => a.height - b.height),
    least,
  );
}
