// Draws the time series of one gate. A series is [sample][2], I then Q.
import type { Random } from "./random.ts";
import { type Coherent, type Diffuse, forEachLine, type GateSignal, integrationGain } from "./signal.ts";

/** Standard deviations at which a Gaussian pulse is cut: 88 dB down. */
const PULSE_REACH = 4.5;
/** The most samples over which a coherent signal's log-amplitude and phase are taken as parabolas. */
const LONGEST_PIECE = 64;
/** The fewest such pieces in a target's passage. */
const FEWEST_PIECES = 8;
/** Keeps the logarithm finite at a null of the coherent integrator. */
const LEAST_GAIN = 1e-6;

/** The Gaussian with the power, mean and width that an echo has after coherent integration. */
function afterIntegration(echo: Diffuse, pulses: number): Diffuse {
  let [power, first, second] = [0, 0, 0];
  forEachLine(echo, pulses, 1 / 8, (frequency, share) => {
    power += share;
    first += share * (frequency - echo.frequency);
    second += share * (frequency - echo.frequency) ** 2;
  });
  const shift = first / power;
  return { power, frequency: echo.frequency + shift, width: Math.sqrt(Math.max(0, second / power - shift ** 2)) };
}

/**
 * Adds a train of Gaussian pulses with random complex weights. With pulses no more than their own standard deviation
 * apart, the sum is a stationary Gaussian process whose spectrum is a pulse's.
 */
function addDiffuse(series: Float64Array, { power, frequency, width }: Diffuse, random: Random): void {
  if (!(power > 0)) return;
  const samples = series.length / 2;
  // A pulse far longer than the dwell is a constant, whatever its length.
  const length = Math.min(1 / (2 * Math.SQRT2 * Math.PI * width), 100 * samples);
  const reach = PULSE_REACH * length;
  const weight = Math.sqrt(power / (2 * Math.sqrt(Math.PI)));
  const curve = Math.exp(-1 / length ** 2);
  const [turnRe, turnIm] = [Math.cos(2 * Math.PI * frequency), Math.sin(2 * Math.PI * frequency)];
  for (let middle = -reach; middle < samples + reach; middle += length) {
    const first = Math.max(0, Math.ceil(middle - reach));
    const last = Math.min(samples - 1, middle + reach);
    const height = weight * Math.exp(-0.5 * ((first - middle) / length) ** 2);
    let re = height * random.normal();
    let im = height * random.normal();
    let growth = Math.exp(-(first - middle + 0.5) / length ** 2);
    for (let i = first; i <= last; i++) {
      series[2 * i] += re;
      series[2 * i + 1] += im;
      const next = growth * (re * turnRe - im * turnIm);
      im = growth * (re * turnIm + im * turnRe);
      re = next;
      growth *= curve;
    }
  }
}

/** Adds `count` samples from `first` on. The exponential of a parabola needs only two complex products a sample. */
function addPiece(series: Float64Array, signal: Coherent, first: number, count: number, pulses: number): void {
  const half = count / 2;
  const turns = signal.turns(first);
  const turnsHalf = signal.turns(first + half) - turns;
  const turnsBend = (signal.turns(first + count) - turns - 2 * turnsHalf) / (half * half);
  const frequency = turnsHalf / half - (turnsBend * half) / 2;
  const logAt = (offset: number): number =>
    signal.logAmplitude(first + offset) +
    Math.log(Math.max(LEAST_GAIN, integrationGain(frequency + turnsBend * offset, pulses))) / 2;
  const log = logAt(0);
  const logHalf = logAt(half) - log;
  const logBend = (logAt(count) - log - 2 * logHalf) / (half * half);

  const size = Math.exp(log);
  const stepSize = Math.exp(logHalf / half + (logBend * (1 - half)) / 2);
  const stepAngle = 2 * Math.PI * (frequency + turnsBend / 2);
  const bendRe = Math.exp(logBend) * Math.cos(2 * Math.PI * turnsBend);
  const bendIm = Math.exp(logBend) * Math.sin(2 * Math.PI * turnsBend);
  let re = size * Math.cos(2 * Math.PI * (turns % 1));
  let im = size * Math.sin(2 * Math.PI * (turns % 1));
  let stepRe = stepSize * Math.cos(stepAngle);
  let stepIm = stepSize * Math.sin(stepAngle);
  for (let at = 2 * first; at < 2 * (first + count); at += 2) {
    series[at] += re;
    series[at + 1] += im;
    const next = re * stepRe - im * stepIm;
    im = re * stepIm + im * stepRe;
    re = next;
    const nextStep = stepRe * bendRe - stepIm * bendIm;
    stepIm = stepRe * bendIm + stepIm * bendRe;
    stepRe = nextStep;
  }
}

function addCoherent(series: Float64Array, signal: Coherent, pulses: number): void {
  const end = Math.min(series.length / 2, Math.ceil(signal.end));
  const piece = Math.min(LONGEST_PIECE, Math.ceil((signal.end - signal.start) / FEWEST_PIECES));
  for (let first = Math.max(0, Math.ceil(signal.start)); first < end; first += piece) {
    addPiece(series, signal, first, Math.min(piece, end - first), pulses);
  }
}

/** Fills `series` with white noise of the power `noise` and the gate's signals. */
export function drawSeries(series: Float64Array, gate: GateSignal, pulses: number, random: Random, noise = 1): void {
  const deviation = Math.SQRT1_2 * Math.sqrt(noise);
  for (let i = 0; i < series.length; i++) series[i] = deviation * random.normal();
  for (const echo of gate.diffuse) addDiffuse(series, afterIntegration(echo, pulses), random);
  for (const signal of gate.coherent) addCoherent(series, signal, pulses);
}
