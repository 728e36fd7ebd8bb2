// A convective boundary layer and its daily cycle.
import { clamp, fromDecibels } from "../statistics.ts";
import type { SimulationSettings } from "./options.ts";
import { bump, rise } from "./winds.ts";

/** The layer at one time. `strength` runs from 0 at night to 1. */
export interface BoundaryLayer {
  readonly top: number;
  readonly strength: number;
}

/** What convection adds at one height. */
export interface Convection {
  /** The factor on the air's reflectivity. */
  readonly gain: number;
  /** Standard deviations in m/s: of the wind within a volume, and of w from dwell to dwell. */
  readonly turbulence: number;
  readonly thermals: number;
}

const NO_CONVECTION: Convection = { gain: 1, turbulence: 0, thermals: 0 };

/** Hours of local solar time. Convection takes `change` hours to set in, and as long to die. */
const DAY = { begins: 6, deepest: 15, ends: 19, change: 2 };
const HOUR = 3_600_000;
/** The entrainment zone's standard deviation, as a share of the layer's depth. */
const ENTRAINMENT = 0.05;
/** dB by which the free air above reflects less. */
const FREE_AIR_LOSS = 6;
/** The spread of the wind within a volume, as a share of w*. */
const SMALL_EDDIES = 0.5;

/** A steady heat flux into evenly stable air deepens the layer as the square root of time. */
export function boundaryLayerAt(seconds: number, settings: SimulationSettings, longitude = 0): BoundaryLayer {
  const { top = 0, daily = false } = settings.boundaryLayer ?? {};
  if (!daily) return { top, strength: top > 0 ? 1 : 0 };
  const hour = ((((settings.start + 1000 * seconds) / HOUR + longitude / 15) % 24) + 24) % 24;
  return {
    top: top * Math.sqrt(clamp((hour - DAY.begins) / (DAY.deepest - DAY.begins), 0, 1)),
    strength: clamp(Math.min(hour - DAY.begins, DAY.ends - hour) / DAY.change, 0, 1),
  };
}

/** `spread` is the gate's standard deviation in height, which smooths the layer's top. */
export function convectionAt(
  height: number,
  spread: number,
  { top, strength }: BoundaryLayer,
  { boundaryLayer }: SimulationSettings,
): Convection {
  if (!boundaryLayer || strength === 0) return NO_CONVECTION;
  const depth = Math.hypot(ENTRAINMENT * top, spread);
  const inside = rise((top - height) / depth);
  const peak = (fromDecibels(strength * boundaryLayer.overAir) - 1) * bump(height, top, depth);
  const scale = strength * boundaryLayer.convection * inside;
  // The variance of w is 1.8 w*² z^(2/3) (1 - 0.8 z)², with z the height over the depth (Lenschow et al. 1980).
  const z = clamp(height / top, 0, 1);
  return {
    gain: peak + fromDecibels(-strength * FREE_AIR_LOSS * (1 - inside)),
    turbulence: SMALL_EDDIES * scale,
    thermals: scale * Math.sqrt(1.8) * Math.cbrt(z) * (1 - 0.8 * z),
  };
}
