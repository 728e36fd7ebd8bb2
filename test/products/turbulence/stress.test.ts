import { readFile } from "node:fs/promises";
import { describe, expect, test } from "vitest";
import { profilesDocument, readObservation, readProfiles, retrieveWinds, writeProfiles } from "../../../src/mod.ts";
import { lacksShared, sharedPath } from "../../support/needs.ts";
import { RADIANS, rms, steps, THREE_BEAMS } from "../../support/radars.ts";
import { eddyRadar, HEIGHTS, HYBRID, STRESS, swingingBeams } from "./eddies.ts";

const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;
const given = (levels, name) => levels.filter((level) => level[name] !== null);
const meanOf = (levels, name) => mean(given(levels, name).map((level) => level[name]));

async function levelsOf(links, options = {}, trials = 1) {
  const levels = [];
  for (const seed of steps(101, 1, trials))
    levels.push(...(await retrieveWinds(eddyRadar(links, { seed, ...options })))[0].levels);
  return levels;
}

/** The rms of the departures from the truth, each over its stated error. */
const sigmasOf = (levels, name, truth = STRESS[name]) =>
  rms(given(levels, name).map((level) => (level[name] - truth) / level[`${name}Error`]));

describe("the errors are honest within 25%", () => {
  test.each([
    ["a hybrid", HYBRID, { dwell: 30 }, Object.keys(STRESS)],
    ["five beams", swingingBeams(), { dwell: 10 }, Object.keys(STRESS).filter((name) => name !== "uvCovariance")],
  ])("for %s", async (_, links, options, names) => {
    const levels = await levelsOf(links, options, 16);
    for (const name of names) {
      expect(given(levels, name).length, name).toBeGreaterThan(0.95 * levels.length);
      expect(Math.abs(sigmasOf(levels, name) - 1), name).toBeLessThan(0.25);
      const error = meanOf(levels, `${name}Error`) / Math.sqrt(levels.length);
      expect(Math.abs(meanOf(levels, name) - STRESS[name]), name).toBeLessThan(
        3 * error + 0.05 * Math.abs(STRESS[name]),
      );
    }
    expect(Math.abs(sigmasOf(levels, "wSkewness", 0) - 1)).toBeLessThan(0.25);
  });
});

test("eddies that outlast a dwell have larger errors", async () => {
  const [quick, slow] = [await levelsOf(HYBRID, { memory: 1 }), await levelsOf(HYBRID, { memory: 60 })];
  // A square keeps the correlation exp(-2 t / 60 s), and so lasts for 4.1 dwells of 15 s.
  expect(meanOf(slow, "uwCovarianceError") / meanOf(quick, "uwCovarianceError")).toBeGreaterThan(0.8 * Math.sqrt(4.1));
});

test("what a geometry cannot give is null", async () => {
  const namesFrom = async (beams) => {
    const levels = await levelsOf(swingingBeams(beams), { dwell: 30 });
    return Object.keys(STRESS).filter((name) => given(levels, name).length > 0);
  };
  expect(await namesFrom(THREE_BEAMS)).toEqual(["wVariance"]);
  expect(await namesFrom([[0, 90]])).toEqual(["wVariance"]);
  expect(await namesFrom([0, 90, 180, 270].map((azimuth) => [azimuth, 75]))).toEqual(["uwCovariance", "vwCovariance"]);
});

test("the stress is written as netCDF and as CSV, also where the first period has none", async () => {
  const { dwells, ...observation } = eddyRadar(HYBRID, { dwell: 30 });
  const profiles = await retrieveWinds({ ...observation, dwells: dwells.slice(3 * 25) }, { average: 15 });
  const { tke, uwCovarianceError } = profiles[1].levels.at(-1);
  expect([profiles[0].levels[0].tke, typeof tke]).toEqual([undefined, "number"]);
  const document = profilesDocument(profiles, {});
  const stored = (await readProfiles(await writeProfiles(document, { format: "netcdf" }))).profiles[1].levels.at(-1);
  expect([stored.tke, stored.uwCovarianceError]).toEqual([tke, uwCovarianceError].map((x) => expect.closeTo(x, 5)));
  const lines = new TextDecoder()
    .decode(await writeProfiles(document, { format: "csv" }))
    .trim()
    .split(/\r?\n/);
  expect(Number(lines.at(-1).split(",")[lines[0].split(",").indexOf("tke")])).toBeCloseTo(tke, 5);
});

test("a period of few dwells has no such fields", async () => {
  const [level] = await levelsOf(swingingBeams(), { dwell: 60 });
  expect([level.quality, "tke" in level]).toEqual(["good", false]);
});

test("neither a trend nor the noise is turbulence", async () => {
  const levels = await levelsOf(
    HYBRID,
    { shape: () => [0, 0, 0], snr: -10, wind: (time) => [8 + time / 600, -4, 0] },
    2,
  );
  // Left in, the trend would add 0.75 to the variance of u, and the noise about 0.1.
  expect(given(levels, "uVariance")).toHaveLength(levels.length);
  expect(Math.abs(meanOf(levels, "uVariance"))).toBeLessThan(0.02);
  expect(sigmasOf(levels, "tke", 0)).toBeLessThan(1.25);
});

