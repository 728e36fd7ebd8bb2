import { describe, expect, it } from "vitest";
import { planOf } from "../../src/design/best-period.ts";
import { EXAMPLE_NAMES, evaluateLayout, exampleLayout, monostaticReference } from "../../src/design/mod.ts";
import { windVariances } from "../../src/design/precision.ts";
import { geodeticHybrid, hybridAt, varied } from "./layouts.ts";

const [VERTICAL, NORTH, EAST] = exampleLayout("profiler").links;
const gateOf = (layout, link = 0, level = 0) => evaluateLayout(layout).links[link].gates[level];

/** The errors of u, v and w at the first height, for a unit error in each radial velocity. */
function unitErrors(layout) {
  const channels = planOf(layout).links.map(({ points, turn }) => ({ bragg: points[0].bragg, variance: 1, turn }));
  return windVariances(channels, [0, 0, 0]).map(Math.sqrt);
}

describe("the error of the wind", () => {
  it.each([
    [0.2, 14.4],
    [1 / 3, 8.8],
    [0.6, 5.3],
    [1, 3.7],
    [2, 2.8],
  ])("of a hybrid with B/h = %d is %d times a channel's", (ratio, error) => {
    const [u, v, w] = unitErrors(hybridAt([1000 * ratio, 0], [0, 1000 * ratio], { heights: [1000] }));
    expect(u).toBeCloseTo(error, 1);
    expect(v).toBeCloseTo(error, 1);
    expect(w).toBeCloseTo(1, 6);
  });

  it("is 5.4 times a channel's with three beams at 15°, and 2.7 with five", () => {
    expect(unitErrors(varied("profiler", { links: [VERTICAL, NORTH, EAST] }))[0]).toBeCloseTo(5.4, 1);
    expect(unitErrors(exampleLayout("profiler"))[1]).toBeCloseTo(2.7, 1);
  });

  it("holds a gust unmagnified where links record together, and magnified where they take turns", () => {
    const loud = { power: 1e8, heights: [1000], atmosphere: { gusts: 3, verticalGusts: 2 } };
    const level = (recording) =>
      evaluateLayout(varied("profiler", { ...loud, links: [VERTICAL, NORTH, EAST], recording })).levels[0];
    expect(level("together").uError).toBeCloseTo(3 / Math.sqrt(60), 2);
    const cotangent = 1 / Math.tan(Math.PI / 12);
    expect(level("in-turn").uError).toBeCloseTo(Math.sqrt((9 + 2 * (2 * cotangent) ** 2) / 20), 2);
    expect(level("in-turn").wError).toBeCloseTo(2 / Math.sqrt(20), 2);
  });

  it.each([
    [[VERTICAL], ["wError"]],
    [[{ azimuth: 30, elevation: 89.99 }], ["wError"]],
    [[NORTH], []],
    [
      [VERTICAL, EAST],
      ["uError", "wError"],
    ],
    [[VERTICAL, { azimuth: 45, elevation: 75 }], ["wError"]],
  ])("is given only for the components that %j measure", (links, given) => {
    const { levels, warnings } = evaluateLayout(varied("profiler", { links, heights: [500] }));
    expect(Object.keys(levels[0]).filter((name) => levels[0][name] !== null)).toEqual(["height", ...given]);
    expect(warnings.filter(({ code }) => code === "poor-geometry")).toHaveLength(3 - given.length);
  });

  it("is withheld where no echo can be detected", () => {
    const { levels } = evaluateLayout(varied("profiler", { heights: [500, 9000] }));
    expect(levels.map(({ uError }) => uError === null)).toEqual([false, true]);
  });

  it("is the same on WGS84 as on a flat plane, over a short baseline", () => {
    const [flat, curved] = [exampleLayout("hybrid"), geodeticHybrid()].map((layout) => evaluateLayout(layout));
    expect(curved.sites[1].east).toBeCloseTo(1500, 0);
    expect(curved.sites[2].north).toBeCloseTo(1500, 0);
    for (const [i, level] of flat.levels.entries()) expect(curved.levels[i].uError / level.uError).toBeCloseTo(1, 2);
  });
});

