// What the raw samples show without any decoding: how often strong pulses come, and whether the converter clips.
import type { Samples } from "../kernel/pulse-folder.ts";
import { median, sortedMedian } from "../statistics.ts";

/** Pulses are strong if their power is this many times the usual. */
const STRONG = 8;
/** They are regular if there are so many intervals, and this share of them agree. */
const REGULAR = { count: 8, share: 0.8 };
/** Integers that span less than this are far from any converter's limits. */
const LEAST_CLIPPED_SPAN = 250;

/** The power about the mean, summed over `length` samples. */
function envelopeOf(samples: Samples, length: number): Float64Array {
  const count = samples.length >> 1;
  let re = 0;
  let im = 0;
  for (let i = 0; i < count; i++) {
    re += samples[2 * i] / count;
    im += samples[2 * i + 1] / count;
  }
  const sums = new Float64Array(count + 1);
  for (let i = 0; i < count; i++) sums[i + 1] = sums[i] + (samples[2 * i] - re) ** 2 + (samples[2 * i + 1] - im) ** 2;
  for (let i = 0; i + length <= count; i++) sums[i] = sums[i + length] - sums[i];
  return sums.subarray(0, Math.max(count - length, 0));
}

/** In samples, with its error. Undefined unless the pulses, of about `pulseLength` samples, are strong and regular. */
export function measureInterval(
  samples: Samples,
  pulseLength: number,
): { interval: number; error: number } | undefined {
  const envelope = envelopeOf(samples, Math.ceil(pulseLength));
  let most = 0;
  for (let i = 0; i < envelope.length; i++) if (envelope[i] > most) most = envelope[i];
  const usual = sortedMedian(
    new Float64Array(255).map((_, i) => envelope[Math.floor(((i * 0.618034) % 1) * envelope.length)]),
  );
  if (!(most > STRONG * usual)) return undefined;
  const rises: number[] = [];
  for (let i = 0, isOn = true; i < envelope.length; i++) {
    if (!isOn && envelope[i] > (most + usual) / 2) rises.push(i);
    isOn = envelope[i] > (isOn ? (most + 3 * usual) / 4 : (most + usual) / 2);
  }
  const spacings = rises.slice(1).map((rise, i) => rise - rises[i]);
  const [middle, jitter] = [median(spacings), 2 + pulseLength / 4];
  const regular = spacings.filter((spacing) => Math.abs(spacing - middle) <= jitter);
  if (regular.length < Math.max(REGULAR.count, REGULAR.share * spacings.length)) return undefined;
  // The errors of the rises within an unbroken run cancel.
  const error = (2 * jitter * (1 + spacings.length - regular.length)) / regular.length;
  return { interval: regular.reduce((sum, spacing) => sum + spacing) / regular.length, error };
}

/** A converter's limit is not known from the type of its samples, but values pile up there. */
export class ClippingCount {
  #least = Number.POSITIVE_INFINITY;
  #most = Number.NEGATIVE_INFINITY;
  #atLeast = 0;
  #atMost = 0;
  #total = 0;
  #isInteger = false;

  add(samples: Samples): void {
    for (let i = 0; i < samples.length; i++) {
      const value = samples[i];
      if (value >= this.#most) {
        this.#atMost = value > this.#most ? 0 : this.#atMost + 1;
        this.#most = value;
      }
      if (value <= this.#least) {
        this.#atLeast = value < this.#least ? 0 : this.#atLeast + 1;
        this.#least = value;
      }
    }
    this.#total += samples.length;
    this.#isInteger = !(samples instanceof Float32Array);
  }

  get share(): number {
    const isSmall = this.#most - this.#least < (this.#isInteger ? LEAST_CLIPPED_SPAN : Number.MIN_VALUE);
    return isSmall ? 0 : (this.#atLeast + this.#atMost) / this.#total;
  }
}
