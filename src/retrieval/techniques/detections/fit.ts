// One layer's wind from its detections: least squares without the stray echoes, and errors from the scatter of the rest.

import { HORIZONTAL_GRADIENT } from "../../../atmosphere.ts";
import { dot, type Vector } from "../../../geometry/vector.ts";
import type { Kernels } from "../../../kernel/load.ts";
import { horizontalGain } from "../../../observation/beams.ts";
import type { WindEstimate } from "../../../profile/level.ts";
import { DEVIATIONS_PER_MAD, sortedMedian } from "../../../statistics.ts";
import { covarianceAlong, type Fit, fitWinds, type Row } from "../../least-squares.ts";

/** Degrees of freedom. With fewer, the scatter says too little of the errors, and a stray echo cannot be told. */
export const LEAST_FREEDOM = 5;
/** Robust standard deviations. Waves give the scatter heavy tails, which belong in the errors. */
const STRAY = 4;
/** m/s. No scatter is taken to be smaller. */
const LEAST_SCATTER = 0.05;
/** Reweightings toward the least absolute deviations, which stray echoes hardly move. */
const ROUNDS = 12;

/** The sine of 10°. The earth's curvature keeps a ray at 90 km from being flatter. */
const LOWEST_VIEW = 0.17;

/** Fixes w, which rows without a vertical part leave open. */
const NO_W: Row = { bragg: [0, 0, 1], velocity: 0, variance: 1 };

export interface LayerFit {
  readonly wind: WindEstimate;
  readonly strays: number;
  readonly freedom: number;
}

function residualOf({ bragg, velocity, variance }: Row, { wind }: Fit): number {
  return (velocity - dot(bragg, wind)) / Math.sqrt(variance);
}

/** The least absolute deviations pass through as many rows as there are unknowns, so those say nothing of the scatter. */
function scatterOf(sizes: readonly number[], unknowns: number): number {
  const free = Float64Array.from(sizes).sort().subarray(unknowns);
  return Math.max(DEVIATIONS_PER_MAD * sortedMedian(free), LEAST_SCATTER);
}

function withoutStrays(rows: readonly Row[], solve: (rows: readonly Row[]) => Fit, unknowns: number): readonly Row[] {
  if (rows.length - unknowns < LEAST_FREEDOM) return rows;
  const sizesFor = (fit: Fit): number[] => rows.map((row) => Math.abs(residualOf(row, fit)));
  let sizes = sizesFor(solve(rows));
  for (let round = 0; round < ROUNDS; round++) {
    const scatter = scatterOf(sizes, unknowns);
    sizes = sizesFor(
      solve(rows.map((row, i) => ({ ...row, variance: row.variance * Math.max(sizes[i] / scatter, 0.05) }))),
    );
  }
  // A scatter from few rows may be much too small by chance.
  const limit = STRAY * (1 + LEAST_FREEDOM / (rows.length - unknowns)) * scatterOf(sizes, unknowns);
  return rows.filter((_, i) => sizes[i] <= limit);
}

/**
 * The usual covariance takes every row to scatter alike. Low echoes see more of the wind's variation, and also weigh
 * most in u and v, so the sandwich estimate (HC3 of MacKinnon and White 1985) is taken where it is the larger.
 */
function covarianceOf(rows: readonly Row[], fit: Fit, freedom: number): number[] {
  const entries = (of: (i: number, j: number) => number): number[] => [of(0, 0), of(1, 1), of(2, 2), of(0, 1)];
  const residuals = rows.map((row) => residualOf(row, fit));
  const scatter = Math.max(residuals.reduce((sum, value) => sum + value ** 2, 0) / freedom, LEAST_SCATTER ** 2);
  const pulls = rows.map(({ bragg, variance }, row): [Vector, number] => {
    const pull = covarianceAlong(fit, bragg);
    const leverage = dot(bragg, pull) / variance;
    return [pull, residuals[row] ** 2 / (variance * Math.max(1 - leverage, 1 / rows.length) ** 2)];
  });
  const usual = entries((i, j) => scatter * fit.covariance[i][j]);
  const sandwich = entries((i, j) => pulls.reduce((sum, [pull, weight]) => sum + weight * pull[i] * pull[j], 0));
  // The variance of Student's t, since the scatter is itself estimated.
  const widening = freedom / Math.max(freedom - 2, 0.5);
  return (sandwich[0] + sandwich[1] > usual[0] + usual[1] ? sandwich : usual).map((entry) => widening * entry);
}

/** m/s of false w from the usual divergence, which over so wide an area looks like rising air to every echo. */
function divergenceError(rows: readonly Row[], fit: Fit, height: number): number {
  return rows.reduce((sum, { bragg, variance }) => {
    const distance = (height * horizontalGain(bragg)) / Math.max(bragg[2], LOWEST_VIEW);
    const velocity = (HORIZONTAL_GRADIENT * distance * horizontalGain(bragg)) / 2;
    return sum + (covarianceAlong(fit, bragg)[2] * velocity) / variance;
  }, 0);
}

/** Without `solvesW`, w is taken as zero. Undefined if the rows are too few, or their directions too alike. */
export function fitLayer(
  kernels: Kernels,
  height: number,
  given: readonly Row[],
  solvesW: boolean,
): LayerFit | undefined {
  const unknowns = solvesW ? 3 : 2;
  const all = solvesW ? given : given.map((row): Row => ({ ...row, bragg: [row.bragg[0], row.bragg[1], 0] }));
  const solve = (rows: readonly Row[]): Fit => fitWinds(kernels, [solvesW ? rows : [...rows, NO_W]])[0];
  if (all.length <= unknowns || !solve(all).isDetermined) return undefined;
  const rows = withoutStrays(all, solve, unknowns);
  const [fit, freedom] = [solve(rows), rows.length - unknowns];
  if (freedom < 1 || !fit.isDetermined) return undefined;
  const [u, v, w] = fit.wind;
  const [uVariance, vVariance, ofScatter, uvCovariance] = covarianceOf(rows, fit, freedom);
  const wVariance = ofScatter + divergenceError(rows, fit, height) ** 2;
  return {
    wind: { u, v, w: solvesW ? w : Number.NaN, uVariance, vVariance, wVariance, uvCovariance },
    strays: all.length - rows.length,
    freedom,
  };
}
