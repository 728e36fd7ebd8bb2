// Stage 6: the risk that each doubt has made a level's wind wrong, and from those its confidence. No wind is changed.

import { FASTEST_WIND, MESOSPHERE } from "../../atmosphere.ts";
import { horizontalGain } from "../../observation/beams.ts";
import type { WindSettings } from "../../options/retrieval.ts";
import { type Doubt, errorLimitAt, judgeWind, riskOfError } from "../../profile/confidence.ts";
import { FLAG_BITS } from "../../profile/flags.ts";
import type { Verdict } from "../../profile/level.ts";
import { isLikely } from "../../spectra/kinds.ts";
import { chiSquareLimit, clamp, hypot } from "../../statistics.ts";
import { probabilityOf } from "../height-chain.ts";
import { hasWind } from "../inversion/air-errors.ts";
import type { Diagnosis, Sample, WindPrior, WindSolution } from "../types.ts";
import { lacksAnchor } from "./anchor.ts";
import { risksAlongHeight } from "./continuity.ts";
import { noiseProbabilities } from "./noise.ts";
import { blendShareOf, risksOfOddEchoes } from "./odd-echoes.ts";
import { mayBeSecondTrip } from "./second-trip.ts";

/** The share of the levels that are wrong where a doubt holds in full. scripts/fit-confidence.ts fits these. */
export const HARM = { noise: 0.7, rival: 1, shift: 0.9, birds: 1, blend: 1 };
/** The risk of a wrong echo that shows no sign at all, apart from any jump that it brings. */
const UNSEEN = 0.003;
/** Echoes that have merged can move the wind by this many of the errors that are stated for them. */
const BLEND_REACH = 2.5;
/** The share of the winds from odd echoes that drift off smoothly, and so join the sound levels without a jump. */
const SMOOTH_ODD = 0.4;
/** Where a doubt leaves two accounts of a level and nothing to choose between them. */
const EVEN = 0.5;
/** Rain that begins or ends moves the echoes as suddenly as a front does. About this share of such shifts are fronts. */
const FRONTS_IN_RAIN = 0.2;
/** A fault that cannot be pinned on one beam spoils a level only where the wind lies along its error. */
const OPEN_FAULT = 0.2;
/** Standard deviations from which a misfit is more than chance. */
const MISFIT_DEVIATIONS = 3.5;
/** Fewer measurements than this of lines that may be carriers, over all beams and dwells, could fit a wind by chance. */
const CONVINCING = 5;
/** Birds fly in deep layers, so a level is judged with so many on each side. */
const BIRD_REACH = 2;
/** Where birds have touched this share of the echoes, nothing of the air may be left. */
const OVERRUN = 0.7;

function largestOf(samples: readonly Sample[], read: (sample: Sample) => number): number {
  return samples.reduce((most, sample) => Math.max(most, read(sample)), 0);
}

/** The share of a level's echoes that birds have touched. They fly level, so they do no harm to a vertical beam. */
function birdShareOf({ samples }: WindSolution): number {
  let touched = 0;
  let all = 0;
  for (const { radial, bragg } of samples) {
    touched += horizontalGain(bragg) * radial.echo.peak.birdShare;
    all += horizontalGain(bragg);
  }
  return touched / all;
}

function birdSigns(levels: readonly WindSolution[]): number[] {
  const shares = levels.map(birdShareOf);
  return shares.map((own, i) => {
    const near = shares.slice(Math.max(i - BIRD_REACH, 0), i + BIRD_REACH + 1);
    return Math.min(Math.max(own, near.reduce((sum, value) => sum + value) / near.length) / OVERRUN, 1) ** 4;
  });
}

/** One beam may hold all of a misfit. Its leverage on three unknowns then triples the variance that the residuals imply. */
function riskOfMisfit({ chiSquare, freedom, misfitVariance }: WindSolution, maxError: number): number {
  const isChance = !(freedom > 0 && chiSquare > chiSquareLimit(freedom, MISFIT_DEVIATIONS));
  return isChance ? 0 : riskOfError(3 * misfitVariance, Math.min(maxError, 1));
}

/** The risk that a merged echo adds, beyond that of the stated error, if it has moved as far as it can. */
function riskOfBlend({ samples, wind }: WindSolution): number {
  const share = largestOf(samples, blendShareOf);
  const variance = share * (wind.uVariance + wind.vVariance);
  return share > 0 ? riskOfError(BLEND_REACH ** 2 * variance, 1) - riskOfError(variance, 1) : 0;
}

