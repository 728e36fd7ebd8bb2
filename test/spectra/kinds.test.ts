import { expect, it } from "vitest";
import { fallLikelihood, isFalling, PRECIPITATION_COST, presenceAt } from "../../src/spectra/kinds.ts";

const INSTRUMENTS = {
  uhf: { frequency: 915e6 },
  vhf: { frequency: 50e6 },
  lidar: { wavelength: 1.5e-6 },
  sodar: { frequency: 2000, wavelength: 0.17 },
};

it.each([
  ["uhf", 1000, -6, true],
  ["uhf", 1000, 6, false],
  ["uhf", 1000, -0.5, false],
  ["uhf", 60_000, -6, false],
  ["vhf", 3000, -6, true],
  ["vhf", 3000, -1.5, false],
  ["lidar", 1000, -3, false],
  ["lidar", 1000, -7, true],
  ["sodar", 200, -3, false],
])(
  "for a %s at %i m, whether a lone echo that moves up at %f m/s is precipitation: %s",
  (name, height, w, expected) => {
    expect(isFalling(w, presenceAt(INSTRUMENTS[name], height))).toBe(expected);
  },
);

it("the density of rain's fall is that of a Gaussian about 5.5 m/s, and nothing falls at 15", () => {
  const presence = presenceAt(INSTRUMENTS.uhf, 1000);
  expect(Math.exp(fallLikelihood(8, presence) + PRECIPITATION_COST)).toBeCloseTo(0.24197 / 2.5, 5);
  expect(fallLikelihood(15, presence)).toBe(Number.NEGATIVE_INFINITY);
});
