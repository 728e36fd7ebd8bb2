// What stays the same in a gate from dwell to dwell.
import type { PlannedLink } from "../design/plan.ts";
import { fieldError } from "../errors.ts";
import { frameOf, toAxes } from "../geometry/frame.ts";
import type { ScatterPoint } from "../geometry/link.ts";
import { subtract, type Vector } from "../geometry/vector.ts";
import type { ScatterVolume } from "../geometry/volume.ts";
import type { Link, Site } from "../observation/model.ts";
import { fromDecibels } from "../statistics.ts";
import type { SimulationSettings } from "./options.ts";
import { RoundVolume } from "./passage.ts";
import { directPath, type Path } from "./paths.ts";
import type { Radar } from "./radar.ts";
import type { Diffuse } from "./signal.ts";
import { needsSlabs, type Slab, slabsOf } from "./slabs.ts";

export interface Gate {
  /** Its place among the layout's heights. Gates that are added below those count down from -1. */
  readonly level: number;
  readonly point: ScatterPoint;
  /** Metres east, north and up from the site. */
  readonly position: Vector;
  readonly volume: ScatterVolume;
  /** Where the echo is summed over the volume. */
  readonly slabs?: readonly Slab[];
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

/** Metres east, north and up from the site to the end that steers the beam. */
function narrowEndOf(link: Link, site: Site): Vector {
  const frame = frameOf(link, site, "link");
  const origin = frame.position(undefined);
  const end = frame.position(link.beamOrigin === "receiver" ? (link.receiver ?? link.transmitter) : link.transmitter);
  return toAxes(frame.localAt(origin).axes, subtract(end, origin));
}

export function gatesOf(planned: PlannedLink, radar: Radar, settings: SimulationSettings): Gate[] {
  const { link, gates } = planned;
  const [east, north] = narrowEndOf(link, radar.plan.site);
  return gates.map(({ point, volume, snr }, level) => ({
    level,
    point,
    position: [east + point.fromNarrowEnd[0], north + point.fromNarrowEnd[1], point.height],
    volume,
    slabs: needsSlabs(settings) ? slabsOf(planned, level, radar.plan, settings) : undefined,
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
