// Weighted least squares for a wind, many problems in one call of the kernel.
import { dot, type Vector } from "../geometry/vector.ts";
import type { Kernels } from "../kernel/load.ts";
import { InversionBatch } from "../kernel/solver.ts";

/** A measurement of `bragg · wind`. */
export interface Row {
  readonly bragg: Vector;
  readonly velocity: number;
  readonly variance: number;
}

export interface Fit {
  readonly wind: Vector;
  /** By rows. */
  readonly covariance: readonly [Vector, Vector, Vector];
  readonly chiSquare: number;
  /** Whether the rows fix all three components. */
  readonly isDetermined: boolean;
}

/** Past this condition number, rounding spoils the normal equations. */
const WORST_CONDITION = 1e6;
/** A geometry that magnifies radial errors more than this gives nothing of use. */
const MOST_MAGNIFICATION = 100;
/** Rows in one call of the kernel, which bounds the memory that a long profile takes. */
const ROWS_PER_BATCH = 1 << 16;

/** The covariance of the wind with the radial velocity that it gives along `bragg`. */
export function covarianceAlong({ covariance }: Fit, bragg: Vector): Vector {
  return [dot(covariance[0], bragg), dot(covariance[1], bragg), dot(covariance[2], bragg)];
}

function fitBatch(kernels: Kernels, problems: readonly (readonly Row[])[], most: number): Fit[] {
  const batch = new InversionBatch(problems.length, most);
  const largest = problems.map((rows, i) => {
    let variance = 0;
    for (let row = 0; row < rows.length; row++) {
      batch.set(i, row, rows[row].bragg, rows[row].velocity, rows[row].variance);
      variance = Math.max(variance, rows[row].variance);
    }
    return variance;
  });
  const { u, v, w, uu, vv, ww, uv, uw, vw, chiSquare, condition } = batch.solve(kernels);
  return problems.map((rows, i) => {
    const worst = Math.max(uu[i], vv[i], ww[i]);
    return {
      wind: [u[i], v[i], w[i]],
      covariance: [
        [uu[i], uv[i], uw[i]],
        [uv[i], vv[i], vw[i]],
        [uw[i], vw[i], ww[i]],
      ],
      chiSquare: chiSquare[i],
      isDetermined:
        rows.length >= 3 && condition[i] < WORST_CONDITION && worst > 0 && worst < MOST_MAGNIFICATION ** 2 * largest[i],
    };
  });
}

export function fitWinds(kernels: Kernels, problems: readonly (readonly Row[])[]): Fit[] {
  const most = problems.reduce((count, rows) => Math.max(count, rows.length), 1);
  const size = Math.ceil(ROWS_PER_BATCH / most);
  const batches: Fit[][] = [];
  for (let first = 0; first < problems.length; first += size)
    batches.push(fitBatch(kernels, problems.slice(first, first + size), most));
  return batches.length === 1 ? batches[0] : batches.flat();
}