test("an echo that single dwells hardly show gives a wind, but no stress", async () => {
  const levels = await levelsOf(HYBRID, { snr: -16, dwell: 30 });
  expect([given(levels, "u").length, given(levels, "wVariance").length]).toEqual([HEIGHTS.length, 0]);
});

test.each([
  ["a hybrid", HYBRID],
  ["a vertical beam", swingingBeams([[0, 90]])],
])("%s gives the skewness of thermals", async (_, links) => {
  const shape = ([x, y, z]) => [x, y, 0.6 * (z + 0.12 * (z * z - 1))];
  const rises = HEIGHTS.map(() => []);
  const echoes = (velocity, { gate, link }) => {
    if (link === 0) rises[gate].push(velocity);
    return [{ velocity, snr: -5 }];
  };
  const levels = await levelsOf(links, { shape, echoes, dwell: 10 });
  const truths = rises.map((w) => {
    const [second, third] = [2, 3].map((power) => mean(w.map((each) => (each - mean(w)) ** power)));
    return third / second ** 1.5;
  });
  expect(mean(truths)).toBeGreaterThan(0.4);
  expect(rms(levels.map(({ wSkewness }, gate) => wSkewness - truths[gate]))).toBeLessThan(0.15);
});

describe("what is not the air does not pass as turbulence", () => {
  const air = (velocity) => ({ velocity, snr: -3 });
  const swing = (step, size) => size * Math.sin(step * step);
  test.each([
    ["gusty rain", (velocity, { step }) => [{ velocity: velocity - 6 + swing(step, 1.5), width: 1.3, snr: 25 }]],
    [
      "birds",
      (velocity, { step, gate }) =>
        (7 * step + 3 * gate) % 10 < 3
          ? [air(velocity), { velocity: velocity + 2 + swing(step, 2), snr: 15 }]
          : [air(velocity)],
    ],
    [
      "interference that comes and goes",
      (velocity, { step }) =>
        step % 7 < 2 ? [air(velocity), { velocity: swing(step, 5), width: 0.12, snr: 8 }] : [air(velocity)],
    ],
  ])("%s", async (_, echoes) => {
    for (const links of [HYBRID, swingingBeams()]) {
      const levels = await levelsOf(links, { echoes, dwell: 20 });
      for (const name of ["wVariance", "tke"])
        for (const level of given(levels, name))
          expect(level[name] - STRESS[name], name).toBeLessThan(
            Math.min(3 * level[`${name}Error`], name === "tke" ? Infinity : 0.5),
          );
    }
  });
});

describe.skipIf(lacksShared("data/windcube"))("a real lidar", () => {
  /** About the straight line through the values. */
  function varianceOf(points) {
    const [time, centre] = [0, 1].map((part) => mean(points.map((point) => point[part])));
    const [tt, tv, vv] = [
      [0, 0],
      [0, 1],
      [1, 1],
    ].map(([i, j]) => mean(points.map((point) => (point[i] - [time, centre][i]) * (point[j] - [time, centre][j]))));
    return vv - (tv * tv) / tt;
  }

  test("agrees with the plain variances of its beams where the signal is strong", async () => {
    const observation = await readObservation(await readFile(sharedPath("data/windcube/dry-day.nc")));
    const rays = observation.dwells.map((dwell) => ({ ...dwell, at: Date.parse(dwell.time) }));
    const pairs = { wVariance: [], uwCovariance: [], vwCovariance: [] };
    for (const { start, end, levels } of await retrieveWinds(observation)) {
      const [from, to] = [start, end].map(Date.parse);
      const inPeriod = rays.filter(({ at }) => at >= from && at < to);
      const beams = ["up", 0, 90, 180, 270].map((beam) => [
        beam,
        inPeriod.filter(({ azimuth, elevation }) => beam === (elevation > 89 ? "up" : azimuth)),
      ]);
      for (const [gate, level] of levels.entries()) {
        const plain = { wVariance: 0, uwCovariance: 0, vwCovariance: 0 };
        let isStrong = true;
        for (const [beam, own] of beams) {
          // Below -27 dB, this lidar's velocities begin to be random.
          const strong = own.filter(({ snr }) => snr.data[gate] > -27);
          isStrong &&= strong.length > Math.max(100, 0.98 * own.length);
          const variance = varianceOf(strong.map(({ at, velocities }) => [at - from, velocities.data[gate]]));
          const share = variance / (2 * Math.sin(2 * 62 * RADIANS));
          if (beam === "up") plain.wVariance = variance;
          else {
            plain.uwCovariance += share * Math.sin(beam * RADIANS);
            plain.vwCovariance += share * Math.cos(beam * RADIANS);
          }
        }
        if (isStrong) for (const name in pairs) pairs[name].push([plain[name], level[name]]);
      }
    }
    for (const both of [pairs.wVariance, [...pairs.uwCovariance, ...pairs.vwCovariance]]) {
      const difference = rms(both.map(([plain, found]) => found - plain)) / rms(both.map(([plain]) => plain));
      expect(both.length).toBeGreaterThanOrEqual(10);
      expect(difference).toBeLessThan(0.1);
    }
  });
});
