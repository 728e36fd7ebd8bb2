// How many periodograms were averaged, judged by the roughness of the noise.
import type { SpectraDwell } from "../observation/model.ts";
import { clamp, DEVIATIONS_PER_MAD, median, sortedMedian } from "../statistics.ts";

/** Bins looked at: enough to fix the number within about 15%. */
const SAMPLES = 2000;
/** Bins this far apart have nearly independent noise under every window. */
const LAG = 2;
/** Smoother spectra than this hold no noise to speak of, and nothing is gained by trusting them more. */
const MOST_AVERAGES = 2000;
/** A stated number is replaced if it exceeds the measured one by this factor. A quick look at so many bins comes first. */
const OVERSTATED = 2.5;
const QUICK_SAMPLES = 100;
/** Fewer bins than this, in all, cannot contradict what the file states. */
const FEWEST_VALUES = 1000;

/** Dwells are of one length if the harmonic mean of their averages is above this share of the median. */
const EVEN = 0.9;

/** Adds the absolute second differences of the logarithm, from the quieter half of a spectrum. */
function addRoughness(spectrum: ArrayLike<number>, into: number[]): void {
  const logarithms = new Float64Array(spectrum.length);
  for (let k = 0; k < spectrum.length; k++) logarithms[k] = Math.log(spectrum[k]);
  // The sum of three bins is uncorrelated with their second difference, so choosing by it adds no bias.
  const levelAt = (k: number): number => logarithms[k] + logarithms[k + LAG] + logarithms[k + 2 * LAG];
  const triples = spectrum.length - 2 * LAG;
  const levels = new Float64Array(spectrum.length);
  let count = 0;
  for (let k = 0; k < triples; k++) if (Number.isFinite(levelAt(k))) levels[count++] = levelAt(k);
  const median = sortedMedian(levels, count);
  for (let k = 0; k < triples; k++) {
    const level = levelAt(k);
    if (Number.isFinite(level) && level <= median) into.push(Math.abs(3 * logarithms[k + LAG] - level));
  }
}

/**
 * For p averages the logarithm of noise has the variance ψ′(p) ≈ 1/p + 1/(2p²). Its second difference has six times
 * that, and ignores the slope of noise that is not white.
 */
export function estimateAverages(dwells: readonly SpectraDwell[]): number {
  const [gates, bins] = dwells[0].spectra.shape;
  const rows = dwells.length * gates;
  const sampled = Math.min(rows, Math.ceil(SAMPLES / bins));
  const roughness: number[] = [];
  for (let i = 0; i < sampled; i++) {
    const start = bins * Math.floor(((i + 0.5) * gates) / sampled);
    addRoughness(dwells[i % dwells.length].spectra.data.subarray(start, start + bins), roughness);
  }
  if (roughness.length === 0) return MOST_AVERAGES;
  const variance = (DEVIATIONS_PER_MAD * median(roughness)) ** 2 / 6;
  return clamp((1 + Math.sqrt(1 + 2 * variance)) / (2 * variance), 1, MOST_AVERAGES);
}

/** The quick look: whether most bins of the middle gates bend more than the median that so many averages give. */
function isRougherThan(averages: number, { spectra: { data, shape } }: SpectraDwell): boolean {
  const usual = Math.exp(Math.sqrt(6 / averages + 3 / averages ** 2) / DEVIATIONS_PER_MAD);
  const first = Math.max((shape[0] >> 1) * shape[1] - (shape[1] < QUICK_SAMPLES ? QUICK_SAMPLES >> 1 : 0), 0);
  const end = Math.min(first + Math.max(shape[1], QUICK_SAMPLES), data.length) - 2 * LAG;
  let votes = 0;
  for (let k = first; k < end; k++) {
    const bend = (data[k] / data[k + LAG]) * (data[k + 2 * LAG] / data[k + LAG]);
    if (bend > 0 && bend < Number.POSITIVE_INFINITY) votes += bend > usual || bend * usual < 1 ? 1 : -1;
  }
  return votes > 0;
}

/** The number that the dwells state, unless it is absent or far too high, as when overlapping segments count in full. */
export function averagesOf(dwells: readonly SpectraDwell[]): number {
  const counts = dwells.map(({ averages }) => averages ?? Number.POSITIVE_INFINITY);
  // A dwell that was cut short adds more than its share to the noise of the mean.
  const harmonicMean = counts.length / counts.reduce((sum, count) => sum + 1 / count, 0);
  const usual = median(counts);
  const stated = Number.isFinite(usual) && harmonicMean < EVEN * usual ? harmonicMean : usual;
  if (!Number.isFinite(stated)) return estimateAverages(dwells);
  const canTell = stated > OVERSTATED && dwells.length * dwells[0].spectra.data.length >= FEWEST_VALUES;
  const isSuspect = canTell && isRougherThan(stated / OVERSTATED, dwells[0]);
  const measured = isSuspect ? estimateAverages(dwells) : stated;
  return Math.min(stated > OVERSTATED * measured ? measured : stated, MOST_AVERAGES);
}
