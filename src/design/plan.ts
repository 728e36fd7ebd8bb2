// From a layout to the link budget of each of its gates. Evaluation and simulation both start here.

import { dataError } from "../errors.ts";
import type { ScatterPoint } from "../geometry/link.ts";
import { echoPower, MATCHED_FILTER_GAIN, noisePower, polarisationFactor } from "../geometry/radar-equation.ts";
import { degrees, dot, length, type Vector } from "../geometry/vector.ts";
import { flowVariance, type Illumination, type ScatterVolume, scatterVolume } from "../geometry/volume.ts";
import { wideVolumeShift } from "../geometry/wide-volume.ts";
import { LIGHT_SPEED, wavelengthOf } from "../observation/dwell.ts";
import type { DwellHeader, Site } from "../observation/model.ts";
import { fromDecibels } from "../statistics.ts";
import { cn2At, DEFAULT_AIR, DEFAULT_RECEIVER_TEMPERATURE, horizonFrom, skyTemperature } from "./atmosphere.ts";
import { clutterPower, DEFAULT_CLUTTER, shareClearOf } from "./clutter.ts";
import type { Layout } from "./layout.ts";
import { offsetVarianceOf } from "./oscillator.ts";
import { type Aperture, originOf, type PlacedLink } from "./placement.ts";
import { type Line, windowedWidth } from "./precision.ts";
import { type PlannedSampling, samplingOf, turnsOf } from "./sampling.ts";
import { type Reflection, reflectionAt } from "./specular.ts";

export interface PlannedGate {
  readonly point: ScatterPoint;
  readonly volume: ScatterVolume;
  /** m^(-2/3) */
  readonly cn2: number;
  /** sin²ξ */
  readonly polarisation: number;
  readonly reflection: Reflection;
  /** The mean Bragg vector of the turbulence's echo, less that on the beam's axis. */
  readonly wideVolumeShift: Vector;
  /** Watts, by the radar equation with reflection, and before losses. */
  readonly power: number;
  /** The share of that power which the feeds, the matched filter and the overlap of the beams leave. */
  readonly efficiency: number;
  /** Of the turbulence's echo: linear, against the whole spectrum's noise, before the coherent integration's filter. */
  readonly snr: number;
  /** The same with reflection. */
  readonly totalSnr: number;
  /** One standard deviation of the spectrum in m/s: turbulence, and beam broadening in the typical wind. */
  readonly width: number;
  /** The share of the echo that ground clutter leaves in the open. */
  readonly clearShare: number;
  readonly isBelowHorizon: boolean;
  /** Whether the echo arrives while the transmitted pulse is still at the receiver. */
  readonly isInDirectPulse: boolean;
}

export interface PlannedLink extends PlacedLink {
  /** The link's place in the cycle of dwells. Links with the same turn record together. */
  readonly turn: number;
  /** m²/s²: what the receiver's oscillator leaves in a period's mean radial velocity, alike in all its gates. */
  readonly offsetVariance: number;
  /** All that a dwell of this link states, but its time and its data. */
  readonly header: Omit<DwellHeader, "time"> & { readonly sampleInterval: number };
  /** One for each height. */
  readonly gates: readonly PlannedGate[];
}

/** A layout with every default filled in, and its link budget. */
export interface Plan {
  readonly site: Site;
  /** Metres. */
  readonly wavelength: number;
  /** Half the pulse's length in space, in metres. */
  readonly gateDepth: number;
  readonly heights: readonly number[];
  readonly air: typeof DEFAULT_AIR;
  readonly sampling: PlannedSampling;
  /** Kelvin. */
  readonly skyTemperature: number;
  readonly systemTemperature: number;
  /** Watts in the whole spectrum. */
  readonly noise: number;
  readonly links: readonly PlannedLink[];
}

type Radar = Omit<Plan, "links">;

/** dB in the feeds of an ordinary profiler. */
export const DEFAULT_LOSS = 3;
/** The one polarisation that favours no direction to a remote receiver. */
const DEFAULT_POLARISATION = "circular";
/** Bounds on a volume's width over its depth. Real ones are between 0.01 and 100. */
const LEAST_ASPECT = 1e-4;
const GREATEST_ASPECT = 2000;

/** Radians: the round beam with the same solid angle. */
function beamWidthOf([along, across]: Aperture, wavelength: number): number {
  return wavelength / Math.sqrt(along * across);
}

/** Refuses a volume that no radar has, and whose covariance would be lost to rounding. */
function checkShape(point: ScatterPoint, { narrowBeam, broadBeam, gateDepth }: Illumination): void {
  const across = Math.min(narrowBeam * length(point.fromNarrowEnd), broadBeam * length(point.fromBroadEnd));
  if (across > LEAST_ASPECT * gateDepth && across < GREATEST_ASPECT * gateDepth) return;
  const sizes = `${gateDepth.toPrecision(2)} m deep and ${across.toPrecision(2)} m wide`;
  const problem = `with these antennas, the gate at ${Math.round(point.height)} m would be ${sizes}`;
  throw dataError("pulseWidth", problem);
}

/** Beam broadening is averaged over the wind's direction. */
function spectralWidth({ air }: Radar, volume: ScatterVolume, point: ScatterPoint): number {
  const eastward = flowVariance(volume, point, [air.windSpeed, 0, 0], [0, 0, 0]);
  const northward = flowVariance(volume, point, [0, air.windSpeed, 0], [0, 0, 0]);
  return Math.sqrt(air.turbulence ** 2 * dot(point.bragg, point.bragg) + (eastward + northward) / 2);
}

