// How each peak enters the search: how far it may miss the wind, and its odds of being the air or precipitation.

import { GUST_PER_WIDTH, HORIZONTAL_GRADIENT, USUAL_GUST } from "../../atmosphere.ts";
import type { ScatterPoint } from "../../geometry/link.ts";
import { dot } from "../../geometry/vector.ts";
import { horizontalGain } from "../../observation/beams.ts";
import { CERTAIN } from "../../spectra/echoes.ts";
import { isForeign, oddsOf, type Presence } from "../../spectra/kinds.ts";
import type { Peak, Scatterer } from "../types.ts";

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

export function powerOf(peak: Peak, gain: number): number {
  return isClear(peak) ? (Math.log(peak.snr) - gain) / USUAL_DIFFERENCE.power : Number.NaN;
}

export function widthOf(peak: Peak, { bragg }: ScatterPoint): number {
  // The gusts keep the logarithm sane for an echo that the bins do not resolve.
  const variance = Math.max(peak.spectralVariance, 0) / dot(bragg, bragg) + USUAL_GUST ** 2;
  return isClear(peak) ? Math.log(variance) / (2 * USUAL_DIFFERENCE.width) : Number.NaN;
}
