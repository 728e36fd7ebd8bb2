// How much the air's radial velocity varies from dwell to dwell. Most of a mean wind's error comes from this.

import { GATE_CORRELATION, GUST_PER_WIDTH, USUAL_GUST, WIND_AGEING } from "../../atmosphere.ts";
import type { ScatterPoint } from "../../geometry/link.ts";
import { horizontalGain } from "../../observation/beams.ts";
import { chiSquareLimit, clamp, sortedMedian } from "../../statistics.ts";
import type { BeamPeaks, Echo } from "../types.ts";
import { FEWEST_FOR_TREND, type TimeFit } from "./time-fit.ts";

/** Neighbouring gates are pooled until the estimate has this many degrees of freedom, but no further than this. */
export const WANTED_FREEDOM = 40;
export const FARTHEST_GATE = 8;
/** With fewer degrees of freedom than this, the profile's roughness has a say. */
const SCANT_FREEDOM = 4;
/**
 * A gate departs from the mean of its two neighbours with 1.5 times the variance of white noise, but with only half
 * that of gusts, which are correlated from one gate to the next.
 */
const NOISE_ROUGHNESS = 1.5;
const GUST_ROUGHNESS = 0.5;
/** So few gates give the gusts about 8 degrees of freedom, and Student's t then has a third more variance. */
const SMALL_SAMPLE = 8 / 6;
/** Seconds. A dwell much longer than this averages the gusts out, and what is left is as rough as noise. */
const GUST_TIME = 60;
/** One wild gate must not spoil its neighbours: departures count up to this many times their median square. */
const ROUGHNESS_CAP = 20;
/** m/s. Beyond this, a greater width more likely comes from the beam's broadening than from eddies. */
const LARGEST_GUESS = 1.5 * USUAL_GUST;
/** In a short dwell, that guess is worth as much as the roughness of so many gates. */
const GUESS_GATES = 10;
/** Standard deviations by which a gate may scatter more than its neighbours by chance. */
const CHANCE = 2;
/** m/s. No beam's mean is known better than this. */
const LEAST_GUST = 0.01;

/** Room for the departures of the gates that are pooled. */
const work = new Float64Array(2 * FARTHEST_GATE + 1);

export type Fits = readonly (TimeFit | undefined)[];

/** The departure of each gate from the line through its neighbours, or NaN. */
export function departuresOf(fits: Fits, points: readonly ScatterPoint[]): number[] {
  return fits.map((fit, gate) => {
    const below = gate > 0 ? fits[gate - 1] : undefined;
    const above = fits[gate + 1];
    if (!fit || !below || !above) return Number.NaN;
    const share = (points[gate].range - points[gate - 1].range) / (points[gate + 1].range - points[gate - 1].range);
    return fit.velocity - below.velocity - share * (above.velocity - below.velocity);
  });
}

/** The air's variance as the roughness of the profile shows it, for beams with a dwell or two. */
function fromRoughness(
  fits: Fits,
  departures: readonly number[],
  gate: number,
  gustShare: number,
  spectralVariance: number,
): number {
  const roughness = 1 / ((gustShare * SMALL_SAMPLE) / GUST_ROUGHNESS + (1 - gustShare) / NOISE_ROUGHNESS);
  let count = 0;
  let noise = 0;
  for (let near = Math.max(0, gate - FARTHEST_GATE); near <= gate + FARTHEST_GATE && near < fits.length; near++) {
    const fit = fits[near];
    if (!fit || Number.isNaN(departures[near])) continue;
    work[count++] = departures[near] ** 2;
    noise += Math.min(fit.variance - USUAL_GUST ** 2 / fit.count, departures[near] ** 2 + USUAL_GUST ** 2);
  }
  if (count < 2) return USUAL_GUST ** 2;
  const cap = ROUGHNESS_CAP * sortedMedian(work, count);
  let sum = 0;
  for (let i = 0; i < count; i++) sum += Math.min(work[i], cap);
  const measured = (Math.max(0, sum - NOISE_ROUGHNESS * noise) * (fits[gate]?.count ?? 1)) / (roughness * count);
  const guess = clamp(GUST_PER_WIDTH * Math.sqrt(spectralVariance) || 0, USUAL_GUST, LARGEST_GUESS);
  const guessed = spectralVariance > 0 ? GUESS_GATES * gustShare : 0;
  return (count * measured + USUAL_GUST ** 2 + guessed * guess ** 2) / (count + 1 + guessed);
}

/**
 * Too few dwells to fit a trend differ by the wind's slow change too. That wanders as a random walk, whose mean between
 * two samples is known with a third of the variance that independent gusts would leave. The scatter is taken
 * to be shared between the two as it usually is.
 */
function withoutSlowChange(variance: number, { times, points }: BeamPeaks, gate: number): number {
  if (times.length < 2 || times.length >= FEWEST_FOR_TREND) return variance;
  const seconds = (times[times.length - 1] - times[0]) / (1000 * (times.length - 1));
  const slow = (WIND_AGEING * seconds * horizontalGain(points[gate].bragg) ** 2) / 2;
  return (variance * (USUAL_GUST ** 2 + slow / 3)) / (USUAL_GUST ** 2 + slow);
}

/** [gate], in m²/s². `fits` were made with `USUAL_GUST`. */
export function airVariances(fits: Fits, beam: BeamPeaks, echoes: readonly (Echo | undefined)[]): number[] {
  const gustShare = Math.min(1, GUST_TIME / beam.duration);
  const variances = fits.map(() => 0);
  let departures: number[] | undefined;
  fits.forEach((own, gate) => {
    if (!own) return;
    let freedom = 0;
    let sum = 0;
    for (let reach = 0; reach <= FARTHEST_GATE && freedom < WANTED_FREEDOM; reach++) {
      for (let near = gate - reach; near <= gate + reach; near += Math.max(2 * reach, 1)) {
        const fit = near >= 0 ? fits[near] : undefined;
        if (!fit) continue;
        const share = reach === 0 ? 1 : 1 - GATE_CORRELATION;
        // Where noise hides the air, a gate says little about it.
        const clarity = Math.min(1, (4 * USUAL_GUST ** 2 * fit.weight) / fit.count) ** 2;
        freedom += share * fit.freedom * clarity;
        sum += share * fit.freedom * clarity * fit.excess;
      }
    }
    let pooled = freedom > 0 ? Math.max(sum / freedom, 0) : 0;
    if (freedom < SCANT_FREEDOM) {
      departures ??= departuresOf(fits, beam.points);
      const rough =
        own.count > 2
          ? Math.max(pooled, USUAL_GUST ** 2)
          : fromRoughness(fits, departures, gate, gustShare, echoes[gate]?.peak.spectralVariance ?? 0);
      pooled = (freedom * pooled + (SCANT_FREEDOM - freedom) * rough) / SCANT_FREEDOM;
    }
    // Pooling must not hide a gate that really scatters more than its neighbours.
    const least = own.freedom > 0 ? (own.excess * own.freedom) / chiSquareLimit(own.freedom, CHANCE) : 0;
    variances[gate] = Math.max(withoutSlowChange(Math.max(pooled, least), beam, gate), LEAST_GUST ** 2);
  });
  return variances;
}
