// Radars of every kind, with default settings: no wrong level may be marked good.
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { rms } from "../support/radars.ts";
import { BEAMS, trial } from "./sweep.ts";

const radars = fc.record({
  frequency: fc.constantFrom(50e6, 205e6, 449e6, 915e6, 1290e6),
  bins: fc.constantFrom(32, 64, 100, 256, 1024),
  averages: fc.constantFrom(1, 3, 10, 30, 100),
  width: fc.constantFrom(0.2, 0.5, 1, 1.5),
  beams: fc.constantFrom(...Object.keys(BEAMS)),
  seed: fc.nat(1e6),
});
const sample = (seed, numRuns) => fc.sample(radars, { seed, numRuns, unbiased: true });

it("50 to 1290 MHz, 32 to 1024 bins, 1 to 100 averages, widths of 0.2 to 1.5 m/s, three to six beams", async () => {
  const sigmas = [];
  const coverages = [];
  let falseAlarms = 0;
  for (const radar of sample(1, 60)) {
    const result = await trial(radar);
    expect(result.wrong, JSON.stringify(radar)).toEqual([]);
    if (result.has("interference").length > 0) falseAlarms++;
    sigmas.push(...result.sigmas);
    coverages.push(result.coverage);
  }
  expect(coverages.reduce((sum, share) => sum + share) / coverages.length).toBeGreaterThan(0.9);
  expect(falseAlarms).toBeLessThanOrEqual(3);
  expect(rms(sigmas)).toBeGreaterThan(0.8);
  expect(rms(sigmas)).toBeLessThan(1.25);
});

it.each([
  ["a wind that turns by 90°", { wind: "turning" }],
  ["a front", { wind: "front" }],
  ["a shear layer", { wind: "shear" }],
  ["clutter", { clutter: true }],
  ["interference", { interference: true }],
  ["rain", { rain: true }],
  ["birds and aircraft", { birds: { count: 0.3 }, aircraft: true }],
  ["nothing but noise", { snr: () => -99 }],
])("such radars in %s", async (name, weather) => {
  for (const radar of sample(name.length, 15)) {
    const { wrong, good } = await trial({ ...radar, ...weather });
    expect(weather.snr ? good : wrong, JSON.stringify(radar)).toEqual([]);
  }
});

describe("changing winds", () => {
  it("a turning wind gets its mean", async () => {
    expect((await trial({ wind: "turning" })).coverage).toBeGreaterThan(0.8);
  });

  it("a front is flagged at every level that it crosses", async () => {
    const wind = (_, seconds) => (seconds < 800 ? [2, 10, 0] : [12, -5, 0]);
    const { good, has } = await trial({ wind, minutes: 30 });
    expect(good).toEqual([]);
    expect(has("unsteady").length).toBeGreaterThan(15);
  });

  it("a jet three gates deep keeps its peak", async () => {
    const wind = (height) => [4 + 18 * Math.exp(-(((height - 700) / 130) ** 2)), 3, 0];
    const { good } = await trial({ wind });
    expect(good.find(({ height }) => height === 700).u).toBeCloseTo(22, 0);
  });
});

it("one dwell a beam gives good levels with honest errors", async () => {
  const sigmas = [];
  for (let seed = 1; seed <= 8; seed++) {
    const result = await trial({ cycles: 1, seed });
    expect(result.coverage).toBeGreaterThan(0.9);
    sigmas.push(...result.sigmas);
  }
  expect(rms(sigmas)).toBeGreaterThan(0.7);
  expect(rms(sigmas)).toBeLessThan(1.4);
});

it("deciding late reaches higher than the classic chain", async () => {
  const [late, classic] = [await trial({}), await trial({ retrieval: { chain: "classic" } })];
  expect(classic).toMatchObject({ coverage: 1, wrong: [] });
  expect(late.good.length).toBeGreaterThanOrEqual(classic.good.length + 3);
});
