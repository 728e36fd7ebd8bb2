import { describe, expect, it } from "vitest";
import { retrieveWinds } from "../../src/mod.ts";
import { FIVE_BEAMS, RADIANS, randomNumbers, rms, steps, THREE_BEAMS, velocityRadar } from "../support/radars.ts";

const levelsOf = async (observation, options?) => (await retrieveWinds(observation, options))[0].levels;
const flagged = (levels, flag) => levels.flatMap(({ flags }, gate) => (flags.includes(flag) ? gate : []));
const gusty = (seed, size = 0.2) => {
  const random = randomNumbers(seed);
  return (velocity) => velocity + size * random.normal();
};
const WIND = [9, -4, 0.1];

describe("errors", () => {
  it("are the scatter between dwells, carried through the geometry", async () => {
    const levels = await levelsOf(
      velocityRadar({ wind: WIND, cycles: 16, heights: steps(500, 100, 200) }, gusty(1, 0.3)),
    );
    const expected = 0.3 / Math.sqrt(16) / (Math.SQRT2 * Math.cos(75 * RADIANS));
    expect(rms(levels.map(({ uError }) => uError)) / expected).toBeCloseTo(1, 1);
    expect(rms(levels.map(({ u, uError }) => (u - WIND[0]) / uError))).toBeCloseTo(1, 0.6);
  });

  it("carry over to speed and direction", async () => {
    const levels = await levelsOf(
      velocityRadar({ wind: WIND, beams: THREE_BEAMS, cycles: 16, heights: steps(500, 100, 300) }, gusty(2)),
    );
    const direction = 270 + Math.atan2(4, 9) / RADIANS;
    expect(rms(levels.map((level) => (level.speed - Math.hypot(9, 4)) / level.speedError))).toBeCloseTo(1, 0.6);
    expect(rms(levels.map((level) => (level.direction - direction) / level.directionError))).toBeCloseTo(1, 0.6);
  });

  it("above the limit make a level suspect, with its values kept", async () => {
    const [level] = await levelsOf(velocityRadar({ wind: WIND, cycles: 8 }, gusty(3)), { maxError: 0.05 });
    expect(level).toMatchObject({ quality: "suspect", flags: ["large-error"], u: expect.closeTo(9, 0) });
  });
});

describe("averaging", () => {
  it("withstands three wild dwells in ten", async () => {
    const gust = gusty(4);
    const wild = { 1: 14, 4: -9, 8: 6 };
    const radar = velocityRadar(
      { wind: WIND, cycles: 10 },
      (velocity, { beam, cycle }) => gust(velocity) + (beam === 2 ? (wild[cycle] ?? 0) : 0),
    );
    for (const level of await levelsOf(radar)) {
      expect(level).toMatchObject({ quality: "good", flags: ["outlier"] });
      expect(Math.abs(level.u - 9)).toBeLessThan(0.8);
    }
  });

  it("gives the mean of a steady change, and does not count the change as scatter", async () => {
    const wind = (_, cycle) => [4 + cycle, 3, 0];
    for (const level of await levelsOf(velocityRadar({ wind, cycles: 11 }, gusty(5, 0.05)))) {
      expect(level).toMatchObject({ quality: "good", u: expect.closeTo(9, 0) });
      expect(level.uError).toBeLessThan(0.15);
    }
  });

  it.each([2, 5, 8])("does not pass off a front after %i dwells of 10 as one wind", async (before) => {
    const wind = (_, cycle) => (cycle < before ? [2, 9, 0] : [11, -4, 0]);
    const levels = await levelsOf(velocityRadar({ wind, cycles: 10 }, gusty(6)));
    expect(flagged(levels, "unsteady")).toHaveLength(8);
  });

  it("by consensus keeps the largest cluster, if it is large enough", async () => {
    const offsets = [0.2, -0.2, 0, 9, -7, 4, 13, -12, 0.4, -0.4];
    const radar = velocityRadar(
      { wind: WIND, beams: THREE_BEAMS, cycles: 10 },
      (velocity, { cycle }) => velocity + offsets[cycle],
    );
    expect((await levelsOf(radar, { chain: "classic" }))[0].u).toBeCloseTo(9, 6);
    expect((await levelsOf(radar, { chain: "classic", consensusShare: 0.6 }))[0].quality).toBe("missing");
  });
});

describe("redundant beams", () => {
  const spoilt = (beams, bad) => {
    const gust = gusty(7, 0.1);
    return velocityRadar(
      { wind: WIND, beams, cycles: 8 },
      (velocity, { beam }) => gust(velocity) + (beam === bad ? 2 : 0),
    );
  };

  it("cannot say which of an opposite pair is wrong, so the level is suspect", async () => {
    for (const level of await levelsOf(spoilt(FIVE_BEAMS, 2))) {
      expect(level).toMatchObject({ quality: "suspect", flags: expect.arrayContaining(["beams-disagree"]) });
    }
    const [unchecked] = await levelsOf(spoilt(FIVE_BEAMS, 2), { qualityControl: false, maxError: 99 });
    expect(unchecked.quality).toBe("good");
  });

  it.each([
    ["the vertical one of five", FIVE_BEAMS, 0],
    ["one of eight", steps(0, 45, 8).map((azimuth) => [azimuth, 70]), 3],
  ])("outvote %s", async (_, beams, bad) => {
    for (const level of await levelsOf(spoilt(beams, bad))) {
      expect(level).toMatchObject({
        quality: "good",
        flags: ["faulty-beam"],
        u: expect.closeTo(9, 0),
        w: expect.closeTo(0.1, 0.7),
      });
    }
  });
});

describe("continuity", () => {
  const refusedIn = async (speeds) => {
    const wind = (height) => [speeds[Math.round(height / 100) - 5], 0, 0];
    const radar = velocityRadar({ wind, cycles: 6, heights: steps(500, 100, speeds.length) }, gusty(8, 0.05));
    return (await levelsOf(radar)).flatMap(({ quality }, level) => (quality === "good" ? [] : level));
  };

  it.each([
    ["a spike", [5, 5, 5, 20, 5, 5, 5], [3]],
    ["a spike two levels deep", [5, 5, 5, 20, 21, 5, 5, 5], [3, 4]],
    ["a spike beside the lowest level", [5, 20, 5, 5, 5], [1]],
    ["a wild top", [5, 5, 5, 5, 25], [4]],
    ["a sharp shear layer", [5, 5, 5, 20, 20, 20], []],
    ["a sharp jet", [4, 4, 6, 14, 22, 14, 6, 4], []],
  ])("in %s", async (_, speeds, expected) => {
    expect(await refusedIn(speeds)).toEqual(expected);
  });
});

it("finds no good level in velocities of pure noise", async () => {
  const random = randomNumbers(9);
  for (const beams of [THREE_BEAMS, FIVE_BEAMS, steps(0, 45, 8).map((azimuth) => [azimuth, 60])]) {
    const radar = velocityRadar({ wind: WIND, beams, heights: steps(100, 30, 1500) }, () => 20 * random.uniform() - 10);
    expect((await levelsOf(radar)).filter(({ quality }) => quality === "good")).toEqual([]);
  }
});

it("withholds the w of velocities that fall like rain", async () => {
  const radar = velocityRadar({ wind: [9, -4, -6] });
  expect((await levelsOf(radar))[0]).toMatchObject({
    u: expect.closeTo(9, 6),
    w: null,
    fallSpeed: expect.closeTo(6, 6),
    quality: "good",
    flags: ["rain", "precipitation-only"],
  });
  expect((await levelsOf(radar, { rainSeparation: false }))[0].w).toBeCloseTo(-6, 6);
});
