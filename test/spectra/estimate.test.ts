import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { WINDOWS } from "../../src/observation/model.ts";
import { addTone, directSpectrum, dwellOf, estimate, largestError, mean, noise, randomSource } from "./series.ts";

const TYPES = [Int16Array, Int32Array, Float32Array, Float64Array];
const noisyGates = (gates, samples, power, seed = 1) => {
  const random = randomSource(seed);
  return Array.from({ length: gates }, () => noise(samples, power, random));
};

function expectDirectSpectra(dwell, options) {
  const { rows } = estimate(dwell, { ...options, transientFilter: false });
  const length = 2 * dwell.iq.shape[1];
  for (const [gate, row] of rows.entries()) {
    const series = dwell.iq.data.subarray(gate * length, (gate + 1) * length);
    expect(largestError(row, directSpectrum(series, options))).toBeLessThan(1e-5);
  }
}

describe("against a direct DFT", () => {
  it.each([8, 9, 16, 32, 64, 100, 127, 128, 129, 256, 512, 1000, 1024, 2048])("%i bins", (bins) => {
    expectDirectSpectra(dwellOf(noisyGates(2, 2 * bins + 3, 1e4), Int16Array), { bins });
  });

  it("any type, gates, length, window, overlap and offset", () => {
    const cases = fc.record({
      Type: fc.constantFrom(...TYPES),
      gates: fc.integer({ min: 1, max: 9 }),
      bins: fc.oneof(fc.constantFrom(16, 32, 64), fc.integer({ min: 8, max: 70 })),
      spare: fc.integer({ min: 0, max: 700 }),
      window: fc.constantFrom(...WINDOWS),
      overlap: fc.constantFrom(0, 0.1, 0.5, 2 / 3, 0.75),
      dcRemoval: fc.boolean(),
    });
    const holds = ({ Type, gates, spare, ...options }) => {
      const series = noisyGates(gates, options.bins + spare, 1e4, spare);
      const offset = series.map((values, gate) => values.map((x, i) => x + (i % 2 ? 70 * gate : -200)));
      expectDirectSpectra(dwellOf(offset, Type), options);
    };
    fc.assert(fc.property(cases, holds), { seed: 1, numRuns: 120 });
  });

  it("full-scale int16, over a series whose sum passes 32 bits", () => {
    const series = noisyGates(1, 300_000, 1e4)[0].map((x, i) => (i % 2 ? x - 32_000 : x + 32_000));
    expectDirectSpectra(dwellOf([series], Int16Array), { bins: 16, overlap: 0 });
  });

  it.each([Int32Array, Float64Array])("a weak signal on an offset that float32 cannot hold (%o)", (Type) => {
    expectDirectSpectra(dwellOf([noisyGates(1, 256, 100)[0].map((x) => x + 2e9)], Type), { bins: 64 });
  });
});

describe("conventions", () => {
  it.each([64, 75])("an approaching target lies above zero Doppler, of %i bins", (bins) => {
    const tone = addTone(
      new Float64Array(8 * bins),
      () => 1,
      (i) => (5 * i) / bins,
    );
    const [row] = estimate(dwellOf([tone]), { bins }).rows;
    expect(row.indexOf(Math.max(...row))).toBe(Math.floor(bins / 2) + 5);
    expect(mean(row)).toBeCloseTo(1, 4);
  });

  it.each(WINDOWS.flatMap((window) => [0, 0.5, 0.75].map((overlap) => [window, overlap])))(
    "white noise keeps its power, and scatters as `averages` says: %s, overlap %d",
    (window, overlap) => {
      const { dwell } = estimate(dwellOf(noisyGates(100, 1024, 7)), { bins: 128, window, overlap, dcRemoval: false });
      const powers = Float64Array.from(dwell.spectra.data);
      expect(mean(powers) / 7).toBeCloseTo(1, 1.5);
      expect(mean(powers.map((power) => (power / 7 - 1) ** 2)) * dwell.averages).toBeCloseTo(1, 0.8);
      expect(dwell.window).toBe(window);
    },
  );

  it("removes an offset, but keeps an echo a fifth of a bin from zero", () => {
    const slow = addTone(
      new Float64Array(2 * 64 * 20).fill(500),
      () => 1,
      (i) => (0.2 * i) / 64,
    );
    expect(mean(estimate(dwellOf([slow]), { bins: 64 }).rows[0])).toBeCloseTo(1, 3);
  });

  it("keeps the header, states the duration and leaves the input alone", () => {
    const input = dwellOf(noisyGates(2, 500, 1), Float64Array, { mode: "low", bins: 50 });
    const before = input.iq.data.slice();
    const { dwell } = estimate(input);
    expect(dwell).toMatchObject({ mode: "low", duration: 4, ranges: [100, 200], spectra: { shape: [2, 50] } });
    expect(Object.keys(dwell)).not.toContain("iq");
    expect(input.iq.data).toEqual(before);
  });
});

