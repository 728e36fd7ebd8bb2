import { describe, expect, it } from "vitest";
import { exampleLayout } from "../../src/design/mod.ts";
import { retrieveWinds, validateObservation } from "../../src/mod.ts";
import { simulate } from "../../src/simulate/mod.ts";

const STILL = { gusts: 0, verticalGusts: 0, fading: 0 };
const profiler = exampleLayout("profiler");
const vertical = {
  ...profiler,
  links: [{ azimuth: 0, elevation: 90 }],
  heights: [600, 1200, 2800],
  sampling: { nyquistVelocity: 20 },
};
const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;
const deviation = (values) => Math.sqrt(mean(values.map((value) => value ** 2)) - mean(values) ** 2);
const radians = (degrees) => (degrees * Math.PI) / 180;
const dwellsOf = (layout, options) => simulate(layout, options).observation.dwells;

function rowOf(dwell, gate) {
  const bins = dwell.spectra.shape[1];
  return Array.from(dwell.spectra.data.subarray(gate * bins, (gate + 1) * bins));
}

/** The SNR in dB, and the Doppler frequency and its spread in Hz, of a strong echo that does not wrap round. */
function momentsOf(dwell, gate = 0) {
  const echo = rowOf(dwell, gate).map((power) => power - 1);
  const hertz = echo.map((_, bin) => (bin - (echo.length >> 1)) / (echo.length * dwell.sampleInterval));
  const frequency = mean(echo.map((power, bin) => power * hertz[bin])) / mean(echo);
  const spread = Math.sqrt(mean(echo.map((power, bin) => power * (hertz[bin] - frequency) ** 2)) / mean(echo));
  const perHertz = 299_792_458 / dwell.frequency / 2;
  return { snr: 10 * Math.log10(mean(echo)), frequency, velocity: -frequency * perHertz, width: spread * perHertz };
}

describe("Doppler shifts", () => {
  const [u, v, w] = [7, -4, 0.8];
  const options = { ...STILL, wind: () => [u, v, w], snr: 50, width: 0.1, cycles: 1, averages: 1000, bins: 256 };
  const wavelength = 299_792_458 / profiler.frequency;
  const path = (link) => ({
    ...profiler,
    sites: [
      { name: "a", east: -2000, antenna: { beamWidth: 3 } },
      { name: "b", east: 2000, antenna: { beamWidth: 40 } },
    ],
    links: [link],
    heights: [1500],
  });
  const shiftOf = (link) => momentsOf(dwellsOf(path(link), options)[0]).frequency;

  it("follow the monostatic formula", () => {
    const expected = (-2 / wavelength) * (v * Math.sin(radians(15)) + w * Math.cos(radians(15)));
    expect(shiftOf({ azimuth: 0, elevation: 75 })).toBeCloseTo(expected, 1);
  });

  it.each([
    ["transmitter", { azimuth: 90, elevation: 60 }, radians(60), Math.atan2(1500, 4000 - 1500 / Math.sqrt(3))],
    ["receiver", { azimuth: 270, elevation: 60 }, Math.atan2(1500, 4000 - 1500 / Math.sqrt(3)), radians(60)],
  ])("follow the great-circle formula where the %s steers", (beamOrigin, beam, first, second) => {
    const expected =
      -(u * (Math.cos(first) - Math.cos(second)) + w * (Math.sin(first) + Math.sin(second))) / wavelength;
    expect(shiftOf({ receiver: "b", beamOrigin, ...beam })).toBeCloseTo(expected, 1);
  });

  it.each(["spectra", "velocities"])("alias in %s", (level) => {
    const [dwell] = dwellsOf(vertical, { ...options, level, wind: () => [0, 0, 7], nyquistVelocity: 5 });
    const velocity = level === "spectra" ? momentsOf(dwell).velocity : dwell.velocities.data[0];
    expect(velocity).toBeCloseTo(7 - wavelength / (2 * dwell.sampleInterval), 1);
  });
});

