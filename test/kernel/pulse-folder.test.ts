import { expect, it } from "vitest";
import { loadReceiverKernels, PulseFolder, sampleTypeOf } from "../../src/kernel/pulse-folder.ts";

const CODES = [
  [1, 1, -1],
  [1, -1, 1],
];
const TAPS = [0.1, 0.4, 0.3, 0.2];
const [POINTS, WIDTH, PULSES, QUIET] = [10, 20, 6, [21, 8]];
const FOLD = { position: 3, interval: 31, phase: 0.8, turn: 0.037 };
const SHAPE = {
  ...{ codes: CODES, filters: Float32Array.from(TAPS.flatMap((weight) => [weight, weight])), taps: TAPS.length },
  ...{ pointSpacing: 1, points: POINTS, width: WIDTH, quiet: QUIET, gates: 1, capacity: 200, slots: 1 },
};

/** Sample by sample, in double precision. A chip is two points long. */
function plainProfile(samples) {
  const starts = Array.from({ length: PULSES }, (_, pulse) => FOLD.position + pulse * FOLD.interval);
  const quiet = starts.flatMap((start) => Array.from({ length: QUIET[1] }, (_, i) => start + QUIET[0] + i));
  const spike = [0, 1].map((part) => quiet.reduce((sum, n) => sum + samples[2 * n + part], 0) / quiet.length);
  const profile = new Float64Array(2 * POINTS);
  for (let point = 0; point < POINTS; point++) {
    for (const [pulse, start] of starts.entries()) {
      for (const [chip, sign] of CODES[pulse % CODES.length].entries()) {
        for (const [tap, weight] of TAPS.entries()) {
          const n = start + point + 2 * chip + tap;
          const [re, im] = [samples[2 * n] - spike[0], samples[2 * n + 1] - spike[1]];
          const angle = FOLD.phase + FOLD.turn * (n - FOLD.position);
          const factor = (sign * weight) / (PULSES * CODES[0].length);
          profile[2 * point] += factor * (re * Math.cos(angle) + im * Math.sin(angle));
          profile[2 * point + 1] += factor * (im * Math.cos(angle) - re * Math.sin(angle));
        }
      }
    }
  }
  return profile;
}

it.each([
  ["16-bit", Int16Array, -32768, 32767],
  ["8-bit", Int8Array, -128, 127],
  ["unsigned 8-bit", Uint8Array, 0, 255],
  ["floating", Float32Array, -1e-3, 1e-3],
])("decodes %s samples that clip as plain arithmetic does, to -100 dB of full scale", async (_, Type, least, most) => {
  const share = (i) => Math.min(Math.max(0.5 + 0.8 * Math.sin(i * i), 0), 1);
  const samples = Type.from({ length: 2 * SHAPE.capacity }, (_, i) => least + share(i) * (most - least));
  const folder = new PulseFolder(await loadReceiverKernels(), SHAPE, sampleTypeOf(samples));
  folder.append(samples, 0);
  folder.fold(FOLD, PULSES, 1, 0);
  const expected = plainProfile(samples);
  expect(Math.max(...expected)).toBeGreaterThan(0.02 * most);
  expect(Math.max(...expected.map((value, i) => Math.abs(folder.profiles[i] - value)))).toBeLessThan(1e-5 * most);
});
