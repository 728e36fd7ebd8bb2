// Stage 6: the risk that each doubt has made a level's wind wrong, and from those its confidence. No wind is changed.
import { FASTEST_WIND, MESOSPHERE } from "../../atmosphere.ts";
import type { WindSettings } from "../../options/retrieval.ts";
import { type Doubt, errorLimitAt, judgeWind, riskOfError } from "../../profile/confidence.ts";
import { FLAG_BITS } from "../../profile/flags.ts";
import type { Verdict } from "../../profile/level.ts";
import { isLikely } from "../../spectra/kinds.ts";
import { chiSquareLimit, hypot } from "../../statistics.ts";
import { probabilityOf } from "../height-chain.ts";
import type { Diagnosis, Sample, WindPrior, WindSolution } from "../types.ts";
import { lacksAnchor } from "./anchor.ts";
import { risksAlongHeight } from "./continuity.ts";
import { noiseProbabilities } from "./noise.ts";
import { mayBeSecondTrip } from "./second-trip.ts";

/** The share of the levels that are wrong where a doubt holds. scripts/fit-confidence.ts measures these. */
const E = (globalThis as any).process.env;
export const HARM = { noise: 0.8, rival: 1, shift: 0.5, birds: +(E.HB ?? 0.7), blend: +(E.HL ?? 0.5), unseen: +(E.HU ?? 0.003) };
/** Where a doubt leaves two accounts of a level and nothing to choose between them. */
const EVEN = 0.5;
/** Standard deviations from which a misfit is more than chance. */
const MISFIT_DEVIATIONS = 3.5;
/** Fewer measurements than this of lines that may be carriers, over all beams and dwells, could fit a wind by chance. */
const CONVINCING = 5;
/** Birds fly in deep layers, so a level is judged with so many on each side. */
const BIRD_REACH = 2;

/** The probability that each of the doubts in `HARM` holds. */
export type Signs = Record<keyof typeof HARM, number>;

export interface LevelVerdict extends Verdict {
  /** Absent without u and v. */
  readonly signs?: Signs;
}

function hasWind({ wind }: WindSolution): boolean {
  return !Number.isNaN(wind.u + wind.v);
}

function largestOf(samples: readonly Sample[], read: (sample: Sample) => number): number {
  return samples.reduce((most, sample) => Math.max(most, read(sample)), 0);
}

function birdSigns(levels: readonly WindSolution[]): number[] {
  const shares = levels.map(
    ({ samples }) => samples.reduce((sum, { radial }) => sum + radial.echo.peak.birdShare, 0) / samples.length,
  );
  return shares.map((own, i) => {
    const near = shares.slice(Math.max(i - BIRD_REACH, 0), i + BIRD_REACH + 1);
    return Math.min(2 * Math.max(own, near.reduce((sum, value) => sum + value) / near.length) ** 2, 1);
  });
}

/** One beam may hold all of a misfit. Its leverage on three unknowns then triples the variance that the residuals imply. */
function riskOfMisfit({ chiSquare, freedom, misfitVariance }: WindSolution, maxError: number): number {
  const isChance = !(freedom > 0 && chiSquare > chiSquareLimit(freedom, MISFIT_DEVIATIONS));
  return isChance ? 0 : riskOfError(3 * misfitVariance, Math.min(maxError, 1));
}

/** How far the echoes that have merged with a level's could move its wind, were each as strong as it may be. */
function blendSign({ samples, wind }: WindSolution): number {
  const share = largestOf(samples, ({ radial, variance }) => Math.min((radial.echo.blendVariance ?? 0) / variance, 1));
  return riskOfError((share * (wind.uVariance + wind.vVariance)) / (+(E.BS ?? 0.4)) ** 2, 1);
}

/** The flags that explain the risk of a wrong echo: what a level shows itself, and a break from the others. */
function causeOf({ birds, blend }: Signs, own: number, joined: number): number {
  const shown = HARM.birds * birds > HARM.blend * blend ? FLAG_BITS["point-targets"] : FLAG_BITS.ambiguous;
  return (own > joined / 5 ? shown : 0) | (joined > 2 * own ? FLAG_BITS.discontinuous : 0);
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
): LevelVerdict[] {
  const noise = noiseProbabilities(levels, prior);
  const winds = levels.filter(hasWind);
  const birds = birdSigns(winds);
  const blends = winds.map(blendSign);
  const own = winds.map((_, i) => 1 - (1 - HARM.birds * birds[i]) * (1 - HARM.blend * blends[i]) * (1 - HARM.unseen));
  const joined = risksAlongHeight(winds, own);
  const isSecondTrip = mayBeSecondTrip(winds, prior, settings.maxError);
  const isAdrift = lacksAnchor(winds, prior);
  const isFaultOpen = faults.some(({ isLeftOut }) => !isLeftOut);
  let next = 0;
  return levels.map((level, index) => {
    const { height, wind, samples } = level;
    const maxError = errorLimitAt(height, settings);
    const gaps = gapsOf(level, maxError);
    if (!hasWind(level)) return { confidence: Number.NaN, flags: gaps };
    const i = next++;
    const signs: Signs = {
      noise: noise[index],
      rival: largestOf(samples, ({ radial }) => probabilityOf(-radial.echo.lead)),
      shift: largestOf(samples, ({ radial }) => radial.shiftProbability),
      birds: birds[i],
      blend: blends[i],
      unseen: 1,
    };
    const fastest = height < MESOSPHERE.base ? FASTEST_WIND : MESOSPHERE.fastestWind;
    const doubts: Doubt[] = [
      [FLAG_BITS["weak-echo"], HARM.noise * signs.noise],
      [FLAG_BITS.implausible, Number(hypot(wind.u, wind.v) > fastest)],
    ];
    if (settings.qualityControl) {
      doubts.push(
        [FLAG_BITS["beams-disagree"], isFaultOpen ? EVEN : riskOfMisfit(level, maxError)],
        [FLAG_BITS.ambiguous, isAdrift || mayBeCarriers(level) ? EVEN : HARM.rival * signs.rival],
        [FLAG_BITS.unsteady, HARM.shift * signs.shift],
        [causeOf(signs, own[i], joined[i]), joined[i]],
        [FLAG_BITS["second-trip"], isSecondTrip[i] ? EVEN : 0],
      );
    }
    const { confidence, flags } = judgeWind(wind, doubts, maxError);
    return { confidence, flags: flags | gaps, signs };
  });
}
