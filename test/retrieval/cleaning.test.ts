// Each cleaning step is shown to be needed, by switching it off, and to leave alone what is not its business.
import { describe, expect, it } from "vitest";
import { BIN_MARKS, explainWinds, retrieveWinds } from "../../src/mod.ts";
import { simulate } from "../../src/simulate/mod.ts";
import { spectraRadar, steps, THREE_BEAMS } from "../support/radars.ts";
import { trial } from "./sweep.ts";

const CLEAN = { wrong: [], coverage: 1 };

describe("clutter", () => {
  it.each([0.02, 0.08, 0.15])("of width %f m/s is removed, and w refilled", async (width) => {
    const result = await trial({ clutter: { width }, averages: 32 });
    expect(result).toMatchObject(CLEAN);
    expect(result.has("clutter").length).toBeGreaterThan(10);
    expect(result.wError).toBeLessThan(0.1);
  });

  it("spoils the wind when the filter is off", async () => {
    const { coverage, wrong, has } = await trial({ clutter: true, retrieval: { clutterFilter: false } });
    expect(has("clutter")).toEqual([]);
    expect(coverage < 0.7 || wrong.length > 0).toBe(true);
  });

  it.each([
    ["calm air", { wind: "calm" }],
    ["calm air without gusts", { wind: "calm", gusts: 0, verticalGusts: 0, fading: 0 }],
    ["a narrow vertical echo at VHF", { frequency: 50e6, width: 0.2, nyquistVelocity: 35, beams: "three" }],
  ])("is not seen in %s", async (_, radar) => {
    const result = await trial(radar);
    expect(result).toMatchObject(CLEAN);
    expect(result.good.filter(({ w }) => w === null)).toEqual([]);
    expect(result.has("clutter").filter(({ snr }) => snr > -5)).toEqual([]);
  });
});

describe("interference", () => {
  it.each([
    ["strong and steady", [{ snr: 20, velocity: 6 }]],
    ["weak and steady", [{ snr: -20, velocity: 6 }]],
    ["wandering", [{ snr: 0, velocity: 0, wander: 5 }]],
    ["drifting within a dwell", [{ snr: -5, velocity: 7, drift: 1 }]],
    [
      "two side by side",
      [
        { snr: 10, velocity: 6 },
        { snr: 5, velocity: 6.6 },
      ],
    ],
  ])("%s is removed", async (_, interference) => {
    const result = await trial({ interference });
    expect(result).toMatchObject(CLEAN);
    expect(result.has("interference")).toHaveLength(30);
  });

  it("alone gives no wind, though it looks like an updraught in every beam", async () => {
    const radar = { interference: [{ snr: -5, velocity: 1 }], snr: () => -99 };
    expect((await trial(radar)).good).toEqual([]);
    expect((await trial({ ...radar, retrieval: { interferenceFilter: false } })).good.length).toBeGreaterThan(20);
  });

  it.each(["profiler", "two-terminal", "hybrid"])(
    "is not seen in an even echo over the %s, beside clutter or rain",
    async (layout) => {
      for (const beside of [{ clutter: true }, { rain: { top: 1200, share: 1, overAir: 20 } }]) {
        const { observation, trueWind } = simulate(layout, { wind: "uniform", snr: 5, cycles: 12, ...beside });
        const [{ levels }] = await retrieveWinds(observation);
        expect(levels.flatMap(({ flags }) => flags)).not.toContain("interference");
        for (const { height, u, quality } of levels)
          if (quality === "good") expect(Math.abs(u - trueWind(height).u)).toBeLessThan(2);
      }
    },
  );

  it.each(["profiler", "two-terminal", "hybrid"])("is not seen in a uniform wind over the %s", async (layout) => {
    for (const snr of [undefined, 0]) {
      const [{ levels }] = await retrieveWinds(simulate(layout, { wind: "uniform", snr, cycles: 12 }).observation);
      expect(levels.flatMap(({ flags }) => flags)).not.toContain("interference");
    }
  });
});