/** [level]: the risk that something else was taken for the air, with the flags that say why. */
function wrongEchoes(levels: readonly WindSolution[], harm: typeof HARM): Doubt[] {
  const birds = birdSigns(levels).map((sign) => harm.birds * sign);
  const odd = risksOfOddEchoes(levels);
  const blends = levels.map((level, i) => harm.blend * Math.max(riskOfBlend(level), odd[i]));
  const own = birds.map((risk, i) => clamp(1 - (1 - risk) * (1 - blends[i]), UNSEEN, 1 - UNSEEN));
  return risksAlongHeight(levels, own).map((chained, i) => {
    const risk = Math.max(chained, SMOOTH_ODD * odd[i]);
    const isNotable = (sign: number): boolean => 5 * sign >= Math.min(risk, own[i]) && 5 * own[i] >= risk;
    const shown =
      (isNotable(birds[i]) ? FLAG_BITS["point-targets"] : 0) | (isNotable(blends[i]) ? FLAG_BITS.ambiguous : 0);
    return [shown | (risk > 2 * own[i] ? FLAG_BITS.discontinuous : 0), risk];
  });
}

function mayBeCarriers({ samples }: WindSolution): boolean {
  return (
    samples.some(({ radial }) => isLikely(radial.echo.peak.logLikelihood.carrier)) &&
    samples.reduce((sum, { radial }) => sum + radial.used, 0) < CONVINCING
  );
}

/** What keeps a level from having u and v, and whether its w is to be withheld. */
function gapsOf({ wind, samples, absent }: WindSolution, maxError: number): number {
  const ofW = !Number.isNaN(wind.w) && wind.wVariance > maxError ** 2 ? FLAG_BITS["w-uncertain"] : 0;
  if (!Number.isNaN(wind.u + wind.v) || samples.length === 0) return ofW;
  return ofW | FLAG_BITS[absent.length > 0 ? "too-few-beams" : "poor-geometry"];
}

export function controlQuality(
  levels: readonly WindSolution[],
  faults: readonly Diagnosis[],
  prior: WindPrior,
  settings: WindSettings,
  harm: typeof HARM = HARM,
): Verdict[] {
  const noise = noiseProbabilities(levels, prior);
  const winds = levels.filter(hasWind);
  const wrong = wrongEchoes(winds, harm);
  const isSecondTrip = mayBeSecondTrip(
    winds,
    wrong.map(([, risk]) => risk),
    prior,
    settings.maxError,
  );
  const isAdrift = lacksAnchor(winds, prior, settings.maxError);
  const isFaultOpen = faults.some(({ isLeftOut }) => !isLeftOut);
  const isWet = winds.some(({ samples }) => samples.some(({ profile, gate }) => profile.precipitation[gate]));
  const ofShift = harm.shift * (isWet ? FRONTS_IN_RAIN : 1);
  let next = 0;
  return levels.map((level, index) => {
    const { height, wind, samples } = level;
    const maxError = errorLimitAt(height, settings);
    const gaps = gapsOf(level, maxError);
    if (!hasWind(level)) return { confidence: Number.NaN, flags: gaps };
    const i = next++;
    const fastest = height < MESOSPHERE.base ? FASTEST_WIND : MESOSPHERE.fastestWind;
    const doubts: Doubt[] = [
      [FLAG_BITS["weak-echo"], harm.noise * noise[index]],
      [FLAG_BITS.implausible, Number(hypot(wind.u, wind.v) > fastest)],
    ];
    if (settings.qualityControl) {
      const rival = largestOf(samples, ({ radial }) => probabilityOf(-radial.echo.lead));
      doubts.push(
        wrong[i],
        [FLAG_BITS["beams-disagree"], isFaultOpen ? OPEN_FAULT : riskOfMisfit(level, maxError)],
        [FLAG_BITS.ambiguous, isAdrift || mayBeCarriers(level) ? EVEN : harm.rival * rival],
        [FLAG_BITS.unsteady, ofShift * largestOf(samples, ({ radial }) => radial.shiftProbability)],
        [FLAG_BITS["second-trip"], isSecondTrip[i] ? EVEN : 0],
      );
    }
    const { confidence, flags } = judgeWind(wind, doubts, maxError);
    return { confidence, flags: flags | gaps };
  });
}