describe("the transform length", () => {
  const binsFor = (samples, fields, options) =>
    estimate(dwellOf(noisyGates(1, samples, 1), Float32Array, fields), options).rows[0].length;

  it("is the option's, else the dwell's", () => {
    expect(binsFor(512, { bins: 32 }, { bins: 48 })).toBe(48);
    expect(binsFor(512, { bins: 32 })).toBe(32);
  });

  it("by default resolves about 0.2 m/s, as far as the series allows", () => {
    expect(binsFor(8192, {})).toBe(128);
    expect(binsFor(8192, { frequency: 50e6, sampleInterval: 0.03 })).toBe(512);
    expect(binsFor(2048, { frequency: 50e6, sampleInterval: 0.03 })).toBe(256);
    expect(binsFor(100, {})).toBe(64);
    expect(binsFor(20, {})).toBe(20);
  });

  it("may not be longer than the series", () => {
    const fault = { code: "invalid-option", field: "bins", message: expect.stringContaining("100 samples") };
    expect(() => binsFor(100, {}, { bins: 128 })).toThrow(expect.objectContaining(fault));
  });
});

describe("scale and bad samples", () => {
  const gates = noisyGates(5, 400, 1).map((series, gate) => series.map((x) => x * 3 ** gate));
  const plain = estimate(dwellOf(gates), { bins: 64 });

  it.each([
    ...[1e-30, 1e-17, 1e-17 ** 0.5, 1e7, 1e14, 1e30].map((gain) => [gain, Float32Array]),
    ...[1e-100, 1e-17, 1e14, 1e100].map((gain) => [gain, Float64Array]),
  ])("amplitudes times %d change only the unit", (gain, Type) => {
    const scaled = gates.map((series) => series.map((x) => x * gain));
    const { rows, powerUnit } = estimate(dwellOf(scaled, Type), { bins: 64 });
    for (const [gate, row] of rows.entries()) {
      const restored = Float64Array.from(row, (power) => power * (powerUnit / gain ** 2));
      expect(largestError(restored, plain.rows[gate])).toBeLessThan(1e-5);
    }
  });

  it.each(
    [Float32Array, Float64Array].flatMap((Type) =>
      [Number.NaN, Number.POSITIVE_INFINITY, -9e36].flatMap((bad) => [64, 50].map((bins) => [bad, bins, Type])),
    ),
  )("%d costs only its gate (%i bins)", (bad, bins, Type) => {
    const options = { bins, transientFilter: false };
    const clean = estimate(dwellOf(gates, Type), options).rows;
    const { rows } = estimate(dwellOf(gates.with(1, gates[1].with(799, bad)), Type), options);
    expect(rows).toEqual(clean.with(1, new Float32Array(bins).fill(Number.NaN)));
  });

  it("a dead gate has no power", () => {
    const { rows, transients } = estimate(dwellOf(gates.with(2, new Float64Array(800))), { bins: 64 });
    expect(rows).toEqual(plain.rows.with(2, new Float32Array(64)));
    expect(transients).toEqual(new Uint8Array(5));
  });
});
