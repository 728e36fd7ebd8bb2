// Whether noise is ruled out at each level. Echoes lie in deep layers, so levels lend their odds to those beside them,
// and a level far from any other must stand on its own.

import { dot } from "../../geometry/vector.ts";
import { nearerGate } from "../inversion/sampling.ts";
import { STRAY_SPAN } from "../peaks/consensus.ts";
import { BEYOND_DOUBT, GAP_TOLL, lentFromBefore } from "../tracking/support.ts";
import type { BeamPeaks, WindPrior, WindSolution } from "../types.ts";
import { restsOnLines } from "./other-echoes.ts";
import { confirmation } from "./time-continuity.ts";

/** All are logarithms of odds. A level needs 400 to 1. */
const NEEDED = 6;
/** For each factor of e in the number of levels since the last sound one. */
const DISTANCE_TOLL = 1.5;
/** Against a velocity's being from the air's layer if it disagrees with the wind: one in eight does. */
const STRAY_TOLL = 2;
/** The most for a calm. Clutter is as strong, as steady and as alike in all beams, so a calm must join the air below it. */
const CALM = 1;

function isFromSpectra({ series }: BeamPeaks): boolean {
  return series.significance.length > 0;
}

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

function oddsOf(level: WindSolution, prior: WindPrior): number {
  if (Number.isNaN(level.wind.u + level.wind.v)) return -GAP_TOLL;
  const own = isFromSpectra(level.samples[0].profile.beam)
    ? level.samples.reduce((sum, { radial }) => sum + radial.echo.evidence, 0)
    : oddsOfVelocities(level);
  return Math.min(own + confirmation(level, prior), restsOnLines(level) ? CALM : Number.POSITIVE_INFINITY);
}

/** The tracker has already weighed the peaks of spectra with their neighbours, against noise but not against clutter. */
function standsAlone(level: WindSolution): boolean {
  return level.samples.length > 0 && isFromSpectra(level.samples[0].profile.beam) && !restsOnLines(level);
}

/** For each level, whether it may be noise. */
export function mayBeNoise(levels: readonly WindSolution[], prior: WindPrior): boolean[] {
  const odds = levels.map((level) => oddsOf(level, prior));
  const lowest = levels.findIndex(({ samples }) => samples.length > 0);
  // The lowest gates are trusted until they give cause for doubt.
  const below = lentFromBefore(
    odds.map((own, i) => (i < lowest ? 0 : own)),
    BEYOND_DOUBT,
  );
  const above = lentFromBefore(odds.toReversed()).reverse();
  // The further a level lies from the last sound one, the more chances noise has had to make it.
  let lastSound = lowest - 1;
  return odds.map((own, i) => {
    const isSound = standsAlone(levels[i])
      ? own >= NEEDED
      : own + Math.max(below[i], above[i]) >= NEEDED + DISTANCE_TOLL * Math.log(Math.max(i - lastSound, 1));
    if (isSound) lastSound = i;
    return !isSound;
  });
}
