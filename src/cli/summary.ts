// What an observation holds, in brief.

import { groupBy } from "../group.ts";
import { isSameLink } from "../observation/beams.ts";
import { isDetection } from "../observation/detections.ts";
import { durationOf, nyquistVelocityOf, wavelengthOf } from "../observation/dwell.ts";
import type { Dwell, Link, Observation, Site } from "../observation/model.ts";
import { payloadOf } from "../observation/repeats.ts";
import { formatTime } from "../observation/time.ts";
import { type ReceptionSummary, summariseReception } from "../profile/reception.ts";

/** Bounds the work on a scanner's thousands of directions. */
const MOST_JOINED = 400;

/** The least and the greatest. */
export type Span = readonly [number, number];

/** The dwells of one mode at one level of processing. */
export interface ModeSummary {
  readonly mode: string | null;
  readonly holds: "iq" | "spectra" | "velocities" | "detections";
  readonly dwells: number;
  readonly gates: Span;
  /** Metres. Of detections, their heights. */
  readonly ranges: Span;
  /** Samples or bins in a gate. */
  readonly length: Span | null;
  /** Metres. */
  readonly wavelength: Span | null;
  /** m/s */
  readonly nyquistVelocity: Span | null;
  /** The share of the values that are missing, from 0 to 1. */
  readonly missing: number;
  readonly beams: readonly (Link & { readonly dwells: number })[];
}

export interface Summary {
  readonly site: Site;
  readonly start: string;
  readonly end: string;
  readonly modes: readonly ModeSummary[];
  /** Of the dwells that were decoded from raw samples. */
  readonly receivers?: readonly (ReceptionSummary & { readonly name?: string })[];
}

function spanOf(values: readonly number[]): Span {
  return [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))];
}

function knownSpanOf(values: readonly number[]): Span | null {
  const known = values.filter(Number.isFinite);
  return known.length > 0 ? spanOf(known) : null;
}

function kindOf(dwell: Dwell): ModeSummary["holds"] {
  if (isDetection(dwell)) return "detections";
  return "iq" in dwell ? "iq" : "spectra" in dwell ? "spectra" : "velocities";
}

/** To a tenth of a degree. */
function linkOf({ azimuth, elevation, transmitter, receiver, receiverName, beamOrigin }: Dwell): Link {
  const rounded = (angle: number): number => Math.round(10 * angle) / 10;
  return { azimuth: rounded(azimuth), elevation: rounded(elevation), transmitter, receiver, receiverName, beamOrigin };
}

/** Each beam is named by its first dwell. Past `MOST_JOINED` of them, a dwell joins only one of the latest. */
function beamsOf(dwells: readonly Dwell[]): ModeSummary["beams"] {
  const beams: (Link & { dwells: number })[] = [];
  for (const alike of groupBy(dwells, (dwell) => JSON.stringify(linkOf(dwell)))) {
    const link = linkOf(alike[0]);
    const beam = beams.slice(-MOST_JOINED).find((other) => isSameLink(other, link));
    if (beam) beam.dwells += alike.length;
    else beams.push({ ...link, dwells: alike.length });
  }
  return beams;
}

function missingShare(dwells: readonly Dwell[]): number {
  let [missing, total] = [0, 0];
  for (const { data } of dwells.map(payloadOf)) {
    for (let i = 0; i < data.length; i++) if (!Number.isFinite(data[i])) missing++;
    total += data.length;
  }
  return missing / total;
}

function summarizeMode(dwells: readonly Dwell[]): ModeSummary {
  return {
    mode: dwells[0].mode || null,
    holds: kindOf(dwells[0]),
    dwells: dwells.length,
    gates: spanOf(dwells.map(({ ranges }) => ranges.length)),
    ranges: spanOf(dwells.flatMap(({ ranges }) => spanOf(ranges))),
    length: knownSpanOf(dwells.map((dwell) => payloadOf(dwell).shape[1])),
    wavelength: knownSpanOf(dwells.map(wavelengthOf)),
    nyquistVelocity: knownSpanOf(dwells.map(nyquistVelocityOf)),
    missing: missingShare(dwells),
    beams: beamsOf(dwells.filter((dwell) => !isDetection(dwell))),
  };
}

export function summarize({ site, dwells }: Observation): Summary {
  const times = dwells.flatMap((dwell) => [0, 1000 * durationOf(dwell)].map((after) => Date.parse(dwell.time) + after));
  const [start, end] = spanOf(times).map(formatTime);
  const receivers = groupBy(dwells, ({ receiverName = "" }) => receiverName).flatMap((own) => {
    const reception = summariseReception(own);
    return reception ? { name: own[0].receiverName, ...reception } : [];
  });
  return {
    site,
    start,
    end,
    modes: groupBy(dwells, (dwell) => JSON.stringify([dwell.mode || null, kindOf(dwell)])).map(summarizeMode),
    ...(receivers.length > 0 && { receivers }),
  };
}
