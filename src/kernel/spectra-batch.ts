import { velocityAxisOf } from "../observation/dwell.ts";
import type { NumericArray, SpectraDwell } from "../observation/model.ts";
import type { Kernels } from "./load.ts";
import type { Pointer, Workspace } from "./workspace.ts";

interface BatchExports {
  scratchLength(dwells: number, gates: number, bins: number): number;
  openBatch(
    spectra: Pointer,
    noises: Pointer,
    refills: Pointer,
    marks: Pointer,
    scratch: Pointer,
    dwells: number,
    gates: number,
    bins: number,
  ): void;
  describeSpectra(zeroBin: number, step: number, averages: number, variance: number, correlation: number): void;
  setZeroBin(zeroBin: number): void;
  normaliseSpectra(): void;
  sumEchoPowers(powers: Pointer): void;
  holeAtZero(): number;
  refillZeroBins(count: number): void;
  removeInterference(agreeing: number): number;
  removeClutter(): number;
  clipBursts(gate: number): void;
  findEchoes(first: number, count: number, rejects: boolean, counts: Pointer, echoes: Pointer, seen: Pointer): void;
  measureMoments(dwell: number, pulses: number, searches: Pointer, moments: Pointer): void;
}

// These mirror the enums of the same names in assembly/peaks, where each field is described.
export const MOST_PEAKS = 4;
export const ECHO = {
  position: 0,
  variance: 1,
  significance: 2,
  power: 3,
  spread: 4,
  refilled: 5,
  touched: 6,
  first: 7,
  last: 8,
  size: 9,
} as const;
export const SIGHTING = { position: 0, variance: 1, significance: 2, power: 3, size: 4 } as const;
export const MOMENT = { power: 0, position: 1, variance: 2, spread: 3, size: 4 } as const;
export const SEARCH = { centre: 0, first: 1, last: 2, size: 3 } as const;

/** The peaks of a run of dwells, in bins. The arrays are the kernels' own, and last until the batch is next used. */
export interface PeakTable {
  /** [gate]; -1 where no dwell is usable. */
  readonly counts: Int32Array;
  /** [gate][MOST_PEAKS][ECHO.size] */
  readonly echoes: Float32Array;
  /** [gate][MOST_PEAKS][dwell][SIGHTING.size] */
  readonly sightings: Float32Array;
}

/** Spectra of one shape and one Doppler axis, and the statistics of their noise. */
export interface BatchInput {
  readonly dwells: readonly SpectraDwell[];
  /** For each gate of the batch, its index in the dwells. */
  readonly order: readonly number[];
  readonly averages: number;
  /** What the window adds to a line's variance, in bins². */
  readonly windowVariance: number;
  /** The sum over all lags of the correlation between bins' noise. */
  readonly correlationLength: number;
}

/** One beam's spectra inside the kernels, each divided by its noise. It lives only within `withSpectra`. */
export class SpectraBatch {
  readonly #workspace: Workspace<BatchExports>;
  readonly dwells: number;
  readonly gates: number;
  readonly bins: number;
  readonly #stride: number;
  readonly #spectra: Pointer;
  readonly #marks: Pointer;
  readonly #noises: Pointer;
  readonly #searches: Pointer;
  readonly #moments: Pointer;
  /** Where `findPeaks` writes, by the number of dwells searched. */
  readonly #tables = new Map<number, readonly [Pointer, Pointer, Pointer]>();
  /** [dwell][gate]: mean noise power in a bin, on the spectra's own scale; NaN where a spectrum is unusable. */
  readonly noises: Float64Array;

