// An echo from beyond the unambiguous range folds into the lower gates with the wind of its true height. It breaks from
// the profile below, and is stronger than the air that it covers, or lies beside that air's echo.

import { DIFFERENT_WIND, HIGHEST, WIND_DIFFUSION } from "../../atmosphere.ts";
import { LIGHT_SPEED } from "../../observation/dwell.ts";
import { CERTAIN } from "../../spectra/echoes.ts";
import { isForeign } from "../../spectra/kinds.ts";
import { hypot } from "../../statistics.ts";
import { nearerGate } from "../inversion/sampling.ts";
import { confirmation } from "../prior.ts";
import { USUAL_DIFFERENCE } from "../tracking/scores.ts";
import type { Sample, WindPrior, WindSolution } from "../types.ts";

/** Standard deviations of the wind's usual change, over the deep gap that the two echoes' overlap may leave. */
const DEVIATIONS = 3;
/** Levels over which the power on each side of a break is averaged. */
const RUN = 3;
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

/** Whether most beams at most of the levels have a clear peak that no wind explains: the air's, going on. */
function holdAnotherEcho(levels: readonly WindSolution[]): boolean {
  const hasOther = (sample: Sample): boolean => {
    const { beam, air, precipitation } = sample.profile;
    const gate = nearerGate(sample);
    const taken = [air[gate]?.echo.peak, precipitation[gate]?.echo.peak];
    return beam.peaks[gate].some(
      (peak) => peak.significance >= CERTAIN && !isForeign(peak.logLikelihood) && !taken.includes(peak),
    );
  };
  return 2 * levels.filter(({ samples }) => 2 * samples.filter(hasOther).length > samples.length).length > RUN;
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
      folded[i] = meanPower(above) > meanPower(below) + USUAL_DIFFERENCE.power || holdAnotherEcho(above);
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
