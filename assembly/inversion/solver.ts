// Weighted least squares for the wind, two problems at a time in float64.

/** Arrays per row of input: the Bragg vector's east, north and up, the radial velocity, and its weight. */
const ROW_FIELDS = 5;

function field(base: usize, index: i32, stride: usize): v128 {
  return v128.load(base + <usize>index * stride);
}

function put(base: usize, index: i32, stride: usize, value: v128): void {
  v128.store(base + <usize>index * stride, value);
}

function addProduct(sum: v128, a: v128, b: v128): v128 {
  return f64x2.add(sum, f64x2.mul(a, b));
}

/** a b - c d */
function minor(a: v128, b: v128, c: v128, d: v128): v128 {
  return f64x2.sub(f64x2.mul(a, b), f64x2.mul(c, d));
}

function dot(a0: v128, a1: v128, a2: v128, b0: v128, b1: v128, b2: v128): v128 {
  return addProduct(addProduct(f64x2.mul(a0, b0), a1, b1), a2, b2);
}

/** The squared Frobenius norm of a symmetric matrix, from its diagonal and the three entries above it. */
function squaredNorm(d0: v128, d1: v128, d2: v128, o0: v128, o1: v128, o2: v128): v128 {
  return addProduct(dot(d0, d1, d2, d0, d1, d2), f64x2.splat(2), dot(o0, o1, o2, o0, o1, o2));
}

/**
 * Solves `problems` (an even number) inversions through their normal equations.
 *
 * `input` is f64 [row][5][problem], where a weight is 1 / variance and an unused row is all zeros.
 * `output` is f64 [11][problem]: u, v, w; the covariances uu, vv, ww, uv, uw, vw; chi-square; and the condition
 * number of the weighted geometry, which is at most √3 times the ratio of its singular values and never less.
 * A singular problem has a condition number that is huge or NaN.
 */
export function solveWinds(input: usize, rows: i32, problems: i32, output: usize): void {
  const stride = <usize>problems * 8;
  const end = input + <usize>(rows * ROW_FIELDS) * stride;
  const zero = f64x2.splat(0);
  for (let offset: usize = 0; offset < stride; offset += 16) {
    let ee = zero;
    let nn = zero;
    let uu = zero;
    let en = zero;
    let eu = zero;
    let nu = zero;
    let eastSum = zero;
    let northSum = zero;
    let upSum = zero;
    for (let row = input + offset; row < end; row += <usize>ROW_FIELDS * stride) {
      const east = field(row, 0, stride);
      const north = field(row, 1, stride);
      const up = field(row, 2, stride);
      const velocity = field(row, 3, stride);
      const weight = field(row, 4, stride);
      const weightedEast = f64x2.mul(weight, east);
      const weightedNorth = f64x2.mul(weight, north);
      const weightedUp = f64x2.mul(weight, up);
      ee = addProduct(ee, weightedEast, east);
      nn = addProduct(nn, weightedNorth, north);
      uu = addProduct(uu, weightedUp, up);
      en = addProduct(en, weightedEast, north);
      eu = addProduct(eu, weightedEast, up);
      nu = addProduct(nu, weightedNorth, up);
      eastSum = addProduct(eastSum, weightedEast, velocity);
      northSum = addProduct(northSum, weightedNorth, velocity);
      upSum = addProduct(upSum, weightedUp, velocity);
    }

    // The covariance is the inverse of the normal matrix: its cofactors over its determinant.
    const cofactorUu = minor(nn, uu, nu, nu);
    const cofactorUv = minor(eu, nu, en, uu);
    const cofactorUw = minor(en, nu, eu, nn);
    const scale = f64x2.div(f64x2.splat(1), dot(ee, en, eu, cofactorUu, cofactorUv, cofactorUw));
    const covarianceUu = f64x2.mul(scale, cofactorUu);
    const covarianceUv = f64x2.mul(scale, cofactorUv);
    const covarianceUw = f64x2.mul(scale, cofactorUw);
    const covarianceVv = f64x2.mul(scale, minor(ee, uu, eu, eu));
    const covarianceWw = f64x2.mul(scale, minor(ee, nn, en, en));
    const covarianceVw = f64x2.mul(scale, minor(en, eu, ee, nu));
    const u = dot(covarianceUu, covarianceUv, covarianceUw, eastSum, northSum, upSum);
    const v = dot(covarianceUv, covarianceVv, covarianceVw, eastSum, northSum, upSum);
    const w = dot(covarianceUw, covarianceVw, covarianceWw, eastSum, northSum, upSum);

    let chiSquare = zero;
    for (let row = input + offset; row < end; row += <usize>ROW_FIELDS * stride) {
      const fitted = dot(field(row, 0, stride), field(row, 1, stride), field(row, 2, stride), u, v, w);
      const residual = f64x2.sub(field(row, 3, stride), fitted);
      chiSquare = addProduct(chiSquare, f64x2.mul(residual, residual), field(row, 4, stride));
    }

    const norms = f64x2.mul(
      squaredNorm(ee, nn, uu, en, eu, nu),
      squaredNorm(covarianceUu, covarianceVv, covarianceWw, covarianceUv, covarianceUw, covarianceVw),
    );
    const result = output + offset;
    put(result, 0, stride, u);
    put(result, 1, stride, v);
    put(result, 2, stride, w);
    put(result, 3, stride, covarianceUu);
    put(result, 4, stride, covarianceVv);
    put(result, 5, stride, covarianceWw);
    put(result, 6, stride, covarianceUv);
    put(result, 7, stride, covarianceUw);
    put(result, 8, stride, covarianceVw);
    put(result, 9, stride, chiSquare);
    put(result, 10, stride, f64x2.sqrt(f64x2.sqrt(norms)));
  }
}
