// Stage 5: the checks that keep a level from being good. Each is one function for one flag, and changes no wind.

import { isVertical } from "../../geometry/beams.ts";
import type { WindSettings } from "../../options/retrieval.ts";
import { FLAG_BITS, type Flag } from "../../profile/flags.ts";
import { CERTAIN } from "../../spectra/echoes.ts";
import { chiSquareLimit, hypot } from "../../statistics.ts";
import { FASTEST_WIND } from "../atmosphere.ts";
import type { Diagnosis, WindPrior, WindSolution } from "../types.ts";
import { lacksAnchor } from "./anchor.ts";
import { mayBeNoise } from "./evidence.ts";
import { restsOnLines, untakenPeaks } from "./other-echoes.ts";
import { mayBeSecondTrip } from "./second-trip.ts";
import { breakFromPrior } from "./time-continuity.ts";
import { breakFromProfile } from "./vertical-continuity.ts";

/** The odds that the chosen echoes need over their nearest rival: 20 to 1. */
const NEEDED_LEAD = 3;
/** A misfit is too large past this many standard deviations, if it also blurs the wind by this many m/s. */
const MISFIT = { deviations: 3.5, harmless: 1 };
/** Fewer measurements than this of lines that may be carriers, over all beams and dwells, could fit a wind by chance. */
const CONVINCING = 5;
/** Where birds have touched a larger share of the echoes, over this many levels on each side, no dwell may be clear of them. */
const MIGRATION = { share: 0.3, reach: 2 };

type Check = (levels: readonly WindSolution[]) => readonly boolean[];

function each(test: (level: WindSolution) => boolean): Check {
  return (levels) => levels.map(test);
}

function beamsDisagree({ chiSquare, freedom, misfitVariance, wind }: WindSolution): boolean {
  return (
    freedom > 0 &&
    chiSquare > chiSquareLimit(freedom, MISFIT.deviations) &&
    misfitVariance > Math.max(MISFIT.harmless ** 2, (wind.uVariance + wind.vVariance) / 2)
  );
}

/** Whether a tilted beam's one clear echo, as strong as the others', fits no wind, and the rest are too few to outvote it. */
function hasDissenter({ samples, absent, freedom }: WindSolution): boolean {
  const weakest = samples.reduce(
    (least, { radial }) => Math.min(least, radial.echo.peak.snr),
    Number.POSITIVE_INFINITY,
  );
  return (
    freedom < 2 &&
    absent.some(({ beam, gate, isTaken }) => {
      const [peak] = beam.peaks[gate];
      return (
        !isTaken &&
        !isVertical(beam.points[gate].bragg) &&
        peak?.significance >= CERTAIN &&
        !peak.suspicion &&
        peak.snr > weakest / 2
      );
    })
  );
}

function isUnsteady({ samples }: WindSolution): boolean {
  return samples.some(({ radial }) => radial.shiftProbability > 0.5);
}

/** A calm must be the only account of its gates: two beams with another echo give a rival. */
function mayBeClutter(level: WindSolution): boolean {
  return restsOnLines(level) && level.samples.filter((sample) => untakenPeaks(sample).length > 0).length > 1;
}

function hasRival({ samples }: WindSolution): boolean {
  return samples.some(({ radial }) => radial.echo.lead < NEEDED_LEAD);
}

function isAmbiguous(level: WindSolution): boolean {
  const { samples } = level;
  const mayBeCarriers =
    samples.some(({ radial }) => radial.echo.peak.suspicion === "carrier") &&
    samples.reduce((sum, { radial }) => sum + radial.used, 0) < CONVINCING;
  return mayBeCarriers || mayBeClutter(level) || hasRival(level);
}

/** Birds fly in deep layers, so a level is judged with those beside it too. */
function followPointTargets(levels: readonly WindSolution[]): boolean[] {
  const shares = levels.map(
    ({ samples }) => samples.reduce((sum, { radial }) => sum + radial.echo.peak.birdShare, 0) / samples.length,
  );
  return levels.map(({ samples }, i) => {
    const near = shares.slice(Math.max(i - MIGRATION.reach, 0), i + MIGRATION.reach + 1);
    const share = Math.max(shares[i], near.reduce((sum, value) => sum + value) / near.length);
    return share > MIGRATION.share || samples.some(({ radial }) => radial.echo.peak.suspicion === "point-targets");
  });
}

function checksFor(
  faults: readonly Diagnosis[],
  prior: WindPrior,
  { maxError, qualityControl }: WindSettings,
): [Flag, Check][] {
  const isSure = ({ wind }: WindSolution): boolean => wind.uVariance + wind.vVariance <= maxError ** 2;
  // A level with a large error or a rival could bridge any break in the profile, and an unsteady one make any, so the
  // checks for breaks pass over them.
  const amongSure =
    (check: Check): Check =>
    (levels) => {
      const counts = levels.map((level) => isSure(level) && !isUnsteady(level) && !hasRival(level));
      const fails = check(levels.filter((_, i) => counts[i]));
      let next = 0;
      return counts.map((isCounted) => isCounted && fails[next++]);
    };
  const always: [Flag, Check][] = [
    ["large-error", each((level) => !isSure(level))],
    ["implausible", each(({ wind }) => hypot(wind.u, wind.v) > FASTEST_WIND)],
  ];
  if (!qualityControl) return always;
  const isFaultOpen = faults.some(({ isLeftOut }) => !isLeftOut);
  return [
    ...always,
    ["beams-disagree", each((level) => isFaultOpen || beamsDisagree(level) || hasDissenter(level))],
    ["ambiguous", (levels) => (lacksAnchor(levels, prior) ? levels.map(() => true) : levels.map(isAmbiguous))],
    ["unsteady", each(isUnsteady)],
    ["point-targets", followPointTargets],
    ["second-trip", amongSure((levels) => mayBeSecondTrip(levels, prior))],
    ["discontinuous", amongSure(breakFromProfile)],
    ["discontinuous", (levels) => breakFromPrior(levels, prior)],
  ];
}

/** For each level, the doubts about it as `FLAG_BITS`. */
export function controlQuality(
  levels: readonly WindSolution[],
  faults: readonly Diagnosis[],
  prior: WindPrior,
  settings: WindSettings,
): number[] {
  const isNoise = mayBeNoise(levels, prior);
  const withWind: number[] = [];
  const doubts = levels.map(({ wind, samples, absent }, i) => {
    const ofW = !Number.isNaN(wind.w) && wind.wVariance > settings.maxError ** 2 ? FLAG_BITS["w-uncertain"] : 0;
    if (Number.isNaN(wind.u + wind.v))
      return ofW | (samples.length === 0 ? 0 : FLAG_BITS[absent.length > 0 ? "too-few-beams" : "poor-geometry"]);
    withWind.push(i);
    return ofW | (isNoise[i] ? FLAG_BITS["weak-echo"] : 0);
  });
  const winds = withWind.map((i) => levels[i]);
  for (const [flag, check] of checksFor(faults, prior, settings)) {
    check(winds).forEach((fails, i) => {
      if (fails) doubts[withWind[i]] |= FLAG_BITS[flag];
    });
  }
  return doubts;
}