describe("a gate's budget", () => {
  it("adds up from power, loss and thermal noise", () => {
    const sampling = { pulsePeriod: 5e-5, nyquistVelocity: 16.3, bins: 64, dwell: 16.1 };
    const { radar, links } = evaluateLayout(varied("profiler", { sampling, loss: 2, receiverTemperature: 100 }));
    const [gate] = links[0].gates;
    expect(radar).toMatchObject({ coherentIntegrations: 100, averages: 50 });
    expect(gate.noisePower).toBeCloseTo(-198.6 + 10 * Math.log10((100 + radar.skyTemperature) / 7e-7 / 100), 2);
    expect(gate.loss).toBeCloseTo(2 + 3.01 + 1.76, 2);
    expect(gate.snr).toBeCloseTo(gate.receivedPower - gate.loss - gate.noisePower, 9);
    const riddle = (25 * Math.sqrt(50 - 2.3125 + 170 / 64)) / (64 * 50);
    expect(gate.snr - gate.detectability).toBeCloseTo(10 * Math.log10(riddle), 9);
  });

  it("gives the Doppler shift, and the dwell for a resolution", () => {
    const layout = varied("profiler", { frequency: undefined, wavelength: 0.5 });
    const [gate] = evaluateLayout(layout, { velocityResolution: 0.05 }).links[0].gates;
    expect([gate.scatterAngle, gate.dopplerShift, gate.dwellNeeded]).toEqual([180, 4, 5]);
  });

  it("has a sky of thousands of kelvin at VHF, and a quiet one at UHF", () => {
    const sky = (frequency) => evaluateLayout(varied("profiler", { frequency })).radar.skyTemperature;
    // The median galactic noise of ITU-R P.372 is 52 - 23 log(f / MHz) dB above 290 K.
    expect(sky(50e6) / (290 * 10 ** (5.2 - 2.3 * Math.log10(50)))).toBeCloseTo(1, 1);
    expect(sky(1290e6)).toBeLessThan(10);
  });

  it.each([
    ["circular", 0.75, 0.75],
    [0, 1, 0.5],
    [90, 0.5, 1],
    ["horizontal", 0.5, 1],
    ["vertical", 1, 0.5],
  ])("takes sin²ξ from the polarisation %s", (polarisation, east, north) => {
    const layout = varied("hybrid", { polarisation, heights: [1500] });
    const factors = [0, 1, 2].map((link) => gateOf(layout, link).polarisationFactor);
    expect(factors).toEqual([1, east, north].map((factor) => expect.closeTo(factor, 9)));
  });

  it("is the same whichever end steers the narrow beam", () => {
    const [forward, backward] = [
      { transmitter: "west", receiver: "east" },
      { transmitter: "east", receiver: "west", beamOrigin: "receiver" },
    ].map((ends) => {
      const links = [{ ...ends, azimuth: 60, elevation: 35 }];
      return gateOf(varied("two-terminal", { links, polarisation: "circular" }));
    });
    expect(backward).toEqual(forward);
  });

  it("follows a Cn² profile in the logarithm, and holds its ends", () => {
    const cn2 = [
      { height: 500, value: 1e-14 },
      { height: 1500, value: 1e-16 },
    ];
    const { gates } = evaluateLayout(varied("profiler", { atmosphere: { cn2 }, heights: [200, 1000, 2000] })).links[0];
    expect(gates.map((gate) => Math.log10(gate.cn2))).toEqual([-14, -15, -16].map((x) => expect.closeTo(x, 9)));
  });

  it("finds the gates of a grazing beam over the curved earth", () => {
    const layout = { ...geodeticHybrid(), links: [{ azimuth: 0, elevation: 0.1 }], heights: [1000] };
    // The root of d² / (2 r) + d sin(0.1°) = 1000 m, with r the meridian's radius at 45°.
    expect(planOf(layout).links[0].points[0].range / 102_280).toBeCloseTo(1, 3);
  });
});

describe("warnings", () => {
  const codesOf = (layout) => [...new Set(evaluateLayout(layout).warnings.map(({ code }) => code))];
  const withAntennas = (main, remote) =>
    varied("hybrid", {
      sites: exampleLayout("hybrid").sites.map((site, i) => ({ ...site, antenna: i ? remote : main })),
    });

  it.each(EXAMPLE_NAMES)("are absent from the %s example", (name) => {
    expect(codesOf(exampleLayout(name))).toEqual([]);
  });

  it.each([
    ["narrow-beam", withAntennas({ beamWidth: 30 }, { beamWidth: 60 })],
    ["narrow-beam", withAntennas({ beamWidth: 8 }, { beamWidth: 2 })],
    ["inertial-range", varied("hybrid", { frequency: 9.4e9 })],
    ["inertial-range", varied("hybrid", { frequency: 12e6, sampling: { dwell: 300 } })],
    ["near-field", withAntennas({ diameter: 20 }, { beamWidth: 60 })],
    ["beam-coverage", withAntennas({ beamWidth: 3 }, { beamWidth: 10 })],
    ["direct-pulse", varied("hybrid", { heights: [100, 1000] })],
    ["horizon", hybridAt([100_000, 0], [0, 1500])],
    ["polarisation", varied("hybrid", { polarisation: 90 })],
    ["range-aliasing", varied("hybrid", { sampling: { pulsePeriod: 1e-5 } })],
    ["velocity-aliasing", varied("hybrid", { sampling: { nyquistVelocity: 3 } })],
    ["undetectable", varied("hybrid", { power: 10 })],
    ["absorption", varied("hybrid", { frequency: 35e9 })],
  ])("include %s where it applies", (code, layout) => {
    expect(codesOf(layout)).toContain(code);
  });

  it("name the links and the heights", () => {
    expect(evaluateLayout(varied("hybrid", { heights: [120, 150, 200, 1000] })).warnings).toContainEqual({
      code: "direct-pulse",
      links: ["east", "north"],
      message: expect.stringContaining("On east, north, from 120 to 150 m,"),
    });
  });
});

it("makes a five-beam profiler of a layout's transmitter, for reference", () => {
  const { sites, links, levels } = evaluateLayout(monostaticReference(exampleLayout("hybrid")));
  expect(sites.map(({ name }) => name)).toEqual(["main"]);
  expect(links.map(({ baseline }) => baseline)).toEqual([0, 0, 0, 0, 0]);
  // Gusts of 0.5 and 0.2 m/s, two opposed beams at 15°, and 12 cycles.
  expect(levels[0].uError).toBeCloseTo(Math.hypot(0.5, 0.2 / Math.tan(Math.PI / 12)) / Math.sqrt(24), 2);
});

it("shortens the reference's dwell where five would not fit in the period", () => {
  const { radar } = evaluateLayout(monostaticReference(varied("hybrid", { sampling: { average: 1 } })));
  expect(radar).toMatchObject({ dwell: 12, cycles: 1 });
});
