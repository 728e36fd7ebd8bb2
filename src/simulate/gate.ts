// What stays the same in a gate from dwell to dwell.
import type { PlannedLink } from "../design/plan.ts";
import { fieldError } from "../errors.ts";
import type { ScatterPoint } from "../geometry/link.ts";
import type { ScatterVolume } from "../geometry/volume.ts";
import { fromDecibels } from "../statistics.ts";
import type { SimulationSettings } from "./options.ts";
import { RoundVolume } from "./passage.ts";
import { directPath, type Path } from "./paths.ts";
import type { Radar } from "./radar.ts";
import type { Diffuse } from "./signal.ts";

export interface Gate {
  /** Its place among the link's gates. */
  readonly level: number;
  readonly point: ScatterPoint;
  readonly volume: ScatterVolume;
  readonly round: RoundVolume;
  readonly path: Path;
  /** The air's mean echo, linear, before coherent integration. */
  readonly snr: number;
}

/** dB. A stronger echo would bury the noise under the rounding of 32-bit samples. */
const GREATEST_SNR = 130;
/** Cycles per sample. An echo this wide is white once it is aliased. */
const WHITE_WIDTH = 1;

function givenSnr(snr: NonNullable<SimulationSettings["snr"]>, height: number): number {
  const decibels = typeof snr === "number" ? snr : snr(height);
  if (typeof decibels === "number" && decibels <= GREATEST_SNR) return fromDecibels(decibels);
  throw fieldError("invalid-option", "snr", `expected up to ${GREATEST_SNR} dB at ${height} m, found ${decibels}`);
}

export function gatesOf({ link, gates }: PlannedLink, radar: Radar, settings: SimulationSettings): Gate[] {
  return gates.map(({ point, volume, snr }, level) => ({
    level,
    point,
    volume,
    round: new RoundVolume(volume, radar.sampleInterval),
    path: directPath(link, point),
    snr: settings.snr === undefined ? Math.min(snr, fromDecibels(GREATEST_SNR)) : givenSnr(settings.snr, point.height),
  }));
}

/** Cycles per sample of a radial velocity. A path that grows lowers the frequency. */
export function frequencyOf({ sampleInterval, plan }: Radar, velocity: number): number {
  return (-2 * velocity * sampleInterval) / plan.wavelength;
}

/** `velocity` and `width` are radial, in m/s. */
export function diffuseEcho(radar: Radar, power: number, velocity: number, width: number): Diffuse {
  return { power, frequency: frequencyOf(radar, velocity), width: Math.min(frequencyOf(radar, -width), WHITE_WIDTH) };
}
