// The windows, and what each does to a spectral line and to noise (Harris, 1978).
import type { WindowName } from "../observation/model.ts";

/** Each window is a0 - a1 cos x + a2 cos 2x, over one period of x. */
const COSINE_TERMS: Readonly<Record<WindowName, readonly [number, number, number]>> = {
  hann: [0.5, 0.5, 0],
  hamming: [0.54, 0.46, 0],
  blackman: [0.42, 0.5, 0.08],
  rectangular: [1, 0, 0],
};

/** The rectangle's sidelobes have no finite variance, so this is its main lobe's: 1/π² over the lobe's 90.3%. */
const RECTANGLE_VARIANCE = 1 / (0.903 * Math.PI ** 2);

/** What a window does to a spectrum. */
export interface WindowResponse {
  /** The variance that it adds to a spectral line, in bins². */
  readonly variance: number;
  /** The correlation of noise power between bins 1 apart and 2 apart. */
  readonly correlation: readonly [number, number];
}

export function windowResponse(name: WindowName): WindowResponse {
  // A windowed bin is a sum of five unwindowed ones, with the weights far, near, centre, near, far.
  const [centre, a1, a2] = COSINE_TERMS[name];
  const [near, far] = [-a1 / 2, a2 / 2];
  const energy = centre ** 2 + 2 * near ** 2 + 2 * far ** 2;
  return {
    variance: name === "rectangular" ? RECTANGLE_VARIANCE : (2 * near ** 2 + 8 * far ** 2) / energy,
    correlation: [((2 * near * (centre + far)) / energy) ** 2, ((near ** 2 + 2 * centre * far) / energy) ** 2],
  };
}

/** Bins either side of a line that hold every window's main lobe. */
const LOBE_BINS = 3;

/** The shares of a line's power about its centre, at `perBin` points to a bin. They add up to 1. */
export function lineShape(name: WindowName, perBin: number): Float64Array {
  const [a0, a1, a2] = COSINE_TERMS[name];
  const sinc = (x: number): number => (x === 0 ? 1 : Math.sin(Math.PI * x) / (Math.PI * x));
  const shape = new Float64Array(2 * LOBE_BINS * perBin + 1).map((_, i) => {
    const x = i / perBin - LOBE_BINS;
    return (2 * a0 * sinc(x) + a1 * (sinc(x - 1) + sinc(x + 1)) + a2 * (sinc(x - 2) + sinc(x + 2))) ** 2;
  });
  const total = shape.reduce((sum, power) => sum + power);
  return shape.map((power) => power / total);
}

/** The periodic window, scaled to unit energy so that white noise of power P gives P in every bin. */
export function windowWeights(name: WindowName, length: number): Float32Array {
  const [a0, a1, a2] = COSINE_TERMS[name];
  const weights = new Float64Array(length);
  let energy = 0;
  for (let i = 0; i < length; i++) {
    const cos = Math.cos((2 * Math.PI * i) / length);
    weights[i] = a0 - a1 * cos + a2 * (2 * cos * cos - 1);
    energy += weights[i] ** 2;
  }
  const scale = 1 / Math.sqrt(energy);
  return new Float32Array(weights.map((weight) => weight * scale));
}

/** How many independent periodograms the mean of overlapping ones is worth in noise (Welch, 1967). */
export function independentAverages(weights: Float32Array, hop: number, segments: number): number {
  let inflation = 1;
  for (let lag = 1; lag < segments && lag * hop < weights.length; lag++) {
    let shared = 0;
    for (let i = lag * hop; i < weights.length; i++) shared += weights[i] * weights[i - lag * hop];
    inflation += 2 * (1 - lag / segments) * shared ** 2;
  }
  return segments / inflation;
}
