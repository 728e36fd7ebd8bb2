import { readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { evaluateLayout, exampleLayout, mapReceiverError, optimizeLayout, readLayout } from "../../src/design/mod.ts";
import { reachOf } from "../../src/design/reach.ts";
import { reachInWords } from "../../src/plot/reach-words.ts";
import { lacksShared, sharedPath } from "../support/needs.ts";
import { hybridAt, varied } from "./layouts.ts";

const levelsOf = (errors) => errors.map((horizontalError, i) => ({ height: 500 * (i + 1), horizontalError }));
const number = (min, max) => fc.integer({ min: 0, max: 1000 }).map((step) => min + ((max - min) * step) / 1000);
const TALL = { heights: { from: 500, to: 9000, step: 250 } };

/** The heights at which an evaluation's error is within the target, and the sum of their squared errors. */
function reached(layout, target) {
  const levels = evaluateLayout(layout).levels.filter(({ horizontalError }) => (horizontalError ?? Infinity) <= target);
  return { heights: levels.map(({ height }) => height), size: Math.hypot(...levels.map((l) => l.horizontalError)) };
}

describe("the reach", () => {
  it("is the heights under the target, and the rms error within them", () => {
    const reach = reachOf(levelsOf([null, 0.3, 0.4, 1.2, 0.5, null]), 1);
    expect(reach).toMatchObject({ highest: 2500, count: 3, total: 6, error: expect.closeTo(Math.sqrt(0.5 / 3), 12) });
    expect(reachInWords(reach)).toBe(
      "Under 1 m/s from 1,000 to 1,500 m and at 2,500 m (3 of 6 heights), with an rms error of 0.41 m/s",
    );
    expect(reachOf(levelsOf([2, null]), 1)).toMatchObject({ spans: [], highest: null, error: null });
  });

  it("never scores fewer heights as better, whatever their errors", () => {
    const errors = fc.array(fc.option(number(0.001, 1.5)), { minLength: 12, maxLength: 12 });
    const property = fc.property(errors, errors, (...both) => {
      const [fewer, more] = both.map((one) => reachOf(levelsOf(one), 1)).sort((a, b) => a.count - b.count);
      if (fewer.count < more.count) expect(fewer.score).toBeGreaterThan(more.score);
      else expect(Math.sign(fewer.score - more.score)).toBe(Math.sign(fewer.error - more.error));
    });
    fc.assert(property, { seed: 1, numRuns: 500 });
  });

  it("is the same in an evaluation, on the map and in an optimization", () => {
    const layout = hybridAt([1500, 0], [0, 2000], TALL);
    const { reach } = evaluateLayout(layout, { target: 0.5 });
    expect(reach.count).toBeLessThan(reach.total);
    const map = mapReceiverError(layout, { receiver: "north", extent: 2000, points: 3, target: 0.5 });
    expect(map.reach[2][1]).toEqual(reach);
    expect(map.error[2][1]).toBe(reach.score);
    expect(optimizeLayout(layout, { target: 0.5 })).toMatchObject({ reachBefore: reach, before: reach.score });
  });
});

describe("the optimiser", () => {
  const receiver = fc.record({ east: number(-5000, 5000), north: number(-5000, 5000), size: number(0.5, 4) });
  const layouts = fc
    .record({
      frequency: fc.constantFrom(50e6, 449e6, 915e6, 1290e6),
      decibelWatts: number(22, 45),
      pulseWidth: number(3e-7, 2e-6),
      receivers: fc.array(receiver, { minLength: 1, maxLength: 3 }),
      hearsItself: fc.boolean(),
      heights: fc.record({ from: number(100, 1500), step: number(100, 900), count: fc.integer({ min: 1, max: 60 }) }),
      specular: fc.option(fc.record({ strength: number(0, 20) }), { nil: undefined, freq: 2 }),
      clutter: fc.option(fc.record({ strength: number(-100, -60) }), { nil: undefined, freq: 2 }),
    })
    .map(({ decibelWatts, receivers, hearsItself, heights: { from, step, count }, specular, ...rest }) => {
      const wavelength = 3e8 / rest.frequency;
      const remote = receivers.map(({ east, north, size }, i) => ({
        name: `r${i}`,
        east,
        north,
        antenna: { size: [wavelength, 2 * size * wavelength] },
      }));
      const sites = [{ name: "tx", antenna: { beamWidth: 6 } }, ...remote];
      const tilted = [0, 120, 240].map((azimuth) => ({ azimuth, elevation: 70 }));
      const beams = remote.length + hearsItself >= 3 ? [{ elevation: 90 }] : tilted;
      const links = beams.flatMap((beam) =>
        (hearsItself ? sites : remote).map(({ name }) => ({ ...beam, receiver: name })),
      );
      const heights = Array.from({ length: count }, (_, i) => from + i * step);
      return { ...rest, power: 10 ** (decibelWatts / 10), sites, links, heights, atmosphere: { specular } };
    });

  it("never loses a height of a random layout, and raises the error only to gain one", () => {
    let gains = 0;
    const property = fc.property(layouts, fc.constantFrom(0.3, 1, 2), (layout, target) => {
      const before = reached(layout, target);
      const result = optimizeLayout(layout, { target });
      const after = reached(result.layout, target);
      expect(after.heights).toEqual(expect.arrayContaining(before.heights));
      if (after.heights.length > before.heights.length) gains++;
      else expect(after.size).toBeLessThanOrEqual(before.size);
      expect(result.after).toBeLessThanOrEqual(result.before ?? Infinity);
    });
    fc.assert(property, { seed: 16, numRuns: 30 });
    // Standing still would pass all of the above.
    expect(gains).toBeGreaterThan(8);
  }, 240_000);

  it("reaches as high as any placement on a grid, although most heights have no echo", () => {
    const baselines = [1000, 1500, 2000, 2500, 3000, 3500, 4000, 5000];
    const counts = baselines.flatMap((a) =>
      baselines.map((b) => reached(hybridAt([a, 0], [0, b], TALL), 1).heights.length),
    );
    const { reachBefore, reachAfter } = optimizeLayout(hybridAt([500, 0], [300, 400], TALL));
    expect(reachAfter.count).toBeGreaterThanOrEqual(Math.max(...counts));
    expect(reachAfter.count).toBeGreaterThan(reachBefore.count);
  });

  it.skipIf(lacksShared("faults"))("keeps the reach of the tall layout", () => {
    const layout = readLayout(readFileSync(sharedPath("faults/files/tall-layout.json")));
    expect(reached(optimizeLayout(layout).layout, 1).heights.at(-1)).toBeGreaterThanOrEqual(4000);
  });

  it("says so when a stated bound forces a worse layout", () => {
    expect(optimizeLayout(exampleLayout("hybrid"), { maxBaseline: 400 }).note).toMatch(/as given is better.* 400 m/);
  });

  it("widens its own bound to hold the layout as given", () => {
    const result = optimizeLayout(hybridAt([3000, 0], [0, 3000], { heights: [1000] }));
    expect(result).toMatchObject({ maxBaseline: 3000 });
    expect(result.note).toBeUndefined();
  });

  it("still improves a radar that reaches no height", () => {
    const cramped = hybridAt([300, 0], [0, 300], { heights: [1500] });
    const { layout, reachAfter } = optimizeLayout(cramped, { target: 0.01 });
    const [sound, after] = [hybridAt([1500, 0], [0, 1500], { heights: [1500] }), layout].map(
      (one) => evaluateLayout(one).levels[0].horizontalError,
    );
    expect(reachAfter.count).toBe(0);
    expect(after).toBeLessThanOrEqual(sound);
  });

  it("gives a result for a radar that is too weak to detect anything", () => {
    expect(optimizeLayout(varied("hybrid", { power: 0.01, heights: [2000] })).before).toBeNull();
  });
});
