import { describe, expect, it } from "vitest";
import { driftOf, expectedShape } from "../../../src/retrieval/techniques/spaced-antenna/shape.ts";
import { Random } from "../../../src/simulate/random.ts";

const shape = (a) => ({ values: [a, 1, 0], variances: [0.01, 0.01, 0.01] });

describe("borrowing the pattern's ellipse", () => {
  it("expects the mean of neighbours that agree, as closely as their errors allow", () => {
    const { values, variances } = expectedShape([0.95, 1.05, 1, 0.98, 1.02].map(shape), 2);
    expect(values[0]).toBeCloseTo(1, 6);
    expect(variances[0]).toBeCloseTo(0.02 ** 2 + (0.01 + 0.02 ** 2) / 4, 6);
  });

  it("expects little of a gate that stands out, and nothing where neighbours are few", () => {
    expect(expectedShape([1, 1, 2, 1, 1].map(shape), 2).variances[0]).toBeGreaterThan(0.2);
    expect(expectedShape([shape(1), undefined, shape(1), shape(1), shape(1)], 2)).toBeUndefined();
  });

  it("takes out the part of the velocity's error that the ellipse caused, and counts what was borrowed", () => {
    const random = new Random(1);
    const block = () => {
      const [a, b, h] = [0, 0, 0].map(() => random.normal());
      return Float64Array.of(30 - 20 * a, 5 + 10 * h, 1 + a, 1 + b, h);
    };
    const estimates = Array.from({ length: 8 }, () => Array.from({ length: 8 }, block));
    const { velocity, covariance } = driftOf(estimates, { values: [1, 1, 0], variances: [1e-6, 1e-6, 1e-6] });
    expect(driftOf(estimates).covariance.ii).toBeGreaterThan(4);
    expect(velocity).toEqual([expect.closeTo(30, 2), expect.closeTo(5, 2)]);
    expect([covariance.ii, covariance.jj]).toEqual([expect.closeTo(400e-6, 5), expect.closeTo(100e-6, 5)]);
  });
});
