// The health report. Times are ISO 8601 in UTC, heights in metres above the site, and what is not known is null.

import type { Link, Site } from "../observation/model.ts";
import type { ReceptionSummary } from "./reception.ts";

/** `ok`, or the fault: no echo, raised noise, pointing at the zenith, pointing elsewhere, or the wrong Doppler sign. */
export type BeamStatus = "ok" | "dead" | "noisy" | "stuck" | "mispointed" | "reversed";

/** What is measured of a beam, in one period or over all of them. */
export interface BeamMeasures {
  /** dB of the noise in one bin, on the scale of the file's spectra. Radial velocities have none. */
  noise: number | null;
  /** The share of gates with an echo, from 0 to 1. */
  echoShare: number;
  /** Of an echo. */
  greatestHeight: number | null;
  /** m/s: the mean radial velocity less that of the retrieved wind. It needs more beams than the wind does. */
  meanResidual: number | null;
  /** The share of gates with radio interference, from 0 to 1. */
  interferenceShare: number;
  /** Hz that a remote receiver adds to its Doppler shifts. */
  frequencyOffset: number | null;
  /** Seconds by which its echoes seem late. */
  timeOffset: number | null;
  /** Present where the dwells were decoded from raw samples. */
  reception?: ReceptionSummary;
}

/** One beam in one averaging period. */
export interface BeamPeriod extends BeamMeasures {
  start: string;
  end: string;
  /** What this period showed. A fault must last before it becomes the beam's status. */
  status: BeamStatus;
}

/** One beam of one mode. Its noise is the median over the periods, and its shares and offsets are their means. */
export interface BeamHealth extends Link, BeamMeasures {
  mode: string | null;
  status: BeamStatus;
  /** The status in plain sentences, with its evidence, and what could not be checked. */
  verdict: string;
  /** The median of the periods' greatest heights. */
  usualHeight: number | null;
  /** In order of time. */
  periods: BeamPeriod[];
}

/** The health file. */
export interface RadarHealth {
  format: "braggwind-health";
  version: 1;
  site: Site;
  /** Null without any period. */
  start: string | null;
  end: string | null;
  beams: BeamHealth[];
}
