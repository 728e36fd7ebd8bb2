import { describe, expect, test } from "vitest";
import { compareWinds, writeComparison } from "../../../src/mod.ts";
import { FLAG_BITS } from "../../../src/profile/flags.ts";
import { level, missingLevel, profile, profiles, text } from "../../formats/write/fixtures.ts";

const at = (minutes) => new Date(Date.UTC(2026, 2, 1, 12) + 60_000 * minutes).toISOString();
const period = (from, to, levels, mode = null) => profile({ start: at(from), end: at(to), levels, mode });
const winds = (...rows) => rows.map(([height, u, v = 0]) => ({ height, u, v }));
const reference = (...list) => ({ datum: "site", profiles: list });
const always = (levels, fields) => reference({ start: null, end: null, levels, ...fields });
const during = (from, to, u, fields) => ({ start: at(from), end: at(to), levels: winds([100, u]), ...fields });
const calm = (...heights) => heights.map((height) => level(height, 0, 0, 0));

/** The reference's u at each height that was compared, against a radar that reads zero. */
async function seen(list, given, options) {
  const { heights } = await compareWinds(profiles(list), given, options);
  return Object.fromEntries(heights.map(({ height, uBias }) => [height, Number((0 - uBias).toFixed(6))]));
}

test("the statistics are those of the differences", async () => {
  // Differences of (0.3, 0.4) and (-0.9, 1.2), against errors of 0.3 and 0.4.
  const levels = [
    level(100, 3.3, 4.4, 0),
    level(200, 2.1, 5.2, 0),
    level(300, 9, 9, 0, FLAG_BITS.unsteady),
    missingLevel(400),
  ];
  const given = always(winds([100, 3, 4], [200, 3, 4], [300, 3, 4], [400, 3, 4]));
  const document = profiles([period(0, 30, levels)]);
  const expected = {
    rms: Math.sqrt(1.25),
    median: 1,
    uBias: -0.3,
    vBias: 0.8,
    speedBias: (0.5 + Math.hypot(2.1, 5.2) - 5) / 2,
    uRms: Math.sqrt(0.45),
    vRms: Math.sqrt(0.8),
    expectedRms: 0.5,
    errorRatio: Math.sqrt(5),
    withinTwoErrors: 0.5,
  };
  const result = await compareWinds(document, given);
  expect(result).toMatchObject({
    format: "braggwind-comparison",
    version: 1,
    count: 2,
    profileCount: 1,
    statedErrors: null,
  });
  for (const [name, value] of Object.entries(expected)) expect(result[name], name).toBeCloseTo(value, 9);
  expect(result.heights).toMatchObject([0.5, 1.5].map((rms) => ({ count: 1, rms: expect.closeTo(rms) })));
  expect((await compareWinds(document, given, { referenceError: 0.5 })).expectedRms).toBeCloseTo(Math.sqrt(0.75));
  expect((await compareWinds(document, given, { includeSuspect: true, lowest: 150 })).heights).toMatchObject([
    { height: 200 },
    { height: 300 },
  ]);
  expect((await compareWinds(document, given, { layerDepth: 500 })).heights).toMatchObject([{ height: 150, count: 2 }]);
});

describe("in height", () => {
  test("a sonde is averaged over each level's depth, above the site's altitude", async () => {
    const levels = Array.from({ length: 1001 }, (_, z) => ({ height: 86.4 + z, u: (z / 100) ** 2, v: 0 }));
    const sonde = { ...always(levels, { isSounding: true }), datum: "sea-level" };
    // The mean of x² over a width of 3 is x² + 9/12.
    expect(await seen([period(0, 30, calm(300, 600))], sonde)).toEqual({
      300: expect.closeTo(9.75, 3),
      600: expect.closeTo(36.75, 3),
    });
    expect(await seen([period(0, 30, calm(300))], sonde, { altitude: 186.4 })).toEqual({ 300: expect.closeTo(16, 3) });
    await expect(compareWinds(profiles([profile()], {}), sonde)).rejects.toThrow(/altitude option/);
  });

  test("another profiler is not smoothed again, nor bridged where it lost a gate, nor extended", async () => {
    const other = always(winds([100, 1], [200, 5], [300, 1], [500, 3], [600, 4]));
    expect(await seen([period(0, 30, calm(50, 200, 300, 400, 550, 700))], other)).toEqual({ 200: 5, 300: 1, 550: 3.5 });
  });

  test("a sonde's significant levels are joined, but not across a long gap", async () => {
    const sonde = always(winds([0, 0], [100, 1], [900, 9], [1000, 9], [5000, 9]), { isSounding: true });
    expect(await seen([period(0, 30, calm(500, 600, 3000))], sonde)).toEqual({ 500: 5, 600: 6 });
  });
});

