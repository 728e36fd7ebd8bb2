import { expect, it } from "vitest";
import { errorLimitAt, judgeChecked, judgeWind, riskOfError } from "../../src/profile/confidence.ts";
import { FLAG_BITS, flagsOf } from "../../src/profile/flags.ts";
import { UNKNOWN_WIND } from "../../src/profile/level.ts";
import { randomNumbers } from "../support/radars.ts";

const windWith = (error) => ({ ...UNKNOWN_WIND, u: 5, v: 5, uVariance: error ** 2 / 2, vVariance: error ** 2 / 2 });

it.each([
  [0.8, 1.5, 3],
  [1.5, 1.5, 3],
  [4, 1.5, 3],
  [4, 10, 12],
])("an error of %f m/s under a limit of %f is past %f as often as draws of Student's t are", (error, limit, far) => {
  const { normal } = randomNumbers(1);
  const draws = 100_000;
  let count = 0;
  for (let i = 0; i < draws; i++) {
    // With three degrees of freedom, this has a variance of 1 in each component.
    const length = Math.hypot(normal(), normal()) / Math.hypot(normal(), normal(), normal());
    if ((length * error) / Math.SQRT2 > far) count++;
  }
  expect(Math.abs(riskOfError(error ** 2, limit) - count / draws)).toBeLessThan((4 * Math.sqrt(count)) / draws);
});

it("doubts multiply, and only those that matter are flagged", () => {
  const doubts = [
    [FLAG_BITS.ambiguous, 0.2],
    [FLAG_BITS.unsteady, 0.1],
    [FLAG_BITS["weak-echo"], 0.01],
  ];
  const { confidence, flags } = judgeWind(windWith(0.01), doubts, 1.5);
  expect(confidence).toBeCloseTo(0.8 * 0.9 * 0.99, 6);
  expect(flagsOf(flags)).toEqual(["unsteady", "ambiguous"]);
});

it("a level is good if and only if its confidence is 0.9 and its error is within the limit", () => {
  const { uniform } = randomNumbers(2);
  for (let i = 0; i < 500; i++) {
    const error = 2 * uniform();
    const doubts = ["ambiguous", "unsteady", "weak-echo"].map((flag) => [FLAG_BITS[flag], 0.06 * uniform()]);
    const { confidence, flags } = judgeWind(windWith(error), doubts, 1.5);
    expect(flags === 0).toBe(confidence >= 0.9 && error <= 1.5);
  }
});

it("each failed check halves the confidence, and a record of what was done does not", () => {
  const flags = FLAG_BITS["poor-fit"] | FLAG_BITS["low-correlation"] | FLAG_BITS.clutter;
  expect(judgeChecked(windWith(0.01), flags, 1.5)).toEqual({ flags, confidence: expect.closeTo(0.25, 6) });
});

it("there is none without u and v, and the mesosphere has its own limit", () => {
  expect(judgeWind(UNKNOWN_WIND, [], 1.5).confidence).toBeNaN();
  expect([10_000, 80_000].map((height) => errorLimitAt(height, { maxError: 1.5, maxDetectionError: 15 }))).toEqual([
    1.5, 15,
  ]);
});
