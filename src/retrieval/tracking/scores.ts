// How each peak enters the search: how far it may miss the wind, and its odds of being the air or precipitation.
import { horizontalGain, isBistatic, isVertical } from "../../geometry/beams.ts";
import type { ScatterPoint } from "../../geometry/link.ts";
import { dot } from "../../geometry/vector.ts";
import { wavelengthOf } from "../../observation/dwell.ts";
import type { DwellHeader } from "../../observation/model.ts";
import { CERTAIN } from "../../spectra/echoes.ts";
import { nearestAlias } from "../../statistics.ts";
import {
  FALL_SPEED,
  GUST_PER_WIDTH,
  HORIZONTAL_GRADIENT,
  SHORTEST_RADIO_WAVELENGTH,
  USUAL_GUST,
  VHF_WAVELENGTH,
} from "../atmosphere.ts";
import type { Layer } from "../layers.ts";
import type { BeamPeaks, Peak } from "../types.ts";

/** No peak scores more, however strong: about one gate in a hundred has a stray echo, anywhere within 25 m/s. */
const MOST_SCORE = 7;
/** The most for a peak that is more likely a bird, a carrier or clutter, and that is taken only for want of another. */
const SUSPECT_SCORE = 2;
/** How much one kind of echo differs between beams and gates, in the logarithms of power (4 dB) and of width. */
export const USUAL_DIFFERENCE = { power: 0.92, width: 0.35 };
/** Up to these metres of wavelength, those of cloud and rain radars, eddies are too small to scatter. Insects still do. */
const BLIND_TO_AIR = { longest: 0.025, cost: 1 };

const NEVER = Number.NEGATIVE_INFINITY;

/** The variance of a peak's departure from the wind over the radar, since each beam sees other air. */
export function departureVariance(peak: Peak, { bragg, fromNarrowEnd }: ScatterPoint, dwells: number): number {
  const gradient = (HORIZONTAL_GRADIENT * horizontalGain(fromNarrowEnd) * horizontalGain(bragg)) ** 2;
  const gusts = (GUST_PER_WIDTH ** 2 * (Math.max(peak.spectralVariance, 0) || 0)) / dwells;
  return peak.variance + peak.systematic + USUAL_GUST ** 2 + gusts + gradient;
}

function scoreOf({ evidence, suspicion }: Peak): number {
  return Math.min(evidence, suspicion ? SUSPECT_SCORE : MOST_SCORE);
}

function isBlindToAir(header: DwellHeader): boolean {
  const wavelength = wavelengthOf(header);
  return wavelength > SHORTEST_RADIO_WAVELENGTH && wavelength < BLIND_TO_AIR.longest;
}

/** Where the air gives no echo, a gate has only one. A weaker peak is a ghost, as from a range sidelobe. */
function isGhost(peak: Peak, { header, peaks }: BeamPeaks, gate: number): boolean {
  return isBlindToAir(header) && peaks[gate].some(({ snr, suspicion }) => !suspicion && snr > peak.snr);
}

/** A line with one Doppler shift in all beams is the air's only in a calm, where w is small. */
export function airScore(peak: Peak, beam: BeamPeaks, gate: number): number {
  if (peak.suspicion === "sporadic" || peak.suspicion === "moving-line" || isGhost(peak, beam, gate)) return NEVER;
  return scoreOf(peak) - (isBlindToAir(beam.header) ? BLIND_TO_AIR.cost : 0);
}

/** A fixed line may be rain in a calm. One that sinks only as fast as snow is more likely the sea. */
export function precipitationScore(peak: Peak, beam: BeamPeaks, gate: number): number {
  const slowestRain = FALL_SPEED.rain.mean - FALL_SPEED.rain.deviation;
  const isSea = peak.suspicion === "moving-line" && nearestAlias(peak.velocity, beam.span) > -slowestRain;
  return isSea || isGhost(peak, beam, gate) || peak.isAmongBirds ? NEVER : scoreOf(peak);
}

/** Whether a peak's power and width are measured well enough to tell one kind of echo from another. */
function isClear({ significance }: Peak): boolean {
  return significance >= CERTAIN;
}

/** [beam]: the logarithm of its gain against the others', from the strongest echoes. NaN where power says nothing. */
export function gainsOf(beams: readonly BeamPeaks[], layers: readonly Layer[]): number[] {
  const sums = beams.map(() => 0);
  const counts = beams.map(() => 0);
  const powers = beams.map(() => Number.NaN);
  for (const { gates } of layers) {
    let sum = 0;
    let count = 0;
    for (const { beam, gate } of gates) {
      const strongest = beams[beam].peaks[gate][0];
      powers[beam] = isClear(strongest) && !strongest.suspicion ? Math.log(strongest.snr) : Number.NaN;
      if (Number.isNaN(powers[beam])) continue;
      sum += powers[beam];
      count++;
    }
    for (const { beam } of gates) {
      if (count < 2 || Number.isNaN(powers[beam])) continue;
      sums[beam] += powers[beam] - sum / count;
      counts[beam]++;
    }
  }
  // At VHF a vertical beam also gets reflections. A remote receiver's gain changes with height.
  return beams.map(({ header, points }, beam) =>
    (wavelengthOf(header) > VHF_WAVELENGTH && isVertical(points[0].bragg)) || isBistatic(header)
      ? Number.NaN
      : sums[beam] / counts[beam] || 0,
  );
}

export function powerOf(peak: Peak, gain: number): number {
  return isClear(peak) ? (Math.log(peak.snr) - gain) / USUAL_DIFFERENCE.power : Number.NaN;
}

export function widthOf(peak: Peak, { bragg }: ScatterPoint): number {
  // The gusts keep the logarithm sane for an echo that the bins do not resolve.
  const variance = Math.max(peak.spectralVariance, 0) / dot(bragg, bragg) + USUAL_GUST ** 2;
  return isClear(peak) ? Math.log(variance) / (2 * USUAL_DIFFERENCE.width) : Number.NaN;
}
