// How one beam's radial velocity departs from its trend, dwell by dwell.
import { FEWEST_DWELLS } from "../../geometry/stress.ts";
import { dot, unit } from "../../geometry/vector.ts";
import { placeKey } from "../../observation/beams.ts";
import { addMovedDwells } from "../../retrieval/stray-dwells.ts";
import type { Radial, RadialProfile, Sample } from "../../retrieval/types.ts";
import type { Timing } from "./sampling-error.ts";

/** A beam that has the echo in a smaller share of its dwells may have lost just those in which the air was unusual. */
const LEAST_SEEN = 0.8;
/** A fainter dwell is measured against the period's mean spectrum, which serves for the mean but distorts a gust. */
const CLEAR = { significance: 4, leastShare: 0.95 };
/** Standard deviations within which a dwell that the mean wind left out is a gust. Cutting the tails would lower a variance. */
const GUST_DEVIATIONS = 5;
/** The cosine of 1°. Links that record together see one volume if their narrow beams agree so well. */
const SAME_BEAM = 0.99985;

/** One beam's departures from its trend. The lists are [dwell]. */
export interface Fluctuation {
  readonly sample: Sample;
  /** NaN where the dwell has no echo. */
  readonly departures: readonly number[];
  readonly noises: readonly number[];
  /** The inverse of a dwell's whole variance, or 0. */
  readonly weights: readonly number[];
  readonly variance: number;
}

function gustsOf({ dwells: { velocities, withStrays }, strays, velocity }: Radial): readonly number[] {
  if (strays === 0) return velocities;
  const belong = velocities.map((each) => !Number.isNaN(each));
  const departures = withStrays.map((each) => each - velocity);
  addMovedDwells(departures, belong, () => true, GUST_DEVIATIONS);
  return withStrays.map((each, i) => (belong[i] ? each : Number.NaN));
}

/** Beams that record together are brought to the level's own height. Otherwise the nearer gate keeps all its variance. */
function seriesOf({ profile, gate, share, radial }: Sample): Record<"velocities" | "noises", readonly number[]> {
  const [low, high] = [profile.air[gate], profile.air[gate + 1]];
  if (!profile.moments || share === 0 || !low || !high)
    return { velocities: gustsOf(radial), noises: radial.dwells.variances };
  const above = gustsOf(high);
  const velocities = gustsOf(low).slice();
  const noises = low.dwells.variances.slice();
  for (let i = 0; i < above.length; i++) {
    velocities[i] += share * (above[i] - velocities[i]);
    noises[i] = (1 - share) * (1 - share) * noises[i] + share * share * high.dwells.variances[i];
  }
  return { velocities, noises };
}

export function fluctuationOf(sample: Sample, { start, length }: Timing): Fluctuation | undefined {
  const { times, series } = sample.profile.beam;
  const { echo, gustVariance } = sample.radial;
  if (times.length < FEWEST_DWELLS) return undefined;
  const { velocities, noises } = seriesOf(sample);
  const weights = noises.slice();
  let faint = 0;
  let count = 0;
  let total = 0;
  let sumTime = 0;
  let sumTimes = 0;
  let sum = 0;
  let sumProducts = 0;
  for (let i = 0; i < times.length; i++) {
    weights[i] = 0;
    if (series.significance.length > 0 && series.significance[echo.peak.offset + i] < CLEAR.significance) faint++;
    else if (!Number.isNaN(velocities[i])) {
      const weight = 1 / (noises[i] + gustVariance);
      const time = (times[i] - start) / length;
      weights[i] = weight;
      count++;
      total += weight;
      sumTime += weight * time;
      sumTimes += weight * time * time;
      sum += weight * velocities[i];
      sumProducts += weight * time * velocities[i];
    }
  }
  if (faint > (1 - CLEAR.leastShare) * times.length) return undefined;
  if (count < Math.max(FEWEST_DWELLS, LEAST_SEEN * times.length)) return undefined;
  const trend = (total * sumProducts - sumTime * sum) / (total * sumTimes - sumTime * sumTime) || 0;
  const first = (sum - trend * sumTime) / total;
  // The mean and the trend have each taken up one dwell's worth of the scatter.
  const stretch = Math.sqrt(count / (count - 2));
  const departures = velocities.slice();
  for (let i = 0; i < times.length; i++)
    departures[i] =
      weights[i] > 0 ? stretch * (velocities[i] - first - (trend * (times[i] - start)) / length) : Number.NaN;
  return { sample, departures, noises, weights, variance: count / total };
}

const pairings = new WeakMap<RadialProfile, Map<RadialProfile, readonly number[] | undefined>>();

function pair(a: Sample, b: Sample): readonly number[] | undefined {
  const [own, other] = [a.profile.moments, b.profile.moments];
  const [first, second] = [a, b].map(({ point }) => unit(point.fromNarrowEnd));
  const [endOfA, endOfB] = [a, b].map(({ profile: { beam } }) =>
    placeKey(beam.header[beam.header.beamOrigin ?? "transmitter"]),
  );
  if (!own || !other || endOfA !== endOfB || dot(first, second) < SAME_BEAM) return undefined;
  const places = new Map(other.map((moment, dwell) => [moment, dwell]));
  return own.map((moment) => places.get(moment) ?? -1);
}

/** For each of `a`'s dwells, the one of `b` that was recorded with it, or -1. Undefined if they never see one volume. */
export function partnersOf({ sample: a }: Fluctuation, { sample: b }: Fluctuation): readonly number[] | undefined {
  if (!a.profile.moments) return undefined;
  // It is the same at every level.
  const known = pairings.get(a.profile) ?? new Map();
  if (!known.has(b.profile)) pairings.set(a.profile, known.set(b.profile, pair(a, b)));
  return known.get(b.profile);
}
