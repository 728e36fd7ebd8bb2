import { describe, expect, it } from "vitest";
import { simulate } from "../../src/simulate/mod.ts";
import {
  bandOf,
  beams,
  decibels,
  dwellsOf,
  echoOf,
  hybrid,
  isEmpty,
  LEVELS,
  LIGHT,
  powerOf,
  radians,
  STILL,
  WAVELENGTH,
} from "./measure.ts";

const [u, v, w] = [9, -6, 0.5];
const QUIET = { ...STILL, wind: () => [u, v, w], snr: 40, width: 0.1, cycles: 1, bins: 256, averages: 40 };
const three = beams(
  [
    [0, 90],
    [0, 75],
    [90, 75],
  ],
  [600, 1500],
);
const along = (azimuth, elevation) =>
  (u * Math.sin(radians(azimuth)) + v * Math.cos(radians(azimuth))) * Math.cos(radians(elevation)) +
  w * Math.sin(radians(elevation));
const remote = { ...hybrid, heights: [400, 500, 1500], sampling: { nyquistVelocity: 30 } };
const GATE_DEPTH = (LIGHT * hybrid.pulseWidth) / 2;

describe.each(LEVELS)("a faulty beam in %s", (level) => {
  const options = { ...QUIET, level };

  it.each([
    ["stuck", 2, w],
    ["reversed", 2, -along(90, 75)],
    ["mispointed", 2, along(120, 75)],
    ["mispointed", 0, along(0, 85)],
    [{ kind: "mispointed", turn: -10, tilt: 4 }, 1, along(-10, 71)],
  ])("that is %j on link %i measures the wrong velocity, and changes nothing else", (fault, faultyLink, expected) => {
    const [sound, faulty] = [dwellsOf(three, options), dwellsOf(three, { ...options, fault, faultyLink })];
    expect(echoOf(faulty[faultyLink]).velocity).toBeCloseTo(expected, 1);
    const { azimuth, elevation, ranges } = sound[faultyLink];
    expect(faulty[faultyLink]).toMatchObject({ azimuth, elevation, ranges });
    expect(faulty.toSpliced(faultyLink, 1)).toEqual(sound.toSpliced(faultyLink, 1));
  });

  it("that is dead holds noise alone, from the time asked", () => {
    const dwells = dwellsOf(three, { ...options, cycles: 2, clutter: true, fault: { kind: "dead", after: 15 } });
    expect(dwells.map((dwell) => isEmpty(dwell, 0))).toEqual([false, false, false, false, true, false]);
  });

  it("that is noisy has more noise under the same echo", () => {
    const noisy = (snr) => dwellsOf(three, { ...options, width: 2, snr, fault: "noisy" })[1];
    expect(echoOf(noisy(50)).snr).toBeCloseTo(level === "velocities" ? 30 : 50, 0);
    if (level === "velocities") expect(isEmpty(noisy(0), 0)).toBe(true);
    else expect(decibels(powerOf(noisy(-50), 0))).toBeCloseTo(20, 0);
  });
});

describe("a stuck beam", () => {
  it("samples the heights that equal its ranges", () => {
    const [, dwell] = dwellsOf(three, { ...QUIET, wind: (height) => [0, 0, height / 100], fault: "stuck" });
    expect(echoOf(dwell, 1).velocity).toBeCloseTo(15 / Math.sin(radians(75)), 1);
  });

  it("is wrong for every receiver that shares it, where a dead receiver is alone", () => {
    const layout = { ...remote, links: remote.links.map((link) => ({ ...link, azimuth: 0, elevation: 70 })) };
    const velocities = (dwells) => dwells.map((dwell) => echoOf(dwell, 2).velocity);
    const sound = velocities(dwellsOf(layout, QUIET));
    const stuck = velocities(dwellsOf(layout, { ...QUIET, fault: "stuck" }));
    for (const i of [0, 1, 2]) expect(Math.abs(stuck[i] - sound[i])).toBeGreaterThan(0.5);
    const dead = dwellsOf(layout, { ...QUIET, fault: "dead", faultyLink: 1 });
    expect(dead.map((dwell) => isEmpty(dwell, 0))).toEqual([false, true, false]);
  });
});

