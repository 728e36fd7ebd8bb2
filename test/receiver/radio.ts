// What a radio records of a pulsed radar, from first principles and with no help from the library.
import { readStation } from "../../src/mod.ts";
import { decodeSamples } from "../../src/receiver/mod.ts";
import { randomNumbers } from "../support/radars.ts";

export const LIGHT = 299_792_458;
export const START = "2026-03-01T12:00:00Z";
export const GOLAY = [
  [1, 1, 1, -1],
  [1, 1, -1, 1],
];
export const TRANSMITTER = {
  frequency: 915e6,
  pulseInterval: 4e-5,
  chipLength: 1e-6,
  codes: GOLAY,
  beamDuration: 0.5,
  firstPulse: START,
};
const TYPES = {
  i16: [Int16Array, 50, 0],
  i8: [Int8Array, 3, 0],
  u8: [Uint8Array, 3, 127.5],
  f32: [Float32Array, 1e-4, 0],
};
/** Points of a table in a chip. */
const FINE = 32;
const { normal } = randomNumbers(3);
const NOISE = Float32Array.from({ length: 100_003 }, () => normal() / Math.SQRT2);

/** One cycle of codes through a receiver's filter, which rounds each edge over about a sample. */
function waveformOf({ codes, pulseInterval, chipLength }, rate) {
  const chips = pulseInterval / chipLength;
  const edge = (x) => Math.tanh(x * Math.min(4, 1.8 * rate * chipLength)) / 2;
  const length = Math.round(FINE * chips * codes.length);
  const table = new Float64Array(length + 1);
  for (const [c, code] of codes.entries()) {
    for (const [n, sign] of code.entries()) {
      const start = (length * (c + n / chips)) / codes.length;
      for (let i = Math.floor(start) - 3 * FINE; i < start + 4 * FINE; i++) {
        table[(i + length) % length] += sign * (edge((i - start) / FINE) - edge((i - start) / FINE - 1));
      }
    }
  }
  table[length] = table[0];
  return table;
}

/**
 * `paths` are `{ chips, db, hertz }`: the delay from the transmitter, the power against the noise of a sample, and the
 * Doppler shift. `start` is the time of the first sample, in seconds after the first pulse.
 */
export function record({
  transmitter = TRANSMITTER,
  rate = 2e6,
  type = "i16",
  paths,
  clockError = 0,
  detuning = 0,
  spike = 0,
  start = 0.000_123_4,
  seconds = 0.5,
  swaps = false,
  limit = Infinity,
}) {
  const [Type, scale, middle] = TYPES[type];
  const table = waveformOf(transmitter, rate);
  const length = table.length - 1;
  const cycle = transmitter.pulseInterval * transmitter.codes.length;
  const tick = 1 / (rate * (1 + clockError));
  const sum = new Float32Array(2 * Math.round(seconds * rate));
  for (const [index, { chips, db, hertz = 0 }] of paths.entries()) {
    const turn = 2 * Math.PI * (hertz + detuning - (transmitter.frequency - detuning) * clockError) * tick;
    const [stepRe, stepIm, step] = [Math.cos(turn), Math.sin(turn), (length * tick) / cycle];
    const phase = index * index + turn * (start / tick);
    let re = 10 ** (db / 20) * Math.cos(phase);
    let im = 10 ** (db / 20) * Math.sin(phase);
    let x = (length * ((start - chips * transmitter.chipLength + cycle) % cycle)) / cycle;
    for (let i = 0; i < sum.length; i += 2) {
      const k = Math.floor(x);
      const value = table[k] + (x - k) * (table[k + 1] - table[k]);
      sum[i] += re * value;
      sum[i + 1] += im * value;
      const turned = re * stepRe - im * stepIm;
      im = re * stepIm + im * stepRe;
      re = turned;
      x = x + step < length ? x + step : x + step - length;
    }
  }
  const samples = new Type(sum.length);
  for (let i = 0, state = 1; i < sum.length; i++) {
    state = (Math.imul(state, 1_664_525) + 1_013_904_223) >>> 0;
    const noisy = scale * (sum[swaps ? i ^ 1 : i] + NOISE[(state >>> 8) % NOISE.length] + (i & 1 ? 0 : spike));
    const value = middle + Math.max(-limit, Math.min(noisy, limit));
    samples[i] = type === "f32" ? value : Math.round(value);
  }
  const time = BigInt(Date.parse(START)) * 1_000_000n + BigInt(Math.round(1e9 * start));
  return { samples, sampleRate: rate, tuning: transmitter.frequency - detuning, time };
}

export async function decoded(chunks, transmitter = TRANSMITTER, receiver = {}) {
  const station = await readStation(JSON.stringify({ transmitter, receivers: [{ name: "barn", ...receiver }] }));
  const dwells = [];
  for await (const dwell of decodeSamples([chunks].flat(), station, "barn")) dwells.push(dwell);
  return dwells;
}

/** By gate: the power of the line at `hertz`, under a Hann window. */
export function linePowers({ iq: { shape, data }, sampleInterval }, hertz) {
  const [gates, count] = shape;
  return Array.from({ length: gates }, (_, gate) => {
    let [re, im] = [0, 0];
    for (let n = 0; n < count; n++) {
      const [angle, weight] = [-2 * Math.PI * hertz * n * sampleInterval, 1 - Math.cos((2 * Math.PI * n) / count)];
      const [i, q] = data.subarray(2 * (gate * count + n));
      re += weight * (i * Math.cos(angle) - q * Math.sin(angle));
      im += weight * (i * Math.sin(angle) + q * Math.cos(angle));
    }
    return (re * re + im * im) / count ** 2;
  });
}

/** Metres: the centre of that line's amplitude about its strongest gate. */
export function rangeOfLine(dwell, hertz) {
  const amplitudes = linePowers(dwell, hertz).map(Math.sqrt);
  const top = amplitudes.indexOf(Math.max(...amplitudes));
  const gates = [top - 1, top, top + 1];
  const sum = (weightOf) => gates.reduce((total, gate) => total + amplitudes[gate] * weightOf(gate), 0);
  return sum((gate) => dwell.ranges[gate]) / sum(() => 1);
}
