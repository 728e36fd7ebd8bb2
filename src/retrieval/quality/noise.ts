// How likely each level is to be noise, or still targets that pass for a calm.

import { DIFFERENT_WIND, usualWind } from "../../atmosphere.ts";
import { dot } from "../../geometry/vector.ts";
import { draughtLikelihood, STRAY, STRAY_SPAN } from "../../spectra/kinds.ts";
import { hypot } from "../../statistics.ts";
import { isFaint } from "../averaging/faint-echoes.ts";
import { alongHeight, ECHO_LAYERS, probabilityOf } from "../height-chain.ts";
import { nearerGate } from "../inversion/sampling.ts";
import { isFromSpectra } from "../peaks/gains.ts";
import { SAME_SHIFT, SHARED, sharesShift } from "../peaks/sidelobes.ts";
import { confirmation } from "../prior.ts";
import { GAP_TOLL } from "../tracking/support.ts";
import type { BeamPeaks, Sample, WindPrior, WindSolution } from "../types.ts";

/** Against a velocity's being from the air's layer if it disagrees with the wind: one in eight does. */
const STRAY_TOLL = 2;
/** m/s. A carrier drifts while the beams take turns, and so makes a wind of about this. */
const CARRIER_WIND = 1;
/** The probability that the air's echo ends, and that what follows has the same wind by chance. */
const SMOOTH_END = 0.0005;

function valuesIn({ series, times }: BeamPeaks, gate: number): number {
  let count = 0;
  for (let at = gate * times.length; at < (gate + 1) * times.length; at++)
    count += Number(!Number.isNaN(series.velocity[at]));
  return count;
}

/** Any three velocities make a wind. Those beyond three that agree with it speak for it, in so far as they are not a few of many. */
function oddsOfVelocities({ samples, absent, wind, freedom }: WindSolution): number {
  let agreeing = 0;
  let disagreeing = 0;
  let possible = 0;
  let odds = 0;
  let misfit = 0;
  let fastest = 0;
  for (const sample of samples) {
    const { beam } = sample.profile;
    const { dwells: own = 0, odds: each = 0 } = sample.radial.echo.peak.consensus ?? {};
    agreeing += own;
    disagreeing += valuesIn(beam, nearerGate(sample)) - Math.max(own, sample.radial.used);
    possible += beam.times.length;
    odds += own * each;
    fastest = Math.max(fastest, Math.min(Math.abs(sample.velocity), beam.span / 2));
    misfit +=
      (sample.velocity - dot(sample.bragg, [wind.u, wind.v, wind.w || 0])) ** 2 / sample.radial.echo.peak.variance;
  }
  for (const { beam, gate } of absent) {
    disagreeing += valuesIn(beam, gate);
    possible += beam.times.length;
  }
  // Strays could lie anywhere among the wind's own velocities, which in a gale are far apart.
  const breadth = Math.log(Math.max((2 * fastest) / STRAY_SPAN, 1));
  // Agreement is worth less where it is looser than the velocities' own scatter.
  const looseness = freedom > 0 ? Math.log(Math.max(misfit / freedom, 1)) / 2 - breadth : 0;
  const redundant = Math.max(agreeing - 3, 0) / agreeing;
  return (
    redundant * Math.max(odds - agreeing * looseness, 0) -
    STRAY_TOLL * disagreeing +
    agreeing * Math.log((agreeing + disagreeing) / possible)
  );
}

/** The most odds that a level can have if its echoes share one shift: those of a calm against still targets. */
function oddsOfCalm({ samples }: WindSolution): number {
  const shared = samples.filter(({ radial }) => sharesShift(radial.echo.peak));
  // Where precipitation accounts for every beam's second echo, nothing is left for a still target to explain.
  const isWet = samples.every(({ profile, gate }) => profile.precipitation[gate]);
  const isOnOneLine = ({ velocity }: Sample): boolean =>
    2 * shared.filter((other) => Math.abs(other.velocity - velocity) < 2 * SAME_SHIFT).length > samples.length;
  if (isWet && shared.length < samples.length) return Number.POSITIVE_INFINITY;
  return SHARED - (shared.find(isOnOneLine)?.radial.echo.peak.logLikelihood.stillTarget ?? Number.NEGATIVE_INFINITY);
}

/** Likewise for velocities, which show no powers: the odds of the wind against a carrier's one shift in every beam. */
function oddsOfWind({ height, wind, scatterer }: WindSolution): number {
  if (scatterer !== "air") return Number.POSITIVE_INFINITY;
  const variance = (wind.uVariance + wind.vVariance) / 2 + CARRIER_WIND ** 2;
  const ofCalm = (wind.u ** 2 + wind.v ** 2) / (2 * variance) + Math.log(variance / usualWind(height) ** 2);
  return ofCalm + draughtLikelihood(wind.w || 0) - STRAY;
}

function evidenceOf({ samples }: WindSolution): number {
  return samples.reduce((sum, { radial }) => sum + radial.echo.evidence, 0);
}

function oddsOf(level: WindSolution, prior: WindPrior): number {
  if (Number.isNaN(level.wind.u + level.wind.v)) return -GAP_TOLL;
  const confirmed = confirmation(level, prior);
  return isFromSpectra(level.samples[0].profile.beam)
    ? Math.min(evidenceOf(level) + confirmed, oddsOfCalm(level))
    : Math.min(oddsOfVelocities(level) + confirmed, oddsOfWind(level));
}

/** A faint peak was picked because it continues the wind below, so its doing so says nothing. */
function continues(below: WindSolution, level: WindSolution): boolean {
  if (!(hypot(level.wind.u - below.wind.u, level.wind.v - below.wind.v) < DIFFERENT_WIND)) return false;
  return !isFromSpectra(level.samples[0].profile.beam) || level.samples.every(({ radial }) => !isFaint(radial));
}

/** [level]. The lowest gates are trusted until they give cause for doubt. */
export function noiseProbabilities(levels: readonly WindSolution[], prior: WindPrior): number[] {
  const lowest = Math.max(
    levels.findIndex(({ samples }) => samples.length > 0),
    0,
  );
  const seen = levels.slice(lowest);
  const odds = seen.map((level) => oddsOf(level, prior));
  const ends = seen.map((level, i) =>
    odds[i] >= 0 && continues(seen[i - 1] ?? level, level) ? SMOOTH_END : ECHO_LAYERS.ends,
  );
  const chained = alongHeight(odds, ECHO_LAYERS, true, ends);
  return levels.map((_, i) => (i < lowest ? 1 : probabilityOf(-chained[i - lowest])));
}
