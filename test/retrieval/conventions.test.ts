// Faults that wind tools have shipped with, and the properties that rule whole families of them out.
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { retrieveWinds } from "../../src/mod.ts";
import { simulate } from "../../src/simulate/mod.ts";
import {
  AXIS,
  FIVE_BEAMS,
  observationOf,
  RADIANS,
  spectraRadar,
  spectrumOf,
  steps,
  swinging,
  THREE_BEAMS,
  timeAt,
  velocityRadar,
} from "../support/radars.ts";

const levelsOf = async (observation, options?) => (await retrieveWinds(observation, options))[0].levels;
const levelOf = async (observation, options?) => (await levelsOf(observation, options))[3];
const near = ([u, v, w], digits = 6) => ({
  u: expect.closeTo(u, digits),
  v: expect.closeTo(v, digits),
  w: expect.closeTo(w, digits),
});

describe("signs and directions", () => {
  it.each([
    [[10, 0, 0], 270],
    [[0, 10, 0], 180],
    [[-10, 0, 0], 90],
    [[0, -10, 0], 360],
    [[3, 3, 0.4], 225],
    [[0, 0, 0], 0],
  ])("the wind %j comes from %i°", async (wind, direction) => {
    const level = await levelOf(velocityRadar({ wind }));
    expect(level).toMatchObject({ ...near(wind), direction: expect.closeTo(direction, 6), quality: "good" });
    expect(level.speed).toBeCloseTo(Math.hypot(wind[0], wind[1]), 6);
  });

  it("hold from spectra, even without noise", async () => {
    const exact = swinging({ wind: [8, -3, 0.4] }, (radials) => ({
      ...AXIS,
      spectra: radials.map((velocity) => spectrumOf([{ velocity, snr: 10 }])),
    }));
    for (const level of await levelsOf(exact))
      expect(level).toMatchObject({ ...near([8, -3, 0.4], 1), quality: "good", flags: [] });
  });

  it("hold from IQ: a receding scatterer's phase falls", async () => {
    const observation = swinging({ wind: [8, -3, 0.4] }, (radials) => ({
      ...AXIS,
      bins: 64,
      iq: radials.map((radial) =>
        steps(0, AXIS.sampleInterval, 256).map((seconds) => {
          const phase = (-4 * Math.PI * radial * seconds) / AXIS.wavelength;
          return [Math.cos(phase), Math.sin(phase)];
        }),
      ),
    }));

    expect(await levelOf(observation)).toMatchObject(near([8, -3, 0.4], 0));
  });

  it("are not averaged across north", async () => {
    const wind = (_, cycle) => [cycle % 2 ? 1 : -1, -10, 0];
    expect((await levelOf(velocityRadar({ wind, cycles: 10 }))).direction).toBeCloseTo(360, 4);
  });

  it("take any real azimuth", async () => {
    const beams = [
      [0, 90],
      [-90, 75],
      [360, 75],
      [450, 75],
    ];
    expect(await levelOf(velocityRadar({ wind: [5, -2, 0.1], beams }))).toMatchObject(near([5, -2, 0.1]));
  });
});

