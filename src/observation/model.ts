// The data model. Units are SI, angles are in degrees, and a missing value in an array is NaN.
import type { Calibration } from "./calibration.ts";
import type { Fringes } from "./fringes.ts";

/** Row-major numbers with their shape. */
export interface NumericArray {
  readonly shape: readonly number[];
  readonly data: Float32Array | Float64Array | Int16Array | Int32Array;
}

/** Metres from the site, in a flat frame. */
export interface FlatPlace {
  readonly east: number;
  readonly north: number;
  readonly up: number;
}

/** A place on WGS84: degrees north, degrees east, and metres on the datum of the site's altitude. */
export interface GeodeticPlace {
  readonly latitude: number;
  readonly longitude: number;
  readonly altitude: number;
}

export type Place = FlatPlace | GeodeticPlace;

/** The origin of flat places and of heights. */
export interface Site extends Partial<GeodeticPlace> {
  readonly name?: string;
}

export const WINDOWS = ["hann", "hamming", "blackman", "rectangular"] as const;
/** The taper on a time series before its transform. */
export type WindowName = (typeof WINDOWS)[number];

/** A narrow beam, and the two ends of the path through it. */
export interface Link {
  /** Clockwise from true north, at the end that steers the beam. */
  readonly azimuth: number;
  /** Up from the horizon. */
  readonly elevation: number;
  /** The site by default. */
  readonly transmitter?: Place;
  /** The transmitter by default, which makes the link monostatic. */
  readonly receiver?: Place;
  /** What messages, reports and figures call the receiver. */
  readonly receiverName?: string;
  /** Whose beam is the narrow one: the transmitter's by default. */
  readonly beamOrigin?: "transmitter" | "receiver";
}

/** How a dwell was decoded from a radio's raw samples. */
export interface Reception {
  /** What gave it the transmitter's time and frequency. With `none` its data are missing. */
  readonly lock: "direct-signal" | "gps" | "none";
  /** Why it has no lock. */
  readonly problem?: string;
  /** The relative error of the radio's oscillator: 1e-6 is a part in a million fast. */
  readonly clockError?: number;
  /** dB of the direct signal against the noise of one raw sample. */
  readonly directSnr?: number;
  /** How often samples were lost, and how many the recording says were lost. */
  readonly gaps?: number;
  readonly lostSamples?: number;
  /** The share of the raw values that lie at the converter's limit. */
  readonly clippedShare?: number;
}

/** What every dwell has, whatever the level of its data. */
export interface DwellHeader extends Link {
  /** The start, as ISO 8601 in UTC. Dwells that share a time were recorded together. */
  readonly time: string;
  /** Seconds. */
  readonly duration?: number;
  /** Each mode gets its own profiles. */
  readonly mode?: string;
  /** Half the path to each gate, in metres. */
  readonly ranges: readonly number[];
  /** Of the radio carrier, in Hz. IQ and spectra need this or `wavelength`. */
  readonly frequency?: number;
  readonly wavelength?: number;
  /** One-way full width at half power. */
  readonly beamWidth?: number;
  /** Seconds. */
  readonly pulseWidth?: number;
  /** Seconds between samples, after coherent integration. */
  readonly sampleInterval?: number;
  /** Pulses summed into each sample: 1 by default. */
  readonly coherentIntegrations?: number;
  readonly calibration?: Calibration;
  readonly fringes?: Fringes;
  readonly reception?: Reception;
}

/** A dwell of time series. A sample is I + iQ, and an approaching scatterer has a positive frequency. */
export interface IqDwell extends DwellHeader {
  readonly sampleInterval: number;
  /** [gate][sample][2] */
  readonly iq: NumericArray;
  /** The transform length to use, unless an option says otherwise. */
  readonly bins?: number;
}

/** A dwell of Doppler spectra. Bin k of N lies at the frequency (k - zeroBin) / (N sampleInterval). */
export interface SpectraDwell extends DwellHeader {
  readonly sampleInterval: number;
  /** [gate][bin], linear power on any scale. */
  readonly spectra: NumericArray;
  /** Independent periodograms in each spectrum. Estimated from the noise where absent. */
  readonly averages?: number;
  /** Hann is assumed where absent. */
  readonly window?: WindowName;
  /** May be fractional: floor(N / 2) by default. */
  readonly zeroBin?: number;
  /** How many bins about zero Doppler the instrument has spoilt (an odd number). They are always refilled. */
  readonly dcBins?: number;
}

/** A dwell of radial velocities. */
export interface VelocityDwell extends DwellHeader {
  /** [gate], half the rate of change of the path in m/s, positive away. */
  readonly velocities: NumericArray;
  /** [gate], dB against the noise of the whole spectrum. */
  readonly snr?: NumericArray;
  /** [gate], one standard deviation of the spectrum in m/s. */
  readonly width?: NumericArray;
  /** [gate], one standard error of each velocity in m/s. */
  readonly errors?: NumericArray;
  /** m/s. The velocities fold at this speed either way. By default it follows from the wavelength and `sampleInterval`. */
  readonly nyquistVelocity?: number;
  /** The instrument has already averaged this block, so it is a profile of its own unless a period is asked for. */
  readonly averaged?: boolean;
  /** Marks a {@link Detection}, at this height in metres. The dwell then looks along its Bragg vector, and has one gate. */
  readonly detectionHeight?: number;
}

/** One echo with a place of its own, as from a meteor trail. `validateObservation({ detections })` makes dwells of them. */
export interface Detection {
  /** ISO 8601. */
  readonly time: string;
  /** Metres. */
  readonly height: number;
  /** The scattered less the incident wave vector, in rad/m and in the echo's own frame. It points down. */
  readonly braggEast: number;
  readonly braggNorth: number;
  readonly braggUp: number;
  /** Hz, positive for approach: 2π times it is the Bragg vector's product with the wind. */
  readonly doppler: number;
  /** Each mode gets its own profiles. */
  readonly mode?: string;
}

/** What one receiver recorded along one beam at one time. */
export type Dwell = IqDwell | SpectraDwell | VelocityDwell;

/** Everything that a retrieval needs: the same fields as the observation file, with the arrays decoded. */
export interface Observation {
  readonly format: "braggwind-observation";
  readonly version: 1;
  readonly site: Site;
  readonly dwells: readonly Dwell[];
}
