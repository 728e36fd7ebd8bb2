// Correlations by block of a dwell. The scatter between blocks and between dwells gives every error.
import { type LagTerm, meanLagProducts, type Series } from "../../../kernel/correlation.ts";
import type { Kernels } from "../../../kernel/load.ts";
import { misfitOf } from "./fit.ts";

/** Enough parts of a dwell for a variance, and few enough that each is many fading times long. */
export const BLOCKS = 8;

/** Estimates of the same quantities, as [dwell][block][quantity]. */
export type BlockEstimates = readonly (readonly Float64Array[])[];

export function meanOf(rows: readonly Float64Array[]): Float64Array {
  const mean = new Float64Array(rows[0].length);
  for (const row of rows) for (let i = 0; i < mean.length; i++) mean[i] += row[i] / rows.length;
  return mean;
}

/** The terms' correlations, as [block][term][real or imaginary]. */
export function blockProducts(kernels: Kernels, series: readonly Series[], terms: readonly LagTerm[]): Float64Array[] {
  const all = meanLagProducts(kernels, series, terms, BLOCKS);
  return Array.from({ length: BLOCKS }, (_, block) =>
    all.subarray(2 * terms.length * block, 2 * terms.length * (block + 1)),
  );
}

/**
 * The squared magnitudes of the terms' correlations, as jackknife values [block][term]: their mean is the estimate, and
 * their scatter its error. A magnitude needs no phase, so dwells can be pooled whatever their Doppler shift, and
 * receivers need no calibration. Only products of different blocks are used, so noise adds no bias.
 */
export function squaredCorrelations(
  kernels: Kernels,
  series: readonly Series[],
  terms: readonly LagTerm[],
): Float64Array[] {
  const blocks = blockProducts(kernels, series, terms);
  const mean = meanOf(blocks);
  const withOthers = blocks.map((block) => {
    const row = new Float64Array(terms.length);
    for (let term = 0; term < row.length; term++) {
      const re = block[2 * term];
      const im = block[2 * term + 1];
      row[term] = (re * (BLOCKS * mean[2 * term] - re) + im * (BLOCKS * mean[2 * term + 1] - im)) / (BLOCKS - 1);
    }
    return row;
  });
  const estimate = meanOf(withOthers);
  // A block enters the estimate twice, once on each side of a product.
  for (const row of withOthers)
    for (let term = 0; term < row.length; term++) row[term] = 2 * row[term] - estimate[term];
  return withOthers;
}

function covarianceOfMean(rows: readonly Float64Array[], i: number, j: number): number {
  if (rows.length < 2) return 0;
  const mean = meanOf(rows);
  const sum = rows.reduce((total, row) => total + (row[i] - mean[i]) * (row[j] - mean[j]), 0);
  return sum / (rows.length * (rows.length - 1));
}

/**
 * The covariance of the means of two quantities. The scatter between dwells holds the gusts, but few dwells can
 * understate it by chance, so the scatter between all blocks stands in where that is larger.
 */
export function scatterOf(estimates: BlockEstimates, i: number, j = i): { ii: number; jj: number; ij: number } {
  const [byDwell, byBlock] = [estimates.map(meanOf), estimates.flat()].map((rows) => ({
    ii: covarianceOfMean(rows, i, i),
    jj: covarianceOfMean(rows, j, j),
    ij: covarianceOfMean(rows, i, j),
  }));
  const [ii, jj] = [Math.max(byDwell.ii, byBlock.ii), Math.max(byDwell.jj, byBlock.jj)];
  // A correlation from a handful of dwells is mostly chance, so it is the blocks'.
  return { ii, jj, ij: (byBlock.ij / Math.sqrt(byBlock.ii * byBlock.jj)) * Math.sqrt(ii * jj) };
}

/** The share of the correlations, in rms, that a model may miss beyond chance: real ones are not quite Gaussian. */
const GREATEST_RESIDUAL = 0.08;
/** The misfit that chance gives is taken at this many times its mean, since neighbouring lags err together. */
const CHANCE_ALLOWANCE = 2;

/** Whether a model with this sum of squared residuals explains the mean of `blocks`. */
export function explains(misfit: number, blocks: BlockEstimates): boolean {
  const mean = meanOf(blocks.flat());
  const chanceIn = (rows: readonly Float64Array[]): number =>
    rows.length < 2 ? 0 : rows.reduce((sum, row) => sum + misfitOf(row, mean), 0) / (rows.length * (rows.length - 1));
  const chance = Math.max(chanceIn(blocks.flat()), chanceIn(blocks.map(meanOf)));
  return (
    misfit <= CHANCE_ALLOWANCE * chance + GREATEST_RESIDUAL ** 2 * mean.reduce((sum, value) => sum + value * value, 0)
  );
}
