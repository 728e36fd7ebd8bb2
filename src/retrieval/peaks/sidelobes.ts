// What comes in by the sidelobes, from the sea, turbines, traffic or a transmitter, has one Doppler shift in every
// beam. So has a calm. But the air is equally strong in all beams and is alone in its gates, and sidelobes differ.

import { add, cross, dot, length, scale } from "../../geometry/vector.ts";
import { MOST_SWUNG_BEAMS } from "../../observation/beams.ts";
import { CERTAIN } from "../../spectra/echoes.ts";
import { isLikely, PLAIN, STRAY } from "../../spectra/kinds.ts";
import { aliasDistance, clamp, median } from "../../statistics.ts";
import type { BeamPeaks, Peak } from "../types.ts";
import { gainsOf, unevennessOf } from "./gains.ts";

/** m/s within which two beams' lines have the same shift. It is a wind of about 1 m/s, and grows for lines wider than 1 m/s. */
export const SAME_SHIFT = 0.25;
/** As a logarithm: a line is as wide in one beam as in another within a factor of two. */
const SAME_WIDTH = Math.LN2;
/** The triple product of three Bragg vectors that fix a wind. For a vertical beam and two at 10° it is 0.03. */
const LEAST_VOLUME = 0.01;
/** How much a line's power differs between beams when it comes through their sidelobes, as a logarithm: 4.5 dB. */
const SIDELOBE_UNEVENNESS = 1;
/** No one beam gives more odds than this, by its power or by a second echo: it may be weak, or see a bird. */
const MOST_ODDS = 2.5;
/** Widths from a line at which a peak is another echo. */
const APART = 2;
/** Widths from a line within which a peak may hold it. */
const MERGED = 3;
/** m/s. Roads and the sea are narrower than this, and rain is wider. */
const WIDEST_LINE = 0.8;
/** The share of the gates with an echo in which one that fills the profile is seen. */
const FILLING = 0.85;
/** A shared line with no other sign is as likely a still target as a calm. */
export const SHARED = (STRAY + PLAIN) / 2;

/** One beam's view of a line. */
interface Sighting {
  readonly beam: BeamPeaks;
  readonly gate: number;
  /** The peak that is on the line or has merged with it, if there is one. */
  readonly peak: Peak | undefined;
  readonly isOnLine: boolean;
  /** A logarithm, without the beam's gain; NaN where power says nothing. */
  readonly power: number;
}

/** Metres of range at which the surface begins: at the direct signal, for a remote receiver. */
function surfaceOf({ points: [{ fromNarrowEnd, fromBroadEnd }] }: BeamPeaks): number {
  return length(add(fromNarrowEnd, scale(fromBroadEnd, -1))) / 2;
}

function gateAtRange({ points }: BeamPeaks, range: number, guess: number): number {
  let gate = Math.min(guess, points.length - 1);
  while (gate + 1 < points.length && points[gate].range + points[gate + 1].range < 2 * range) gate++;
  while (gate > 0 && points[gate - 1].range + points[gate].range > 2 * range) gate--;
  return gate;
}

function widthOf({ spectralVariance }: Peak): number {
  return Math.max(Math.sqrt(spectralVariance) || 0, SAME_SHIFT);
}

function peakWithin(reach: number, velocity: number, { peaks, span }: BeamPeaks, gate: number): Peak | undefined {
  for (const peak of peaks[gate])
    if (peak.significance >= CERTAIN && aliasDistance(peak.velocity, velocity, span) <= reach) return peak;
  return undefined;
}

function peakOn(line: Peak, beam: BeamPeaks, gate: number): Peak | undefined {
  const peak = peakWithin(SAME_SHIFT * Math.max(1, widthOf(line)), line.velocity, beam, gate);
  return peak && Math.abs(Math.log(widthOf(peak) / widthOf(line))) < SAME_WIDTH ? peak : undefined;
}

/** A wind across a pair of opposite beams gives them the vertical beam's shift, so those three show no calm. */
function fixWind(sightings: readonly Sighting[]): boolean {
  const [first, second, ...others] = sightings.map(({ beam }) => beam.points[0].bragg);
  return others.some((third) => Math.abs(dot(cross(first, second), third)) > LEAST_VOLUME);
}

