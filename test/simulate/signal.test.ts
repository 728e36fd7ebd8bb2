import { describe, expect, it } from "vitest";
import { Random } from "../../src/simulate/random.ts";
import { drawSeries } from "../../src/simulate/series.ts";
import { tone } from "../../src/simulate/signal.ts";
import { SpectrumSource } from "../../src/simulate/spectrum.ts";

const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;
const repeat = (count, make) => Array.from({ length: count }, (_, i) => make(i));
const column = (rows, index) => rows.map((row) => row[index]);

function covariance(a, b) {
  return mean(a.map((value, i) => value * b[i])) - mean(a) * mean(b);
}

const correlation = (a, b) => covariance(a, b) / Math.sqrt(covariance(a, a) * covariance(b, b));

function seriesOf(gate, samples, pulses, random) {
  const series = new Float64Array(2 * samples);
  drawSeries(series, { diffuse: [], coherent: [], ...gate }, pulses, random);
  return series;
}

function drawnSpectra(gate, recording, count) {
  const [source, random] = [new SpectrumSource(recording), new Random(1)];
  return repeat(count, () => {
    const spectrum = new Float32Array(recording.bins);
    source.draw(spectrum, { diffuse: [], coherent: [], ...gate }, random);
    return spectrum;
  });
}

/** The long way: time series, a Hann window and a direct transform. */
function transformedSpectra(gate, { bins, averages, coherentIntegrations }, count) {
  const random = new Random(2);
  const window = repeat(bins, (n) => Math.sin((Math.PI * n) / bins) ** 2 / Math.sqrt(0.375 * bins));
  const [cos, sin] = [Math.cos, Math.sin].map((part) => repeat(bins, (n) => part((2 * Math.PI * n) / bins)));
  return repeat(count, () => {
    const series = seriesOf(gate, bins * averages, coherentIntegrations, random);
    const spectrum = new Float64Array(bins);
    for (let at = 0; at < series.length; at += 2 * bins) {
      for (let k = 0; k < bins; k++) {
        let [re, im] = [0, 0];
        for (let n = 0; n < bins; n++) {
          const turn = (k * n) % bins;
          re += window[n] * (series[at + 2 * n] * cos[turn] + series[at + 2 * n + 1] * sin[turn]);
          im += window[n] * (series[at + 2 * n + 1] * cos[turn] - series[at + 2 * n] * sin[turn]);
        }
        spectrum[(k + (bins >> 1)) % bins] += (re * re + im * im) / averages;
      }
    }
    return spectrum;
  });
}

describe("random numbers", () => {
  it.each([1, 2, 7, 200])("give a chi-square of %i degrees its mean and variance", (degrees) => {
    const random = new Random(3);
    const values = repeat(50_000, () => random.chiSquare(degrees));
    expect(mean(values) / degrees).toBeCloseTo(1, 1);
    expect(covariance(values, values) / (2 * degrees)).toBeCloseTo(1, 1);
  });

  it("are unrelated between neighbouring seeds, streams and indices", () => {
    for (const keyOf of [(i) => [i, 0, 0], (i) => [0, i, 0], (i) => [0, 0, i]]) {
      const firsts = repeat(5000, (i) => new Random(...keyOf(i)).normal());
      expect(Math.abs(correlation(firsts.slice(1), firsts.slice(0, -1)))).toBeLessThan(0.05);
      expect(covariance(firsts, firsts)).toBeCloseTo(1, 1);
    }
  });
});

