// The second moments of radial velocities are linear in the Reynolds stress, whatever the beams' geometry.
//
// Beams that see one volume at one time add their cross products, and a hybrid then has all six components. Opposite
// beams in turn give the momentum flux (Vincent and Reid 1983).
import type { Vector } from "./vector.ts";

/** With fewer dwells of a beam, a variance is not known within half its size. */
export const FEWEST_DWELLS = 12;
/** A quantity counts as measured if the moments settle this share of what was not known of it. Others then leak in by 5% at most. */
const RESOLVED = 0.998;
/** What is not known beforehand, as a multiple of the size of the stress. */
const IGNORANCE = 150;

/** What uu, vv, ww, uv, uw and vw each add to the covariance of the radial velocities along two Bragg vectors. */
export function momentRow(a: Vector, b: Vector): number[] {
  return [
    a[0] * b[0],
    a[1] * b[1],
    a[2] * b[2],
    a[0] * b[1] + a[1] * b[0],
    a[0] * b[2] + a[2] * b[0],
    a[1] * b[2] + a[2] * b[1],
  ];
}

/** In place, by Gauss-Jordan elimination, which a positive definite matrix allows without pivoting. */
function invert(matrix: Float64Array, size: number): void {
  for (let k = 0; k < size; k++) {
    const pivot = 1 / matrix[k * size + k];
    matrix[k * size + k] = 1;
    for (let j = 0; j < size; j++) matrix[k * size + j] *= pivot;
    for (let i = 0; i < size; i++) {
      if (i === k) continue;
      const factor = matrix[i * size + k];
      if (factor === 0) continue;
      matrix[i * size + k] = 0;
      for (let j = 0; j < size; j++) matrix[i * size + j] -= factor * matrix[k * size + j];
    }
  }
}

/** Room for the work on up to six unknowns. */
const covariance = new Float64Array(36);
const image = new Float64Array(6);

/**
 * Weighted least squares for measurements that are `rows` times some unknowns of about the size `scale`. For each
 * combination of the unknowns it gives the weight of each measurement in it; or undefined, if they cannot tell it.
 */
export function linearGains(
  rows: readonly (readonly number[])[],
  variances: readonly number[],
  scale: number,
  combinations: readonly (readonly number[])[],
): (number[] | undefined)[] {
  const size = combinations[0].length;
  const ridge = 1 / (IGNORANCE * scale) ** 2;
  for (let at = 0; at < size * size; at++) covariance[at] = 0;
  for (let i = 0; i < size; i++) covariance[i * size + i] = ridge;
  for (let k = 0; k < rows.length; k++) {
    const row = rows[k];
    for (let i = 0; i < size; i++) {
      const weighted = row[i] / variances[k];
      if (weighted !== 0) for (let j = 0; j < size; j++) covariance[i * size + j] += weighted * row[j];
    }
  }
  invert(covariance, size);
  return combinations.map((combination) => {
    let left = 0;
    let whole = 0;
    for (let i = 0; i < size; i++) image[i] = 0;
    for (let j = 0; j < size; j++) {
      const share = combination[j];
      if (share !== 0) for (let i = 0; i < size; i++) image[i] += covariance[j * size + i] * share;
    }
    for (let i = 0; i < size; i++) {
      left += ridge * image[i] * combination[i];
      whole += combination[i] * combination[i];
    }
    if (!(left < (1 - RESOLVED) * whole)) return undefined;
    const gains = variances.slice();
    for (let k = 0; k < rows.length; k++) {
      let sum = 0;
      for (let i = 0; i < size; i++) sum += rows[k][i] * image[i];
      gains[k] = sum / variances[k];
    }
    return gains;
  });
}

/** Each as a combination of the components. */
export const STRESS_QUANTITIES = {
  uVariance: [1, 0, 0, 0, 0, 0],
  vVariance: [0, 1, 0, 0, 0, 0],
  wVariance: [0, 0, 1, 0, 0, 0],
  uvCovariance: [0, 0, 0, 1, 0, 0],
  uwCovariance: [0, 0, 0, 0, 1, 0],
  vwCovariance: [0, 0, 0, 0, 0, 1],
  tke: [0.5, 0.5, 0.5, 0, 0, 0],
} as const;
