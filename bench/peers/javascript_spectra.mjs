// Averaged periodograms of int16 IQ by a JavaScript library: fft.js|pffft GATES SAMPLES BINS HOP INPUT OUTPUT.
// It speaks the protocol of bench/programs.ts. A process of its own lets the compiler specialise it fully.
import { readFileSync, writeFileSync } from "node:fs";
import process from "node:process";
import { createInterface } from "node:readline";

const PFFFT_COMPLEX = 1;
const PFFFT_FORWARD = 0;

const [gates, samples, bins, hop] = process.argv.slice(3, 7).map(Number);
const [inputPath, outputPath] = process.argv.slice(7);
const iq = new Int16Array(new Uint8Array(readFileSync(inputPath)).buffer);
const segments = 1 + Math.floor((samples - bins) / hop);
const taper = new Float64Array(bins).map((_, i) => Math.sin((Math.PI * i) / bins) ** 2 / Math.sqrt(0.375 * bins));
const sums = new Float64Array(bins);

async function fftJs() {
  const { default: Fft } = await import("fft.js");
  const fft = new Fft(bins);
  const [input, output] = [fft.createComplexArray(), fft.createComplexArray()];
  return { input, output, transform: () => fft.transform(output, input) };
}

async function pffft() {
  const wasm = await (await import("@echogarden/pffft-wasm/simd")).default();
  const setup = wasm._pffft_new_setup(bins, PFFFT_COMPLEX);
  const [from, to, work] = [0, 1, 2].map(() => wasm._pffft_aligned_malloc(8 * bins));
  const [input, output] = [from, to].map((at) => new Float32Array(wasm.HEAPF32.buffer, at, 2 * bins));
  const ordered = wasm._pffft_transform_ordered;
  return { input, output, transform: () => ordered(setup, from, to, work, PFFFT_FORWARD) };
}

const { input, output, transform } = await { "fft.js": fftJs, pffft }[process.argv[2]]();

function addSegment(start, meanI, meanQ) {
  for (let i = 0; i < bins; i++) {
    input[2 * i] = (iq[start + 2 * i] - meanI) * taper[i];
    input[2 * i + 1] = (iq[start + 2 * i + 1] - meanQ) * taper[i];
  }
  transform();
  for (let k = 0; k < bins; k++) sums[k] += output[2 * k] * output[2 * k] + output[2 * k + 1] * output[2 * k + 1];
}

function sumGate(first) {
  let sumI = 0;
  let sumQ = 0;
  for (let at = first; at < first + 2 * samples; at += 2) {
    sumI += iq[at];
    sumQ += iq[at + 1];
  }
  sums.fill(0);
  for (let segment = 0; segment < segments; segment++)
    addSegment(first + 2 * segment * hop, sumI / samples, sumQ / samples);
}

function estimate() {
  const spectra = new Float32Array(gates * bins);
  for (let gate = 0; gate < gates; gate++) {
    sumGate(2 * gate * samples);
    for (let k = 0; k < bins; k++) spectra[gate * bins + (k ^ (bins >> 1))] = sums[k] / segments;
  }
  return spectra;
}

writeFileSync(outputPath, new Uint8Array(estimate().buffer));
console.log("ready");
for await (const turn of createInterface({ input: process.stdin })) {
  let quickest = Number.POSITIVE_INFINITY;
  for (const end = performance.now() + Number(turn); performance.now() < end; ) {
    const start = performance.now();
    estimate();
    quickest = Math.min(quickest, performance.now() - start);
  }
  console.log(`${quickest}`);
}
