// Averaged periodograms by the JavaScript FFT libraries, each with a loop of its own so that it stays monomorphic.

/** int16 IQ as [gate][sample][2], to be cut into Hann-windowed segments of a power of two. */
export interface SpectraTask {
  readonly iq: Int16Array;
  readonly gates: number;
  readonly samples: number;
  readonly bins: number;
  readonly hop: number;
}

export type Estimator = () => Float32Array;

interface Pffft {
  readonly HEAPF32: Float32Array;
  _pffft_new_setup(length: number, kind: number): number;
  _pffft_aligned_malloc(bytes: number): number;
  _pffft_transform_ordered(setup: number, input: number, output: number, work: number, direction: number): void;
}

const PFFFT_COMPLEX = 1;
const PFFFT_FORWARD = 0;

/** Adds the power of one segment, which starts at `iq[start]`, to `sums`. */
type AddSegment = (start: number, meanI: number, meanQ: number, sums: Float64Array) => void;

function estimator({ iq, gates, samples, bins, hop }: SpectraTask, addSegment: AddSegment): Estimator {
  const segments = 1 + Math.floor((samples - bins) / hop);
  const sums = new Float64Array(bins);
  return () => {
    const spectra = new Float32Array(gates * bins);
    for (let gate = 0; gate < gates; gate++) {
      const first = 2 * gate * samples;
      let sumI = 0;
      let sumQ = 0;
      for (let at = first; at < first + 2 * samples; at += 2) {
        sumI += iq[at];
        sumQ += iq[at + 1];
      }
      sums.fill(0);
      for (let s = 0; s < segments; s++) addSegment(first + 2 * s * hop, sumI / samples, sumQ / samples, sums);
      for (let k = 0; k < bins; k++) spectra[gate * bins + (k ^ (bins >> 1))] = sums[k] / segments;
    }
    return spectra;
  };
}

function hann(bins: number): Float64Array {
  return new Float64Array(bins).map((_, i) => Math.sin((Math.PI * i) / bins) ** 2 / Math.sqrt(0.375 * bins));
}

export async function fftJs(task: SpectraTask): Promise<Estimator | undefined> {
  const library = await import("fft.js").catch(() => undefined);
  if (!library) return undefined;
  const { iq, bins } = task;
  const fft = new library.default(bins);
  const window = hann(bins);
  const input = new Float64Array(2 * bins);
  const output = new Float64Array(2 * bins);
  return estimator(task, (start, meanI, meanQ, sums) => {
    for (let i = 0; i < bins; i++) {
      input[2 * i] = (iq[start + 2 * i] - meanI) * window[i];
      input[2 * i + 1] = (iq[start + 2 * i + 1] - meanQ) * window[i];
    }
    fft.transform(output, input);
    for (let k = 0; k < bins; k++) sums[k] += output[2 * k] * output[2 * k] + output[2 * k + 1] * output[2 * k + 1];
  });
}

export async function pffft(task: SpectraTask): Promise<Estimator | undefined> {
  // The package has no types, which a specifier in a variable does not ask for.
  const specifier = "@echogarden/pffft-wasm/simd";
  const library = await import(specifier).catch(() => undefined);
  if (!library) return undefined;
  const { iq, bins } = task;
  const wasm: Pffft = await library.default();
  const setup = wasm._pffft_new_setup(bins, PFFFT_COMPLEX);
  const [from, to, work] = [0, 1, 2].map(() => wasm._pffft_aligned_malloc(8 * bins));
  const [input, output] = [from, to].map((at) => new Float32Array(wasm.HEAPF32.buffer, at, 2 * bins));
  const window = hann(bins);
  return estimator(task, (start, meanI, meanQ, sums) => {
    for (let i = 0; i < bins; i++) {
      input[2 * i] = (iq[start + 2 * i] - meanI) * window[i];
      input[2 * i + 1] = (iq[start + 2 * i + 1] - meanQ) * window[i];
    }
    wasm._pffft_transform_ordered(setup, from, to, work, PFFFT_FORWARD);
    for (let k = 0; k < bins; k++) sums[k] += output[2 * k] * output[2 * k] + output[2 * k + 1] * output[2 * k + 1];
  });
}
