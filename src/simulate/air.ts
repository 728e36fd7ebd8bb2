// The air of one turn, and its echo.
import { add, dot, scale, subtract, type Vector } from "../geometry/vector.ts";
import { flowVariance } from "../geometry/volume.ts";
import { fromDecibels } from "../statistics.ts";
import { boundaryLayerAt, convectionAt } from "./boundary-layer.ts";
import type { Flow } from "./flow.ts";
import { diffuseEcho, type Gate } from "./gate.ts";
import type { SimulationSettings } from "./options.ts";
import { radialVelocity } from "./paths.ts";
import type { Radar } from "./radar.ts";
import type { Diffuse } from "./signal.ts";
import type { Slab } from "./slabs.ts";
import type { Weather } from "./weather.ts";

/** The air in one gate of one turn. */
export interface Air {
  /** The mean wind with the gust, at the gate's centre. */
  readonly wind: Vector;
  /** The power of the gate's echo, after fading. */
  readonly power: number;
  /** Standard deviation of each wind component within the volume. */
  readonly turbulence: number;
  /** The mean wind alone, so many metres from the gate's centre. */
  meanAt(offset: Vector): Vector;
}

const CENTRE: Vector = [0, 0, 0];

export function airOf(
  flow: Flow,
  weather: Weather,
  seconds: number,
  { plan, site }: Radar,
  settings: SimulationSettings,
): (gate: Gate) => Air {
  const { turbulence = plan.air.turbulence, gusts = plan.air.gusts, verticalGusts = plan.air.verticalGusts } = settings;
  const boundaryLayer = boundaryLayerAt(seconds, settings, site.longitude);
  return ({ point: { height }, position, volume, snr }) => {
    const convection = convectionAt(height, Math.sqrt(volume.covariance[2]), boundaryLayer, settings);
    const gust = weather.gust(height, gusts, Math.hypot(verticalGusts, convection.thermals));
    return {
      wind: add(flow(position, seconds), gust),
      power: snr * fromDecibels(settings.fading * weather.fading(height)) * convection.gain,
      turbulence: Math.hypot(turbulence, convection.turbulence),
      meanAt: (offset) => flow(add(position, offset), seconds),
    };
  };
}

/** The share of the gate's power, and the mean and variance of the radial velocity. */
type Moments = [share: number, velocity: number, variance: number];

function momentsAtCentre({ point, volume, path }: Gate, { wind, turbulence, meanAt }: Air): Moments {
  const spread = Math.sqrt(volume.covariance[2]);
  const shear = scale(subtract(meanAt([0, 0, spread]), meanAt([0, 0, -spread])), 0.5 / spread);
  const variance = turbulence ** 2 * dot(point.bragg, point.bragg) + flowVariance(volume, point, wind, shear);
  return [1, radialVelocity(path, wind), variance];
}

function momentsOverSlabs(slabs: readonly Slab[], { wind, turbulence, meanAt }: Air): Moments {
  const gust = subtract(wind, meanAt(CENTRE));
  let [total, first, second] = [0, 0, 0];
  for (const { share, offset, bragg, braggSquared } of slabs) {
    const [u, v, w] = add(meanAt(offset), gust);
    const [xx, yy, zz, xy, xz, yz] = braggSquared;
    const square = xx * u * u + yy * v * v + zz * w * w + 2 * (xy * u * v + xz * u * w + yz * v * w);
    total += share;
    first += share * dot(bragg, [u, v, w]);
    second += share * (square + turbulence ** 2 * (xx + yy + zz));
  }
  return total === 0 ? [0, 0, 0] : [total, first / total, Math.max(0, second / total - (first / total) ** 2)];
}

/** For the Doppler technique the air is a Gaussian spectrum. */
export function diffuseAir(gate: Gate, air: Air, radar: Radar, { width }: SimulationSettings): Diffuse {
  const [share, velocity, variance] = gate.slabs ? momentsOverSlabs(gate.slabs, air) : momentsAtCentre(gate, air);
  return diffuseEcho(radar, share * air.power, velocity, width ?? Math.sqrt(variance));
}
