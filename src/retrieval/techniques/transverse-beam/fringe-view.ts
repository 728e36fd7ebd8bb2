// The fringes that two apertures make in one gate.
import { LinkGeometry } from "../../../geometry/link.ts";
import { add, length, pointing, radians, scale, subtract, unit, type Vector } from "../../../geometry/vector.ts";
import { wavelengthOf } from "../../../observation/dwell.ts";
import type { Fringes } from "../../../observation/fringes.ts";
import type { IqDwell, Site } from "../../../observation/model.ts";
import { unsuitable } from "../lag-domain/recordings.ts";
import { smoothingOf } from "../lag-domain/series.ts";

export const TECHNIQUE = "transverse-beam";

export interface FringeDwell extends IqDwell {
  readonly fringes: Fringes;
  readonly beamWidth: number;
}

export interface FringeView {
  readonly height: number;
  /** The Bragg vector of the spectrum's centre. */
  readonly bragg: Vector;
  /** The unit vector across the fringes, toward the second aperture. */
  readonly across: Vector;
  /** Metres from one fringe to the next. */
  readonly spacing: number;
  /** Metres between the apertures, as seen from the gate. */
  readonly separation: number;
  /** Cycles per sample between the apertures' frequencies. */
  readonly offset: number;
  readonly isTwoWay: boolean;
  /** Seconds between samples. */
  readonly interval: number;
  /** The variance that coherent integration adds to a correlation, in samples². */
  readonly smoothing: number;
  /**
   * Where the apertures see the same speckle: the rate, in 1/m², at which it decorrelates with their distance, by the
   * stated beam width. Undefined where they lie too far apart for that, and each aperture's echo is a line of its own.
   */
  readonly speckle: number | undefined;
}

/** Air that crosses a footprint of this many standard deviations has left the beam before the speckle can repeat. */
const SPECKLE_REACH = 15;
/** Down to this length of the Bragg vector, the speckle moves as a monostatic radar's does. */
const LEAST_BRAGG = 0.99;

export function fringeDwellOf(dwell: IqDwell, site: Site): FringeDwell {
  const { fringes, beamWidth, time } = dwell;
  if (!fringes) throw unsuitable(TECHNIQUE, `the field fringes, which the dwell at ${time} lacks`);
  if (!beamWidth) throw unsuitable(TECHNIQUE, `the field beamWidth, which the dwell at ${time} lacks`);
  if (fringes.ends === "both" && new LinkGeometry(dwell, site).baseline > 0) {
    throw unsuitable(TECHNIQUE, `one site for fringes at both ends, but the dwell at ${time} is bistatic`);
  }
  if (2 * Math.abs(fringes.frequencyOffset ?? 0) * dwell.sampleInterval >= 1) {
    throw unsuitable(TECHNIQUE, `a frequencyOffset under half the sampling rate, unlike the dwell at ${time}`);
  }
  return { ...dwell, fringes, beamWidth };
}

export function fringeViewOf(dwell: FringeDwell, site: Site, gate: number): FringeView {
  const { separation, azimuth, ends, frequencyOffset = 0 } = dwell.fringes;
  const { height, bragg, fromNarrowEnd, fromBroadEnd } = new LinkGeometry(dwell, site).atRange(dwell.ranges[gate]);
  const [outward, inward] =
    dwell.beamOrigin === "receiver" ? [fromBroadEnd, fromNarrowEnd] : [fromNarrowEnd, fromBroadEnd];
  const toSecond = scale(pointing(azimuth, 0), separation / 2);
  const [fromFirst, fromSecond] = [unit(add(outward, toSecond)), unit(subtract(outward, toSecond))];
  const parting = subtract(fromFirst, fromSecond);
  const sent = scale(add(fromFirst, fromSecond), 0.5);
  const wavelength = wavelengthOf(dwell);
  const seenSeparation = length(parting) * length(outward);
  // One standard deviation of the two-way power pattern, in radians.
  const spread = radians(dwell.beamWidth) / (4 * Math.sqrt(Math.LN2));
  const sharesSpeckle = length(bragg) >= LEAST_BRAGG && seenSeparation < SPECKLE_REACH * spread * length(outward);
  return {
    height,
    bragg: ends === "both" ? sent : scale(add(sent, unit(inward)), 0.5),
    across: unit(parting),
    spacing: wavelength / length(parting),
    separation: seenSeparation,
    offset: frequencyOffset * dwell.sampleInterval,
    isTwoWay: ends === "both",
    interval: dwell.sampleInterval,
    smoothing: smoothingOf(dwell.coherentIntegrations ?? 1),
    speckle: sharesSpeckle ? 2 * ((Math.PI * spread) / wavelength) ** 2 : undefined,
  };
}
