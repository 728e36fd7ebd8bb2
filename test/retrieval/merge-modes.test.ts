import { expect, test } from "vitest";
import { retrieveWinds } from "../../src/mod.ts";
import { windSettings } from "../../src/options/retrieval.ts";
import { FLAG_BITS } from "../../src/profile/flags.ts";
import { UNKNOWN_WIND } from "../../src/profile/level.ts";
import { mergeModes } from "../../src/retrieval/merge-modes.ts";
import { simulate } from "../../src/simulate/mod.ts";
import { flaggedLevel } from "../support/levels.ts";

const level = (height, u, error, flags = 0) =>
  flaggedLevel(
    height,
    { u, v: 2, w: 0, uVariance: error ** 2, vVariance: error ** 2, wVariance: 0.01, uvCovariance: 0 },
    flags,
  );
const mode = (...levels) => ({
  start: "2026-03-01T12:00:00Z",
  end: "2026-03-01T12:30:00Z",
  mode: "any",
  levels,
  note: null,
  radar: { dwellCount: 1, verticalResolution: levels.length > 1 ? levels[1].height - levels[0].height : 0 },
});
const merged = (...modes) => mergeModes(modes, windSettings()).levels;

test("modes of one resolution are weighted by inverse variance, with half-correlated errors", () => {
  const [{ u, uError, quality }] = merged(mode(level(100, 10, 0.3)), mode(level(100, 11, 0.6)));
  // The weights are 0.8 and 0.2.
  expect(u).toBeCloseTo(10.2, 10);
  expect(uError).toBeCloseTo(Math.sqrt(0.24 ** 2 + 0.12 ** 2 + 0.24 * 0.12), 10);
  expect(quality).toBe("good");
});

test("the fine mode gives the heights where it reaches, and counts for more at equal errors", () => {
  const low = mode(...[100, 200, 300, 400].map((height) => level(height, 10, 0.2)));
  const high = mode(...[300, 700, 1100].map((height) => level(height, 10.5, 0.2)));
  const levels = merged(high, low);
  expect(levels.map(({ height }) => height)).toEqual([100, 200, 300, 400, 700, 1100]);
  const coarse = 0.04 + (0.01 * 300 ** 2) / (12 * 400);
  expect(levels[3].u).toBeCloseTo(10 + (0.5 * 0.04) / (0.04 + coarse), 10);
  expect(levels[4]).toEqual(high.levels[1]);
});

test("the coarse mode fills in where the fine one has no good wind", () => {
  const empty = flaggedLevel(200, UNKNOWN_WIND, FLAG_BITS["no-echo"]);
  const low = mode(level(100, 10, 0.2), empty, level(300, 30, 0.2, FLAG_BITS.ambiguous));
  const levels = merged(low, mode(level(100, 10, 0.2), level(500, 14, 0.2)));
  expect(levels.slice(1, 3)).toMatchObject([11, 12].map((u) => ({ u, quality: "good", flags: [] })));
});

test("modes that disagree are flagged and not averaged", () => {
  expect(merged(mode(level(100, 10, 0.3)), mode(level(100, -8, 0.4)))).toMatchObject([
    { u: 10, quality: "suspect", flags: ["beams-disagree"] },
  ]);
});

test("a layer that one mode found has no reason for being absent", () => {
  const profile = mode(level(100, 10, 0.3));
  const modes = [
    { jetHeight: null, jetReason: "no-maximum", meltingLayerHeight: null, meltingLayerReason: "no-precipitation" },
    { jetHeight: 700, jetReason: null, meltingLayerHeight: null, meltingLayerReason: "no-precipitation" },
  ];
  const results = modes.map((layers) => ({ ...profile, ...layers }));
  expect(mergeModes(results, windSettings())).toMatchObject(modes[1]);
});

test("two suspect levels do not make a good one", () => {
  const doubted = mode(level(100, 10, 0.3, FLAG_BITS.ambiguous));
  expect(merged(doubted, doubted)).toMatchObject([{ quality: "suspect", uError: 0.3 }]);
});

test("a radar's modes give one profile a period, from the first dwell to the last", async () => {
  const { observation } = simulate("profiler", { level: "velocities", minutes: 60, cycles: 12 });
  const dwells = observation.dwells.map((dwell, i) => ({ ...dwell, mode: Math.floor(i / 5) % 2 ? "b" : "a" }));
  const profiles = await retrieveWinds({ ...observation, dwells }, { mergeModes: true });
  const single = await retrieveWinds(observation);
  expect(profiles).toMatchObject(single.map(({ start, end }) => ({ start, end, mode: "merged" })));
});
