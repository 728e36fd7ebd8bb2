import { describe, expect, it } from "vitest";
import { retrieveWinds } from "../../../src/mod.ts";
import { simulate } from "../../../src/simulate/mod.ts";

const technique = "spaced-antenna";
const TRIANGLE = [
  [0, 13],
  [11.3, -6.5],
  [-11.3, -6.5],
];
const rms = (values) => Math.hypot(...values) / Math.sqrt(values.length);

function arrayOf(places, { beam = { azimuth: 0, elevation: 90 }, ...changes } = {}) {
  const receivers = places.map(([east, north], i) => ({ name: `r${i}`, east, north, antenna: { beamWidth: 25 } }));
  return {
    format: "braggwind-layout",
    version: 1,
    frequency: 50e6,
    power: 1e4,
    pulseWidth: 2e-6,
    sites: [{ name: "transmitter", antenna: { beamWidth: 7 } }, ...receivers],
    links: receivers.map(({ name }) => ({ receiver: name, ...beam })),
    heights: [2000, 3000, 4000],
    sampling: { dwell: 100, nyquistVelocity: 15, bins: 128 },
    ...changes,
  };
}

function observe(layout, options) {
  return simulate(layout, { technique, snr: 10, turbulence: 0.3, wind: () => [16, -9, 0.4], ...options }).observation;
}

async function levelsOf(observation, options) {
  return (await retrieveWinds(observation, { technique, ...options }))[0].levels;
}

const withDwells = (observation, change) => ({ ...observation, dwells: observation.dwells.flatMap(change) });
const usual = observe(arrayOf(TRIANGLE));
const usualLevels = await levelsOf(usual);

describe("full correlation analysis", () => {
  const uhf = { frequency: 915e6, heights: [500, 800, 1100], sampling: { dwell: 12, nyquistVelocity: 12, bins: 128 } };
  it.each([
    ["a triangle in a gale", arrayOf(TRIANGLE), [-35, 30, -0.3]],
    ["a triangle in a breeze", arrayOf(TRIANGLE), [3, 2, 0.2]],
    [
      "a corner, off the transmitter",
      arrayOf([
        [0, 0],
        [16, 0],
        [0, 16],
      ]),
      [-20, -12, 0.3],
    ],
    [
      "a square",
      arrayOf([
        [9, 9],
        [-9, 9],
        [9, -9],
        [-9, -9],
      ]),
      [0, 25, 0],
    ],
    [
      "five scattered receivers, one far away",
      arrayOf([
        [0, 0],
        [14, 3],
        [-9, 12],
        [-5, -16],
        [70, 10],
      ]),
      [18, 5, 0.5],
    ],
    ["a tilted beam", arrayOf(TRIANGLE, { beam: { azimuth: 40, elevation: 70 } }), [12, 10, -0.5]],
    [
      "915 MHz",
      arrayOf(
        TRIANGLE.map((place) => place.map((metres) => metres / 18)),
        uhf,
      ),
      [-8, 6, 0.3],
    ],
  ])("finds the wind with %s", async (_, layout, [u, v, w]) => {
    const levels = await levelsOf(observe(layout, { wind: () => [u, v, w] }));
    expect(levels.map(({ quality }) => quality)).toEqual(["good", "good", "good"]);
    expect(rms(levels.map((level) => Math.hypot(level.u - u, level.v - v)))).toBeLessThan(1.2);
    expect(Math.max(...levels.map((level) => Math.abs(level.w - w) / level.wError))).toBeLessThan(3);
  });

  it("states errors that match the scatter, and has no bias", async () => {
    const levels = await levelsOf(
      observe(arrayOf(TRIANGLE, { heights: { from: 1000, to: 15_500, step: 500 } }), { cycles: 4 }),
    );
    const misses = levels.flatMap(({ u, v, uError, vError }) => [(u - 16) / uError, (v + 9) / vError]);
    expect(rms(misses)).toBeGreaterThan(0.7);
    expect(rms(misses)).toBeLessThan(1.3);
    expect(levels.reduce((sum, { speed }) => sum + speed, 0) / levels.length).toBeCloseTo(Math.hypot(16, 9), 0);
  });

  it("gives the apparent speed, pattern scale and fading time of a Gaussian beam", async () => {
    const [speed, turbulence, wavenumber] = [10, 0.35, (2 * Math.PI * 50e6) / 299_792_458];
    const spread = Math.PI / 180 / Math.hypot(1 / 7, 1 / 25) / Math.sqrt(8 * Math.LN2);
    const [, level] = await levelsOf(
      observe(arrayOf(TRIANGLE), { speed, wind: "uniform", turbulence, gusts: 0, cycles: 16 }),
    );
    expect(level.apparentSpeed / (speed + turbulence ** 2 / (speed * spread ** 2))).toBeCloseTo(1, 0.7);
    expect(level.apparentDirection / 240).toBeCloseTo(1, 1);
    expect((level.patternScale * wavenumber * spread) / Math.sqrt(2 * Math.LN2)).toBeCloseTo(1, 0.7);
    expect(
      level.fadingTime * wavenumber * Math.hypot(turbulence, speed * spread) * Math.sqrt(2 / Math.LN2),
    ).toBeCloseTo(1, 0.7);
    expect(level.axialRatio).toBeLessThan(1.2);
    expect(level.snr).toBeCloseTo(10, -0.5);
  });

  it("does not depend on receivers' gains, phases, offsets or order", async () => {
    const uncalibrated = withDwells(usual, (dwell, i) => {
      const [gain, phase] = [
        [1e-17, 1],
        [3, -2],
        [1e14, 0.5],
      ][i % 3];
      const [cos, sin, old] = [gain * Math.cos(phase), gain * Math.sin(phase), dwell.iq.data];
      const data = Float64Array.from(
        old,
        (_, k) => 40 * gain + (k % 2 ? old[k - 1] * sin + old[k] * cos : old[k] * cos - old[k + 1] * sin),
      );
      return { ...dwell, iq: { ...dwell.iq, data } };
    });
    const levels = await levelsOf({ ...uncalibrated, dwells: uncalibrated.dwells.toReversed() });
    expect(levels.map(({ u, v, w }) => [u, v, w])).toEqual(
      usualLevels.map(({ u, v, w }) => [u, v, w].map((part) => expect.closeTo(part, 3))),
    );
  });

  it("gives the same wind for places on WGS84", async () => {
    const onEarth = ({ east, north }) => ({ latitude: 45 + north / 111_132, longitude: east / 78_847, altitude: 0 });
    const placed = withDwells(usual, (dwell) => ({ ...dwell, receiver: onEarth(dwell.receiver) }));
    const [level] = await levelsOf({ ...placed, site: { latitude: 45, longitude: 0, altitude: 0 } });
    expect([level.u, level.v]).toEqual([expect.closeTo(usualLevels[0].u, 1), expect.closeTo(usualLevels[0].v, 1)]);
  });

  it("loses only its own gate to NaN, and only its own time to a missing receiver", async () => {
    const damaged = withDwells(usual, (dwell, i) =>
      i === 4 ? [] : { ...dwell, iq: { ...dwell.iq, data: dwell.iq.data.with(5, Number.NaN) } },
    );
    const levels = await levelsOf(damaged);
    expect(levels.map(({ quality }) => quality)).toEqual(["missing", "good", "good"]);
    expect(levels[0].flags).toEqual(["no-data"]);
  });

  it("honours heights, maxError and minSnr", async () => {
    const [low, between, high] = await levelsOf(usual, { heights: [9000, 2500, 2000] });
    expect(low.u).toBe(usualLevels[0].u);
    expect(between.u).toBeCloseTo((usualLevels[0].u + usualLevels[1].u) / 2);
    expect(high).toMatchObject({ height: 9000, quality: "missing", flags: ["no-data"], apparentSpeed: null });
    expect((await levelsOf(usual, { maxError: 0.05 }))[0]).toMatchObject({
      quality: "suspect",
      flags: ["large-error"],
    });
    expect((await levelsOf(usual, { minSnr: 25 }))[0]).toMatchObject({ quality: "missing", flags: ["no-echo"] });
  });

  it("flags a level that stands out from both neighbours, unless quality control is off", async () => {
    const wind = (height) => [Math.abs(height - 2100) < 50 ? -15 : 15, 0, 0];
    const spiked = observe(arrayOf(TRIANGLE, { heights: [2000, 2100, 2200] }), { wind });
    expect((await levelsOf(spiked)).map(({ flags }) => flags)).toEqual([[], ["discontinuous"], []]);
    expect((await levelsOf(spiked, { qualityControl: false }))[1].quality).toBe("good");
  });

  it("withholds w in rain", async () => {
    const [level] = await levelsOf(observe(arrayOf(TRIANGLE), { wind: () => [16, -9, -6] }));
    expect(level).toMatchObject({ w: null, fallSpeed: expect.closeTo(6, 0), flags: ["rain", "precipitation-only"] });
  });
});