describe.each(LEVELS)("a remote receiver in %s", (level) => {
  const options = { ...QUIET, level };
  const nearest = ({ ranges }, range) =>
    ranges.indexOf(ranges.toSorted((a, b) => Math.abs(a - range) - Math.abs(b - range))[0]);

  it.each([0, 3e-7, -1e-6])("hears the direct signal at half the baseline, %f s late", (timeOffset) => {
    const [own, east] = dwellsOf(remote, { ...options, snr: -100, directSignal: true, timeOffset });
    const direct = 750 + (LIGHT * timeOffset) / 2;
    expect(own.ranges).toEqual(dwellsOf(remote, options)[0].ranges);
    expect(east.ranges[0]).toBeLessThan(direct - 2 * GATE_DEPTH);
    const lit = east.ranges.map((_, gate) => gate).filter((gate) => !isEmpty(east, gate));
    expect(lit.length).toBeGreaterThan(1);
    expect(lit).toEqual(east.ranges.flatMap((range, gate) => (Math.abs(range - direct) < GATE_DEPTH ? [gate] : [])));
    for (const gate of lit) {
      const amplitude = 1 - Math.abs(east.ranges[gate] - direct) / GATE_DEPTH;
      expect(echoOf(east, gate)).toMatchObject({
        snr: expect.closeTo(60 + 2 * decibels(amplitude), 0),
        velocity: expect.closeTo(0, 1),
      });
    }
  });

  it("has no air before the direct signal, and air after it", () => {
    const [, east] = dwellsOf(remote, { ...options, directSignal: { snr: -100 } });
    expect(east.ranges.map((_, gate) => isEmpty(east, gate))).toEqual(east.ranges.map((range) => range < 750));
  });

  it("shifts the air and the direct signal alike by its own offset, which drifts", () => {
    const shared = { ...options, directSignal: { snr: 80 }, cycles: 2, minutes: 60 };
    const locked = dwellsOf(remote, shared);
    const unlocked = dwellsOf(remote, { ...shared, frequencyOffset: [3, -2], frequencyDrift: 4 });
    [0, 3, -2, 0, 5, 0].forEach((hertz, i) => {
      for (const gate of [nearest(locked[i], 750), locked[i].ranges.length - 1]) {
        const shift = echoOf(unlocked[i], gate).velocity - echoOf(locked[i], gate).velocity;
        expect(shift).toBeCloseTo((-hertz * WAVELENGTH) / 2, 1);
      }
    });
  });

  it("samples a lower height when its signals seem late", () => {
    const [, east] = dwellsOf(remote, { ...options, wind: (height) => [0, 0, height / 100], timeOffset: 1e-6 });
    // Up a vertical beam, the path is h + √(h² + B²).
    const path = 2 * east.ranges[2] - LIGHT * 1e-6;
    const height = (path ** 2 - 1500 ** 2) / (2 * path);
    expect(echoOf(east, 2).velocity).toBeCloseTo(((height / 100) * (1 + height / Math.hypot(height, 1500))) / 2, 1);
  });
});

describe("a blind zone", () => {
  const layout = beams([[90, 75]], [100, 200, 500]);
  const options = { ...QUIET, wind: () => [20, 0, 0], snr: 50, width: 0.5, blindRange: 400, averages: 400 };

  it("weakens the air and rings at zero Doppler, less and less up to its range", () => {
    const [dwell] = dwellsOf(layout, options);
    for (const gate of [0, 1]) {
      const left = 1 - dwell.ranges[gate] / 400;
      expect(bandOf(dwell, gate, 3, 8).snr).toBeCloseTo(50 - 60 * left, 0);
      expect(bandOf(dwell, gate, -2, 2).snr).toBeCloseTo(40 * left, 0);
    }
    expect(bandOf(dwell, 2, 3, 8).snr).toBeCloseTo(50, 0);
  });

  it.each(LEVELS)("gives a false calm in %s", (level) => {
    const [dwell] = dwellsOf(layout, { ...options, level, snr: 40 });
    expect([0, 2].map((gate) => echoOf(dwell, gate).velocity)).toEqual([
      expect.closeTo(0, 1),
      expect.closeTo(20 * Math.cos(radians(75)), 1),
    ]);
  });
});

describe("velocities", () => {
  it("state the Nyquist velocity in every dwell once any of them folds", () => {
    const options = { ...QUIET, level: "velocities" };
    const folded = dwellsOf(three, { ...options, nyquistVelocity: 2 });
    for (const dwell of folded) expect(dwell.nyquistVelocity).toBeCloseTo(WAVELENGTH / (4 * dwell.sampleInterval), 9);
    expect(echoOf(folded[2]).velocity).toBeCloseTo(along(90, 75) - 2 * folded[2].nyquistVelocity, 1);
    for (const dwell of dwellsOf(three, options)) expect(dwell).not.toHaveProperty("nyquistVelocity");
  });
});

describe("an option that cannot act", () => {
  it.each([
    ["profiler", { fault: "broken" }, "fault"],
    ["profiler", { fault: { after: 3 } }, "fault.kind"],
    ["profiler", { fault: "stuck", faultyLink: 0 }, "fault"],
    ["profiler", { fault: "dead", faultyLink: 5 }, "faultyLink"],
    ["profiler", { faultyLink: 1 }, "faultyLink"],
    ["profiler", { fault: { kind: "mispointed", tilt: 80 } }, "fault.tilt"],
    ["profiler", { directSignal: true }, "directSignal"],
    ["profiler", { timeOffset: 1e-7 }, "timeOffset"],
    ["hybrid", { frequencyOffset: [1, 2, 3] }, "frequencyOffset"],
    ["hybrid", { frequencyDrift: "fast" }, "frequencyDrift"],
    ["two-terminal", { blindRange: 300 }, "blindRange"],
    ["profiler", { secondTrip: { height: 100 } }, "secondTrip.height"],
    ["profiler", { meltingLayer: 2000, rain: { top: 1500 } }, "rain.top"],
    ["profiler", { birdCount: 0.2, birds: { count: 2 } }, "birdCount"],
    ["profiler", { turbines: { from: 2000 } }, "turbines"],
    [undefined, { technique: "spaced-antenna", leeWave: true }, "leeWave"],
  ])("is refused: %s with %j", (layout, options, field) => {
    expect(() => simulate(layout, options)).toThrow(expect.objectContaining({ code: "invalid-option", field }));
  });
});
