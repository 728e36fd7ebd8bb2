import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { compareRadars, evaluateLayout } from "../../src/design/mod.ts";

const WATERMAN = { scatterAngle: 60, wavelengthRatio: 1 / 8, pulseRatio: 1 / 2 };
const SEEDED = { seed: 4, numRuns: 50 };
const between = (min, max) => fc.double({ min, max, noNaN: true });

describe("compareRadars", () => {
  it("gives Waterman's ratios at 60°", () => {
    const ratios = compareRadars(WATERMAN);
    expect(ratios.power).toBeCloseTo(12.7, 1);
    const exact = {
      volume: 1 / 8,
      base: 1 / 2,
      width: 1 / 4,
      height: 1,
      braggScale: 1 / 4,
      doppler: 4,
      clutterHeight: 4,
    };
    for (const [name, value] of Object.entries(exact)) expect(ratios[name], name).toBeCloseTo(value, 12);
  });

  it("keeps the monostatic power in backscatter with the same parts", () => {
    expect(compareRadars({ ...WATERMAN, scatterAngle: 180 }).power).toBeCloseTo(1, 12);
  });

  it("finds his wavelength and pulse, and antennas of 1/2 by 1/4, from the angle alone", () => {
    const { trade } = compareRadars({ scatterAngle: 60 });
    const parts = { wavelengthRatio: 1 / 8, pulseRatio: 1 / 2, apertureXRatio: 1 / 2, apertureYRatio: 1 / 4 };
    for (const [name, value] of Object.entries(parts)) expect(trade[name], name).toBeCloseTo(value, 12);
    expect(trade.power).toBeCloseTo(12.7 / 8, 2);
  });

  it("gives trades that do keep resolution and power", () => {
    const property = fc.property(between(10, 180), between(0, 1), (scatterAngle, share) => {
      const { trade, tightestTrade } = compareRadars({ scatterAngle });
      for (const { power, ...parts } of [trade, tightestTrade]) {
        const ratios = compareRadars({ scatterAngle, ...parts });
        for (const name of ["base", "width", "height"]) expect(ratios[name]).toBeCloseTo(1, 9);
        expect(ratios.power).toBeCloseTo(power, 9);
      }
      expect(tightestTrade.power).toBeCloseTo(1, 9);

      const { wavelengthRatio, pulseRatio } = trade;
      const wider = compareRadars({ scatterAngle: 180 - share * (180 - scatterAngle), wavelengthRatio, pulseRatio });
      expect(Math.min(wider.power, trade.power)).toBeGreaterThan(1 - 1e-9);
      expect(Math.max(wider.base, wider.width, wider.height)).toBeLessThan(1 + 1e-9);
    });
    fc.assert(property, SEEDED);
  });

  it.each([
    [{ scatterAngle: 0 }, "scatterAngle"],
    [{ scatterAngle: 181 }, "scatterAngle"],
    [{ pulseRatio: -1 }, "pulseRatio"],
    [{ powerRatio: Number.NaN }, "powerRatio"],
    [{ wavelength: 2 }, "wavelength"],
  ])("refuses %j", (options, field) => {
    expect(() => compareRadars(options)).toThrow(expect.objectContaining({ code: "invalid-option", field }));
  });
});

/** The gate 2 km above mid-path, seen at a scatter angle with parts in some ratio to a standard set. */
function midPathGate(scatterAngle, ratios = {}) {
  const { wavelengthRatio = 1, pulseRatio = 1, powerRatio = 1, apertureXRatio = 1, apertureYRatio = 1 } = ratios;
  const half = 2000 / Math.tan((scatterAngle * Math.PI) / 360);
  const antenna = { size: [30 * apertureXRatio, 20 * apertureYRatio] };
  const layout = {
    wavelength: 2 * wavelengthRatio,
    pulseWidth: 1e-6 * pulseRatio,
    power: 1000 * powerRatio,
    polarisation: "horizontal",
    sites: [
      { name: "a", east: -half, antenna },
      { name: "b", east: half, antenna },
    ],
    links: [{ receiver: scatterAngle === 180 ? "a" : "b", azimuth: 90, elevation: scatterAngle / 2 }],
    heights: [2000],
    atmosphere: { cn2: 1e-15 },
    sampling: { dwell: 600 },
  };
  return evaluateLayout(layout).links[0].gates[0];
}

describe("the absolute link budget", () => {
  it("is Waterman's at 60°", () => {
    const gate = midPathGate(60);
    const [s, distance, pulse] = [2, 4000, 299_792_458e-6];
    expect(gate.scatterAngle).toBeCloseTo(60, 9);
    expect(gate.base).toBeCloseTo(distance * (2 / 30) * s, 6);
    expect(gate.width).toBeCloseTo(distance * (2 / 20), 6);
    expect(gate.depth).toBeCloseTo((pulse / 2) * s, 6);
    expect(gate.braggScale).toBeCloseTo(2, 9);
    expect(gate.clutterHeight).toBeCloseTo(distance ** 2 / (2 * 8.495e6), 3);

    const watts = 10 ** (gate.receivedPower / 10) / 1000;
    const reflectivity = 0.38 * 1e-15 * 2 ** (-1 / 3) * s ** (11 / 3);
    const gain = (4 * Math.PI) / ((2 / 30) * (2 / 20));
    const sphere = 4 * Math.PI * distance ** 2;
    expect(watts / (1000 * (gain / sphere) * reflectivity * gate.volume * (600 / sphere))).toBeCloseTo(1, 9);
    expect(watts / (1000 * 1e-15 * (600 / distance ** 2) * 2 ** (-1 / 3) * pulse * s ** (17 / 3))).toBeCloseTo(
      0.015,
      3,
    );
  });

  it("gives the ratio formulas when divided by the monostatic one", () => {
    const monostatic = midPathGate(180);
    const ratio = between(0.1, 4);
    const parts = fc.record({
      wavelengthRatio: ratio,
      pulseRatio: ratio,
      powerRatio: ratio,
      apertureXRatio: ratio,
      apertureYRatio: ratio,
    });
    const property = fc.property(between(10, 179), parts, (scatterAngle, ratios) => {
      const gate = midPathGate(scatterAngle, ratios);
      const expected = compareRadars({ scatterAngle, ...ratios });
      expect(10 ** ((gate.receivedPower - monostatic.receivedPower) / 10) / expected.power).toBeCloseTo(1, 7);
      const names = { height: "depth", doppler: "dopplerShift" };
      for (const name of ["volume", "base", "width", "height", "braggScale", "doppler", "clutterHeight"]) {
        const absolute = names[name] ?? name;
        expect(gate[absolute] / monostatic[absolute] / expected[name], name).toBeCloseTo(1, 7);
      }
    });
    fc.assert(property, SEEDED);
  });
});
