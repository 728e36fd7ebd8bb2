// Solves levels for the wind by weighted least squares, and falls back where the beams cannot give all of it.
import { isVertical } from "../../geometry/beams.ts";
import type { Vector } from "../../geometry/vector.ts";
import type { Kernels } from "../../kernel/load.ts";
import { FLAG_BITS } from "../../profile/flags.ts";
import { UNKNOWN_WIND, type WindEstimate } from "../../profile/level.ts";
import { DEVIATIONS_PER_MAD, hypot, sortedMedian } from "../../statistics.ts";
import { FALL_SPEED, VERTICAL_MOTION } from "../atmosphere.ts";
import { type Fit, fitWinds, type Row } from "../least-squares.ts";
import type { Sample, WindSolution } from "../types.ts";
import type { AspectLevel } from "./aspect.ts";
import { correlatedCovariance } from "./correlation.ts";
import { divergenceRows, isLowCone, withDivergence } from "./divergence.ts";

export interface SolvedLevel extends WindSolution {
  /** Of the samples; absent where they do not give u and v. */
  readonly fit?: Fit;
  readonly aspectError?: number;
}

/** m/s: the air's mean w over a period where no beam tells, and the least that is assumed from the levels around. */
const USUAL_W = 0.3;
const LEAST_W = 0.15;
/** The fewest levels whose w says how large another's may be. */
const W_LEVELS = 5;
/** m/s: any wind at all. A component whose error stays above a tenth of this is not given by the beams. */
const ANY_WIND = 30;

const AXES: readonly Vector[] = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
];
const ANYTHING: readonly Row[] = AXES.map((bragg) => ({ bragg, velocity: 0, variance: ANY_WIND ** 2 }));

function assumingW(rows: readonly Row[], deviation: number): Row[] {
  return [...rows, { bragg: AXES[2], velocity: 0, variance: deviation ** 2 }];
}

function estimateOf(fit: Fit, { samples, scatterer }: AspectLevel): WindEstimate {
  const [uu, vv, ww, uv] = correlatedCovariance(fit, samples, scatterer);
  const [u, v, w] = fit.wind;
  return {
    u,
    v,
    w,
    uVariance: uu,
    vVariance: vv,
    wVariance: ww,
    uvCovariance: uv,
  };
}

function solved(
  level: AspectLevel,
  fit: Fit,
  unknowns: number,
  flags = 0,
  divergence?: WindSolution["divergence"],
): SolvedLevel {
  const { height, scatterer, samples, absent, aspectFactor, aspectError } = level;
  const freedom = samples.length - unknowns;
  const wind = estimateOf(fit, level);
  return {
    height,
    scatterer,
    samples,
    absent,
    aspectFactor,
    aspectError,
    wind,
    fit,
    chiSquare: fit.chiSquare,
    misfitVariance: freedom > 0 ? ((fit.covariance[0][0] + fit.covariance[1][1]) * fit.chiSquare) / freedom : 0,
    freedom,
    divergence,
    flags,
  };
}

function unsolved({ height, scatterer, samples, absent }: AspectLevel, wind: WindEstimate): SolvedLevel {
  return { height, scatterer, samples, absent, wind, chiSquare: 0, misfitVariance: 0, freedom: 0, flags: 0 };
}

/** Whichever components the beams do give: w from a vertical beam, say, or u and w from an east-west pair. */
function partlyKnown(fit: Fit, level: AspectLevel): WindEstimate {
  const [u, v, w] = fit.wind.map((value, axis) => {
    // The share of a component that the beams, not the assumption, have fixed.
    const resolved = 1 - fit.covariance[axis][axis] / ANY_WIND ** 2;
    return resolved > 0.99 ? value / resolved : Number.NaN;
  });
  return { ...estimateOf(fit, level), u, v, w };
}

