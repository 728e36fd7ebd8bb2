// How many periodograms were averaged, judged by the roughness of the spectra.
import type { SpectraDwell } from "../observation/model.ts";
import { clamp, DEVIATIONS_PER_MAD, sortedMedian } from "../statistics.ts";

/** Enough to fix the number within about 15%. */
const SAMPLES = 1000;
/** Bins this far apart have nearly independent noise under every window. */
const LAG = 2;
/** Smoother spectra than this hold no noise to speak of, and nothing is gained by trusting them more. */
export const MOST_AVERAGES = 2000;

/**
 * The second difference of the logarithm cancels slopes, and its median ignores peaks. For p averages the
 * logarithm has the variance ψ′(p) ≈ 1/p + 1/(2p²), and its second difference six times that.
 */
export function estimateAverages(dwells: readonly SpectraDwell[]): number {
  const [gates, bins] = dwells[0].spectra.shape;
  const inner = bins - 2 * LAG;
  const total = dwells.length * gates * inner;
  const roughness = new Float64Array(Math.min(SAMPLES, total));
  let count = 0;
  for (let i = 0; i < roughness.length; i++) {
    // Steps of the golden ratio cover gates and bins evenly, whatever their numbers.
    const index = total <= SAMPLES ? i : Math.floor((((i * (Math.sqrt(5) - 1)) / 2) % 1) * total);
    const row = Math.floor(index / inner);
    const { data } = dwells[Math.floor(row / gates)].spectra;
    const at = (row % gates) * bins + LAG + (index % inner);
    const difference = Math.abs(Math.log((data[at] / data[at - LAG]) * (data[at] / data[at + LAG])));
    if (Number.isFinite(difference)) roughness[count++] = difference;
  }
  if (count === 0) return MOST_AVERAGES;
  const variance = (DEVIATIONS_PER_MAD * sortedMedian(roughness, count)) ** 2 / 6;
  return clamp((1 + Math.sqrt(1 + 2 * variance)) / (2 * variance), 1, MOST_AVERAGES);
}
