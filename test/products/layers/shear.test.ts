import { expect, test } from "vitest";
import { addShear } from "../../../src/products/layers/shear.ts";
import { levelOf } from "./levels.ts";

test("a wind that turns at one speed has the shear of its chord", () => {
  const levels = [0, 30, 60].map((turn, i) => {
    const angle = (turn * Math.PI) / 180;
    return levelOf(100 * (i + 1), { u: 10 * Math.cos(angle), v: 10 * Math.sin(angle) });
  });
  addShear(levels);
  // The chord of 60° is the radius.
  expect(levels[1].shear).toBeCloseTo(10 / 200, 12);
  expect(levels[0].shear).toBeCloseTo((20 * Math.sin(Math.PI / 12)) / 100, 12);
});

test("the error is that of the component along the change", () => {
  const levels = [100, 200].map((height) => levelOf(height, { u: 5, v: height / 50, uError: 9, vError: 0.3 }));
  addShear(levels);
  expect(levels[0].shearError).toBeCloseTo((0.3 * Math.SQRT2) / 100, 12);
});

test("a level that is not good neither has shear nor lends its wind", () => {
  const levels = [1, 2, 40, 4].map((u, i) => levelOf(100 * (i + 1), { u, v: 0 }));
  levels[2].quality = "suspect";
  addShear(levels);
  expect(levels.map(({ shear }) => shear)).toEqual([0.01, 0.01, null, null]);
});
