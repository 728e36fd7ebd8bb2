// An echo from beyond the unambiguous range folds into the lower gates with the wind of its true height. It breaks from
// the profile below, and is stronger than the air that it covers, or lies beside that air's echo.

import { DIFFERENT_WIND, HIGHEST, WIND_DIFFUSION } from "../../atmosphere.ts";
import { dot } from "../../geometry/vector.ts";
import { LIGHT_SPEED } from "../../observation/dwell.ts";
import { CERTAIN } from "../../spectra/echoes.ts";
import { aliasDistance, hypot } from "../../statistics.ts";
import { nearerGate } from "../inversion/sampling.ts";
import { confirmation } from "../prior.ts";
import { USUAL_DIFFERENCE } from "../tracking/scores.ts";
import type { Peak, WindPrior, WindSolution } from "../types.ts";

/** Standard deviations of the wind's usual change, over the deep gap that the two echoes' overlap may leave. */
const DEVIATIONS = 3;
/** Levels over which the power on each side of a break is averaged. */
const RUN = 3;
/** m/s within which a peak lies where the wind below would put it. Echoes that are twice as far apart do not merge. */
const NEAR = 1;
/** The odds over any rival at which a level is sure of its echoes: 20 to 1. */
const SURE_LEAD = 3;
/** The risk of a wrong echo from which a level is not sure of them either. */
const DOUBTFUL = 0.3;

/** Whether a cloud could lie at the height from which a second trip would come. */
function canFold({ samples: [{ profile, point }] }: WindSolution): boolean {
  const { sampleInterval = Number.NaN, coherentIntegrations = Number.NaN } = profile.beam.header;
  const unambiguous = (LIGHT_SPEED * sampleInterval) / (2 * coherentIntegrations);
  return point.height * (1 + unambiguous / point.range) < HIGHEST.precipitation;
}

function meanPower(levels: readonly WindSolution[]): number {
  const powers = levels.flatMap(({ samples }) => samples.map(({ radial }) => Math.log(radial.snr)));
  return powers.reduce((sum, power) => sum + power, 0) / powers.length;
}

function differ(below: WindSolution, above: WindSolution): boolean {
  const change = hypot(above.wind.u - below.wind.u, above.wind.v - below.wind.v);
  return change > DIFFERENT_WIND + DEVIATIONS * Math.sqrt(WIND_DIFFUSION * (above.height - below.height));
}

/** Whether the air's echo goes on with the wind from `below`, in most of the gates that could show it beside the other. */
function airGoesOn({ wind }: WindSolution, levels: readonly WindSolution[]): boolean {
  let votes = 0;
  for (const sample of levels.flatMap(({ samples }) => samples)) {
    const { peaks, span } = sample.profile.beam;
    const expected = dot(sample.bragg, [wind.u, wind.v, wind.w || 0]);
    const distanceOf = ({ velocity }: Peak): number => aliasDistance(velocity, expected, span);
    if (distanceOf(sample.radial.echo.peak) < 2 * NEAR) continue;
    const isThere = peaks[nearerGate(sample)].some((peak) => peak.significance >= CERTAIN && distanceOf(peak) < NEAR);
    votes += isThere ? 1 : -1;
  }
  return votes > 0;
}

/** One that the prior confirms is the air's after all, as it is over a front. */
function findFolded(levels: readonly WindSolution[], prior: WindPrior): boolean[] {
  const folded = levels.map(() => false);
  let lastAir = 0;
  for (let i = 1; i < levels.length; i++) {
    if (folded[i - 1] && !differ(levels[i - 1], levels[i])) folded[i] = true;
    else if (differ(levels[lastAir], levels[i]) && canFold(levels[i]) && !confirmation(levels[i], prior)) {
      const below = levels.slice(Math.max(lastAir + 1 - RUN, 0), lastAir + 1);
      const above = levels.slice(i, i + RUN);
      // The air's own SNR falls with height.
      folded[i] = meanPower(above) > meanPower(below) + USUAL_DIFFERENCE.power || airGoesOn(levels[lastAir], above);
    }
    if (!folded[i]) lastAir = i;
  }
  // Where the folded echo fades, it blends with the air again.
  return folded.map((isFolded, i) => isFolded || (i > 0 && folded[i - 1]));
}

/**
 * `levels` are those that have a wind, and `risks` theirs of a wrong echo. A doubtful one could bridge a break or make
 * one, and is passed over.
 */
export function mayBeSecondTrip(
  levels: readonly WindSolution[],
  risks: readonly number[],
  prior: WindPrior,
  maxError: number,
): boolean[] {
  const sure = levels.filter(
    ({ wind, samples }, i) =>
      risks[i] < DOUBTFUL &&
      wind.uVariance + wind.vVariance <= maxError ** 2 &&
      samples.every(({ radial }) => radial.shiftProbability <= 0.5 && radial.echo.lead >= SURE_LEAD),
  );
  const folded = findFolded(sure, prior);
  return levels.map((level) => folded.includes(true) && folded[sure.indexOf(level)] === true);
}