/** Levels whose beams do not give all three components. */
function solvePartly(kernels: Kernels, levels: readonly AspectLevel[], wDeviations: readonly number[]): SolvedLevel[] {
  const fits = fitWinds(
    kernels,
    levels.flatMap(({ samples, scatterer }, i) => [
      [...samples, ...ANYTHING],
      assumingW(samples, scatterer === "air" ? wDeviations[i] : FALL_SPEED.rain.mean),
    ]),
  );
  return levels.map((level, i) => {
    const partial = partlyKnown(fits[2 * i], level);
    const assumed = fits[2 * i + 1];
    if (!Number.isNaN(partial.w) || !assumed.isDetermined) return unsolved(level, partial);
    const solution = solved(level, assumed, 2, FLAG_BITS["w-assumed"]);
    return { ...solution, wind: { ...solution.wind, w: Number.NaN } };
  });
}

/** u and v with w taken as exactly zero, beside whatever the beams say of w. */
function solveWithoutW(kernels: Kernels, levels: readonly AspectLevel[]): SolvedLevel[] {
  const flattened = levels.map((level) => ({
    ...level,
    samples: level.samples
      .filter(({ bragg }) => !isVertical(bragg))
      .map((sample): Sample => ({ ...sample, bragg: [sample.bragg[0], sample.bragg[1], 0] })),
  }));
  const fits = fitWinds(
    kernels,
    levels.flatMap(({ samples }, i) => [[...samples, ...ANYTHING], assumingW(flattened[i].samples, USUAL_W)]),
  );
  return levels.map((level, i) => {
    const full = partlyKnown(fits[2 * i], level);
    const horizontal = fits[2 * i + 1];
    if (!horizontal.isDetermined) return unsolved(level, full);
    const solution = solved(flattened[i], horizontal, 2, FLAG_BITS["w-assumed"]);
    // The user doubts the measured w, so the bias that it implies is given even odds.
    const du = solution.wind.u - full.u || 0;
    const dv = solution.wind.v - full.v || 0;
    return {
      ...solution,
      wind: { ...withError(solution.wind, [du, dv, 0], 0.5), w: full.w, wVariance: full.wVariance },
    };
  });
}

/** Adds an error of `size` times `direction` to a wind's covariance, where `weight` is the mean square of that size. */
export function withError(wind: WindEstimate, [east, north, up]: Vector, weight = 1): WindEstimate {
  return {
    u: wind.u,
    v: wind.v,
    w: wind.w,
    uVariance: wind.uVariance + weight * east * east,
    vVariance: wind.vVariance + weight * north * north,
    wVariance: wind.wVariance + weight * up * up,
    uvCovariance: wind.uvCovariance + weight * east * north,
  };
}

/** Whether a fit gives w better than it could be guessed. */
function givesW({ isDetermined, covariance }: Fit): boolean {
  return isDetermined && covariance[2][2] < VERTICAL_MOTION.deviation ** 2;
}

/** How large the air's w may be at a level: as large as at the nearest levels that have one, if enough do. */
function usualW(fits: readonly Fit[], index: number): number {
  const squares: number[] = [];
  for (let i = 1; i < 2 * fits.length && squares.length < 2 * W_LEVELS && i < 20 * W_LEVELS; i++) {
    const fit = fits[index + (i % 2 ? -1 : 1) * Math.ceil(i / 2)];
    if (fit && givesW(fit)) squares.push(fit.wind[2] ** 2);
  }
  return squares.length < W_LEVELS
    ? USUAL_W
    : hypot(DEVIATIONS_PER_MAD * Math.sqrt(sortedMedian(Float64Array.from(squares))), LEAST_W);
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
    if (cone < 0) return solved(level, fits[i], 3);
    const { fit, divergence } = withDivergence(fits[i], rows[i], unitFits[cone], unitRows[cone]);
    return solved(level, fit, 3, 0, divergence);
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
  return levels.map((level) => (level.samples.length > 0 ? solutions[next++] : unsolved(level, UNKNOWN_WIND)));
}
