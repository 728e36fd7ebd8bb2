// The scatter volume as a Gaussian weight in space: the product of both ends' beams and the range gate.
import type { ScatterPoint } from "./link.ts";
import { dot, type Vector } from "./vector.ts";

/** A symmetric matrix as xx, yy, zz, xy, xz, yz, with x east, y north and z up. */
export type Symmetric = readonly [number, number, number, number, number, number];

/** What shapes a scatter volume. */
export interface Illumination {
  /** One-way full width at half power of the steered beam, in radians. */
  readonly narrowBeam: number;
  /** The same for the other end. Infinity lights the volume evenly. */
  readonly broadBeam: number;
  /** Half the pulse's length in space, in metres. */
  readonly gateDepth: number;
}

export interface ScatterVolume {
  /** Of a scatterer's position, weighted by its echo power, in m². */
  readonly covariance: Symmetric;
  /** The share of the echo that the other end's beam takes in: 1 if it is broad, 1/2 for a monostatic radar. */
  readonly overlap: number;
}

/** A Gaussian's squared full width at half power, over its variance. */
const WIDTH_SQUARED_PER_VARIANCE = 8 * Math.LN2;
/** A square pulse through its matched filter weights range by a squared triangle, whose variance is depth² / 10. */
const DEPTH_SQUARED_PER_VARIANCE = 10;

const ZERO: Symmetric = [0, 0, 0, 0, 0, 0];

/** m + weight a aᵀ + diagonal I */
export function plusOuter(m: Symmetric, a: Vector, weight: number, diagonal = 0): Symmetric {
  const x = a[0] * weight;
  const y = a[1] * weight;
  const z = a[2] * weight;
  return [
    m[0] + x * a[0] + diagonal,
    m[1] + y * a[1] + diagonal,
    m[2] + z * a[2] + diagonal,
    m[3] + x * a[1],
    m[4] + x * a[2],
    m[5] + y * a[2],
  ];
}

/** Adds a beam's inverse covariance, which confines the two directions across its ray. */
function withBeam(m: Symmetric, ray: Vector, width: number): Symmetric {
  const squared = dot(ray, ray);
  const across = WIDTH_SQUARED_PER_VARIANCE / (width * width * squared);
  return plusOuter(m, ray, -across / squared, across);
}

export function determinant(m: Symmetric): number {
  return m[0] * (m[1] * m[2] - m[5] * m[5]) - m[3] * (m[3] * m[2] - m[4] * m[5]) + m[4] * (m[3] * m[5] - m[1] * m[4]);
}

function inverse(m: Symmetric): Symmetric {
  const factor = 1 / determinant(m);
  return [
    (m[1] * m[2] - m[5] * m[5]) * factor,
    (m[0] * m[2] - m[4] * m[4]) * factor,
    (m[0] * m[1] - m[3] * m[3]) * factor,
    (m[4] * m[5] - m[3] * m[2]) * factor,
    (m[3] * m[5] - m[4] * m[1]) * factor,
    (m[3] * m[4] - m[0] * m[5]) * factor,
  ];
}

/** The variance of `gradient · position` over the volume. */
export function varianceAlong({ covariance: c }: ScatterVolume, gradient: Vector): number {
  const x = gradient[0];
  const y = gradient[1];
  const z = gradient[2];
  return c[0] * x * x + c[1] * y * y + c[2] * z * z + 2 * (c[3] * x * y + c[4] * x * z + c[5] * y * z);
}

export function scatterVolume(point: ScatterPoint, { narrowBeam, broadBeam, gateDepth }: Illumination): ScatterVolume {
  // The Bragg vector is the gradient of range, so the gate confines that direction.
  const gate = plusOuter(ZERO, point.bragg, DEPTH_SQUARED_PER_VARIANCE / (gateDepth * gateDepth));
  const lit = withBeam(gate, point.fromNarrowEnd, narrowBeam);
  const seen = withBeam(lit, point.fromBroadEnd, broadBeam);
  return { covariance: inverse(seen), overlap: Math.sqrt(determinant(lit) / determinant(seen)) };
}

/**
 * The spectral variance that the mean flow alone gives, in m²/s²: beam broadening, since the Bragg vector turns
 * across the volume, and shear broadening. They are one gradient of radial velocity, and may add or cancel.
 *
 * @param shear The wind's change with height, in 1/s.
 */
export function flowVariance(volume: ScatterVolume, point: ScatterPoint, wind: Vector, shear: Vector): number {
  const { fromNarrowEnd: a, fromBroadEnd: b } = point;
  const aSquared = dot(a, a);
  const bSquared = dot(b, b);
  // Each end adds half of the wind across its ray, over its distance.
  const aTurn = 0.5 / Math.sqrt(aSquared);
  const bTurn = 0.5 / Math.sqrt(bSquared);
  const aAlong = (aTurn * dot(wind, a)) / aSquared;
  const bAlong = (bTurn * dot(wind, b)) / bSquared;
  const turn = aTurn + bTurn;
  return varianceAlong(volume, [
    turn * wind[0] - aAlong * a[0] - bAlong * b[0],
    turn * wind[1] - aAlong * a[1] - bAlong * b[1],
    turn * wind[2] - aAlong * a[2] - bAlong * b[2] + dot(point.bragg, shear),
  ]);
}
