import { describe, expect, test } from "vitest";
import { retrieveWinds } from "../../../src/mod.ts";
import { faultyRadar, veering } from "../../support/faulty-radar.ts";
import { FIVE_BEAMS, THREE_BEAMS } from "../../support/radars.ts";

const profileOf = async (radar, options) => (await retrieveWinds(faultyRadar(radar), options)).at(-1);
const goodOf = ({ levels }) => levels.filter(({ quality }) => quality === "good");
const named = ({ faults = [] }) => faults.map(({ azimuth, fault }) => `${azimuth} ${fault}`);

function expectTrueWinds(profile) {
  expect(goodOf(profile).length).toBeGreaterThan(25);
  for (const { height, u, v, flags } of goodOf(profile)) {
    const [trueU, trueV] = veering(height);
    expect(Math.hypot(u - trueU, v - trueV)).toBeLessThan(1);
    expect(flags).toContain("faulty-beam");
  }
}

describe.each([1, 2, 3])("seed %i", (seed) => {
  test("a sound radar has no fault", async () => {
    expect(named(await profileOf({ seed }))).toEqual([]);
  });

  test("gusts that are the same at all heights are no fault", async () => {
    expect(named(await profileOf({ seed, deepGusts: 0.6 }))).toEqual([]);
  });

  test.each([
    ["dead", { isDead: true }],
    ["stuck", { pointing: [90, 90] }],
    ["mispointed", { pointing: [90, 80] }],
    ["mispointed", { pointing: [90, 69] }],
  ])("a %s beam is left out, and the rest give the wind: %j", async (kind, fault) => {
    const profile = await profileOf({ seed, fault });
    expect(named(profile)).toEqual([`90 ${kind}`]);
    expectTrueWinds(profile);
  });
});

test("a vertical beam that leans is told from the tilted ones", async () => {
  const profile = await profileOf({ fault: { beam: 0, pointing: [80, 85] } });
  expect(profile.faults).toMatchObject([{ elevation: 90, fault: "mispointed" }]);
});

describe("in a uniform wind, a reversed beam and its opposite fit equally well", () => {
  const wind = () => [14, 3, 0];
  const fault = { sign: -1 };

  test("so both are named, and no level is good", async () => {
    const profile = await profileOf({ wind, fault });
    expect(named(profile).sort()).toEqual(["270 reversed", "90 reversed"]);
    expect(profile.faults[0].probability + profile.faults[1].probability).toBeCloseTo(1, 2);
    expect(goodOf(profile)).toEqual([]);
  });

  test("until an earlier period tells them apart", async () => {
    const profile = await profileOf({ wind, periods: 2, fault: { ...fault, from: 1 } });
    expect(named(profile)).toEqual(["90 reversed"]);
    const good = goodOf(profile);
    expect(good.reduce((sum, { u }) => sum + u, 0) / good.length).toBeCloseTo(14, 0);
  });
});

test.each([
  ["three", THREE_BEAMS],
  ["five", FIVE_BEAMS],
])("a wind square across a beam is kept on %s beams", async (_, beams) => {
  const profile = await profileOf({ beams, wind: (height) => [0, 8 + height / 300, 0], periods: 8 });
  expect(named(profile)).toEqual([]);
  expect(goodOf(profile).length).toBeGreaterThan(25);
});
