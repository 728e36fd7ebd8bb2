// Dealiasing by continuity in height needs an anchor: a wind at the lowest echo that is known to be the right alias.

import { radians } from "../../geometry/vector.ts";
import { horizontalGain } from "../../observation/beams.ts";
import { expectedAt } from "../prior.ts";
import type { WindPrior, WindSolution } from "../types.ts";

/** m/s. Turbulence and the spread of raindrops seldom make an echo wider than this; a storm's wind does. */
const WIDEST_IN_LIGHT_WIND = 2;

/** Whether the wind may fold at this level: because it is found to, or because beam broadening hints at it. */
function mayFold({ samples, wind }: WindSolution): boolean {
  // Beams that fold later settle the others, if they are enough to give the wind.
  const widest = samples.reduce((most, { profile }) => Math.max(most, profile.beam.span), 0);
  const latest = samples.filter(({ profile }) => 2 * profile.beam.span > widest);
  return (latest.length < 3 ? samples : latest).some(({ profile: { beam }, bragg, radial }) => {
    const foldingSpeed = beam.span / (2 * horizontalGain(bragg));
    const broadening = (foldingSpeed * radians(beam.header.beamWidth ?? 0)) / (4 * Math.sqrt(Math.LN2));
    const isWide = radial.echo.peak.spectralVariance > Math.max(WIDEST_IN_LIGHT_WIND, broadening) ** 2;
    return isWide || Math.abs(bragg[0] * wind.u + bragg[1] * wind.v) > beam.span / 2;
  });
}

/** Whether most levels that have a prior lie nearer to it than their next alias would. */
function isSettledBy(prior: WindPrior, levels: readonly WindSolution[]): boolean {
  let votes = 0;
  for (const { height, wind, samples } of levels) {
    const expected = expectedAt(prior, height);
    if (!expected) continue;
    const isNear = samples.every(
      ({ bragg, profile }) =>
        Math.abs(bragg[0] * (wind.u - expected.u) + bragg[1] * (wind.v - expected.v)) < profile.beam.span / 3,
    );
    votes += isNear ? 1 : -1;
  }
  return votes > 0;
}

/**
 * Whether the profile has no anchor. The shapes of folded echoes favour one alias too, but too unreliably to settle a
 * whole profile; only a prior can. `levels` are those that have a wind.
 */
export function lacksAnchor(levels: readonly WindSolution[], prior: WindPrior, maxError: number): boolean {
  // A wind with a large error holds no alias in place.
  const lowest = levels.filter(({ wind }) => wind.uVariance + wind.vVariance <= maxError ** 2).slice(0, 3);
  return 2 * lowest.filter(mayFold).length > lowest.length && !isSettledBy(prior, levels);
}
