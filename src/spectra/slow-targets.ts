// A high bird changes its radial velocity so slowly that it may stay in one bin for a whole dwell, and look steady.
// In a longer transform it crosses many bins, and the filter sees it.
import { FINDINGS, type Periodograms } from "../kernel/periodogram.ts";
import { DEFAULT_LIMITS } from "../observation/limits.ts";
import type { WindowName } from "../observation/model.ts";
import { lineShape } from "./window.ts";

/** m/s. A bird that flies at 12 m/s, 4 km away, sweeps through ten such bins in half a minute. */
const FINE_STEP = 0.1;
/** The filter needs this many whole segments to find the steady spectrum. */
const FEWEST_SEGMENTS = 8;

/** Whether a dwell is worth the longer transform. Noise alone makes one gate uneven in about one dwell in twenty. */
export function mayHoldBirds({ findings }: Periodograms): boolean {
  const uneven = findings.filter((finding) => finding & FINDINGS.uneven);
  return uneven.length >= Math.min(2, findings.length) || uneven.some((finding) => finding & FINDINGS.filtered);
}

/** The length, `bins` times a power of two, at which slow targets show best. `span` is the spectrum's, in m/s. */
export function slowTargetBins(bins: number, samples: number, span: number): number {
  const longest = Math.min(samples / FEWEST_SEGMENTS, DEFAULT_LIMITS.bins);
  let length = bins;
  while (span / length > FINE_STEP && 2 * length <= longest) length *= 2;
  return length;
}

function meanOf(spectrum: Float32Array): number {
  let sum = 0;
  for (let bin = 0; bin < spectrum.length; bin++) sum += spectrum[bin];
  return sum / spectrum.length;
}

/** Writes into `coarse` what a shorter transform would see of `fine`. `shape` is its line shape, in fine bins. */
function coarsen(fine: Float32Array, shape: Float64Array, coarse: Float32Array): void {
  const ratio = fine.length / coarse.length;
  const origin = fine.length + (fine.length >> 1) - ratio * (coarse.length >> 1) - (shape.length >> 1);
  for (let bin = 0; bin < coarse.length; bin++) {
    let power = 0;
    for (let i = 0; i < shape.length; i++) power += shape[i] * fine[(origin + ratio * bin + i) % fine.length];
    coarse[bin] = power;
  }
}

/** In each gate of `spectra` from which the longer transform removed more, puts its result instead. */
export function adoptCleaner(spectra: Periodograms, finer: Periodograms, window: WindowName): void {
  const gates = spectra.findings.length;
  const [bins, finerBins] = [spectra, finer].map((each) => each.spectra.length / gates);
  const shape = lineShape(window, finerBins / bins);
  for (let gate = 0; gate < gates; gate++) {
    if (!(finer.findings[gate] & FINDINGS.filtered)) continue;
    const coarse = spectra.spectra.subarray(gate * bins, (gate + 1) * bins);
    const fine = finer.spectra.subarray(gate * finerBins, (gate + 1) * finerBins);
    if (meanOf(fine) >= meanOf(coarse)) continue;
    coarsen(fine, shape, coarse);
    spectra.findings[gate] |= FINDINGS.filtered;
  }
}
