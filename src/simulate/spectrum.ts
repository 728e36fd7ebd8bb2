// Draws the mean of a gate's Hann-windowed periodograms from its probability law, without making the time series.
// The cost does not grow with the number of averages. Noise has a mean of 1 in each bin.
import { wrapBin } from "../statistics.ts";
import type { Random } from "./random.ts";
import { type Coherent, type Diffuse, forEachLine, type GateSignal, type Recording } from "./signal.ts";

/** Leakage is followed down to this share of the noise. */
const FAINTEST = 1e-3;

/** Adds a line at a fractional bin, as the Hann window spreads it. `power` is its sum over all bins. */
function addLine(spectrum: Float64Array, position: number, power: number): void {
  const bins = spectrum.length;
  const nearest = Math.round(position);
  // The response is 0 / 0 on a bin's very centre.
  const offset = nearest - position || 1e-6;
  const strength = (power * Math.sin(Math.PI * offset) ** 2) / (1.5 * Math.PI ** 2);
  const reach = Math.min(bins, 2 + Math.floor(Math.cbrt(Math.sqrt(strength / FAINTEST))));
  for (let i = -reach, bin = wrapBin(nearest - reach, bins); i <= reach; i++, bin = bin + 1 < bins ? bin + 1 : 0) {
    const x = i + offset;
    const falloff = x * (1 - x * x);
    spectrum[bin] += strength / (falloff * falloff);
  }
}

/** A coherent signal as one short sweep for each segment in which it is present. */
export function sweepsOf(signal: Coherent, { bins, averages }: Recording): Diffuse[] {
  const sweeps: Diffuse[] = [];
  const end = Math.min(averages, signal.end / bins);
  for (let segment = Math.max(0, Math.floor(signal.start / bins)); segment < end; segment++) {
    const middle = (segment + 0.5) * bins;
    const [before, now, after] = [signal.turns(middle - 1), signal.turns(middle), signal.turns(middle + 1)];
    const power = Math.exp(2 * signal.logAmplitude(middle)) / averages;
    const frequency = (after - before) / 2;
    // The squared Hann window has a standard deviation of 0.141 of its length. A sweep that small goes unseen.
    const swept = 0.141 * bins * Math.abs(after - 2 * now + before);
    const width = swept * bins < 0.1 ? 0 : Math.min(swept, 1);
    const last = sweeps.at(-1);
    const isSteady = last?.width === width && Math.abs(last.frequency - frequency) * bins < 0.01;
    if (isSteady) sweeps[sweeps.length - 1] = { ...last, power: last.power + power };
    else sweeps.push({ power, frequency, width });
  }
  return sweeps;
}

/** Draws the spectra of one radar, with zero Doppler at the bin floor(bins / 2). */
export class SpectrumSource {
  readonly #recording: Recording;
  /** [bin], the mean power of noise and diffuse echoes, before and after the window. */
  readonly #bare: Float64Array;
  readonly #windowed: Float64Array;
  /** [bin], the power of coherent signals. */
  readonly #coherent: Float64Array;

  constructor(recording: Recording) {
    this.#recording = recording;
    this.#bare = new Float64Array(recording.bins);
    this.#windowed = new Float64Array(recording.bins);
    this.#coherent = new Float64Array(recording.bins);
  }

  draw(spectrum: Float32Array, gate: GateSignal, random: Random): void {
    this.#bare.fill(1);
    this.#windowed.fill(1);
    for (const echo of gate.diffuse) this.#spread(echo, this.#windowed, this.#bare);
    this.#fluctuate(spectrum, random);
    if (gate.coherent.length === 0) return;
    this.#coherent.fill(0);
    for (const signal of gate.coherent) {
      for (const sweep of sweepsOf(signal, this.#recording)) this.#spread(sweep, this.#coherent);
    }
    this.#beat(spectrum, random);
  }

  #spread(echo: Diffuse, windowed: Float64Array, bare?: Float64Array): void {
    const { bins, coherentIntegrations } = this.#recording;
    // Half a bin is fine enough: the window's response has no finer detail.
    forEachLine(echo, coherentIntegrations, 0.5 / bins, (frequency, power) => {
      const position = frequency * bins + (bins >> 1);
      addLine(windowed, position, power * bins);
      if (bare) bare[wrapBin(Math.round(position), bins)] += power * bins;
    });
  }

  /**
   * Over the segments, each bin of the bare transform is an independent normal vector with two parts a segment. The
   * Hann window makes a bin twice its own vector less its two neighbours', so only the lengths of and angles between
   * three consecutive vectors matter. In Bartlett's triangular basis those are (a, 0, 0), (b, c, 0) and (x, y, z).
   */
  #fluctuate(spectrum: Float32Array, random: Random): void {
    const { bins, averages } = this.#recording;
    const parts = 2 * averages;
    let a = Math.sqrt(random.chiSquare(parts));
    let b = random.normal();
    let c = Math.sqrt(random.chiSquare(parts - 1));
    let before = Math.sqrt(this.#bare[bins - 1]);
    let here = Math.sqrt(this.#bare[0]);
    for (let bin = 0; bin < bins; bin++) {
      const after = Math.sqrt(this.#bare[bin + 1 < bins ? bin + 1 : 0]);
      const x = random.normal();
      const y = random.normal();
      const zSquared = random.chiSquare(parts - 2);
      const first = 2 * here * b - before * a - after * x;
      const second = 2 * here * c - after * y;
      const mean = parts * (4 * here * here + before * before + after * after);
      spectrum[bin] = (this.#windowed[bin] * (first * first + second * second + after * after * zSquared)) / mean;
      a = Math.sqrt(b * b + c * c);
      b = (b * x + c * y) / a;
      c = Math.sqrt(Math.max(0, x * x + y * y + zSquared - b * b));
      before = here;
      here = after;
    }
  }

  /** Adds the coherent signals as vectors at a random angle to the rest, correlated as the window makes them. */
  #beat(spectrum: Float32Array, random: Random): void {
    const across = 2 * this.#recording.averages - 1;
    let before = random.normal();
    let here = random.normal();
    for (let bin = 0; bin < spectrum.length; bin++) {
      const power = this.#coherent[bin];
      if (power === 0) continue;
      const after = random.normal();
      const along = (before + 2 * here + after) / Math.sqrt(6);
      const cosine = along / Math.sqrt(along * along + random.chiSquare(across));
      spectrum[bin] = Math.max(0, spectrum[bin] + power + 2 * cosine * Math.sqrt(power * spectrum[bin]));
      before = here;
      here = after;
    }
  }
}
