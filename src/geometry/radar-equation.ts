// The radar equation for Bragg scatter from turbulence, after A. T. Waterman, "Techniques for measurement of vertical
// and horizontal velocities: monostatic vs bistatic measurements". Planning runs it forward, and Cn² backward.
import type { Polarisation } from "../observation/calibration.ts";
import type { Link } from "../observation/model.ts";
import type { ScatterPoint } from "./link.ts";
import { cross, degrees, dot, length, pointing, unit, type Vector } from "./vector.ts";

/** J/K */
const BOLTZMANN = 1.380649e-23;
/** Ottersten's constant: the reflectivity of Kolmogorov turbulence in backscatter is this × Cn² × λ^(-1/3). */
const REFLECTIVITY_CONSTANT = 0.38;
/** The power that a matched filter passes of a square pulse's echo from a filled volume (1.8 dB lost). */
export const MATCHED_FILTER_GAIN: number = 2 / 3;
/** A ray whose horizontal part is below this share of its length is vertical, and has no azimuth of its own. */
const LEAST_TILT = 1e-6;
/** No real antenna is purer than this (40 dB), so a polarisation null is never perfect. */
const CROSS_POLARISATION = 1e-4;

/** The parts of a radar that set an echo's power. */
export interface EchoRadar {
  /** Peak, in W. */
  readonly power: number;
  /** Metres. */
  readonly wavelength: number;
  /** Half the pulse's length in space, in metres. */
  readonly gateDepth: number;
  /** Of the antenna with the broader beam, in m². */
  readonly effectiveArea: number;
}

/** η in 1/m: 0.38 Cn² λ^(-1/3) s^(11/3), where s is 1 / sin(scatter angle / 2). One root serves for the two powers. */
export function reflectivityOf(cn2: number, wavelength: number, stretch = 1): number {
  const squared = stretch * stretch;
  return (REFLECTIVITY_CONSTANT * cn2 * squared * squared) / Math.cbrt(wavelength * stretch);
}

/**
 * Watts at the receiving antenna, where the broad beam takes in the whole volume and the electric field is at right
 * angles to the scattered ray. The narrow beam's width drops out: its gain and the volume that it lights cancel.
 */
export function echoPower(radar: EchoRadar, point: ScatterPoint, cn2: number): number {
  const stretch = 1 / length(point.bragg);
  const squared = stretch * stretch;
  const pathInVolume = radar.gateDepth * squared;
  const caught = radar.effectiveArea / (4 * Math.PI * dot(point.fromBroadEnd, point.fromBroadEnd));
  return radar.power * reflectivityOf(cn2, radar.wavelength, stretch) * pathInVolume * caught;
}

/** Watts of noise in a whole spectrum: the matched filter's band, narrowed by coherent integration. */
export function noisePower(temperature: number, pulseWidth: number, coherentIntegrations: number): number {
  return (BOLTZMANN * temperature) / (pulseWidth * coherentIntegrations);
}

function electricField(polarisation: Exclude<Polarisation, "circular">, incident: Vector, link: Link): Vector {
  if (typeof polarisation === "number") return unit(cross(incident, cross(pointing(polarisation, 0), incident)));
  const isVertical = Math.hypot(incident[0], incident[1]) < LEAST_TILT;
  const azimuth = isVertical ? link.azimuth : degrees(Math.atan2(incident[0], incident[1]));
  const horizontal = pointing(azimuth + 90, 0);
  return polarisation === "horizontal" ? horizontal : cross(incident, horizontal);
}

/** sin²ξ, with ξ between the incident electric field and the scattered ray. It is 1 in backscatter. */
export function polarisationFactor(polarisation: Polarisation, link: Link, point: ScatterPoint): number {
  const narrow = unit(point.fromNarrowEnd);
  const broad = unit(point.fromBroadEnd);
  if (polarisation === "circular") return (1 + dot(narrow, broad) ** 2) / 2;
  const [incident, scattered] = link.beamOrigin === "receiver" ? [broad, narrow] : [narrow, broad];
  return Math.max(CROSS_POLARISATION, 1 - dot(electricField(polarisation, incident, link), scattered) ** 2);
}
