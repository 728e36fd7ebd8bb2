// Solves levels for the wind by weighted least squares, and falls back where the beams cannot give all of it.

import { FALL_SPEED } from "../../atmosphere.ts";
import type { Vector } from "../../geometry/vector.ts";
import type { Kernels } from "../../kernel/load.ts";
import { isVertical } from "../../observation/beams.ts";
import { FLAG_BITS } from "../../profile/flags.ts";
import { UNKNOWN_WIND, type WindEstimate } from "../../profile/level.ts";
import { type Fit, fitWinds, type Row } from "../least-squares.ts";
import type { WindSolution } from "../types.ts";
import type { AspectLevel } from "./aspect.ts";
import { correlatedCovariance } from "./correlation.ts";
import { divergenceRows, isLowCone, withDivergence } from "./divergence.ts";
import { lookingAlong } from "./sampling.ts";
import { USUAL_W, type UsualW, usualW, wAround } from "./usual-w.ts";

export interface SolvedLevel extends WindSolution {
  /** Of the samples; absent where they do not give u and v. Where it is there, the later steps add to the errors of `wind`. */
  readonly fit?: Fit;
  readonly aspectError?: number;
}

/** m/s. A wind with a larger error leans on the w of the levels around, if no more than this share of its variance is left. */
const LEANING = { error: 1, share: 2 / 3 };
/** m/s: any wind at all. A component whose error stays above a tenth of this is not given by the beams. */
const ANY_WIND = 30;

const AXES: readonly Vector[] = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
];
const ANYTHING: readonly Row[] = AXES.map((bragg) => ({ bragg, velocity: 0, variance: ANY_WIND ** 2 }));

function assumingW(rows: readonly Row[], deviation: number, velocity = 0): Row[] {
  return [...rows, { bragg: AXES[2], velocity, variance: deviation ** 2 }];
}

function estimateOf(fit: Fit, { samples, scatterer }: AspectLevel, wind: Vector = fit.wind): WindEstimate {
  const errors = correlatedCovariance(fit, samples, scatterer);
  return {
    u: wind[0],
    v: wind[1],
    w: wind[2],
    uVariance: errors[0],
    vVariance: errors[1],
    wVariance: errors[2],
    uvCovariance: errors[3],
  };
}

/** `fit` is absent, and `unknowns` with it, where the samples do not give u and v. */
function solution(
  { height, scatterer, samples, absent, aspectFactor, aspectError }: AspectLevel,
  wind: WindEstimate,
  fit?: Fit,
  unknowns = samples.length,
  flags = 0,
  divergence?: WindSolution["divergence"],
): SolvedLevel {
  const freedom = samples.length - unknowns;
  return {
    height,
    scatterer,
    samples,
    absent,
    aspectFactor: fit && aspectFactor,
    aspectError,
    wind,
    fit,
    chiSquare: fit ? fit.chiSquare : 0,
    misfitVariance: fit && freedom > 0 ? ((fit.covariance[0][0] + fit.covariance[1][1]) * fit.chiSquare) / freedom : 0,
    freedom,
    divergence,
    flags,
  };
}

/** Whichever components the beams do give: w from a vertical beam, say, or u and w from an east-west pair. */
function partlyKnown(fit: Fit, level: AspectLevel): WindEstimate {
  const known = (axis: number): number => {
    // The share of a component that the beams, not the assumption, have fixed.
    const resolved = 1 - fit.covariance[axis][axis] / ANY_WIND ** 2;
    return resolved > 0.99 ? fit.wind[axis] / resolved : Number.NaN;
  };
  return estimateOf(fit, level, [known(0), known(1), known(2)]);
}

/** Levels whose beams do not give all three components. */
function solvePartly(kernels: Kernels, levels: readonly AspectLevel[], usual: readonly UsualW[]): SolvedLevel[] {
  const fits = fitWinds(
    kernels,
    levels.flatMap(({ samples, scatterer }, i) => [
      [...samples, ...ANYTHING],
      scatterer === "air" ? assumingW(samples, ...usual[i]) : assumingW(samples, FALL_SPEED.rain.mean),
    ]),
  );
  return levels.map((level, i) => {
    const partial = partlyKnown(fits[2 * i], level);
    const assumed = fits[2 * i + 1];
    if (!Number.isNaN(partial.w) || !assumed.isDetermined) return solution(level, partial);
    const wind = estimateOf(assumed, level, [assumed.wind[0], assumed.wind[1], Number.NaN]);
    return solution(level, wind, assumed, 2, FLAG_BITS["w-assumed"]);
  });
}

