// Test signals, and Welch's estimate by a direct DFT in float64.
import { loadKernels } from "../../src/kernel/load.ts";
import { momentSettings } from "../../src/options/retrieval.ts";
import { estimateSpectra } from "../../src/spectra/estimate.ts";

const kernels = await loadKernels();

export function randomSource(seed) {
  let state = seed;
  const uniform = () => {
    state = (state + 0x6d2b79f5) | 0;
    let mixed = Math.imul(state ^ (state >>> 15), state | 1);
    mixed ^= mixed + Math.imul(mixed ^ (mixed >>> 7), mixed | 61);
    return (((mixed ^ (mixed >>> 14)) >>> 0) + 0.5) / 2 ** 32;
  };
  return { uniform, normal: () => Math.sqrt(-2 * Math.log(uniform())) * Math.sin(2 * Math.PI * uniform()) };
}

/** A series is interleaved I and Q. */
export const noise = (samples, power, random) =>
  new Float64Array(2 * samples).map(() => Math.sqrt(power / 2) * random.normal());

/** `turns(i)` is the phase at sample i, in cycles. */
export function addTone(series, amplitude, turns) {
  for (let i = 0; i < series.length / 2; i++) {
    series[2 * i] += amplitude(i) * Math.cos(2 * Math.PI * turns(i));
    series[2 * i + 1] += amplitude(i) * Math.sin(2 * Math.PI * turns(i));
  }
  return series;
}

export function dwellOf(gates, Type = Float64Array, fields = {}) {
  const data = new Type(gates.length * gates[0].length);
  for (const [gate, series] of gates.entries()) data.set(series, gate * series.length);
  return {
    time: "2026-03-01T12:00:00Z",
    azimuth: 0,
    elevation: 90,
    frequency: 915e6,
    sampleInterval: 0.008,
    ranges: gates.map((_, gate) => 100 * (gate + 1)),
    iq: { shape: [gates.length, gates[0].length / 2, 2], data },
    ...fields,
  };
}

/** The result of `estimateSpectra`, with `rows` for each gate's spectrum. */
export function estimate(dwell, options = {}) {
  const result = estimateSpectra(kernels, dwell, momentSettings(options));
  const { shape, data } = result.dwell.spectra;
  const rows = Array.from({ length: shape[0] }, (_, gate) => data.subarray(gate * shape[1], (gate + 1) * shape[1]));
  return { ...result, rows };
}

export const WINDOW_SHAPES = {
  hann: (x) => Math.sin(Math.PI * x) ** 2,
  hamming: (x) => 0.08 + 0.92 * Math.sin(Math.PI * x) ** 2,
  blackman: (x) => 0.42 - 0.5 * Math.cos(2 * Math.PI * x) + 0.08 * Math.cos(4 * Math.PI * x),
  rectangular: () => 1,
};

export const sum = (values) => values.reduce((total, value) => total + value, 0);
export const mean = (values) => sum(values) / values.length;

export function directSpectrum(series, { bins, window = "hann", overlap = 0.5, dcRemoval = true }) {
  const [re, im] = [0, 1].map((part) => {
    const values = Float64Array.from(series).filter((_, i) => i % 2 === part);
    const offset = dcRemoval ? mean(values) : 0;
    return values.map((value) => value - offset);
  });
  const table = (f) => Float64Array.from({ length: bins }, (_, i) => f(i / bins));
  const weights = table(WINDOW_SHAPES[window]);
  const [cos, sin] = [table((x) => Math.cos(2 * Math.PI * x)), table((x) => Math.sin(2 * Math.PI * x))];
  const spectrum = new Float64Array(bins);
  let segments = 0;
  for (let start = 0; start + bins <= re.length; start += bins - Math.floor(overlap * bins), segments++) {
    for (let k = 0; k < bins; k++) {
      let [x, y] = [0, 0];
      for (let i = 0; i < bins; i++) {
        const turn = (i * k) % bins;
        x += weights[i] * (re[start + i] * cos[turn] + im[start + i] * sin[turn]);
        y += weights[i] * (im[start + i] * cos[turn] - re[start + i] * sin[turn]);
      }
      spectrum[(k + Math.floor(bins / 2)) % bins] += x * x + y * y;
    }
  }
  const energy = sum(weights.map((weight) => weight ** 2));
  return spectrum.map((power) => power / (segments * energy));
}

/** The largest difference between two spectra, as a share of the expected bin plus the mean one. */
export function largestError(found, expected) {
  const level = mean(expected);
  return expected.reduce((most, power, bin) => Math.max(most, Math.abs(found[bin] - power) / (power + level)), 0);
}
