// The air is equally strong in all of a radar's beams, apart from their gains, so power tells it from other echoes.
import { VHF_WAVELENGTH } from "../../atmosphere.ts";
import { isBistatic, isVertical } from "../../observation/beams.ts";
import { wavelengthOf } from "../../observation/dwell.ts";
import { CERTAIN } from "../../spectra/echoes.ts";
import { isForeign, isLikely } from "../../spectra/kinds.ts";
import { sortedMedian } from "../../statistics.ts";
import type { BeamPeaks, Peak } from "../types.ts";

/** As logarithms: the air's echo differs between beams by 1.3 dB for long, and fades by 2.5 dB from dwell to dwell. */
export const AIR_POWER = { patchiness: 0.3, fading: 0.58 };

/** The standard deviation of the logarithm of the air's power in a beam, against the other beams. */
export function unevennessOf({ times }: BeamPeaks): number {
  return Math.sqrt(AIR_POWER.patchiness ** 2 + AIR_POWER.fading ** 2 / times.length);
}

/** Otherwise its peaks are velocities that an instrument or the classic chain chose. */
export function isFromSpectra({ series }: Pick<BeamPeaks, "series">): boolean {
  return series.significance.length > 0;
}

/** Whether a peak is clear, and shows no sign of a kind that does not drift. An instrument's own velocity is clear. */
export function isPlain({ significance, logLikelihood }: Peak): boolean {
  return !(significance < CERTAIN) && !isForeign(logLikelihood);
}

export function isStillTarget({ logLikelihood }: Peak): boolean {
  return isLikely(logLikelihood.stillTarget);
}

/** At VHF a vertical beam also gets reflections, and a remote receiver's gain changes with height. */
export function showsReflectivity({ header, points }: BeamPeaks): boolean {
  return !isBistatic(header) && !(wavelengthOf(header) > VHF_WAVELENGTH && isVertical(points[0].bragg));
}

/** The power of a gate's strongest clear echo, a plain one if it has any. NaN if it has none, or a still target. */
function powerIn(inGate: readonly Peak[]): number {
  let chosen: Peak | undefined;
  for (const peak of inGate) {
    if (!(peak.significance >= CERTAIN)) continue;
    if (isStillTarget(peak)) return Number.NaN;
    if (!chosen || (!isPlain(chosen) && isPlain(peak))) chosen = peak;
  }
  return chosen?.snr ?? Number.NaN;
}

/** [beam]: the logarithm of its gain against the first beam's, from the strongest echoes. NaN where power says nothing. */
export function gainsOf(beams: readonly BeamPeaks[]): number[] {
  const first = beams.find(showsReflectivity);
  const powers = first?.peaks.map(powerIn) ?? [];
  const ratios = new Float64Array(powers.length);
  return beams.map((beam) => {
    if (!first || !showsReflectivity(beam)) return Number.NaN;
    let count = 0;
    for (let gate = 0, own = 0; gate < ratios.length && beam !== first; gate++) {
      const { height } = first.points[gate];
      while (own + 1 < beam.points.length && beam.points[own].height + beam.points[own + 1].height < 2 * height) own++;
      const ratio = powerIn(beam.peaks[own]) / powers[gate];
      if (ratio > 0) ratios[count++] = ratio;
    }
    return Math.log(sortedMedian(ratios, count)) || 0;
  });
}
