// What a software-defined radio records of one dwell: uncoded pulses, the direct signal, the gates' echoes and noise.

import { LIGHT_SPEED } from "../observation/dwell.ts";
import type { IqDwell } from "../observation/model.ts";
import type { Transmitter } from "../options/station.ts";
import { clamp } from "../statistics.ts";
import type { Random } from "./random.ts";

export const SAMPLES_PER_CHIP = 2;
/** Counts of the converter for the noise's amplitude. */
const NOISE_COUNTS = 32;
const MOST_COUNTS = 32_767;
/** The share of the air's power that a square pulse's matched filter passes. The plan's SNR has allowed for it already. */
const RANGE_WEIGHT = 2 / 3;

export interface Capture {
  readonly transmitter: Transmitter;
  /** Its IQ has no noise, and is in units of the noise that it would have. */
  readonly dwell: IqDwell;
  /** Metres from the transmitter. */
  readonly baseline: number;
  /** Of the direct signal, against a raw sample's noise. */
  readonly directAmplitude: number;
  /** The oscillator's relative error. */
  readonly clockError: number;
  /** Seconds from the first pulse to the first sample. */
  readonly start: number;
}

/** Adds a pulse that begins at the sample `start`. Each sample is the mean over its own interval. */
function addPulse(signal: Float64Array, start: number, re: number, im: number): void {
  const first = Math.floor(start + 0.5);
  for (let n = Math.max(first, 0); n <= first + SAMPLES_PER_CHIP && 2 * n < signal.length; n++) {
    const share = Math.min(n + 0.5, start + SAMPLES_PER_CHIP) - Math.max(n - 0.5, start);
    signal[2 * n] += share * re;
    signal[2 * n + 1] += share * im;
  }
}

/** I and Q in turn. */
export function recordCapture(
  { transmitter, dwell, baseline, directAmplitude, clockError, start }: Capture,
  random: Random,
): Int16Array {
  const { frequency, pulseInterval, chipLength } = transmitter;
  const { ranges, sampleInterval, iq } = dwell;
  const [length, rate] = [iq.shape[1], (SAMPLES_PER_CHIP / chipLength) * (1 + clockError)];
  const seconds = (length - 1) * sampleInterval;
  const signal = new Float64Array(2 * Math.floor(seconds * rate));
  // Integration and the matched filter will lower the noise. A gate stands for the ranges half way to its neighbours.
  const weights = ranges.map((_, gate) => {
    const [below, above] = [Math.max(gate - 1, 0), Math.min(gate + 1, ranges.length - 1)];
    const depths = (ranges[above] - ranges[below]) / (above - below) / ((LIGHT_SPEED * chipLength) / 2) || 1;
    return Math.sqrt((depths * pulseInterval) / (RANGE_WEIGHT * SAMPLES_PER_CHIP * sampleInterval));
  });
  for (let pulse = Math.ceil(start / pulseInterval); pulse * pulseInterval - start < seconds; pulse++) {
    const time = pulse * pulseInterval - start;
    const sample = Math.floor(time / sampleInterval);
    const share = time / sampleInterval - sample;
    addPulse(signal, (time + baseline / LIGHT_SPEED) * rate, directAmplitude, 0);
    for (let gate = 0; gate < ranges.length; gate++) {
      const at = 2 * (gate * length + sample);
      const re = (1 - share) * iq.data[at] + share * iq.data[at + 2];
      const im = (1 - share) * iq.data[at + 1] + share * iq.data[at + 3];
      addPulse(signal, (time + (2 * ranges[gate]) / LIGHT_SPEED) * rate, weights[gate] * re, weights[gate] * im);
    }
  }

  const samples = new Int16Array(signal.length);
  const turn = (-2 * Math.PI * frequency * clockError) / rate;
  const [stepRe, stepIm] = [Math.cos(turn), Math.sin(turn)];
  const counted = (value: number): number =>
    clamp(Math.round(NOISE_COUNTS * (value + Math.SQRT1_2 * random.normal())), -MOST_COUNTS, MOST_COUNTS);
  for (let i = 0, re = 1, im = 0; i < signal.length; i += 2) {
    samples[i] = counted(signal[i] * re - signal[i + 1] * im);
    samples[i + 1] = counted(signal[i] * im + signal[i + 1] * re);
    const turned = re * stepRe - im * stepIm;
    im = re * stepIm + im * stepRe;
    re = turned;
  }
  return samples;
}
