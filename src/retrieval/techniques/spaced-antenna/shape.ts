// In a strong wind most of the error comes from the pattern's ellipse. The antenna sets that ellipse, and the air
// changes it little from gate to gate, so each gate borrows from its neighbours as far as their agreement allows.
import { linearSolver } from "../lag-domain/fit.ts";
import { type BlockEstimates, meanOf, scatterOf } from "../lag-domain/products.ts";

/** Where a gate's block estimates hold the velocity's two components, and the ellipse's coefficients a, b and h. */
const VELOCITY = [0, 1];
const SHAPE = [2, 3, 4];
/** Gates on either side that are looked at, and the fewest sound ones among them whose agreement means anything. */
const REACH = 6;
const FEWEST_NEIGHBOURS = 4;
/** Fewer blocks than this cannot show how the velocity's error follows the ellipse's. */
const FEWEST_BLOCKS = 24;
/** However well the neighbours agree, a gate's own ellipse may differ by this share. */
const LEAST_VARIETY = 0.02;

/** A velocity across the beam in m/s, and the covariance of its two components. */
export interface Drift {
  readonly velocity: readonly [number, number];
  readonly covariance: { readonly ii: number; readonly jj: number; readonly ij: number };
}

/** A gate's ellipse, as [a, b, h], with the variances of those. */
export interface Shape {
  readonly values: readonly number[];
  readonly variances: readonly number[];
}

export function shapeOf(estimates: BlockEstimates): Shape {
  const mean = meanOf(estimates.flat());
  return { values: SHAPE.map((i) => mean[i]), variances: SHAPE.map((i) => scatterOf(estimates, i).ii) };
}

function sumOver(shapes: readonly Shape[], term: (shape: Shape) => number): number {
  return shapes.reduce((sum, shape) => sum + term(shape), 0);
}

/** The real variance of a coefficient between gates, beyond their errors (DerSimonian and Laird, 1986). */
function varietyOf(shapes: readonly Shape[], k: number): number {
  const weight = sumOver(shapes, ({ variances }) => 1 / variances[k]);
  const mean = sumOver(shapes, ({ values, variances }) => values[k] / variances[k]) / weight;
  const chiSquare = sumOver(shapes, ({ values, variances }) => (values[k] - mean) ** 2 / variances[k]);
  const freeWeight = weight - sumOver(shapes, ({ variances }) => variances[k] ** -2) / weight;
  return Math.max(0, (chiSquare - shapes.length + 1) / freeWeight);
}

/** What the sound gates around one gate say of its ellipse. `shapes` is undefined at a gate that is not sound. */
export function expectedShape(shapes: readonly (Shape | undefined)[], gate: number): Shape | undefined {
  const around = shapes.flatMap((shape, other) => (shape && Math.abs(other - gate) <= REACH ? [shape] : []));
  const own = shapes[gate];
  const others = around.filter((shape) => shape !== own);
  if (!own || others.length < FEWEST_NEIGHBOURS) return undefined;
  const size = (own.values[0] + own.values[1]) / 2;
  const pooled = SHAPE.map((_, k) => {
    // The gate's own value counts here, so that one which stands out is left alone.
    const variety = varietyOf(around, k) + (LEAST_VARIETY * size) ** 2;
    const weight = sumOver(others, ({ variances }) => 1 / (variances[k] + variety));
    const value = sumOver(others, ({ values, variances }) => values[k] / (variances[k] + variety)) / weight;
    return { value, variance: variety + 1 / weight };
  });
  return { values: pooled.map(({ value }) => value), variances: pooled.map(({ variance }) => variance) };
}

/** [component][coefficient]: how far the velocity follows the ellipse's error, given what is expected of the ellipse. */
function gainsOf(rows: readonly Float64Array[], expected: Shape): Float64Array[] {
  const mean = meanOf(rows);
  const deviations = (i: number): number[] =>
    rows.map((row) => (row[i] - mean[i]) / Math.sqrt(rows.length * (rows.length - 1)));
  const spreadOf = (k: number): number[] =>
    expected.variances.map((variance, other) => (other === k ? Math.sqrt(variance) : 0));
  const solve = linearSolver(SHAPE.map((i, k) => Float64Array.from([...deviations(i), ...spreadOf(k)])));
  return VELOCITY.map((i) => solve(Float64Array.from([...deviations(i), ...SHAPE.map(() => 0)])));
}

/** A gate's velocity from its block estimates, corrected for its ellipse's departure from an expected one. */
export function driftOf(estimates: BlockEstimates, expected?: Shape): Drift {
  const rows = estimates.flat();
  if (!expected || rows.length < FEWEST_BLOCKS) {
    const [x, y] = meanOf(rows);
    return { velocity: [x, y], covariance: scatterOf(estimates, 0, 1) };
  }
  const gains = gainsOf(rows, expected);
  const corrected = (row: Float64Array): Float64Array =>
    Float64Array.from(VELOCITY, (i) =>
      gains[i].reduce((sum, gain, k) => sum - gain * (row[SHAPE[k]] - expected.values[k]), row[i]),
    );
  const borrowed = (i: number, j: number): number =>
    expected.variances.reduce((sum, variance, k) => sum + gains[i][k] * gains[j][k] * variance, 0);
  const { velocity, covariance } = driftOf(estimates.map((ofDwell) => ofDwell.map(corrected)));
  const { ii, jj, ij } = covariance;
  return { velocity, covariance: { ii: ii + borrowed(0, 0), jj: jj + borrowed(1, 1), ij: ij + borrowed(0, 1) } };
}
