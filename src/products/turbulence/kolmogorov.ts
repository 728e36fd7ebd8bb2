// How much velocity variance Kolmogorov turbulence puts inside a Gaussian volume of any shape.
//
// The variance along a direction n is half the mean structure function between two points of the volume:
//   D(r) = C ε^(2/3) r^(-4/3) (4 r² - (r·n)²) / 3.
// Writing r^(-4/3) as an integral of exp(-u r² / 2) over u makes the mean over a Gaussian r elementary, and leaves one
// smooth integral whose terms are the invariants of r's covariance.
import { dot, type Vector } from "../../geometry/vector.ts";
import { determinant, type Symmetric } from "../../geometry/volume.ts";

/** C, of the longitudinal structure function. It matches a three-dimensional spectral constant of 1.5. */
const KOLMOGOROV_CONSTANT = 2;
const GAMMA_OF_TWO_THIRDS = 1.3541179394264;

/** The trapezoid rule in ln u. These nodes are within 0.5% for volumes from a sphere to a needle or a sheet. */
const STEP = 2;
const NODES = Array.from({ length: 8 }, (_, i) => Math.exp(STEP * i - 5));
const WEIGHTS = NODES.map((node) => STEP * node ** (2 / 3));
/** The nodes below the first see the integrand's value at zero, and their weights are a geometric series. */
const TAIL_WEIGHT = WEIGHTS[0] / Math.expm1((2 * STEP) / 3);

/**
 * The variance of the velocity along `direction`, a unit vector, for a dissipation rate of 1 m²/s³.
 * It grows as the rate to the power 2/3.
 *
 * @param c The covariance of position in the volume, in m².
 */
export function varianceAtUnitDissipation(c: Symmetric, direction: Vector): number {
  const n = direction;
  const trace = c[0] + c[1] + c[2];
  const image: Vector = [
    c[0] * n[0] + c[3] * n[1] + c[4] * n[2],
    c[3] * n[0] + c[1] * n[1] + c[5] * n[2],
    c[4] * n[0] + c[5] * n[1] + c[2] * n[2],
  ];
  // Everything is scaled to a trace of 1.
  const minors = (c[0] * c[1] + c[0] * c[2] + c[1] * c[2] - c[3] * c[3] - c[4] * c[4] - c[5] * c[5]) / (trace * trace);
  const product = determinant(c) / (trace * trace * trace);
  const along = dot(image, n) / trace;
  const constant = 4 - along;
  const linear = 8 * minors - along + dot(image, image) / (trace * trace);

  let integral = TAIL_WEIGHT * constant;
  for (let i = 0; i < NODES.length; i++) {
    const u = NODES[i];
    const spread = 1 + u * (1 + u * (minors + u * product));
    integral += (WEIGHTS[i] * (constant + u * (linear + 11 * u * product))) / (spread * Math.sqrt(spread));
  }
  return (KOLMOGOROV_CONSTANT * Math.cbrt(trace / 2) * integral) / (6 * GAMMA_OF_TWO_THIRDS);
}