/** The odds of sidelobes against the air. */
function oddsOfSidelobes(line: Peak, sightings: readonly Sighting[]): number {
  const powers = sightings.map(({ power }) => power).filter(Number.isFinite);
  const usual = median(powers);
  const [air, sidelobes] = [unevennessOf(sightings[0].beam), SIDELOBE_UNEVENNESS];
  const evenOdds = Math.log(air / sidelobes);
  let odds = powers.length > 1 ? -evenOdds : evenOdds;
  for (const power of powers)
    odds += Math.min(evenOdds + ((power - usual) ** 2 / 2) * (1 / air ** 2 - 1 / sidelobes ** 2), MOST_ODDS);
  // Precipitation lies as far from the air in every beam, so only an echo that some beam lacks there counts.
  for (const { beam, gate, peak: own = line } of sightings) {
    const isApart = (other: Peak): boolean =>
      aliasDistance(other.velocity, line.velocity, beam.span) > APART * widthOf(line) &&
      other.significance >= CERTAIN &&
      !isLikely(other.logLikelihood.bird) &&
      sightings.some(({ beam, gate, peak = line }) => {
        const expected = other.velocity + peak.velocity - own.velocity;
        return !peakWithin(Math.max(SAME_SHIFT, widthOf(other) / 2), expected, beam, gate);
      });
    if (beam.peaks[gate].some(isApart)) odds += MOST_ODDS;
  }
  return odds;
}

/** Whether a calm would have to rise or sink in only a part of the profile. Snow and a wide ascent fill all of it. */
function isConfined(line: Peak, beams: readonly BeamPeaks[]): boolean {
  if (Math.abs(line.velocity) < SAME_SHIFT || widthOf(line) > WIDEST_LINE) return false;
  let [clear, filled] = [0, 0];
  for (const beam of beams) {
    beam.peaks.forEach(([strongest], gate) => {
      clear += Number(strongest?.significance >= CERTAIN);
      filled += Number(peakWithin(MERGED * SAME_SHIFT, line.velocity, beam, gate) !== undefined);
    });
  }
  return filled < FILLING * clear;
}

/** Sets the likelihood of a still target, in place, for the peaks that most beams have at one range and shift. */
export function weighSidelobes(beams: readonly BeamPeaks[]): void {
  // A dense scan has neighbouring beams whose velocities agree anyway.
  if (beams.length < 3 || beams.length > MOST_SWUNG_BEAMS) return;
  const needed = Math.max(3, Math.ceil(0.6 * beams.length));
  const surfaces = beams.map(surfaceOf);
  let gains: number[] | undefined;
  const weigh = (line: Peak, range: number, guess: number): void => {
    let count = 0;
    for (let i = 0; i < beams.length; i++)
      if (peakOn(line, beams[i], gateAtRange(beams[i], surfaces[i] + range, guess))) count++;
    if (count < needed - 1) return;
    const sightings = beams.map((beam, i): Sighting => {
      gains ??= gainsOf(beams);
      const gate = gateAtRange(beam, surfaces[i] + range, guess);
      const onLine = peakOn(line, beam, gate);
      const peak = onLine ?? peakWithin(MERGED * widthOf(line), line.velocity, beam, gate);
      return { beam, gate, peak, isOnLine: onLine !== undefined, power: Math.log(Number(peak?.snr)) - gains[i] };
    });
    const [onLine, near] = [sightings.filter(({ isOnLine }) => isOnLine), sightings.filter(({ peak }) => peak)];
    const isShared = count >= needed && fixWind(onLine);
    if (!isShared && !(near.length >= needed && fixWind(near))) return;
    const own = oddsOfSidelobes(line, isShared ? sightings : near);
    const odds = isShared && own < MOST_ODDS && isConfined(line, beams) ? MOST_ODDS : own;
    // Where some beams have it only merged with the air, a light wind or rain explains it as well.
    if (!isShared && (odds < MOST_ODDS || widthOf(line) > WIDEST_LINE)) return;
    for (const { peak } of onLine) {
      if (peak)
        peak.logLikelihood.stillTarget = Math.max(
          clamp(SHARED + odds, STRAY + 1, PLAIN),
          peak.logLikelihood.stillTarget,
        );
    }
  };
  for (const [i, { peaks, points }] of beams.slice(0, beams.length - needed + 2).entries()) {
    for (let gate = 0; gate < peaks.length; gate++) {
      for (const line of peaks[gate])
        if (line.significance >= CERTAIN && !sharesShift(line)) weigh(line, points[gate].range - surfaces[i], gate);
    }
  }
}

/** Whether other beams have a peak at the same range and shift, as a calm gives them, but a still target too. */
export function sharesShift({ logLikelihood }: Peak): boolean {
  return logLikelihood.stillTarget > STRAY;
}
