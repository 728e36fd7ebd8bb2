import { describe, expect, test } from "vitest";
import { loadKernels } from "../../../src/kernel/load.ts";
import { detectionDwell } from "../../../src/observation/detections.ts";
import { detectionLevels } from "../../../src/retrieval/techniques/detections/mod.ts";
import { meteors, plainFit } from "../../support/meteors.ts";
import { steps } from "../../support/radars.ts";

const kernels = await loadKernels();
const levelsOf = (detections, settings) =>
  detectionLevels(
    kernels,
    detections.map((each) => detectionDwell(each, "detection")),
    { verticalCorrection: true, maxDetectionError: 15, ...settings },
  );

test("exact shifts give the wind, with its signs", () => {
  const [level] = levelsOf(meteors({ wind: () => [40, -25, 3] }));
  expect(level).toMatchObject({ height: 90e3, quality: "good", flags: [] });
  for (const [name, value] of Object.entries({ u: 40, v: -25, w: 3 })) expect(level[name]).toBeCloseTo(value, 2);
});

test("without strays it is plain least squares", () => {
  const detections = meteors({ gusts: 20, count: 200 });
  const [[level], plain] = [levelsOf(detections, { verticalCorrection: false }), plainFit(detections)];
  expect(level).toMatchObject({ w: null, flags: ["w-assumed"] });
  expect(level.u).toBeCloseTo(plain.u, 2);
  expect(level.v).toBeCloseTo(plain.v, 2);
  expect(level.uError / plain.uError).toBeGreaterThan(0.9);
  expect(level.uError / plain.uError).toBeLessThan(1.3);
});

test.each([
  [12, 0],
  [100, 0],
  [30, 0.1],
  [100, 0.2],
])("errors are honest with %i detections, of which a share of %f are strays", (count, strays) => {
  const good = steps(1, 1, 150)
    .map((seed) => levelsOf(meteors({ seed, count, strays, gusts: 12 }))[0])
    .filter(({ quality }) => quality === "good");
  const ratios = good.flatMap(({ u, v, uError, vError }) => [(u - 40) / uError, (v + 25) / vError]);
  const rms = Math.hypot(...ratios) / Math.sqrt(ratios.length);
  expect(good.length).toBeGreaterThan(120);
  expect(rms).toBeGreaterThan(0.75);
  expect(rms).toBeLessThan(1.2);
});

test("divergence is not taken for a w beyond its error", () => {
  const detections = meteors({ count: 300 }).map((each) => {
    const across = each.braggEast ** 2 + each.braggNorth ** 2;
    // 2e-4 per second, at the place where a monostatic radar would have this Bragg vector.
    return { ...each, doppler: each.doppler + (1e-4 * each.height * across) / each.braggUp / (2 * Math.PI) };
  });
  const [{ w, wError }] = levelsOf(detections);
  expect(w).toBeGreaterThan(5);
  expect(w / wError).toBeCloseTo(1, 1);
});

describe("layers", () => {
  const sheared = meteors({ count: 2000, heights: [85e3, 95e3], wind: (height) => [(height - 90e3) / 100, 0, 0] });

  test.each([
    [{}, [86, 88, 90, 92, 94]],
    [{ layerDepth: 10e3 }, [90]],
    [{ heights: [92e3, 88e3] }, [88, 92]],
  ])("%j gives levels at %j km", (settings, heights) => {
    const levels = levelsOf(sheared, settings);
    expect(levels.map(({ height }) => height / 1000)).toEqual(heights);
    for (const { height, u, uError } of levels) expect(Math.abs(u - (height - 90e3) / 100)).toBeLessThan(4 * uError);
  });
});

test.each([
  ["no-echo", meteors(), { heights: [70e3] }],
  ["too-few-beams", meteors({ count: 2 }), {}],
  ["too-few-beams", meteors({ count: 6 }), {}],
  ["poor-geometry", meteors().map((each) => ({ ...each, braggNorth: each.braggEast })), {}],
  ["large-error", meteors({ gusts: 20 }), { maxDetectionError: 1.5 }],
  ["large-error", meteors({ strays: 1 }), {}],
  ["implausible", meteors({ wind: () => [400, 0, 0] }), {}],
])("%s keeps a level from being good", (flag, detections, settings) => {
  const [level] = levelsOf(detections, settings);
  expect(level.flags).toContain(flag);
  expect(level.quality).not.toBe("good");
});