  constructor(workspace: Workspace<BatchExports>, input: BatchInput) {
    const { bins, zeroBin, step } = velocityAxisOf(input.dwells[0]);
    const { kernels } = workspace;
    const dwells = input.dwells.length;
    const gates = input.order.length;
    this.#workspace = workspace;
    this.dwells = dwells;
    this.gates = gates;
    this.bins = bins;
    this.#stride = 4 * Math.ceil(bins / 4);
    this.#spectra = workspace.reserve(4 * dwells * gates * this.#stride);
    this.#marks = workspace.reserveZeroed(gates * this.#stride);
    this.#searches = workspace.reserve(4 * gates * SEARCH.size);
    this.#moments = workspace.reserve(4 * gates * MOMENT.size);
    const noises = workspace.reserve(4 * dwells * gates);
    this.#noises = noises;
    const refills = workspace.reserveZeroed(8 * gates * this.#stride);
    const scratch = workspace.reserve(4 * kernels.scratchLength(dwells, gates, bins));

    this.noises = new Float64Array(dwells * gates).fill(1);
    const isInPlace = this.#stride === bins && input.order.every((index, gate) => index === gate);
    const spectra = workspace.float32(this.#spectra, dwells * gates * this.#stride);
    for (let d = 0; d < dwells; d++) {
      const { data } = input.dwells[d].spectra;
      if (isInPlace && data.BYTES_PER_ELEMENT < 8 && data.length === gates * bins) spectra.set(data, d * data.length);
      else this.#copyGates(data, d, input.order);
    }
    kernels.openBatch(this.#spectra, noises, refills, this.#marks, scratch, dwells, gates, bins);
    kernels.describeSpectra(zeroBin, step, input.averages, input.windowVariance, input.correlationLength);
    kernels.normaliseSpectra();
    const found = workspace.float32(noises, dwells * gates);
    for (let i = 0; i < found.length; i++) this.noises[i] *= found[i];
  }

  #copyGates(data: NumericArray["data"], dwell: number, order: readonly number[]): void {
    const gates = this.gates;
    const bins = this.bins;
    const stride = this.#stride;
    const target = this.#workspace.float32(this.#spectra + 4 * dwell * gates * stride, gates * stride);
    const isWide = data.BYTES_PER_ELEMENT === 8;
    for (let gate = 0; gate < gates; gate++) {
      const start = order[gate] * bins;
      if (!isWide) {
        target.set(data.subarray(start, start + bins), gate * stride);
        continue;
      }
      // Float64 powers may lie outside float32's range, so they are scaled on the way in.
      let unit = Number.MIN_VALUE;
      for (let k = 0; k < bins; k++) unit = Math.max(unit, data[start + k]);
      for (let k = 0; k < bins; k++) target[gate * stride + k] = data[start + k] / unit;
      this.noises[dwell * gates + gate] = unit;
    }
  }

  /** How many bins about zero Doppler the instrument has emptied. */
  holeAtZero(): number {
    return this.#workspace.kernels.holeAtZero();
  }

  refillZeroBins(count: number): void {
    this.#workspace.kernels.refillZeroBins(Math.min(count, (this.bins >> 1) | 1));
  }

  setZeroBin(zeroBin: number): void {
    this.#workspace.kernels.setZeroBin(zeroBin);
  }

  /** Returns whether a line that looks like a carrier was left in, because the beam holds nothing else. */
  removeInterference(agreeing: number): boolean {
    return this.#workspace.kernels.removeInterference(agreeing) !== 0;
  }

  /** Returns whether there was any. */
  removeClutter(): boolean {
    return this.#workspace.kernels.removeClutter() !== 0;
  }

  clipBursts(gate: number): void {
    this.#workspace.kernels.clipBursts(gate);
  }

  /** [dwell][gate]: the power above noise, in units of one bin's noise. It lasts until the batch is next used. */
  echoPowers(): Float32Array {
    const powers = this.#workspace.reserve(4 * this.noises.length);
    this.#workspace.kernels.sumEchoPowers(powers);
    return this.#workspace.float32(powers, this.noises.length);
  }

  /** Makes the spectrum at `index` of [dwell][gate] unusable. */
  discard(index: number): void {
    this.#workspace.float32(this.#noises, this.noises.length)[index] = Number.NaN;
    this.noises[index] = Number.NaN;
  }

  /** Adds up `count` dwells from `first`, and lists the peaks of each gate. */
  findPeaks(first: number, count: number, rejectsTransients: boolean): PeakTable {
    const workspace = this.#workspace;
    const slots = this.gates * MOST_PEAKS;
    const echoesLength = slots * ECHO.size;
    const sightingsLength = slots * count * SIGHTING.size;
    const table = this.#tables.get(count) ?? [
      workspace.reserve(4 * this.gates),
      workspace.reserve(4 * echoesLength),
      workspace.reserve(4 * sightingsLength),
    ];
    this.#tables.set(count, table);
    const [counts, echoes, sightings] = table;
    workspace.kernels.findEchoes(first, count, rejectsTransients, counts, echoes, sightings);
    return {
      counts: workspace.int32(counts, this.gates),
      echoes: workspace.float32(echoes, echoesLength),
      sightings: workspace.float32(sightings, sightingsLength),
    };
  }

  /** [gate][MOMENT.size] of one dwell: of the peak within `searches` [gate][SEARCH.size], or else of the strongest. */
  measureMoments(dwell: number, pulses: number, searches?: Float32Array): Float32Array {
    const workspace = this.#workspace;
    if (searches) workspace.float32(this.#searches, searches.length).set(searches);
    workspace.kernels.measureMoments(dwell, pulses, searches ? this.#searches : 0, this.#moments);
    return workspace.float32(this.#moments, this.gates * MOMENT.size).slice();
  }

  /** [gate][bin]: what the cleaning has removed, as sums of `BIN_MARKS`. */
  marks(): Uint8Array {
    const gates = this.gates;
    const bins = this.bins;
    const stride = this.#stride;
    const padded = this.#workspace.bytes(this.#marks, gates * stride);
    if (stride === bins) return padded.slice();
    const marks = new Uint8Array(gates * bins);
    for (let gate = 0; gate < gates; gate++)
      marks.set(padded.subarray(gate * stride, gate * stride + bins), gate * bins);
    return marks;
  }

  /** [gate][bin]: the mean of the usable spectra as they now stand, in units of their noise. */
  meanSpectra(): Float32Array {
    const gates = this.gates;
    const bins = this.bins;
    const stride = this.#stride;
    const spectra = this.#workspace.float32(this.#spectra, this.dwells * gates * stride);
    const mean = new Float32Array(gates * bins);
    for (let gate = 0; gate < gates; gate++) {
      let usable = 0;
      for (let row = gate; row < this.dwells * gates; row += gates) {
        if (Number.isNaN(this.noises[row])) continue;
        usable++;
        for (let k = 0; k < bins; k++) mean[gate * bins + k] += spectra[row * stride + k];
      }
      for (let k = 0; k < bins; k++) mean[gate * bins + k] /= usable;
    }
    return mean;
  }
}

/** Runs `job` on a batch of spectra. */
export function withSpectra<Result>(kernels: Kernels, input: BatchInput, job: (batch: SpectraBatch) => Result): Result {
  return kernels.run((workspace: Workspace<BatchExports>) => job(new SpectraBatch(workspace, input)));
}
