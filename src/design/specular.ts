// Quasi-specular reflection: stable layers add an echo where the Bragg vector is nearly vertical (Hocking 1986).
import type { ScatterPoint } from "../geometry/link.ts";
import { radians, type Vector } from "../geometry/vector.ts";
import { flowVariance, type ScatterVolume } from "../geometry/volume.ts";
import { fromDecibels } from "../statistics.ts";
import type { SpecularLayers } from "./layout.ts";

/** What reflection does to one gate. */
export interface Reflection {
  /** The whole echo over that of isotropic turbulence alone. */
  readonly gain: number;
  /** The echo's mean Bragg vector less that on the beam's axis. It points toward the zenith, so the wind comes out low. */
  readonly shift: Vector;
}

/** Degrees: usual in the lower stratosphere at VHF. */
export const DEFAULT_ASPECT_WIDTH = 5;

const STILL: Vector = [0, 0, 0];
const NO_REFLECTION: Reflection = { gain: 1, shift: STILL };

/**
 * The reflectivity is that of turbulence times 1 + A exp(-h² / sin² width), with h the horizontal part of the Bragg
 * vector. In backscatter h is the sine of the zenith angle. On a bistatic link it is shorter, as the horizontal
 * wavenumber that the layers must supply is. Over a Gaussian volume h is Gaussian too, so the integral is exact.
 */
export function reflectionAt(
  layers: SpecularLayers | undefined,
  height: number,
  point: ScatterPoint,
  volume: ScatterVolume,
): Reflection {
  if (!layers) return NO_REFLECTION;
  const { strength, width = DEFAULT_ASPECT_WIDTH, from = 0, to = Number.POSITIVE_INFINITY } = layers;
  if (height < from || height > to) return NO_REFLECTION;
  const lobe = Math.sin(radians(width)) ** 2 / 2;
  // The beam broadening of a unit wind is the variance of the Bragg vector along it.
  const spread = (east: number, north: number): number => flowVariance(volume, point, [east, north, 0], STILL);
  const [eastward, northward] = [spread(1, 0), spread(0, 1)];
  const [xx, yy, xy] = [eastward + lobe, northward + lobe, (spread(1, 1) - eastward - northward) / 2];
  const determinant = xx * yy - xy * xy;
  const [east, north] = point.bragg;
  const [x, y] = [(yy * east - xy * north) / determinant, (xx * north - xy * east) / determinant];
  const excess = ((fromDecibels(strength) * lobe) / Math.sqrt(determinant)) * Math.exp(-(east * x + north * y) / 2);
  const share = excess / (1 + excess);
  return { gain: 1 + excess, shift: [share * (lobe * x - east), share * (lobe * y - north), 0] };
}