describe("in time", () => {
  const lone = [period(0, 30, calm(100))];

  test.each([
    ["those inside are averaged", [during(-1, -1, 50), during(0, 0, 1), during(30, 30, 3)], 2],
    ["the nearest outside counts if none is inside", [during(-10, -10, 1), during(35, 35, 2)], 2],
    ["an average counts if it shares half of the shorter", [during(-25, 5, 50), during(5, 65, 4)], 4],
    ["a longer average counts", [during(-10, 170, 7)], 7],
  ])("%s", async (_, list, u) => {
    expect(await seen(lone, reference(...list))).toEqual({ 100: u });
  });

  test("a reference too far away is refused, with both spans", async () => {
    const far = reference(during(50, 50, 1));
    await expect(seen(lone, far)).rejects.toThrow(/12:00:00Z to 2026-03-01T12:30:00Z and 100 to 100 m.*12:50:00Z/);
    expect(await seen(lone, far, { maxTimeDifference: 21 })).toEqual({ 100: 1 });
  });

  test.each([30, 28])("an instant is compared with one period only, when the first ends at %i", async (end) => {
    for (const minutes of [28, 29, 30, 31]) {
      const document = profiles([period(0, end, calm(100)), period(30, 60, calm(100))]);
      expect((await compareWinds(document, reference(during(minutes, minutes, 1)))).count).toBe(1);
    }
  });

  test("a balloon meets each level in the period in which it passes it", async () => {
    const levels = [0, 1, 2, 3].map((i) => ({ height: 1000 * i, u: 1, v: 0, seconds: 600 * i }));
    const sonde = reference({ start: at(15), end: at(45), isSounding: true, levels });
    const steady = (u) => [1000, 2000].map((height) => level(height, u, 0, 0));
    const { heights } = await compareWinds(profiles([period(0, 30, steady(2)), period(30, 60, steady(5))]), sonde);
    expect(heights).toMatchObject([
      { count: 1, uBias: 1 },
      { count: 1, uBias: 4 },
    ]);
  });

  test("modes of the same name are compared with each other", async () => {
    const document = profiles(["low", "high"].map((mode) => period(0, 30, calm(100), mode)));
    const other = reference(during(0, 30, 1, { mode: "low" }), during(0, 30, 2, { mode: "high" }));
    expect((await compareWinds(document, other)).heights).toMatchObject([
      { mode: "low", uBias: -1 },
      { mode: "high", uBias: -2 },
    ]);
    expect((await compareWinds(document, other, { mode: "high" })).count).toBe(1);
    await expect(compareWinds(document, other, { mode: "mid" })).rejects.toThrow(/have low, high/);
  });
});

