// The spectra that the other kernels work on: one beam's dwells in one period. Every job starts with `openBatch`.
import { at, four, put, putFour, rowOf } from "./lanes";

/** f32 [dwell][gate][stride]. After `normaliseSpectra`, the noise in each is 1. */
let spectra: usize = 0;
/** f32 [dwell][gate]: each spectrum's noise on its original scale, or NaN if the spectrum is unusable. */
export let noises: usize = 0;
/** f32 [gate][2][stride]: the share of the dwells in which a bin was refilled, and in which it held a bird. */
let refills: usize = 0;
/** u8 [gate][stride]: what was removed from each bin, as the bits below. */
let marks: usize = 0;
/** Working space that each kernel divides as it likes. */
export let scratch: usize = 0;

export let dwells: i32 = 0;
export let gates: i32 = 0;
export let bins: i32 = 0;
/** `bins`, rounded up to whole vectors. */
export let stride: i32 = 0;
export let zeroBin: f32 = 0;
/** m/s per bin. */
export let step: f32 = 0;
export let averages: f32 = 0;
/** What the window adds to the variance of a spectral line, in bins². */
export let windowVariance: f32 = 0;
/** The sum over all lags of the correlation between bins' noise: 1.94 for Hann. */
export let correlationLength: f32 = 0;

export const CLUTTER_MARK: u8 = 1;
export const INTERFERENCE_MARK: u8 = 2;

export function openBatch(
  spectraPointer: usize,
  noisesPointer: usize,
  refillsPointer: usize,
  marksPointer: usize,
  scratchPointer: usize,
  dwellCount: i32,
  gateCount: i32,
  binCount: i32,
): void {
  spectra = spectraPointer;
  noises = noisesPointer;
  refills = refillsPointer;
  marks = marksPointer;
  scratch = scratchPointer;
  dwells = dwellCount;
  gates = gateCount;
  bins = binCount;
  stride = (binCount + 3) & ~3;
}

export function describeSpectra(zero: f32, binStep: f32, averageCount: f32, variance: f32, correlation: f32): void {
  zeroBin = zero;
  step = binStep;
  averages = averageCount;
  windowVariance = variance;
  correlationLength = correlation;
}

export function setZeroBin(zero: f32): void {
  zeroBin = zero;
}

export function spectrumOf(dwell: i32, gate: i32): usize {
  return rowOf(spectra, dwell * gates + gate, stride);
}

export function isUsable(dwell: i32, gate: i32): bool {
  return at(noises, dwell * gates + gate) > 0;
}

/** Any bin number, brought into 0 … bins - 1: spectra are circular. */
export function wrap(bin: i32): i32 {
  if (<u32>bin < <u32>bins) return bin;
  const rest = bin % bins;
  return rest < 0 ? rest + bins : rest;
}

export function around(row: usize, bin: i32): f32 {
  return at(row, wrap(bin));
}

/** The mean of the two bins that lie `distance` from `bin`. */
export function sidesOf(row: usize, bin: i32, distance: i32): f32 {
  return (around(row, bin - distance) + around(row, bin + distance)) / 2;
}

/** Repeats `margin` (at most `bins`) values beyond each end of a row that has room for them and one vector more. */
export function extendCircularly(row: usize, margin: i32): void {
  const length = bins;
  for (let k = 0; k < margin; k += 4) {
    putFour(row, length + k, four(row, k));
    putFour(row, -4 - k, four(row, length - 4 - k));
  }
}

export function refillsOf(gate: i32): usize {
  return rowOf(refills, 2 * gate, stride);
}

export function birdSharesOf(gate: i32): usize {
  return rowOf(refills, 2 * gate + 1, stride);
}

/** Records that `mark` was removed from a run of bins, which were refilled in `share` of the dwells. */
export function recordRemoval(gate: i32, first: i32, last: i32, mark: u8, share: f32): void {
  for (let bin = first; bin <= last; bin++) {
    const k = wrap(bin);
    const address = marks + <usize>(gate * stride + k);
    store<u8>(address, load<u8>(address) | mark);
    put(refillsOf(gate), k, at(refillsOf(gate), k) + share);
  }
}

/** The most of a tone's peak that the window leaks to `distance` bins from it, beyond its main lobe. */
export function leakageAt(distance: f32): f32 {
  // Hann's sidelobes fall as the cube of the distance, and Blackman's lie below them. Hamming's fall as a rectangle's.
  const fall: f32 = Mathf.PI * distance * (windowVariance > 0.3 ? distance * distance - 1 : 1);
  return 1 / (fall * fall);
}

/** The variance of unit noise after smoothing with a Gaussian of `variance` bins². */
export function smoothedNoiseVariance(variance: f32): f32 {
  return 1 / (averages * Mathf.sqrt(1 + (4 * Mathf.PI * variance) / (correlationLength * correlationLength)));
}
