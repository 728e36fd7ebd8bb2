// A first look at one gate of one recording: whether it has an echo, its Doppler shift, and how fast it fades.
import type { Series } from "../../../kernel/correlation.ts";
import type { Kernels } from "../../../kernel/load.ts";
import { BLOCKS, blockProducts, meanOf } from "./products.ts";

export interface Survey {
  /** Cycles per sample: the centre of the spectrum. */
  readonly frequency: number;
  /** [block], the same from each block alone. */
  readonly frequencies: readonly number[];
  /** Samples in which the autocorrelation first falls to half of what it is at the first lag, or Infinity. */
  readonly halfLag: number;
  /** The relative scatter that fading alone gives a block's power. */
  readonly powerScatter: number;
}

/** An echo is sought in this many lags. Noise gives each a squared correlation that is exponential, of mean 1 / n. */
const DETECTION_LAGS = 4;
/** Their sum, times n, passes this in 3 of a million noise gates. */
const DETECTION_THRESHOLD = 20;
/** Lags go up by one, and later by this factor: little enough that a phase cannot slip between two. */
const LAG_GROWTH = 1.15;
/** A correlation counts toward the Doppler shift from this share of the first lag's, and 3 standard errors. */
const USEFUL_SHARE = 0.4;
const USEFUL_ERRORS = 3;

function surveyLags(samples: number): number[] {
  const lags: number[] = [];
  for (let lag = 1; lag <= samples / BLOCKS; lag = Math.max(lag + 1, Math.floor(lag * LAG_GROWTH))) lags.push(lag);
  return lags;
}

function halfLagOf(lags: readonly number[], sizes: readonly number[]): number {
  const half = sizes[0] / 2;
  const after = sizes.findIndex((size) => size < half);
  if (after < 0) return Number.POSITIVE_INFINITY;
  return lags[after] - ((lags[after] - lags[after - 1]) * (half - sizes[after])) / (sizes[after - 1] - sizes[after]);
}

/** Fits the phase's slope lag by lag. Fringes can turn a correlation's sign, so phases count modulo half a turn. */
function phaseSlope(lags: readonly number[], mean: Float64Array, weights: readonly number[]): number {
  let frequency = Math.atan2(mean[1], mean[0]) / (2 * Math.PI);
  let total = 0;
  lags.forEach((lag, i) => {
    const ahead = Math.atan2(mean[2 * i + 1], mean[2 * i]) / (2 * Math.PI) - frequency * lag;
    total += weights[i] * lag * lag;
    frequency += (weights[i] * lag * (ahead - Math.round(2 * ahead) / 2)) / total;
  });
  return frequency;
}

/** The change of that slope, to first order, if the correlations were one block's. */
function slopeChange(
  lags: readonly number[],
  mean: Float64Array,
  weights: readonly number[],
  block: Float64Array,
): number {
  let [turned, total] = [0, 0];
  lags.forEach((lag, i) => {
    if (weights[i] === 0) return;
    turned += lag * (block[2 * i + 1] * mean[2 * i] - block[2 * i] * mean[2 * i + 1]);
    total += weights[i] * lag * lag;
  });
  return turned / (2 * Math.PI * total);
}

/**
 * Surveys the mean autocorrelation of series of unit power. The zero lag, which holds the noise, is never used.
 * Undefined where no echo stands out.
 */
export function surveyOf(kernels: Kernels, series: readonly Series[]): Survey | undefined {
  const samples = series[0].length / 2;
  const lags = surveyLags(samples);
  const terms = series.flatMap((_, first) => lags.map((lag) => ({ first, second: first, lag })));
  const blocks = blockProducts(kernels, series, terms).map((block) =>
    meanOf(series.map((_, one) => block.subarray(2 * lags.length * one, 2 * lags.length * (one + 1)))),
  );
  const mean = meanOf(blocks);
  const sizes = lags.map((_, i) => Math.hypot(mean[2 * i], mean[2 * i + 1]));
  const error = 1 / Math.sqrt(samples * series.length);
  if (!((Math.hypot(...sizes.slice(0, DETECTION_LAGS)) / error) ** 2 > DETECTION_THRESHOLD)) return undefined;

  const least = Math.max(USEFUL_SHARE * sizes[0], USEFUL_ERRORS * error);
  // Fringes make dips, so the correlation has died only where two lags in a row are weak.
  const dead = sizes.findIndex((size, i) => i > 0 && size < least && !(sizes[i + 1] >= least));
  const weights = sizes.map((size, i) => (dead < 0 || i < dead ? size * size : 0));
  const frequency = phaseSlope(lags, mean, weights);
  const samplesPerFade = weights.reduce((sum, square, i) => sum + 2 * square * (lags[i] - (lags[i - 1] ?? 0)), 1);
  return {
    frequency,
    frequencies: blocks.map((block) => frequency + slopeChange(lags, mean, weights, block)),
    halfLag: halfLagOf(lags, sizes),
    powerScatter: Math.sqrt((samplesPerFade * BLOCKS) / samples),
  };
}