describe("with noise", () => {
  /** A radar that is turned and scaled, with Gaussian noise on both sides, and a share of wild levels. */
  function noisy(seed, { turn = 0, scale = 1, noise = 1, wild = 0, referenceNoise = 0, periods = 20, step = 30 }) {
    let state = 7919 * seed;
    const uniform = () => {
      state = (state * 48271) % 2147483647;
      return state / 2147483647;
    };
    const normal = () => Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform());
    const vector = (speed, from) => [
      -speed * Math.sin((from * Math.PI) / 180),
      -speed * Math.cos((from * Math.PI) / 180),
    ];
    const [ours, theirs] = [[], []];
    for (let i = 0; i < periods; i++) {
      const truth = Array.from({ length: 20 }, (_, j) => [100 * (j + 1), 4 + 8 * uniform(), 360 * uniform()]);
      const levels = truth.map(([height, speed, from]) => {
        const [u, v] = uniform() < wild ? vector(40, from + 90) : vector(scale * speed, from - turn);
        return level(height, u + noise * 0.3 * normal(), v + noise * 0.4 * normal(), 0);
      });
      const starts = Array.from({ length: 30 / step }, (_, k) => 60 * i + k * step);
      ours.push(...starts.map((start) => period(start, start + 30, levels)));
      const rows = truth.map(([height, ...wind]) => [
        height,
        ...vector(...wind).map((x) => x + referenceNoise * normal()),
      ]);
      theirs.push({ start: at(60 * i), end: at(60 * i + 60), levels: winds(...rows) });
    }
    return compareWinds(profiles(ours), reference(...theirs));
  }

  test.each([
    [0.4, "too-large"],
    [1, "honest"],
    [2.5, "too-small"],
  ])("%d times the stated errors, they are %s", async (noise, statedErrors) => {
    const result = await noisy(1, { noise });
    expect(result.statedErrors).toBe(statedErrors);
    expect(result.errorRatio / noise).toBeCloseTo(1, 0.8);
  });

  test.each([7, -90, 179.9])("a turn of %d° is found, though a fifth of the levels are wild", async (turn) => {
    const { azimuthOffset, speedRatio } = await noisy(2, { turn, scale: 1.1, wild: 0.2 });
    expect(Math.abs(((azimuthOffset - turn + 540) % 360) - 180)).toBeLessThan(0.5);
    expect(speedRatio).toBeCloseTo(1.1, 1.7);
  });

  test("the fit is unbiased, and its errors are its scatter", async () => {
    const fits = await Promise.all(
      Array.from({ length: 150 }, (_, i) => noisy(i + 1, { noise: 4, referenceNoise: 1.4, periods: 10 })),
    );
    const rms = (value) => Math.sqrt(fits.reduce((sum, fit) => sum + value(fit) ** 2, 0) / fits.length);
    for (const [name, truth] of [
      ["azimuthOffset", 0],
      ["speedRatio", 1],
    ]) {
      const ratio = rms((fit) => fit[name] - truth) / rms((fit) => fit[`${name}Error`]);
      expect(ratio, name).toBeGreaterThan(0.75);
      expect(ratio, name).toBeLessThan(1.15);
    }
  });

  test("sliding means of the same dwells do not shrink the errors by their number", async () => {
    const [whole, sliding] = await Promise.all([noisy(3, {}), noisy(3, { step: 5 })]);
    // Six copies of each period, which span 55 minutes, count as 55/30 periods.
    expect(sliding.azimuthOffsetError / whole.azimuthOffsetError).toBeCloseTo(Math.sqrt(30 / 55), 1);
  });

  test("every format shows the result, and advice comes only with a real turn", async () => {
    const result = await noisy(3, { turn: 7 });
    const written = async (format) => text(await writeComparison(result, { format }));
    expect(JSON.parse(await written("json"))).toEqual(result);
    const [head, ...rows] = (await written("csv"))
      .trim()
      .split("\n")
      .map((line) => line.split(","));
    expect(rows).toHaveLength(21);
    expect(Number(rows[20][head.indexOf("azimuthOffset")])).toBeCloseTo(result.azimuthOffset, 5);
    for (const format of ["table", "svg"])
      expect(await written(format)).toContain(`add ${result.azimuthOffset.toFixed(1)} to --azimuth-offset`);
    expect(text(await writeComparison(await noisy(3, {}), { format: "table" }))).not.toContain("--azimuth-offset");
  });
});

test("calm air gives no alignment", async () => {
  expect(await compareWinds(profiles([period(0, 30, calm(100))]), always(winds([100, 0])))).toMatchObject({
    rms: 0,
    azimuthOffset: null,
    speedRatio: null,
  });
});

test("a reference made by hand is checked", async () => {
  await expect(compareWinds(profiles(), always(winds([200, 1], [100, 1])))).rejects.toThrow(
    /reference.profiles\[0\].levels: expected rising/,
  );
  await expect(compareWinds([profile()], always(winds([100, 1])))).rejects.toThrow(/profilesDocument/);
});