describe("the rejection criteria", () => {
  it.each([
    ["noise alone", TRIANGLE, { snr: -100, cycles: 2 }, "no-echo"],
    [
      "receivers too far apart",
      TRIANGLE.map(([east, north]) => [6 * east, 6 * north]),
      { cycles: 2 },
      "low-correlation",
    ],
    [
      "fading too fast for the sampling",
      TRIANGLE,
      { nyquistVelocity: 2, wind: "uniform", speed: 30, cycles: 2 },
      "low-correlation",
    ],
    ["a carrier", TRIANGLE, { interference: [{ snr: 8, velocity: 2 }] }, "poor-fit"],
    ["clutter", TRIANGLE, { clutter: { snr: 14, top: 1e6, width: 0.03 } }, "poor-fit"],
    ["rain as strong as the air", TRIANGLE, { rain: { top: 5000, overAir: 0, share: 1 } }, "poor-fit"],
    ["birds", TRIANGLE, { birds: { top: 5000, count: 2 } }, "point-targets"],
    ["a remote array", TRIANGLE.map(([east, north]) => [east + 3000, north]), { cycles: 1 }, "poor-geometry"],
  ])("pass no level with %s", async (_, places, options, flag) => {
    const levels = await levelsOf(observe(arrayOf(places), options));
    expect(levels.filter(({ quality }) => quality === "good")).toEqual([]);
    expect(levels.flatMap(({ flags }) => flags)).toContain(flag);
  });
});

describe("unsuitable data", () => {
  const shortened = (dwell) => ({ ...dwell, bins: 8, iq: { shape: [3, 32, 2], data: dwell.iq.data.slice(0, 192) } });
  it.each([
    ["spectra", simulate("profiler", { cycles: 1 }).observation, /time series \(iq\).*holds spectra/],
    ["two receivers", withDwells(usual, (dwell, i) => (i % 3 ? dwell : [])), /three or more receivers.*found 2/],
    [
      "receivers on a line",
      withDwells(usual, (dwell, i) => ({ ...dwell, receiver: { east: 9 * (i % 3), north: 0 } })),
      /one line/,
    ],
    ["short series", withDwells(usual, shortened), /64 samples.*has 32/],
  ])("are refused: %s", async (_, observation, message) => {
    await expect(levelsOf(observation)).rejects.toMatchObject({
      code: "invalid-data",
      message: expect.stringMatching(message),
    });
  });
});
