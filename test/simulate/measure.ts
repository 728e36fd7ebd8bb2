// Textbook estimators, so that simulated data are checked without the retrieval.
import { exampleLayout } from "../../src/design/mod.ts";
import { simulate } from "../../src/simulate/mod.ts";

export const LIGHT = 299_792_458;
export const LEVELS = ["iq", "spectra", "velocities"];
export const STILL = { gusts: 0, verticalGusts: 0, fading: 0 };
export const profiler = exampleLayout("profiler");
export const hybrid = exampleLayout("hybrid");
export const WAVELENGTH = LIGHT / profiler.frequency;

export const sum = (values) => values.reduce((total, value) => total + value, 0);
export const mean = (values) => sum(values) / values.length;
export const deviation = (values) => Math.sqrt(mean(values.map((value) => value ** 2)) - mean(values) ** 2);
export const radians = (degrees) => (degrees * Math.PI) / 180;
export const decibels = (ratio) => 10 * Math.log10(ratio);
export const dwellsOf = (layout, options) => simulate(layout, options).observation.dwells;

/** The profiler with other beams, each as [azimuth, elevation], and other heights. */
export function beams(directions, heights, nyquistVelocity = 30) {
  const links = directions.map(([azimuth, elevation]) => ({ azimuth, elevation }));
  return { ...profiler, links, heights, sampling: { nyquistVelocity } };
}

export function rowOf(dwell, gate) {
  const { shape, data } = dwell.spectra ?? dwell.iq;
  const size = data.length / shape[0];
  return Array.from(data.subarray(gate * size, (gate + 1) * size));
}

/** The mean power in a gate of spectra or IQ, noise included. */
export const powerOf = (dwell, gate) => mean(rowOf(dwell, gate).map((value) => (dwell.iq ? 2 * value ** 2 : value)));

/** The SNR in dB, and the radial velocity and its spread, of a spectrum between two radial velocities. */
export function bandOf(dwell, gate, least = Number.NEGATIVE_INFINITY, most = Number.POSITIVE_INFINITY) {
  const row = rowOf(dwell, gate);
  const step = LIGHT / dwell.frequency / (2 * row.length * dwell.sampleInterval);
  const bins = row
    .map((power, bin) => ({ power: power - 1, at: ((row.length >> 1) - bin) * step }))
    .filter(({ at }) => at > least && at < most);
  const total = sum(bins.map(({ power }) => power));
  const velocity = sum(bins.map(({ power, at }) => power * at)) / total;
  const width = Math.sqrt(sum(bins.map(({ power, at }) => power * (at - velocity) ** 2)) / total);
  return { snr: decibels(Math.max(total / row.length, 1e-9)), velocity, width };
}

/** The SNR in dB and the radial velocity of a strong echo, at any level of data. IQ is read by pulse pairs. */
export function echoOf(dwell, gate = 0) {
  if (dwell.spectra) return bandOf(dwell, gate);
  if (dwell.velocities) return { snr: dwell.snr.data[gate], velocity: dwell.velocities.data[gate] };
  const row = rowOf(dwell, gate);
  let [re, im] = [0, 0];
  for (let i = 2; i < row.length; i += 2) {
    re += row[i] * row[i - 2] + row[i + 1] * row[i - 1];
    im += row[i + 1] * row[i - 2] - row[i] * row[i - 1];
  }
  const velocity = (-Math.atan2(im, re) * LIGHT) / dwell.frequency / (4 * Math.PI * dwell.sampleInterval);
  return { snr: decibels(Math.max(powerOf(dwell, gate) - 1, 1e-9)), velocity };
}

/** Whether a gate holds noise alone. */
export const isEmpty = (dwell, gate) =>
  dwell.velocities ? Number.isNaN(dwell.velocities.data[gate]) : Math.abs(powerOf(dwell, gate) - 1) < 0.1;
