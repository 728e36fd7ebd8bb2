import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { meanLagProducts } from "../../../src/kernel/correlation.ts";
import { loadKernels } from "../../../src/kernel/load.ts";
import { fitModel } from "../../../src/retrieval/techniques/lag-domain/fit.ts";
import { meanOf, squaredCorrelations } from "../../../src/retrieval/techniques/lag-domain/products.ts";
import { Random } from "../../../src/simulate/random.ts";

const kernels = await loadKernels();

function plainProduct(first, second, lag, block, blocks) {
  const samples = first.length / 2;
  const times = Array.from({ length: samples }, (_, t) => t).filter((t) => t + lag >= 0 && t + lag < samples);
  const part = times.slice(
    Math.floor((times.length * block) / blocks),
    Math.floor((times.length * (block + 1)) / blocks),
  );
  let [re, im] = [0, 0];
  for (const t of part) {
    re += second[t + lag] * first[t] + second[samples + t + lag] * first[samples + t];
    im += second[samples + t + lag] * first[t] - second[t + lag] * first[samples + t];
  }
  return [re / part.length, im / part.length];
}

function noise(samples, random) {
  return Float32Array.from({ length: 2 * samples }, () => Math.SQRT1_2 * random.normal());
}

describe("lag products", () => {
  it("equal a plain float64 sum, for any length, lag and number of blocks", () => {
    const sizes = fc.record({ samples: fc.integer({ min: 30, max: 3000 }), blocks: fc.integer({ min: 1, max: 9 }) });
    const check = ({ samples, blocks }, lag) => {
      const random = new Random(samples);
      const series = [noise(samples, random), noise(samples, random)];
      const terms = [
        { first: 0, second: 1, lag },
        { first: 1, second: 0, lag },
        { first: 1, second: 1, lag: 0 },
      ];
      const expected = Array.from({ length: blocks }, (_, block) =>
        terms.flatMap((term) => plainProduct(series[term.first], series[term.second], term.lag, block, blocks)),
      ).flat();
      expect(Array.from(meanLagProducts(kernels, series, terms, blocks))).toEqual(
        expected.map((value) => expect.closeTo(value, 5)),
      );
    };
    fc.assert(fc.property(sizes, fc.integer({ min: -21, max: 21 }), check), { seed: 1, numRuns: 40 });
  });

  it("refuse a lag that leaves a block empty", () => {
    expect(() => meanLagProducts(kernels, [new Float32Array(20)], [{ first: 0, second: 0, lag: 7 }], 4)).toThrow(
      RangeError,
    );
  });

  it("give squared correlations that noise does not bias", () => {
    const random = new Random(1);
    const terms = Array.from({ length: 400 }, (_, i) => ({ first: 0, second: 1, lag: i - 200 }));
    const squares = meanOf(squaredCorrelations(kernels, [noise(4000, random), noise(4000, random)], terms));
    // A plain square would have a mean of 1 / 4000.
    expect(Math.abs(squares.reduce((sum, square) => sum + square) / terms.length)).toBeLessThan(0.2 / 4000);
  });
});

describe("the fit", () => {
  const curve = ([level, rate]) => Float64Array.from({ length: 20 }, (_, t) => level * Math.exp((-rate * t) / 10));

  it("finds a curve's parameters from a poor start, and follows a small change in the data", () => {
    const fit = fitModel(curve, curve([2, 3]), Float64Array.of(0.5, 0.3));
    expect(Array.from(fit.parameters)).toEqual([expect.closeTo(2, 6), expect.closeTo(3, 6)]);
    expect(Array.from(fit.refit(curve([2.01, 2.98])))).toEqual([expect.closeTo(2.01, 3), expect.closeTo(2.98, 3)]);
  });
});