/** Whether the earth's bulge hides a volume from either end. */
function isBelowHorizon({ height, fromNarrowEnd, fromBroadEnd }: ScatterPoint, { endHeights }: PlacedLink): boolean {
  const hides = (ray: Vector, end: number): boolean => length(ray) > horizonFrom(height) + horizonFrom(end);
  return hides(fromNarrowEnd, endHeights[0]) || hides(fromBroadEnd, endHeights[1]);
}

function clearShareOf(layout: Layout, radar: Radar, { baseline }: PlacedLink, point: ScatterPoint, echo: Line): number {
  const { clutter, power, loss = DEFAULT_LOSS } = layout;
  if (!clutter) return 1;
  const { air, sampling, noise } = radar;
  const watts = clutterPower(clutter, { ...radar, power }, point.range, baseline);
  const snr = (watts * fromDecibels(-loss) * MATCHED_FILTER_GAIN) / noise;
  const width = windowedWidth(clutter.width ?? DEFAULT_CLUTTER.width, sampling);
  const [east, north, up] = point.bragg;
  const wander = Math.hypot((air.windSpeed * Math.hypot(east, north)) / Math.SQRT2, air.verticalGusts * up);
  return shareClearOf({ snr, width }, echo, wander, sampling.nyquistVelocity);
}

function planLink(layout: Layout, radar: Radar, placed: PlacedLink, turn: number, cn2s: number[]): PlannedLink {
  const { wavelength, gateDepth, sampling, systemTemperature } = radar;
  const { power, pulseWidth, polarisation = DEFAULT_POLARISATION, loss = DEFAULT_LOSS } = layout;
  const feeds = fromDecibels(-loss);
  const effectiveArea = placed.broadAperture[0] * placed.broadAperture[1];
  const narrowBeam = beamWidthOf(placed.narrowAperture, wavelength);
  const illumination = { narrowBeam, broadBeam: beamWidthOf(placed.broadAperture, wavelength), gateDepth };

  const gates = placed.points.map((point, level): PlannedGate => {
    checkShape(point, illumination);
    const cn2 = cn2s[level];
    const volume = scatterVolume(point, illumination);
    const factor = polarisationFactor(polarisation, placed.link, point);
    const reflection = reflectionAt(layout.atmosphere?.specular, radar.heights[level], point, volume);
    const echo = factor * echoPower({ power, wavelength, gateDepth, effectiveArea }, point, cn2);
    const efficiency = feeds * MATCHED_FILTER_GAIN * volume.overlap;
    const snr = (echo * efficiency) / radar.noise;
    const totalSnr = snr * reflection.gain;
    const width = spectralWidth(radar, volume, point);
    return {
      point,
      volume,
      cn2,
      polarisation: factor,
      reflection,
      // The other end's beam narrows the volume's cross section by the share of the echo that it loses.
      wideVolumeShift: wideVolumeShift(point, narrowBeam * Math.sqrt(volume.overlap)).bragg,
      power: echo * reflection.gain,
      efficiency,
      snr,
      totalSnr,
      width,
      clearShare: clearShareOf(layout, radar, placed, point, { snr: totalSnr, width }),
      isBelowHorizon: isBelowHorizon(point, placed),
      isInDirectPulse: point.range - placed.baseline / 2 < gateDepth,
    };
  });
  const header = {
    ...placed.link,
    duration: sampling.dwell,
    ranges: placed.points.map((point) => point.range),
    frequency: layout.frequency ?? LIGHT_SPEED / wavelength,
    beamWidth: Math.min(degrees(narrowBeam), 180),
    pulseWidth,
    sampleInterval: sampling.sampleInterval,
    coherentIntegrations: sampling.coherentIntegrations,
    calibration: { power: power * feeds, effectiveArea, systemTemperature, polarisation },
  };
  return { ...placed, turn, offsetVariance: offsetVarianceOf(layout, placed, sampling), header, gates };
}

/** `placed` has a point at each of `heights`. */
export function planWith(
  layout: Layout,
  heights: readonly number[],
  placed: readonly PlacedLink[],
  pulsePeriod: number,
): Plan {
  const wavelength = wavelengthOf(layout);
  const {
    cn2,
    turbulence = DEFAULT_AIR.turbulence,
    gusts = DEFAULT_AIR.gusts,
    verticalGusts = DEFAULT_AIR.verticalGusts,
    windSpeed = DEFAULT_AIR.windSpeed,
  } = layout.atmosphere ?? {};
  const sampling = samplingOf(layout, pulsePeriod, wavelength, turbulence);
  const sky = skyTemperature(LIGHT_SPEED / wavelength);
  const systemTemperature = sky + (layout.receiverTemperature ?? DEFAULT_RECEIVER_TEMPERATURE);
  const radar: Radar = {
    site: originOf(layout),
    wavelength,
    gateDepth: (LIGHT_SPEED * layout.pulseWidth) / 2,
    heights,
    air: { turbulence, gusts, verticalGusts, windSpeed },
    sampling,
    skyTemperature: sky,
    systemTemperature,
    noise: noisePower(systemTemperature, layout.pulseWidth, sampling.coherentIntegrations),
  };
  const turns = turnsOf(layout);
  const cn2s = heights.map((height) => cn2At(cn2, height));
  return { ...radar, links: placed.map((link, i) => planLink(layout, radar, link, turns[i], cn2s)) };
}
