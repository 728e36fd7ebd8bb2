// What reaches a receiver in one gate. Time is counted in samples, frequency in cycles per sample, and power in
// units of the noise of the whole spectrum. A frequency may lie beyond ±0.5: it is aliased when it is recorded.

/** The echo of countless scatterers: a random signal with a Gaussian spectrum. */
export interface Diffuse {
  readonly power: number;
  readonly frequency: number;
  /** One standard deviation. */
  readonly width: number;
}

/** One coherent signal: a moving target, a fixed one, or a carrier. */
export interface Coherent {
  /** The samples between which it is strong enough to matter. Either may lie outside the dwell. */
  readonly start: number;
  readonly end: number;
  /** The natural logarithm of its amplitude. */
  logAmplitude(sample: number): number;
  /** Its phase, in turns. */
  turns(sample: number): number;
}

/** Everything in one gate of one dwell but the noise, as it is before coherent integration. */
export interface GateSignal {
  readonly diffuse: Diffuse[];
  readonly coherent: Coherent[];
}

/** How a receiver records a dwell. */
export interface Recording {
  readonly bins: number;
  readonly averages: number;
  readonly coherentIntegrations: number;
}

/** Standard deviations at which a Gaussian spectrum is cut: 78 dB down. */
const GAUSSIAN_REACH = 6;

/** The power gain of the mean of so many pulses: 3.9 dB down at the Nyquist frequency, and nil at twice that. */
export function integrationGain(frequency: number, pulses: number): number {
  const below = pulses * Math.sin((Math.PI * frequency) / pulses);
  return Math.abs(below) < 1e-9 ? 1 : (Math.sin(Math.PI * frequency) / below) ** 2;
}

/**
 * Hands a diffuse echo to `visit` as spectral lines at most `spacing` apart, each with its power after coherent
 * integration. Lines one standard deviation apart already keep a Gaussian's moments to a part in a million.
 */
export function forEachLine(
  { power, frequency, width }: Diffuse,
  pulses: number,
  spacing: number,
  visit: (frequency: number, power: number) => void,
): void {
  if (width === 0) {
    visit(frequency, power * integrationGain(frequency, pulses));
    return;
  }
  const step = Math.min(1, spacing / width);
  const count = Math.floor(GAUSSIAN_REACH / step);
  for (let i = -count; i <= count; i++) {
    const at = frequency + i * step * width;
    const share = (step * Math.exp(-0.5 * (i * step) ** 2)) / Math.sqrt(2 * Math.PI);
    visit(at, power * share * integrationGain(at, pulses));
  }
}

/** The power that a gate takes from a target so many gate depths off its centre: a square pulse, matched filter. */
export function rangeWeight(depths: number): number {
  return Math.max(0, 1 - Math.abs(depths)) ** 2;
}

/** A signal of constant power whose frequency changes by `drift` each sample. */
export function tone(power: number, frequency: number, turns: number, drift = 0): Coherent {
  const logAmplitude = Math.log(power) / 2;
  return {
    start: Number.NEGATIVE_INFINITY,
    end: Number.POSITIVE_INFINITY,
    logAmplitude: () => logAmplitude,
    turns: (sample) => turns + (frequency + (drift * sample) / 2) * sample,
  };
}
