// One gate's time series, made ready for correlation.
import type { Series } from "../../../kernel/correlation.ts";
import type { NumericArray } from "../../../observation/model.ts";
import { BLOCKS } from "./products.ts";

export interface GateSeries {
  /** Without its mean, and of unit power, so that neither a receiver's offset nor its gain matters. */
  readonly series: Series;
  /** The mean squared power over the squared mean power: 2 for noise and clear air, more where a target passes. */
  readonly kurtosis: number;
  /** The power of the strongest block over that of the second weakest: a slow target shows here. */
  readonly swell: number;
}

/** Undefined where the gate has a sample that is not finite, or is constant. */
export function gateSeries({ shape, data }: NumericArray, gate: number): GateSeries | undefined {
  const samples = shape[1];
  const values = data.subarray(2 * samples * gate, 2 * samples * (gate + 1));
  let [meanI, meanQ, power, squared] = [0, 0, 0, 0];
  for (let i = 0; i < samples; i++) {
    meanI += values[2 * i];
    meanQ += values[2 * i + 1];
  }
  meanI /= samples;
  meanQ /= samples;
  for (let i = 0; i < samples; i++) power += (values[2 * i] - meanI) ** 2 + (values[2 * i + 1] - meanQ) ** 2;
  const gain = Math.sqrt(samples / power);
  if (!(gain > 0 && Number.isFinite(gain))) return undefined;
  const series = new Float32Array(2 * samples);
  const blocks = new Float64Array(BLOCKS);
  for (let i = 0; i < samples; i++) {
    const re = (values[2 * i] - meanI) * gain;
    const im = (values[2 * i + 1] - meanQ) * gain;
    series[i] = re;
    series[samples + i] = im;
    squared += (re * re + im * im) ** 2;
    blocks[Math.floor((i * BLOCKS) / samples)] += re * re + im * im;
  }
  blocks.sort();
  return { series, kurtosis: squared / samples, swell: blocks[BLOCKS - 1] / blocks[1] };
}

/** Lowers every frequency by `frequency`, in cycles per sample, and then averages each `factor` samples into one. */
export function mixedDown(series: Series, frequency: number, factor = 1): Series {
  const samples = series.length / 2;
  const kept = Math.floor(samples / factor);
  const result = new Float32Array(2 * kept);
  const [stepRe, stepIm] = [Math.cos(2 * Math.PI * frequency), -Math.sin(2 * Math.PI * frequency)];
  let [re, im] = [1 / factor, 0];
  for (let k = 0, i = 0; k < kept; k++) {
    let [sumI, sumQ] = [0, 0];
    for (const end = i + factor; i < end; i++) {
      sumI += series[i] * re - series[samples + i] * im;
      sumQ += series[i] * im + series[samples + i] * re;
      const next = re * stepRe - im * stepIm;
      im = re * stepIm + im * stepRe;
      re = next;
    }
    result[k] = sumI;
    result[kept + k] = sumQ;
  }
  return result;
}

/** The variance, in samples², that a correlation gains where each sample is the mean of so many pulses. */
export function smoothingOf(pulses: number): number {
  return (1 - 1 / pulses ** 2) / 6;
}
