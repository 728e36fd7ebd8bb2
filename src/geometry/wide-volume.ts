// A beam of finite width has no single Bragg vector or height. The echo comes more from the side of the volume with
// the smaller scatter angle and the shorter way to the other end, so its means differ from the values on the axis.
import type { ScatterPoint } from "./link.ts";
import { cross, dot, length, subtract, unit, type Vector } from "./vector.ts";

/** A gate's power-weighted means, less the values on the beam's axis. Both grow as the beam's width squared. */
export interface VolumeShift {
  /** Its dot product with the wind is the bias of the radial velocity. */
  readonly bragg: Vector;
  /** Metres. In shear, the wind that is measured is that of the shifted height. */
  readonly height: number;
}

/** The axis and a ring of six rays at two standard deviations have a Gaussian beam's moments up to the fifth. */
const RAYS = [
  { x: 0, y: 0, isAxis: true, weight: 6 },
  ...[0, 1, 2, 3, 4, 5]
    .map((n) => (n * Math.PI) / 3)
    .map((turn) => ({ x: Math.cos(turn), y: Math.sin(turn), isAxis: false, weight: 1 })),
];
const RAY_ANGLE_PER_WIDTH = 2 / Math.sqrt(8 * Math.LN2);
/** Radians. The rays of a wider beam would leave the half space in front of the antenna. */
const GREATEST_RAY_ANGLE = 1;

function combined(a: Vector, aFactor: number, b: Vector, bFactor: number): Vector {
  return [a[0] * aFactor + b[0] * bFactor, a[1] * aFactor + b[1] * bFactor, a[2] * aFactor + b[2] * bFactor];
}

/**
 * The shift of a gate that is filled with Kolmogorov turbulence, and that the other end's beam takes in evenly.
 *
 * @param beamWidth The full width at half power of the pattern that selects the volume, in radians: the one-way width
 *   on a bistatic link, and that over √2 on a monostatic one.
 */
export function wideVolumeShift(point: ScatterPoint, beamWidth: number): VolumeShift {
  const axis = unit(point.fromNarrowEnd);
  const baseline = subtract(point.fromNarrowEnd, point.fromBroadEnd);
  const path = 2 * point.range;
  const first = unit(cross(axis, Math.abs(axis[2]) < Math.SQRT1_2 ? [0, 0, 1] : [0, 1, 0]));
  const second = cross(axis, first);
  const angle = Math.min(RAY_ANGLE_PER_WIDTH * beamWidth, GREATEST_RAY_ANGLE);
  const [cosine, sine] = [Math.cos(angle), Math.sin(angle)];

  let [east, north, up, rise, total] = [0, 0, 0, 0, 0];
  for (const { x, y, isAxis, weight } of RAYS) {
    const ray = isAxis ? axis : combined(combined(first, x, second, y), sine, axis, cosine);
    // Each ray ends on the gate's ellipsoid of constant delay.
    const distance = (path * path - dot(baseline, baseline)) / (2 * (path - dot(ray, baseline)));
    const back = path - distance;
    const bragg = combined(ray, path / (2 * back), baseline, -1 / (2 * back));
    // As in the radar equation: the reflectivity goes as |b|^(-11/3), and the ray's length within the gate as |b|^(-2).
    const size = length(bragg);
    const spreading = size * size * size * back;
    const power = (weight * Math.cbrt(size)) / (spreading * spreading);
    east += power * bragg[0];
    north += power * bragg[1];
    up += power * bragg[2];
    rise += power * distance * ray[2];
    total += power;
  }
  return {
    bragg: combined([east, north, up], 1 / total, point.bragg, -1),
    height: rise / total - point.fromNarrowEnd[2],
  };
}