describe("the air", () => {
  it("has the SNR and the width asked for", () => {
    const [dwell] = dwellsOf(vertical, {
      ...STILL,
      wind: "calm",
      snr: (height) => height / 30,
      width: 1.2,
      averages: 1000,
      cycles: 1,
    });
    expect([momentsOf(dwell, 0).snr, momentsOf(dwell, 1).snr]).toEqual([expect.closeTo(20, 0), expect.closeTo(40, 0)]);
    expect(momentsOf(dwell, 1).width).toBeCloseTo(1.2, 1);
    expect(dwell.calibration).toBeUndefined();
  });

  it("is broadened by a wind across the beam", () => {
    const [dwell] = dwellsOf(vertical, { ...STILL, speed: 30, turbulence: 0.5, snr: 40, averages: 1000, cycles: 1 });
    expect(momentsOf(dwell).width).toBeCloseTo(Math.hypot(0.5, (30 * radians(9)) / (4 * Math.sqrt(Math.LN2))), 1);
  });

  it("has gusts and fading of the sizes asked for, which last as long as asked", () => {
    const options = {
      level: "velocities",
      wind: "calm",
      snr: 30,
      width: 0.1,
      verticalGusts: 1,
      fading: 3,
      minutes: 1500,
    };
    const dwells = dwellsOf(vertical, { ...options, gustTime: 60 });
    const gusts = dwells.map((dwell) => dwell.velocities.data[0]);
    expect(deviation(gusts)).toBeCloseTo(1, 1);
    expect(deviation(dwells.map((dwell) => dwell.snr.data[0])) / 3).toBeCloseTo(1, 1);
    expect(mean(gusts.slice(2).map((gust, i) => gust * gusts[i]))).toBeCloseTo(Math.exp(-1), 1);
  });

  it("gives links that record together the same gusts", () => {
    const links = [
      { azimuth: 0, elevation: 90 },
      { azimuth: 0, elevation: 89.9 },
    ];
    const differences = (recording) => {
      const options = { level: "velocities", wind: "calm", snr: 30, width: 0.1, verticalGusts: 1 };
      const all = dwellsOf({ ...vertical, links, recording }, options).map((dwell) => dwell.velocities.data[0]);
      return deviation(all.flatMap((velocity, i) => (i % 2 ? [velocity - all[i - 1]] : [])));
    };
    expect(differences("together")).toBeLessThan(0.05);
    expect(differences("in-turn")).toBeGreaterThan(1);
  });

  it.each(["spaced-antenna", "transverse-beam"])(
    "has the SNR asked for as point scatterers for the %s",
    (technique) => {
      const options = { ...STILL, technique, snr: 10, cycles: 4, bins: 128, averages: 16, nyquistVelocity: 40 };
      const powers = dwellsOf(vertical, options).map(({ iq }) => 2 * mean(iq.data.map((value) => value * value)));
      expect(mean(powers) / 11).toBeCloseTo(1, 0.7);
    },
  );
});

describe("contamination", () => {
  const quiet = { ...STILL, wind: "calm", snr: -100, cycles: 8 };

  it("puts clutter at zero Doppler, weakening up to its top", () => {
    const [dwell] = dwellsOf(vertical, { ...quiet, clutter: { snr: 50, top: 2400 } });
    expect(momentsOf(dwell, 0)).toMatchObject({ snr: expect.closeTo(37.5, 0), velocity: expect.closeTo(0, 1) });
    expect(momentsOf(dwell, 1).snr).toBeCloseTo(25, 0);
    expect(Math.max(...rowOf(dwell, 2))).toBeLessThan(2);
  });

  it("puts a carrier alike in every gate, and moves one that wanders", () => {
    const steady = dwellsOf(vertical, { ...quiet, interference: [{ snr: 30, velocity: 5 }] });
    for (const dwell of steady) {
      for (const gate of [0, 1, 2]) {
        expect(momentsOf(dwell, gate)).toMatchObject({ snr: expect.closeTo(30, 1), velocity: expect.closeTo(5, 1) });
      }
    }
    const wandering = dwellsOf(vertical, { ...quiet, cycles: 60, interference: [{ snr: 30, velocity: 0, wander: 2 }] });
    expect(deviation(wandering.map((dwell) => momentsOf(dwell).velocity))).toBeCloseTo(2, 0);
  });

  it.each([1, 0.5])("lets rain fall below its top for the share %f of the time", (share) => {
    const dwells = dwellsOf(vertical, { ...quiet, snr: 10, cycles: 60, rain: { overAir: 30, fallSpeed: 5, share } });
    const wet = dwells.map((dwell) => momentsOf(dwell)).filter(({ snr }) => snr > 30);
    expect(wet).toHaveLength(60 * share);
    expect(mean(wet.map(({ velocity }) => velocity))).toBeCloseTo(-5, 0);
    expect(Math.max(...dwells.map((dwell) => momentsOf(dwell, 2).snr))).toBeLessThan(12);
  });

  it.each(["iq", "spectra"])("gives birds their own flight in %s", async (level) => {
    const birds = { count: 3, overAir: 30, airspeed: 10, heading: 90, bottom: 0 };
    const layout = { ...profiler, heights: [1000] };
    const { observation } = simulate(layout, { ...STILL, level, wind: "calm", snr: 0, birds });
    const [{ levels }] = await retrieveWinds(observation, { chain: "classic", consensusWindow: 4 });
    expect(Math.hypot(levels[0].u - 10, levels[0].v)).toBeLessThan(2.5);
  });

  it("shows an aircraft in few dwells, and there strongly", () => {
    const dwells = dwellsOf(vertical, { ...quiet, cycles: 60, aircraft: { count: 0.25 } });
    const peaks = dwells.map(({ spectra }) => Math.max(...spectra.data));
    const struck = peaks.filter((peak) => peak > 2.5);
    expect(Math.abs(struck.length - 60 * (1 - Math.exp(-0.25)))).toBeLessThan(8);
    expect(Math.min(...struck)).toBeGreaterThan(100);
  });
});

