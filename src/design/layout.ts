// A planned radar, as its user writes it. Units are SI, angles are in degrees, and heights are above the origin.
import type { Polarisation } from "../observation/calibration.ts";
import type { Place, Site } from "../observation/model.ts";

/** An antenna, by one of three measures of its effective aperture. */
export type Antenna =
  /** Metres: along the plane that holds both rays, and across it. */
  | { readonly size: readonly [number, number] }
  /** Metres. */
  | { readonly diameter: number }
  /** One-way full width at half power. */
  | { readonly beamWidth: number };

/** A remote receiver's oscillator that is not locked to the transmitter's. */
export interface FreeOscillator {
  /** The rms difference of the two frequencies as a share of the carrier, such as 1e-9. It is steady within a dwell. */
  readonly stability: number;
  /** Whether the receiver hears the transmitter directly, so that the difference can be measured. Default: true. */
  readonly directSignal?: boolean;
}

/** A place with an antenna, which links use by its name. */
export type LayoutSite = Place & {
  readonly name: string;
  readonly antenna: Antenna;
  /** Default: `locked`. It matters only where the site receives from another. */
  readonly oscillator?: "locked" | FreeOscillator;
};

/** A narrow beam, and the two sites that see through it. */
export interface LayoutLink {
  /** By default made from the sites' names and the beam's direction. */
  readonly name?: string;
  /** The name of a site: the first by default. */
  readonly transmitter?: string;
  /** The name of a site: the transmitter by default. */
  readonly receiver?: string;
  /** Which end steers the narrow beam: the transmitter by default. */
  readonly beamOrigin?: "transmitter" | "receiver";
  /** Clockwise from true north. */
  readonly azimuth: number;
  /** Up from the horizon. */
  readonly elevation: number;
}

/** Evenly spaced heights, in metres. */
export interface HeightSteps {
  readonly from: number;
  readonly to: number;
  readonly step: number;
}

/** The structure constant of refractive index at one height. */
export interface Cn2Point {
  readonly height: number;
  /** m^(-2/3) */
  readonly value: number;
}

/** Stable layers that reflect quasi-specularly where the Bragg vector is nearly vertical. */
export interface SpecularLayers {
  /** Their echo over that of the turbulence for an exactly vertical Bragg vector, in dB. */
  readonly strength: number;
  /** The zenith angle at which it has fallen to 1/e in backscatter. Default: 5. */
  readonly width?: number;
  /** The heights that hold such layers: all by default. */
  readonly from?: number;
  readonly to?: number;
}

/** The ground's echo, through the antennas' sidelobes. */
export interface GroundClutter {
  /** The ground's cross section for each unit of area, times both antennas' gains toward the horizon, in dB. */
  readonly strength: number;
  /** One standard deviation of its spectrum, in m/s. Default: 0.1. */
  readonly width?: number;
  /** Of the tallest ground features, in metres. Default: 20. */
  readonly height?: number;
}

/** The air that a layout is judged in. Speeds are in m/s. */
export interface Atmosphere {
  /** In m^(-2/3): one value, or a profile joined by straight lines in the logarithm and level beyond its ends. */
  readonly cn2?: number | readonly Cn2Point[];
  /** Standard deviation of each wind component within a scatter volume. */
  readonly turbulence?: number;
  /** Standard deviation of u and of v from dwell to dwell. */
  readonly gusts?: number;
  /** Standard deviation of w from dwell to dwell. */
  readonly verticalGusts?: number;
  /** The typical wind, which broadens the spectra and sets the size of biases. */
  readonly windSpeed?: number;
  /** None by default. */
  readonly specular?: SpecularLayers;
}

/** How echoes are sampled. What is left out is derived from the geometry. */
export interface Sampling {
  /** Seconds on each beam. */
  readonly dwell?: number;
  /** Minutes in an averaging period. */
  readonly average?: number;
  /** Seconds between pulses. By default it is the one that gives the best reach. */
  readonly pulsePeriod?: number;
  /** The least Nyquist velocity wanted, in m/s. It sets the number of coherent integrations. */
  readonly nyquistVelocity?: number;
  /** In each spectrum. */
  readonly bins?: number;
}

/** A planned radar: the same fields as the layout file. */
export interface Layout {
  readonly format: "braggwind-layout";
  readonly version: 1;
  readonly name?: string;
  /** Where flat places and heights are measured from. Needed only to mix flat places with WGS84 ones. */
  readonly origin?: Site;
  /** Hz. Give this or `wavelength`. */
  readonly frequency?: number;
  readonly wavelength?: number;
  /** Peak, in W. */
  readonly power: number;
  /** Seconds. */
  readonly pulseWidth: number;
  readonly polarisation?: Polarisation;
  /** In the feeds of both ends together, in dB. */
  readonly loss?: number;
  /** Noise of the receiver and of the ground that it sees, in K. The sky's is added. */
  readonly receiverTemperature?: number;
  readonly sites: readonly LayoutSite[];
  readonly links: readonly LayoutLink[];
  /** By default, links that share a transmitted beam record together, and the beams take turns. */
  readonly recording?: "together" | "in-turn";
  /** Every link has a gate at each of these. */
  readonly heights: readonly number[] | HeightSteps;
  readonly atmosphere?: Atmosphere;
  /** None by default. */
  readonly clutter?: GroundClutter;
  readonly sampling?: Sampling;
}

/** The largest layout that is accepted. */
export const LAYOUT_LIMITS: Readonly<Record<"bytes" | "sites" | "links" | "heights" | "cn2Points", number>> = {
  bytes: 20_000_000,
  sites: 32,
  links: 32,
  heights: 500,
  cn2Points: 5000,
};
