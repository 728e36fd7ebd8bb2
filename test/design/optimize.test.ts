import { describe, expect, it } from "vitest";
import {
  evaluateLayout,
  exampleLayout,
  mapReceiverError,
  optimizeLayout,
  remoteReceivers,
} from "../../src/design/mod.ts";
import { search } from "../../src/design/search.ts";
import { geodeticHybrid, hybridAt, varied } from "./layouts.ts";

const FEW = { heights: [800, 1400, 2000] };
const baselines = ({ receivers }) => receivers.map(({ baseline }) => baseline);

function rmsError(layout) {
  const errors = evaluateLayout(layout).levels.map(({ horizontalError }) => horizontalError ?? Infinity);
  return Math.hypot(...errors) / Math.sqrt(errors.length);
}

describe("optimizeLayout", () => {
  const best = optimizeLayout(varied("hybrid", FEW));

  it("reports the errors that an evaluation gives", () => {
    expect(best.before).toBeCloseTo(rmsError(varied("hybrid", FEW)), 9);
    expect(best.after).toBeCloseTo(rmsError(best.layout), 9);
    expect(best.layout.sites[0]).toEqual(exampleLayout("hybrid").sites[0]);
  });

  it("is not beaten anywhere on a grid of placements", () => {
    const reaches = [500, 1000, 1500, 2000, 3000, 4000];
    const errors = reaches.flatMap((a) =>
      reaches.flatMap((b) =>
        [0.8, 1.2, 1.6, 2, 2.4].map((turn) =>
          rmsError(hybridAt([0, a], [b * Math.sin(turn), b * Math.cos(turn)], FEW)),
        ),
      ),
    );
    expect(best.after).toBeLessThanOrEqual(Math.min(...errors));
  });

  it("finds the bottom of a shallow valley", () => {
    const reaches = Array.from({ length: 21 }, (_, i) => 1500 + 75 * i);
    // With a free pulse period, unequal baselines give up reach above the listed heights for a little less error in them.
    const fixed = { sampling: { pulsePeriod: 42e-6 } };
    const errors = reaches.map((reach) => rmsError(hybridAt([reach, 0], [0, reach], fixed)));
    const bottom = reaches[errors.indexOf(Math.min(...errors))];
    for (const found of baselines(optimizeLayout(varied("hybrid", fixed)))) {
      expect(Math.abs(found / bottom - 1)).toBeLessThan(0.05);
    }
  });

  it("stops short of a generous bound, since the echo weakens", () => {
    const free = optimizeLayout(varied("hybrid", FEW), { maxBaseline: 100_000 });
    expect(Math.max(...baselines(free))).toBeLessThan(3000);
    expect(free.after / best.after).toBeCloseTo(1, 2);
  });

  it("goes further out with more power", () => {
    expect(baselines(optimizeLayout(varied("hybrid", { ...FEW, power: 4e6 })))[0]).toBeGreaterThan(
      1.3 * baselines(best)[0],
    );
  });

  it("keeps to a tight bound, even at the cost of a worse error", () => {
    const tight = optimizeLayout(varied("hybrid", FEW), { maxBaseline: 400 });
    expect(baselines(tight)).toEqual([expect.closeTo(400, 6), expect.closeTo(400, 6)]);
    expect(tight.after).toBeGreaterThan(tight.before);
  });

  it("follows the range of heights", () => {
    const low = optimizeLayout(exampleLayout("hybrid"), { highest: 850 });
    const high = optimizeLayout(exampleLayout("hybrid"), { lowest: 2500 });
    expect([low.lowest, low.highest, high.lowest, high.highest]).toEqual([400, 800, 2500, 3000]);
    expect(baselines(high)[0]).toBeGreaterThan(1.3 * baselines(low)[0]);
  });

  it("starts from receivers that give no wind at all", () => {
    const result = optimizeLayout(hybridAt([0, 0], [0, 0], FEW));
    expect(result.before).toBeNull();
    expect(result.after / best.after).toBeCloseTo(1, 2);
  });

  it("keeps WGS84 sites on WGS84, at their altitude", () => {
    const result = optimizeLayout({ ...geodeticHybrid(), ...FEW });
    expect(result.after / best.after).toBeCloseTo(1, 2);
    expect(result.layout.sites[1]).toMatchObject({ latitude: expect.closeTo(45, 1), altitude: 200 });
    expect(result.evaluation.links[1].baseline / result.receivers[0].baseline).toBeCloseTo(1, 3);
  });

  it("keeps a receiver within reach of every transmitter that it hears", () => {
    const { sites, links } = exampleLayout("hybrid");
    const layout = varied("hybrid", {
      ...FEW,
      sites: [...sites, { ...sites[0], name: "second", east: -1000 }],
      links: [...links, { transmitter: "second", receiver: "east", elevation: 90 }],
    });
    const { evaluation } = optimizeLayout(layout, { maxBaseline: 900 });
    expect(Math.max(...evaluation.links.map(({ baseline }) => baseline))).toBeLessThan(900.001);
  });

  it.each([
    [exampleLayout("profiler"), {}, /^links: there is no receiver to move/],
    [varied("hybrid", { ...FEW, links: exampleLayout("hybrid").links.slice(0, 2) }), {}, /^links: no placement/],
    [exampleLayout("hybrid"), { lowest: 5000 }, /^lowest: .* 400 to 3000 m/],
    [exampleLayout("hybrid"), { highest: 100 }, /^highest: /],
    [exampleLayout("hybrid"), { maxBaseline: 0 }, /^maxBaseline: /],
    [varied("hybrid", { sampling: { dwell: 0.01 } }), {}, /^sampling.dwell: /],
  ])("says why it cannot work (%#)", (layout, options, message) => {
    expect(() => optimizeLayout(layout, options)).toThrow(message);
  });
});

it("bounds a search whose cost falls for ever", () => {
  let calls = 0;
  search([Array(20).fill([1, 0])], () => 1 / ++calls, 1000);
  expect(calls).toBeGreaterThan(900);
  expect(calls).toBeLessThanOrEqual(1001);
});

describe("mapReceiverError", () => {
  it("gives the evaluated error at each point, and null in line with the other receiver", () => {
    const map = mapReceiverError(varied("hybrid", FEW), { receiver: "north", extent: 2000, points: 5 });
    expect(map.east).toEqual([-2000, -1000, 0, 1000, 2000]);
    expect(map.error[4][1]).toBeCloseTo(rmsError(hybridAt([1500, 0], [-1000, 2000], FEW)), 9);
    expect(map.error[2]).toEqual([null, null, null, null, null]);
  });

  it("moves only sites that do not transmit", () => {
    expect(remoteReceivers(exampleLayout("hybrid"))).toEqual(["east", "north"]);
    expect(() => mapReceiverError(exampleLayout("hybrid"), { receiver: "main" })).toThrow(/^receiver: "main"/);
  });
});