describe("geometry", () => {
  it("leaves a beam at 89.99° out of u and v without vertical correction", async () => {
    const beams = [[45, 89.99], ...THREE_BEAMS.slice(1)];
    const level = await levelOf(velocityRadar({ wind: [5, -2, 0.3], beams }), { verticalCorrection: false });
    const bias = 0.3 * Math.tan(75 * RADIANS);
    expect(level).toMatchObject({ ...near([5 + bias, -2 + bias, 0.3], 2), flags: ["w-assumed"] });
  });

  it("without vertical correction does not pass off falling rain as a wind", async () => {
    const level = await levelOf(velocityRadar({ wind: [5, -2, -6], beams: THREE_BEAMS }), {
      verticalCorrection: false,
    });
    expect(level).toMatchObject({ quality: "suspect", flags: expect.arrayContaining(["large-error"]) });
  });

  it.each([90, 89.99])("gives w alone from a beam at %f°, and says why", async (elevation) => {
    const [profile] = await retrieveWinds(velocityRadar({ wind: [5, -2, 0.3], beams: [[0, elevation]] }));
    expect(profile.levels[0]).toMatchObject({
      u: null,
      v: null,
      speed: null,
      w: expect.closeTo(0.3, 2),
      flags: ["poor-geometry"],
    });
    expect(profile.note).toMatch(/cannot give every component/);
  });

  it("gives u and w from an east-west pair", async () => {
    const level = await levelOf(
      velocityRadar({
        wind: [5, -2, 0.3],
        beams: [
          [90, 75],
          [270, 75],
        ],
      }),
    );
    expect(level).toMatchObject({
      u: expect.closeTo(5, 3),
      v: null,
      w: expect.closeTo(0.3, 3),
      vError: null,
      quality: "suspect",
    });
  });

  it("assumes w for two oblique beams, and puts that in the error", async () => {
    const level = await levelOf(velocityRadar({ wind: [5, -2, 0], beams: THREE_BEAMS.slice(1) }));
    expect(level).toMatchObject({ u: expect.closeTo(5, 6), w: null, flags: expect.arrayContaining(["w-assumed"]) });
    expect(level.uError).toBeGreaterThan(0.3 * Math.tan(75 * RADIANS));
  });

  it("has no bias when the beams on one side are missing", async () => {
    const radar = velocityRadar({ wind: [12, 7, -0.5] }, (velocity, { beam }) => (beam >= 3 ? null : velocity));
    expect(await levelOf(radar)).toMatchObject(near([12, 7, -0.5]));
  });

  it("gives every receiver weight, the last one too", async () => {
    const receivers = [
      [0, 0],
      [2000, 0],
      [0, 2000],
      [-2000, -500],
    ];
    const radar = (nudged) =>
      observationOf(
        receivers.map(([east, north], i) => ({
          time: timeAt(0),
          azimuth: 0,
          elevation: 90,
          receiver: { east, north, up: 0 },
          ranges: [(1500 + Math.hypot(east, north, 1500)) / 2],
          velocities: [i === nudged ? 0.1 : 0],
        })),
      );
    for (const nudged of receivers.keys()) {
      const [{ u, v, w }] = await levelsOf(radar(nudged));
      expect(Math.hypot(u, v, w)).toBeGreaterThan(0.02);
    }
  });

  it("brings beams with common ranges to common heights, or to those asked for", async () => {
    const wind = (height) => [height / 100, 2, height / 4000];
    const ranges = steps(500, 100, 12);
    const dwells = [
      [0, 90],
      [0, 60],
      [90, 70],
    ].flatMap((beam) => {
      const heights = ranges.map((range) => range * Math.sin(beam[1] * RADIANS));
      return velocityRadar({ wind, beams: [beam], heights }).dwells;
    });
    const levels = await levelsOf(observationOf(dwells));
    expect(levels.map(({ height }) => height)).toEqual(
      ranges.map((range) => expect.closeTo(range * Math.sin(60 * RADIANS), 1)),
    );
    for (const level of levels.slice(1)) expect(level).toMatchObject(near(wind(level.height), 2));
    expect(await levelsOf(observationOf(dwells), { heights: [9000, 777] })).toMatchObject([
      { height: 777, ...near(wind(777)) },
      { height: 9000, quality: "missing", flags: ["no-data"] },
    ]);
  });

  it("takes gates in any order", async () => {
    const radar = spectraRadar({ wind: (height) => [height / 100, 2, 0], cycles: 2 });
    const reversed = radar.dwells.map((dwell) => ({
      ...dwell,
      ranges: dwell.ranges.toReversed(),
      spectra: dwell.spectra.toReversed(),
    }));
    expect(await levelsOf(observationOf(reversed.reverse()))).toEqual(await levelsOf(radar));
  });
});

