// The air's echo is about equally wide in all beams and in the gates nearby. Where something else lay in the spectrum,
// a narrower echo has lost a flank to it, and a wider one has merged with it. Either way its centre has moved.
import { length } from "../../geometry/vector.ts";
import { FLAG_BITS } from "../../profile/flags.ts";
import { CERTAIN } from "../../spectra/echoes.ts";
import { DEVIATIONS_PER_MAD, sortedMedian } from "../../statistics.ts";
import type { Layer } from "../layers.ts";
import { sharesShift } from "../peaks/sidelobes.ts";
import type { BeamEchoes, BeamPeaks, Echo, Scatterer } from "../types.ts";

/** Layers on each side whose echoes give the usual width. */
const REACH = 3;
/** Widths differ by chance by so many of their standard deviations, and by at least this share in the mean of many dwells and in one. */
const CHANCE = { deviations: 1.5, share: 0.1, shareInOne: 0.4 };
/** The shift for each m/s of width that is lost: a Gaussian that is cut in half loses 0.4 of its width, and moves by 0.8. */
const SHIFT_PER_LOSS = 2;
/** The share of an echo on cleaned bins from which it may have lost a flank. */
const TOUCHED = 0.01;

function isCrowded({ peaks, flags }: BeamPeaks, gate: number, echo: Echo | undefined, scatterer: Scatterer): boolean {
  if (!echo) return false;
  // Precipitation's echo is wide enough to hide another.
  if (scatterer === "precipitation") return true;
  const isCut = echo.peak.refilled > TOUCHED || (flags[gate] & FLAG_BITS.transient) > 0;
  return isCut || peaks[gate][1]?.significance >= CERTAIN || sharesShift(peaks[gate][0]);
}

/** Of the air's own motion; NaN where the echo is too faint to tell. */
function widthOf(echo: Echo | undefined, { points }: BeamPeaks, gate: number): number {
  if (!echo || !(echo.peak.significance >= CERTAIN)) return Number.NaN;
  return Math.sqrt(Math.max(echo.peak.spectralVariance, 0)) / length(points[gate].bragg);
}

/** Adds to each misshapen echo's error, in place. */
export function allowForShapes(beams: readonly BeamEchoes[], layers: readonly Layer[], scatterer: Scatterer): void {
  const widthsIn = ({ gates }: Layer): number[] =>
    gates.map(({ beam, gate }) => widthOf(beams[beam][scatterer][gate], beams[beam].beam, gate));
  let widths: number[][] | undefined;
  const pool = new Float64Array((2 * REACH + 1) * beams.length);
  layers.forEach(({ gates }, i) => {
    if (!gates.some(({ beam, gate }) => isCrowded(beams[beam].beam, gate, beams[beam][scatterer][gate], scatterer)))
      return;
    widths ??= layers.map(widthsIn);
    let count = 0;
    for (const near of widths.slice(Math.max(i - REACH, 0), i + REACH + 1))
      for (const width of near) if (width >= 0) pool[count++] = width;
    const usual = sortedMedian(pool, count);
    for (let k = 0; k < count; k++) pool[k] = Math.abs(pool[k] - usual);
    const share = Math.max(CHANCE.share, CHANCE.shareInOne / Math.sqrt(beams[0].beam.times.length));
    const chance = Math.max(CHANCE.deviations * DEVIATIONS_PER_MAD * sortedMedian(pool, count), share * usual);
    widths[i].forEach((width, k) => {
      const { beam, gate } = gates[k];
      const echo = beams[beam][scatterer][gate];
      const lost = SHIFT_PER_LOSS * (usual - chance - width);
      // Two equal echoes that merge move each other by as much as they add to the width in quadrature.
      const variance = lost > 0 ? lost ** 2 : width ** 2 - (usual + chance) ** 2;
      if (echo && variance > 0) echo.blendVariance = Math.max(echo.blendVariance ?? 0, variance);
    });
  });
}
