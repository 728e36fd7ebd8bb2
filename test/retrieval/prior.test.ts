import { describe, expect, it } from "vitest";
import { WIND_AGEING, WIND_DIFFUSION } from "../../src/atmosphere.ts";
import {
  aged,
  combined,
  departureCost,
  expectedAt,
  priorFromReference,
  remembered,
} from "../../src/retrieval/prior.ts";
import { timeAt } from "../support/radars.ts";

const HOUR = 3_600_000;
const windOf = (height, u, variance = 1) => ({ height, u, v: -u, variance });
const levelOf = (height, u, quality = "good") => ({ height, u, v: -u, uError: 0.3, vError: 0.4, quality });

describe("the wind that is expected at a height", () => {
  const prior = [windOf(1000, 5), windOf(2000, 9, 4)];

  it("is the nearer one's, less certain with the distance, and beyond the ends too", () => {
    expect(expectedAt(prior, 1000)).toEqual(prior[0]);
    expect(expectedAt(prior, 1900)).toEqual(windOf(1900, 9, 4 + 100 * WIND_DIFFUSION));
    expect(expectedAt(prior, 700)).toEqual(windOf(700, 5, 1 + 300 * WIND_DIFFUSION));
    expect(expectedAt(prior, 2500)).toEqual(windOf(2500, 9, 4 + 500 * WIND_DIFFUSION));
  });

  it("is the farther one's if that is known so much better", () => {
    expect(expectedAt(prior, 1600).u).toBe(5);
  });

  it("is none without a prior, or where it would say less than the climate", () => {
    expect(expectedAt([], 1000)).toBeUndefined();
    expect(expectedAt(prior, 60_000)).toBeUndefined();
  });
});

it("a prior ages as a random walk, forward or back, and is forgotten within two days", () => {
  const prior = [windOf(1000, 5)];
  for (const time of [2 * HOUR, -2 * HOUR])
    expect(aged(prior, time)).toEqual([windOf(1000, 5, expect.closeTo(1 + 7200 * WIND_AGEING, 9))]);
  expect(aged(prior, 48 * HOUR)).toEqual([]);
});

it("two priors combine to the better known wind at each height, in order of height", () => {
  const radar = [windOf(500, 1, 0.5), windOf(1000, 2, 30)];
  const sonde = [windOf(200, 7, 6), windOf(1000, 8, 5), windOf(3000, 9, 6)];
  expect(combined(radar, sonde)).toEqual([radar[0], sonde[1], sonde[2]]);
  expect(combined([], sonde)).toEqual(sonde);
  expect(combined(radar, [])).toEqual(radar);
});

it("a departure costs what Student's t with four degrees of freedom gives in two dimensions", () => {
  // The density is proportional to (1 + r² / (ν s²))^(-(ν + 2) / 2).
  expect(Math.exp(-departureCost(8, -1, 0.5, windOf(0, 5, 2)))).toBeCloseTo((1 + 25 / (4 * 2.5)) ** -3, 12);
});

describe("what a period leaves for the next", () => {
  it("is its good levels, with their errors", () => {
    const levels = [levelOf(500, 3), levelOf(600, 40, "suspect"), { ...levelOf(700, 0, "missing"), u: null, v: null }];
    expect(remembered(levels, [])).toEqual([windOf(500, 3, expect.closeTo((0.09 + 0.16) / 2, 9))]);
  });

  it("keeps older winds far from any good level, and replaces the others", () => {
    const before = [windOf(500, 3.5, 2), windOf(550, 3.5, 2), windOf(3000, 12, 2)];
    expect(remembered([levelOf(500, 3)], before).map(({ u }) => u)).toEqual([3, 12]);
  });

  it("is as uncertain as a level's last change was large", () => {
    const [{ u, variance }] = remembered([levelOf(500, 9)], [windOf(500, 3)]);
    expect(u).toBe(9);
    expect(Math.sqrt(variance)).toBeCloseTo(6, 0);
  });
});

describe("a sonde's or a model's winds", () => {
  const profileOf = (start, end, u) => ({
    start: start === null ? null : timeAt(3600 * start),
    end: end === null ? null : timeAt(3600 * end),
    levels: [{ height: 1000, u, v: 0 }],
  });
  const priorAt = (hours, profiles, reference = {}, site = {}) =>
    priorFromReference({ datum: "site", profiles, ...reference }, Date.parse(timeAt(3600 * hours)), site);

  it("are those nearest in time, aged by the time to their nearer end", () => {
    const profiles = [profileOf(0, 1, 5), profileOf(12, 12, 9)];
    const [within, after, before] = [0.5, 3, 11].map((hours) => priorAt(hours, profiles)[0]);
    expect([within.u, after.u, before.u]).toEqual([5, 5, 9]);
    expect(after.variance - within.variance).toBeCloseTo(7200 * WIND_AGEING, 9);
    expect(before.variance - within.variance).toBeCloseTo(3600 * WIND_AGEING, 9);
  });

  it("hold always if they have no time, and not at all if they are days old", () => {
    expect(priorAt(1000, [profileOf(null, null, 5)])).toEqual(priorAt(0, [profileOf(0, 0, 5)]));
    expect(priorAt(100, [profileOf(0, 0, 5)])).toEqual([]);
    expect(priorAt(0, [])).toEqual([]);
  });

  it("have their heights counted from the radar", () => {
    const heightFrom = (reference) => priorAt(0, [profileOf(0, 0, 5)], reference, { altitude: 300 })[0].height;
    expect([{ datum: "sea-level" }, { altitude: 100 }, {}].map(heightFrom)).toEqual([700, 800, 1000]);
    expect(() => priorAt(0, [profileOf(0, 0, 5)], { datum: "sea-level" })).toThrow(/altitude is not known/);
  });
});