describe("rain", () => {
  it.each([
    ["in showers", { share: 0.6 }, {}],
    ["that is steady and heavy", { share: 1, overAir: 30, fallSpeed: 8 }, {}],
    ["that is no stronger than the air", { overAir: 0, fallSpeed: 4.5 }, { beams: "three" }],
    ["without a vertical beam", {}, { beams: "three oblique" }],
    ["that is aliased", {}, { nyquistVelocity: 7.5 }],
  ])("%s is told from the air", async (_, rain, radar) => {
    const result = await trial({ rain: { top: 1300, fallSpeed: 6, ...rain }, ...radar });
    expect(result.wrong).toEqual([]);
    expect(result.coverage).toBeGreaterThan(0.85);
    expect(result.wError).toBeLessThan(0.15);
    const wet = result.good.filter(({ fallSpeed, w }) => fallSpeed !== null && w !== null);
    expect(wet.length).toBeGreaterThanOrEqual(9);
    for (const { fallSpeed } of wet) expect(Math.abs(fallSpeed - (rain.fallSpeed ?? 6))).toBeLessThan(0.6);
  });

  it.each([
    ["rain", 6],
    ["snow", 1.2],
  ])("alone (%s) gives u and v, and w is withheld", async (_, fall) => {
    const radar = spectraRadar({ wind: [8, -3, -fall], cycles: 4, heights: steps(500, 100, 14) });
    for (const level of (await retrieveWinds(radar))[0].levels) {
      expect(level).toMatchObject({
        u: expect.closeTo(8, 0),
        w: null,
        fallSpeed: expect.closeTo(fall, 1),
        quality: "good",
      });
      expect(level.flags).toContain("precipitation-only");
    }
  });

  it("in two beams is never mixed with the air in the third", async () => {
    const echoes = (velocity, { beam }) => [
      { velocity: velocity - 5 * (beam === 0 ? 1 : Math.cos(Math.PI / 12)), width: 1, snr: 5 },
      ...(beam === 0 ? [{ velocity, snr: -8 }] : []),
    ];
    const [{ levels }] = await retrieveWinds(spectraRadar({ wind: [8, -3, 0], beams: THREE_BEAMS, cycles: 6 }, echoes));
    for (const { u, v } of levels) expect(Math.hypot(u - 8, v + 3)).toBeLessThan(1);
  });

  it("that a turning wind blends with the air on a hybrid's weaker links is not taken for the air", async () => {
    const { observation, trueWind } = simulate("hybrid", {
      wind: "turning",
      rain: { share: 1 },
      cycles: 10,
      seed: 109,
    });
    const [profile] = await retrieveWinds(observation);
    const good = profile.levels.filter(({ quality }) => quality === "good");
    expect(good.length).toBeGreaterThan(5);
    for (const { height, u, v } of good)
      expect(Math.hypot(u - trueWind(height).u, v - trueWind(height).v)).toBeLessThan(3);
  });

  it("is taken for the air's fall when separation is off", async () => {
    expect((await trial({ rain: { share: 1 }, retrieval: { rainSeparation: false } })).wError).toBeGreaterThan(3);
  });
});

describe("birds in spectra", () => {
  it("are dropped from the dwells that they cross", async () => {
    const result = await trial({ birds: { count: 0.1 }, aircraft: true });
    expect(result.wrong).toEqual([]);
    expect(result.coverage).toBeGreaterThan(0.85);
    expect(result.has("transient").length).toBeGreaterThan(10);
  });

  it("three to a spectrum give no wrong wind", async () => {
    const late = await trial({ birds: { count: 3 } });
    expect(late.wrong).toEqual([]);
    expect(late.levels.filter(({ quality }) => quality === "good").length).toBeGreaterThan(0);
  });

  it("in heavy migration make levels suspect, where the classic chain reports their flight", async () => {
    const late = await trial({ birds: { count: 5 } });
    expect(late.wrong).toEqual([]);
    expect(late.has("point-targets").length).toBeGreaterThan(15);
    const classic = await trial({ birds: { count: 5 }, retrieval: { chain: "classic" } });
    expect(classic.levels.filter(({ u, miss }) => u !== null && miss > 3).length).toBeGreaterThan(15);
    expect(classic.has("point-targets")).toEqual([]);
  });
});

describe("aliased velocities", () => {
  const radar = { wind: (height) => [3 + height / 40, -height / 90, 0], nyquistVelocity: 6, snr: () => 10 };

  it.each(["three", "five"])("are unfolded on %s beams", async (beams) => {
    // No beam reaches the integrator's null, where there is no echo to unfold.
    const result = await trial({ ...radar, beams, wind: (height) => radar.wind(height / 2.3) });
    expect(result.wrong).toEqual([]);
    expect(result.coverage).toBeGreaterThan(0.9);
    expect(result.has("unfolded").length).toBeGreaterThan(8);
  });

  it("are left folded on request", async () => {
    expect((await trial({ ...radar, retrieval: { unfolding: false } })).has("unfolded")).toEqual([]);
  });

  it("past the integrator's null are not marked good if wrong", async () => {
    const { wrong, good } = await trial(radar);
    expect(wrong).toEqual([]);
    expect(good.length).toBeGreaterThan(5);
  });

  it("are ambiguous if even the lowest gate could be either of two winds", async () => {
    const [{ levels }] = await retrieveWinds(spectraRadar({ wind: [50, 0, 0], cycles: 3 }));
    for (const level of levels)
      expect(level).toMatchObject({ quality: "suspect", flags: expect.arrayContaining(["ambiguous"]) });
  });
});

it("explains a profile by its spectra, with what was rejected marked where it lay", async () => {
  const { observation } = simulate("profiler", {
    cycles: 6,
    snr: (height) => 15 - height / 100,
    rain: { share: 1 },
    clutter: true,
    interference: [{ velocity: 7 }],
  });
  const [{ profile, beams }] = await explainWinds(observation);
  expect([profile]).toEqual(await retrieveWinds(observation));
  const { velocities, marks, power, chosen } = beams.find(({ elevation }) => elevation === 90);
  const binOf = (velocity) => velocities.findIndex((other) => other >= velocity - 0.01);
  expect([0, 7, -6, 3].map((velocity) => marks[binOf(velocity)])).toEqual([
    BIN_MARKS.clutter,
    BIN_MARKS.interference,
    BIN_MARKS.rain,
    0,
  ]);
  expect(power[binOf(0)]).toBeGreaterThan(40);
  expect(chosen[0]).toBeCloseTo(0, 0);
});
