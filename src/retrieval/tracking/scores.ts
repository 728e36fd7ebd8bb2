// How each peak enters the search: how far it may miss the wind, and its odds of being the air or precipitation.
import { horizontalGain, isBistatic, isVertical } from "../../geometry/beams.ts";
import type { ScatterPoint } from "../../geometry/link.ts";
import { dot } from "../../geometry/vector.ts";
import { wavelengthOf } from "../../observation/dwell.ts";
import { CERTAIN } from "../../spectra/echoes.ts";
import { isForeign, oddsOf, type Presence } from "../../spectra/kinds.ts";
import {
  GUST_PER_WIDTH,
  HORIZONTAL_GRADIENT,
  USUAL_GUST,
  VHF_WAVELENGTH,
} from "../../atmosphere.ts";
import type { Layer } from "../layers.ts";
import type { BeamPeaks, Peak, Scatterer } from "../types.ts";

/** How much one kind of echo differs between beams and gates, in the logarithms of power (4 dB) and of width. */
export const USUAL_DIFFERENCE = { power: 0.92, width: 0.35 };

/** The variance of a peak's departure from the wind over the radar, since each beam sees other air. */
export function departureVariance(peak: Peak, { bragg, fromNarrowEnd }: ScatterPoint, dwells: number): number {
  const gradient = (HORIZONTAL_GRADIENT * horizontalGain(fromNarrowEnd) * horizontalGain(bragg)) ** 2;
  const gusts = (GUST_PER_WIDTH ** 2 * (Math.max(peak.spectralVariance, 0) || 0)) / dwells;
  return peak.variance + peak.systematic + USUAL_GUST ** 2 + gusts + gradient;
}

/** Where the air gives no echo, a gate has only one. A weaker peak is a ghost, as from a range sidelobe. */
function isGhost(peak: Peak, inGate: readonly Peak[], presence: Presence): boolean {
  return presence.air < 0 && inGate.some(({ snr, logLikelihood }) => !isForeign(logLikelihood) && snr > peak.snr);
}

/** The odds that a peak is the scatterer's echo, before its velocity is held against a wind. */
export function scoreOf(scatterer: Scatterer, peak: Peak, inGate: readonly Peak[], presence: Presence): number {
  if (isGhost(peak, inGate, presence)) return Number.NEGATIVE_INFINITY;
  return oddsOf(scatterer, peak.logLikelihood) + (scatterer === "air" ? presence.air : 0);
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
      powers[beam] = isClear(strongest) && !isForeign(strongest.logLikelihood) ? Math.log(strongest.snr) : Number.NaN;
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
