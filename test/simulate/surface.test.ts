import { describe, expect, it } from "vitest";
import { bandOf, beams, decibels, dwellsOf, echoOf, isEmpty, LEVELS, LIGHT, mean, powerOf, STILL } from "./measure.ts";

const NO_AIR = { ...STILL, wind: "calm", snr: -100, cycles: 1, bins: 256, averages: 400 };
const layout = beams(
  [
    [0, 90],
    [90, 75],
  ],
  [500, 1000, 2000],
);

describe("the sea", () => {
  it("has the two Bragg lines of HF radar, at 0.102 √MHz Hz about the current, in every beam", () => {
    const vhf = { ...layout, frequency: 50e6, sampling: { nyquistVelocity: 20, dwell: 120 } };
    const speed = (0.102 * Math.sqrt(50) * LIGHT) / 50e6 / 2;
    for (const dwell of dwellsOf(vhf, { ...NO_AIR, seaClutter: { current: 0.4 } })) {
      const [approaching, receding] = [bandOf(dwell, 0, -5, 0.4), bandOf(dwell, 0, 0.4, 5)];
      expect([approaching.velocity, receding.velocity]).toEqual([
        expect.closeTo(0.4 - speed, 1),
        expect.closeTo(0.4 + speed, 1),
      ]);
      expect(approaching.snr - receding.snr).toBeCloseTo(6, 0);
    }
  });

  it.each(["iq", "spectra"])("weakens with range in %s", (level) => {
    const [dwell] = dwellsOf(layout, { ...NO_AIR, level, seaClutter: true });
    expect([0, 1].map((gate) => echoOf(dwell, gate).snr)).toEqual([expect.closeTo(26.7, 0), expect.closeTo(13.3, 0)]);
    expect(isEmpty(dwell, 2)).toBe(true);
  });
});

describe.each(LEVELS)("in %s", (level) => {
  it.each([
    ["seaClutter", [false, false, true]],
    ["turbines", [true, false, true]],
    ["traffic", [false, true, true]],
  ])("%s keeps to its ranges", (kind, empty) => {
    for (const dwell of dwellsOf(layout, {
      ...NO_AIR,
      level,
      averages: 40,
      [kind]: kind === "traffic" ? { count: 10 } : true,
    })) {
      expect([0, 1, 2].map((gate) => isEmpty(dwell, gate))).toEqual(empty);
    }
  });
});

describe("turbines", () => {
  it("have half their power at rest, and more in approaching blades than in receding ones", () => {
    const [dwell] = dwellsOf(layout, { ...NO_AIR, turbines: true });
    expect(bandOf(dwell, 1).snr).toBeCloseTo(25, 0);
    expect(bandOf(dwell, 1).velocity).toBeCloseTo(-4 * 0.4 + 4 * 0.1, 1);
    expect(bandOf(dwell, 1, -0.5, 0.5).snr).toBeCloseTo(22, 0);
  });
});

describe("traffic", () => {
  const road = { ...layout, links: [layout.links[0]], heights: [500] };
  const options = { ...NO_AIR, cycles: 200, averages: 40 };

  it("drives either way at its speed, in the Poisson share of dwells", () => {
    const dwells = dwellsOf(road, { ...options, level: "velocities", traffic: { count: 1 } });
    const seen = dwells.map((dwell) => dwell.velocities.data[0]).filter((velocity) => !Number.isNaN(velocity));
    expect(Math.abs(seen.length / 200 - (1 - Math.exp(-1)))).toBeLessThan(0.1);
    expect(mean(seen.map(Math.abs))).toBeCloseTo(8, 0);
    expect(Math.abs(mean(seen.map(Math.sign)))).toBeLessThan(0.25);
  });

  it.each(["iq", "spectra"])("has the mean power of its passages in %s", (level) => {
    const dwells = dwellsOf(road, { ...options, level, traffic: true });
    const share = (3 * 2 * Math.sqrt(2 * Math.PI)) / dwells[0].duration;
    expect(Math.abs(decibels(mean(dwells.map((dwell) => powerOf(dwell, 0)))) - 30 - decibels(share))).toBeLessThan(1);
  });
});

describe("light bird migration", () => {
  it("leaves most averaged spectra free of birds", () => {
    const high = { ...layout, links: [layout.links[0]], heights: [1000] };
    const dwells = dwellsOf(high, { ...NO_AIR, snr: 0, averages: 40, cycles: 400, birdCount: 0.2 });
    const free = dwells.filter((dwell) => powerOf(dwell, 0) < 2.3);
    expect(free.length / 400).toBeCloseTo(Math.exp(-0.2), 1);
  });
});