describe("missing data", () => {
  it.each([null, -9999, 999999, 9.97e36])("%f is not taken for a velocity", async (fill) => {
    const radar = velocityRadar({ wind: [5, -2, 0.1] }, (velocity, { beam }) => (beam === 4 ? fill : velocity));
    expect(await levelOf(radar)).toMatchObject({ ...near([5, -2, 0.1]), quality: "good" });
  });

  it("in one gate cost that gate only", async () => {
    const radar = spectraRadar({ wind: [5, -2, 0.1] });
    for (const { spectra } of radar.dwells) spectra[2][7] = null;
    const levels = await levelsOf(radar);
    expect(levels[2]).toMatchObject({ u: null, quality: "missing", flags: ["no-data"] });
    expect(levels.filter(({ quality }) => quality === "good")).toHaveLength(7);
  });

  it("everywhere are explained", async () => {
    const [profile] = await retrieveWinds(spectraRadar({ wind: [0, 0, 0], cycles: 3 }, () => []));
    for (const { speed, flags } of profile.levels) expect([speed, flags.length]).toEqual([null, 1]);
    expect(profile.note).toMatch(/No echo stands out/);
  });
});

it("gives every mode and every period on the clock its own profile", async () => {
  const block = (mode, minutes, u, extra = {}) =>
    velocityRadar({ wind: [u, 0, 0], beams: FIVE_BEAMS }).dwells.map((dwell) => ({
      ...dwell,
      mode,
      time: timeAt(60 * minutes),
      ...extra,
    }));
  const summary = async (dwells, options?) =>
    (await retrieveWinds(observationOf(dwells), options)).map(({ start, mode, levels }) => [
      start.slice(11, 16),
      mode,
      Math.round(levels[0].u),
    ]);
  const dwells = [...block("low", 31, 3), ...block("low", 29, 1), ...block("high", 20, 2)];
  expect(await summary(dwells)).toEqual([
    ["12:20", "high", 2],
    ["12:29", "low", 1],
    ["12:31", "low", 3],
  ]);
  const averaged = [...block("low", 0, 1, { averaged: true }), ...block("low", 6, 3, { averaged: true })];
  expect(await summary(averaged)).toEqual([
    ["12:00", "low", 1],
    ["12:06", "low", 3],
  ]);
  expect(await summary(averaged, { average: 60 })).toEqual([["12:00", "low", 2]]);
});

describe.each(["profiler", "two-terminal", "hybrid"])("on the %s", (layout) => {
  const { observation } = simulate(layout, { cycles: 16, snr: (height) => 12 - height / 250, clutter: true });

  it("rotating the whole layout rotates the wind", async () => {
    const before = await levelsOf(observation);
    const property = fc.asyncProperty(fc.integer({ min: -360, max: 360 }), async (angle) => {
      const [sin, cos] = [Math.sin(angle * RADIANS), Math.cos(angle * RADIANS)];
      const turn = (place) =>
        place && {
          up: place.up,
          east: cos * place.east + sin * place.north,
          north: cos * place.north - sin * place.east,
        };
      const dwells = observation.dwells.map((dwell) => ({
        ...dwell,
        azimuth: dwell.azimuth + angle,
        transmitter: turn(dwell.transmitter),
        receiver: turn(dwell.receiver),
      }));
      const after = await levelsOf(observationOf(dwells));
      for (const [i, { u, v, w, quality }] of before.entries()) {
        expect(after[i].quality).toBe(quality);
        if (quality === "good") expect(after[i]).toMatchObject(near([cos * u + sin * v, cos * v - sin * u, w], 4));
      }
    });
    expect(before.filter(({ quality }) => quality === "good").length).toBeGreaterThan(0.8 * before.length);
    await fc.assert(property, { seed: 3, numRuns: 10 });
  });

  it("scaling the power changes nothing", async () => {
    const before = await levelsOf(observation);
    const property = fc.asyncProperty(fc.integer({ min: -25, max: 25 }), async (exponent) => {
      const dwells = observation.dwells.map((dwell) => ({
        ...dwell,
        spectra: { ...dwell.spectra, data: dwell.spectra.data.map((power) => power * 10 ** exponent) },
      }));
      const after = await levelsOf(observationOf(dwells));
      for (const [i, { u, v, w, quality, flags }] of before.entries()) {
        expect(after[i]).toMatchObject({ quality, flags, ...(quality === "good" && near([u, v, w], 3)) });
      }
    });
    await fc.assert(property, { seed: 4, numRuns: 6, examples: [[-17], [14]] });
  });
});