describe("a simulation", () => {
  it.each(["iq", "spectra", "velocities"])(
    "repeats itself for one seed only, and is a valid observation, in %s",
    (level) => {
      const options = {
        level,
        cycles: 2,
        averages: 3,
        clutter: true,
        interference: true,
        rain: true,
        birds: true,
        aircraft: true,
      };
      const { observation } = simulate(vertical, options);
      expect(validateObservation(observation)).toEqual(observation);
      expect(simulate(vertical, options).observation).toEqual(observation);
      expect(simulate(vertical, { ...options, seed: 2 }).observation).not.toEqual(observation);
    },
  );

  it("has as its truth the mean wind of each period", () => {
    const wind = (height, seconds) => [seconds / 100, height / 100, 0];
    const { truth, trueWind } = simulate(vertical, {
      level: "velocities",
      wind,
      minutes: 60,
      start: "2026-05-01T06:00Z",
    });
    expect(truth.map(({ start }) => start)).toEqual(["2026-05-01T06:00:00Z", "2026-05-01T06:30:00Z"]);
    expect(truth[1].levels[1]).toEqual({ height: 1200, u: expect.closeTo(27, 1), v: expect.closeTo(12), w: 0 });
    expect(trueWind(50)).toMatchObject({ u: expect.closeTo(18, 1), v: expect.closeTo(0.5) });
  });

  it("samples every beam at the same ranges if asked", () => {
    const dwells = dwellsOf("profiler", { level: "velocities", cycles: 1, commonRanges: true });
    for (const { ranges } of dwells) expect(ranges).toEqual(dwells[1].ranges);
    expect(dwells[0].ranges[0]).toBeCloseTo(200 / Math.sin(radians(75)));
  });

  it.each([
    ["profiler", "spectra"],
    ["two-terminal", "spectra"],
    ["hybrid", "velocities"],
    ["profiler", "iq"],
  ])("gives its wind back from the %s at the level %s", async (name, level) => {
    const { observation, trueWind } = simulate(name, { ...STILL, level, snr: 5, cycles: level === "iq" ? 2 : 6 });
    const [profile] = await retrieveWinds(observation);
    const good = profile.levels.filter(({ quality }) => quality === "good");
    expect(good.length).toBeGreaterThan(0.7 * profile.levels.length);
    const misses = good.map(({ height, u, v }) => Math.hypot(u - trueWind(height).u, v - trueWind(height).v));
    expect(mean(misses)).toBeLessThan(0.3);
  });

  it.each([
    [{ sede: 1 }, "invalid-option", "sede"],
    [{ bins: 4 }, "invalid-option", "bins"],
    [{ start: "noon" }, "invalid-option", "start"],
    [{ rain: { fallSpeed: -1 } }, "invalid-option", "rain.fallSpeed"],
    [{ interference: [{ power: 3 }] }, "invalid-option", "interference[0].power"],
    [{ wind: () => [1, 2] }, "invalid-option", "wind"],
    [{ wind: () => ({ u: 1, v: 2, w: 0 }) }, "invalid-option", "wind"],
    [{ snr: () => Number.NaN }, "invalid-option", "snr"],
    [{ wind: "jet", speed: 3 }, "invalid-option", "speed"],
    [{ technique: "spaced-antenna", level: "spectra" }, "invalid-option", "level"],
    [{ technique: "spaced-antenna", width: 1 }, "invalid-option", "width"],
    [{ fringeOffset: 10 }, "invalid-option", "fringeOffset"],
    [{ minutes: 1 }, "invalid-option", "minutes"],
    [{ minutes: 44_640 }, "limit-exceeded", "cycles"],
    [{ level: "iq", bins: 4096, averages: 1000 }, "limit-exceeded", "cycles"],
  ])("refuses %j", (options, code, field) => {
    expect(() => simulate("profiler", options)).toThrow(
      expect.objectContaining({ name: "BraggwindError", code, field }),
    );
  });

  it("refuses a nonsensical layout by its field", () => {
    expect(() => simulate({ ...profiler, power: -1 })).toThrow(expect.objectContaining({ field: "power" }));
  });
});
