// What `evaluateLayout` gives: plain data, ready for JSON. Units are SI unless stated, and a missing value is null.
import type { FlatPlace } from "../observation/model.ts";

/** One link at one height. */
export interface GateBudget {
  /** The volume's centre, in metres from the origin. */
  readonly height: number;
  readonly east: number;
  readonly north: number;
  /** Half the path. */
  readonly range: number;
  /** Degrees, with 180 for backscatter. */
  readonly scatterAngle: number;
  /** East, north and up: the radial velocity is this vector's dot product with the wind. */
  readonly bragg: readonly [number, number, number];
  /** The volume's extent across the Bragg vector, in the plane of the two rays. */
  readonly base: number;
  /** Its extent across that plane. */
  readonly width: number;
  /** Its extent along the Bragg vector, which at mid-path is its height. */
  readonly depth: number;
  readonly volume: number;
  /** The size of the eddies that scatter. */
  readonly braggScale: number;
  /** m^(-2/3) */
  readonly cn2: number;
  /** sin²ξ, which `receivedPower` includes. */
  readonly polarisationFactor: number;
  /** dB that quasi-specular reflection adds, which `receivedPower` includes. */
  readonly specularGain: number;
  /** The share of the echo that ground clutter hides. */
  readonly clutterShare: number;
  /** dBm, by the radar equation. */
  readonly receivedPower: number;
  /** dB: the feeds, the matched filter and the overlap of the two beams. */
  readonly loss: number;
  /** dBm in the whole spectrum. */
  readonly noisePower: number;
  /** dB: `receivedPower` - `loss` - `noisePower`. */
  readonly snr: number;
  /** dB above the least SNR that one dwell's spectrum shows. */
  readonly detectability: number;
  /** dB above the least SNR that all the spectra of a period show together. */
  readonly periodDetectability: number;
  /** Hz for each m/s along the Bragg vector. */
  readonly dopplerShift: number;
  /** Seconds of signal that give the velocity resolution asked for. */
  readonly dwellNeeded: number;
  /** The least height of a ground feature at this range that rises above the horizon, and so gives clutter. */
  readonly clutterHeight: number;
  /** One standard deviation, in m/s. */
  readonly spectralWidth: number;
  /** One standard error of one dwell's radial velocity, in m/s. */
  readonly velocityError: number;
}

export interface LinkBudget {
  readonly name: string;
  /** The names of sites. */
  readonly transmitter: string;
  readonly receiver: string;
  readonly baseline: number;
  readonly gates: readonly GateBudget[];
}

/** Standard errors of a period's mean wind in m/s; null where the echoes that can be detected do not give it. */
export interface ExpectedErrors {
  readonly height: number;
  readonly uError: number | null;
  readonly vError: number | null;
  readonly wError: number | null;
  /** Of the horizontal vector. */
  readonly horizontalError: number | null;
  /** Of the momentum flux, the vector of u′w′ and v′w′, in m²/s². */
  readonly fluxError?: number | null;
}

/** Neighbouring heights of a layout, in metres. */
export interface HeightSpan {
  readonly from: number;
  readonly to: number;
}

/** The measure of a layout: the heights at which the horizontal error is at most a target, and the error there. */
export interface Reach {
  /** m/s. */
  readonly target: number;
  /** From the lowest up. */
  readonly spans: readonly HeightSpan[];
  /** Metres; null if no height is in reach. */
  readonly highest: number | null;
  /** Present if the list of heights ends within the reach, so that the radar reaches at least `highest`. */
  readonly goesHigher?: true;
  /** The number of heights in reach, and of all. */
  readonly count: number;
  readonly total: number;
  /** The rms horizontal error over the heights in reach, in m/s. */
  readonly error: number | null;
  /**
   * For ranking: the layout with more heights in reach has the lower score, and of two with as many, the one with the
   * smaller error. With all heights in reach it equals `error`. Each other height adds `target`² under the root.
   */
  readonly score: number;
}

/** What most needs mending at a height. */
export type Limit = "signal" | "geometry" | "clutter" | "gusts" | "reflection" | "oscillator";

/** Why the horizontal error at a height is what it is, or why there is no horizontal wind. */
export interface LevelLimit {
  readonly height: number;
  readonly limit: Limit;
  /** The horizontal error that each cause alone gives, in m/s; null where there is no horizontal wind. */
  readonly causes: Readonly<
    Record<"noise" | "clutter" | "gusts" | "wideVolume" | "reflection" | "oscillator", number>
  > | null;
  /** The share by which the wide volume and reflection make the speed too high. It is mostly negative. */
  readonly speedBias: number | null;
}

/** A site in metres from the origin. */
export interface MappedSite extends FlatPlace {
  readonly name: string;
  readonly transmits: boolean;
  readonly receives: boolean;
}

export type WarningCode =
  | "narrow-beam"
  | "inertial-range"
  | "near-field"
  | "beam-coverage"
  | "direct-pulse"
  | "horizon"
  | "polarisation"
  | "range-aliasing"
  | "velocity-aliasing"
  | "undetectable"
  | "absorption"
  | "poor-geometry"
  | "oscillator"
  | "unlinked-site"
  | "recording";

/** An assumption that fails, or a fault of the plan. */
export interface LayoutWarning {
  readonly code: WarningCode;
  /** The names of the links that it is about; none if it is about the whole layout. */
  readonly links: readonly string[];
  readonly message: string;
}

/** The radar, with all that its layout left to defaults. */
export interface RadarSummary {
  readonly frequency: number;
  readonly wavelength: number;
  /** Kelvin. */
  readonly skyTemperature: number;
  readonly systemTemperature: number;
  readonly pulsePeriod: number;
  readonly coherentIntegrations: number;
  readonly nyquistVelocity: number;
  readonly bins: number;
  /** Periodograms in each spectrum. */
  readonly averages: number;
  readonly dwell: number;
  /** Minutes in an averaging period. */
  readonly average: number;
  /** Dwells of each link in that period. */
  readonly cycles: number;
  /** m/s, as asked for. */
  readonly velocityResolution: number;
}

export interface Evaluation {
  readonly format: "braggwind-evaluation";
  readonly version: 1;
  readonly name?: string;
  readonly reach: Reach;
  readonly radar: RadarSummary;
  readonly sites: readonly MappedSite[];
  readonly links: readonly LinkBudget[];
  readonly levels: readonly ExpectedErrors[];
  /** One for each of `levels`. */
  readonly limits: readonly LevelLimit[];
  readonly warnings: readonly LayoutWarning[];
}