/** u and v with w taken as exactly zero, beside whatever the beams say of w. */
function solveWithoutW(kernels: Kernels, levels: readonly AspectLevel[]): SolvedLevel[] {
  const flattened = levels.map((level) => ({
    ...level,
    samples: level.samples
      .filter(({ bragg }) => !isVertical(bragg))
      .map((sample) => lookingAlong(sample, [sample.bragg[0], sample.bragg[1], 0])),
  }));
  const fits = fitWinds(
    kernels,
    levels.flatMap(({ samples }, i) => [[...samples, ...ANYTHING], assumingW(flattened[i].samples, USUAL_W)]),
  );
  return levels.map((level, i) => {
    const full = partlyKnown(fits[2 * i], level);
    const horizontal = fits[2 * i + 1];
    if (!horizontal.isDetermined) return solution(level, full);
    const wind = estimateOf(horizontal, flattened[i], [horizontal.wind[0], horizontal.wind[1], full.w]);
    wind.wVariance = full.wVariance;
    // The user doubts the measured w, so the bias that it implies is given even odds.
    addError(wind, wind.u - full.u || 0, wind.v - full.v || 0, 0, 0.5);
    return solution(flattened[i], wind, horizontal, 2, FLAG_BITS["w-assumed"]);
  });
}

/** Adds an error of some size times (east, north, up) to a wind's covariance. `weight` is the mean square of that size. */
export function addError(wind: WindEstimate, east: number, north: number, up: number, weight = 1): void {
  wind.uVariance += weight * east * east;
  wind.vVariance += weight * north * north;
  wind.wVariance += weight * up * up;
  wind.uvCovariance += weight * east * north;
}

/**
 * On three beams the error of w passes into u and v several times over. Where clutter or noise has made it large, the w
 * of the levels around narrows them. The level keeps its own w.
 */
function leaningOnUsualW(kernels: Kernels, level: SolvedLevel, around: () => UsualW | undefined): SolvedLevel {
  const { wind: own, samples, scatterer } = level;
  const variance = own.uVariance + own.vVariance;
  const usual = scatterer === "air" && variance > LEANING.error ** 2 && around();
  if (!usual) return level;
  const [fit] = fitWinds(kernels, [assumingW(samples, ...usual)]);
  const wind = estimateOf(fit, level, [fit.wind[0], fit.wind[1], own.w]);
  wind.wVariance = own.wVariance;
  const isBetter = wind.uVariance + wind.vVariance < LEANING.share * variance;
  return isBetter ? solution(level, wind, fit, 2, FLAG_BITS["w-assumed"]) : level;
}

function solveFully(kernels: Kernels, levels: readonly AspectLevel[]): SolvedLevel[] {
  // What scatters a low beam may be rain, so its w is free to that extent.
  const rows = levels.map(({ samples }) => (isLowCone(samples) ? assumingW(samples, FALL_SPEED.rain.mean) : samples));
  const places = levels.map((_, i) => i);
  const unitRows = places
    .filter((i) => rows[i] !== levels[i].samples)
    .map((i) => divergenceRows(rows[i], levels[i].samples));
  const fits = fitWinds(kernels, rows);
  const unitFits = fitWinds(kernels, unitRows);
  const open = places.filter((i) => !fits[i].isDetermined);
  const partly = solvePartly(
    kernels,
    open.map((i) => levels[i]),
    open.map((i) => usualW(fits, i)),
  );
  let cones = 0;
  let rest = 0;
  return levels.map((level, i) => {
    const cone = rows[i] === level.samples ? -1 : cones++;
    if (!fits[i].isDetermined) return partly[rest++];
    if (cone < 0)
      return leaningOnUsualW(kernels, solution(level, estimateOf(fits[i], level), fits[i], 3), () => wAround(fits, i));
    const { fit, divergence } = withDivergence(fits[i], rows[i], unitFits[cone], unitRows[cone]);
    return solution(level, estimateOf(fit, level), fit, 3, 0, divergence);
  });
}

export function solveLevels(
  kernels: Kernels,
  levels: readonly AspectLevel[],
  verticalCorrection: boolean,
): SolvedLevel[] {
  const seen = levels.filter(({ samples }) => samples.length > 0);
  const solutions = verticalCorrection ? solveFully(kernels, seen) : solveWithoutW(kernels, seen);
  let next = 0;
  return levels.map((level) => (level.samples.length > 0 ? solutions[next++] : solution(level, UNKNOWN_WIND)));
}