describe("a time series", () => {
  function lagProduct(series, lag) {
    let [re, im] = [0, 0];
    const count = series.length / 2 - lag;
    for (let i = 0; i < 2 * count; i += 2) {
      re += series[i + 2 * lag] * series[i] + series[i + 2 * lag + 1] * series[i + 1];
      im += series[i + 2 * lag + 1] * series[i] - series[i + 2 * lag] * series[i + 1];
    }
    return [re / count, im / count];
  }

  it.each([0.01, 0.2])("has the autocorrelation of a Gaussian spectrum %f cycles wide", (width) => {
    const series = seriesOf({ diffuse: [{ power: 1, frequency: 0.1, width }] }, 400_000, 1, new Random(4));
    for (const lag of [0, 1, 7, 20]) {
      const size = Math.exp(-2 * (Math.PI * width * lag) ** 2) + (lag === 0 ? 1 : 0);
      const [re, im] = lagProduct(series, lag);
      expect(
        Math.hypot(re - size * Math.cos(0.2 * Math.PI * lag), im - size * Math.sin(0.2 * Math.PI * lag)),
      ).toBeLessThan(0.03);
    }
  });

  it("loses 3.9 dB at the Nyquist frequency to coherent integration", () => {
    const [power] = lagProduct(seriesOf({ coherent: [tone(1e8, 0.5, 0)] }, 1000, 100, new Random(5)), 0);
    expect(10 * Math.log10(power / 1e8)).toBeCloseTo(-3.92, 2);
  });

  it("follows a passing target's amplitude and phase", () => {
    const logAmplitude = (n) => 14 - ((n - 300) / 80) ** 2;
    const turns = (n) => -Math.hypot(3000, 0.5 * (n - 280));
    const series = seriesOf({ coherent: [{ start: -100, end: 700, logAmplitude, turns }] }, 600, 1, new Random(6));
    for (let n = 200; n < 400; n++) {
      const [size, angle] = [Math.exp(logAmplitude(n)), 2 * Math.PI * turns(n)];
      expect(
        Math.hypot(series[2 * n] / size - Math.cos(angle), series[2 * n + 1] / size - Math.sin(angle)),
      ).toBeLessThan(1e-3);
    }
  });
});

describe("a drawn spectrum", () => {
  it.each([1, 5, 100])(
    "has the noise of %i averages, with the Hann window's correlations of 4/9 and 1/36",
    (averages) => {
      const spectra = drawnSpectra({}, { bins: 12, averages, coherentIntegrations: 1 }, 30_000);
      const [bin, next, second, third] = [3, 4, 5, 6].map((index) => column(spectra, index));
      expect(mean(bin)).toBeCloseTo(1, 1);
      expect(averages * covariance(bin, bin)).toBeCloseTo(1, 1);
      expect(Math.abs(correlation(bin, next) - 4 / 9)).toBeLessThan(0.02);
      expect(Math.abs(correlation(bin, second) - 1 / 36)).toBeLessThan(0.02);
      expect(Math.abs(correlation(bin, third))).toBeLessThan(0.02);
    },
  );

  const recording = { bins: 33, averages: 4, coherentIntegrations: 50 };
  it.each([
    ["a broad echo that wraps round", { diffuse: [{ power: 3, frequency: 0.46, width: 0.05 }] }, 29],
    ["an aliased echo", { diffuse: [{ power: 10, frequency: -0.7, width: 0.02 }] }, 26],
    ["a strong narrow echo, which leaks", { diffuse: [{ power: 1e5, frequency: 0.013, width: 0.012 }] }, 16],
    ["a carrier between two bins", { coherent: [tone(0.5, 4.5 / 33, 0.2)] }, 20],
  ])("has the mean, scatter and correlation of a transformed series for %s", (_, gate, peak) => {
    const [drawn, direct] = [drawnSpectra(gate, recording, 4000), transformedSpectra(gate, recording, 2000)];
    const misses = repeat(recording.bins, (bin) =>
      Math.abs(Math.log(mean(column(drawn, bin)) / mean(column(direct, bin)))),
    );
    expect(Math.max(...misses)).toBeLessThan(0.12);
    const scatter = (spectra) => Math.sqrt(covariance(column(spectra, peak), column(spectra, peak)));
    expect(Math.abs(scatter(drawn) / scatter(direct) - 1)).toBeLessThan(0.1);
    const kinship = (spectra) => correlation(column(spectra, peak), column(spectra, peak + 1));
    // An echo narrower than a bin is drawn with its bins somewhat too independent.
    expect(Math.abs(kinship(drawn) - kinship(direct))).toBeLessThan(
      gate.diffuse?.[0].width * recording.bins < 0.5 ? 0.2 : 0.1,
    );
  });
});
