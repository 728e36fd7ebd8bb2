import { describe, expect, it } from "vitest";
import { addTone, dwellOf, estimate, mean, noise, randomSource, sum } from "./series.ts";

const UHF = { frequency: 915e6, sampleInterval: 0.008, bins: 128, beamWidth: 9 };
const TROPOSPHERIC = { frequency: 449e6, sampleInterval: 0.01, bins: 256, beamWidth: 4 };
const VHF = { frequency: 53e6, sampleInterval: 0.05, bins: 256, beamWidth: 7 };
const ODD_LENGTH = { ...UHF, bins: 150 };

const wavelengthOf = (radar) => 299_792_458 / radar.frequency;
/** Cycles per sample of a target that approaches at 1 m/s. */
const rateOf = (radar) => (2 * radar.sampleInterval) / wavelengthOf(radar);
const amplitudeOf = (decibels) => 10 ** (decibels / 20);
const between = (random, low, high) => low + (high - low) * random.uniform();

/** Noise through three one-pole filters: a random echo of about `width` m/s. `speed` and `gain` take 0 to 1 of the dwell. */
function addEcho(series, radar, random, { snr, width, speed, gain = () => 1 }) {
  const samples = series.length / 2;
  const pole = Math.exp(-2 * Math.PI * Math.sqrt(3) * width * rateOf(radar));
  const runUp = Math.ceil(8 / (1 - pole));
  const drive = noise(runUp + samples, 1, random);
  for (let stage = 0; stage < 3; stage++) for (let i = 2; i < drive.length; i++) drive[i] += pole * drive[i - 2];
  const echo = drive.subarray(2 * runUp);
  const scale = amplitudeOf(snr) / Math.sqrt(2 * mean(echo.map((x) => x * x)));
  for (let i = 0, phase = 0; i < samples; i++, phase += 2 * Math.PI * rateOf(radar) * speed(i / samples)) {
    const [cos, sin] = [Math.cos(phase), Math.sin(phase)].map((x) => x * scale * gain(i / samples));
    series[2 * i] += echo[2 * i] * cos - echo[2 * i + 1] * sin;
    series[2 * i + 1] += echo[2 * i] * sin + echo[2 * i + 1] * cos;
  }
  return series;
}

/** A point target that flies straight through the beam. `middle` is its share of the dwell when on the axis. */
function addTarget(series, radar, { snr, range, across, speed, middle, wingbeat = 0 }) {
  const time = (i) => (i - (middle * series.length) / 2) * radar.sampleInterval;
  const offAxis = (i) => (((across * time(i)) / range) * 180) / Math.PI / radar.beamWidth;
  const wings = (i) => 1 + 0.25 * Math.sin(2 * Math.PI * wingbeat * time(i));
  return addTone(
    series,
    (i) => amplitudeOf(snr) * 16 ** -(offAxis(i) ** 2) * wings(i),
    (i) => (-2 * Math.hypot(range - speed * time(i), across * time(i))) / wavelengthOf(radar),
  );
}

const gatesOf = (count, make, seed = 1) => {
  const random = randomSource(seed);
  return Array.from({ length: count }, () => make(random));
};
const spectraOf = (gates, radar, options) => estimate(dwellOf(gates, Float32Array, radar), options);
const unfiltered = (gates, radar, options) => spectraOf(gates, radar, { ...options, transientFilter: false });

/** Power and mean speed of everything above unit noise, and the noise in the spectrum's outer quarter. */
function momentsOf(row, radar) {
  const signal = Float64Array.from(row, (power) => (power > 2.5 ? power - 1 : 0));
  const centre = sum(signal.map((power, bin) => power * (bin - Math.floor(row.length / 2)))) / sum(signal);
  const eighth = row.length >> 3;
  return {
    power: mean(signal),
    speed: centre / (row.length * rateOf(radar)),
    noise: mean([...row.subarray(0, eighth), ...row.subarray(-eighth)]),
  };
}

describe("clean data", () => {
  const air = (more) => (series, random) =>
    addEcho(series, UHF, random, { snr: between(random, 5, 40), width: 0.5, speed: () => 2, ...more });
  const steady = {
    noise: (series) => series,
    air: air(),
    "a narrow echo near zero": air({ width: 0.05, speed: () => 0.1 }),
    "rain beside air": (series, random) => air()(air({ width: 1.2, speed: () => 7 })(series, random), random),
    "clutter and a carrier": (series, random) =>
      addTone(
        air({ snr: 45, width: 0.04, speed: () => 0 })(series, random),
        () => 30,
        (i) => 0.217 * i,
      ),
  };

  it.each(Object.keys(steady))("%s is left exactly as it is, from 1 to 100 segments", (kind) => {
    for (const segments of [1, 2, 3, 5, 10, 30, 100]) {
      const gates = gatesOf(12, (random) => steady[kind](noise(64 * (segments + 1), 1, random), random), segments);
      const { rows, transients } = spectraOf(gates, UHF);
      expect(sum(transients)).toBe(0);
      expect(rows).toEqual(unfiltered(gates, UHF).rows);
    }
  });

  it.each([
    ["fades by 14 dB", { gain: (share) => amplitudeOf(7 * Math.sin(9 * share)) }],
    ["speeds up by 3 m/s", { speed: (share) => 3 * share }],
    ["is narrow and drifts", { width: 0.25, speed: (share) => 1 + 1.5 * share }],
  ])("air that %s is seldom touched", (_, change) => {
    const gates = gatesOf(40, (random) => air(change)(noise(4096, 1, random), random));
    expect(sum(spectraOf(gates, UHF).transients)).toBeLessThanOrEqual(2);
  });

  it("air that fades by 30 dB may lose its strong spells, but keeps its speed", () => {
    const fading = air({ snr: 15, gain: (share) => amplitudeOf(15 * Math.sin(9 * share)) });
    const gates = gatesOf(12, (random) => fading(noise(4096, 1, random), random));
    for (const row of spectraOf(gates, UHF).rows) expect(Math.abs(momentsOf(row, UHF).speed - 2)).toBeLessThan(0.2);
  });

  it("a gap filled with zeros does not make the rest a transient", () => {
    const gates = gatesOf(8, (random) => air()(noise(4096, 1, random), random).fill(0, 1000, 3500));
    expect(spectraOf(gates, UHF).rows).toEqual(unfiltered(gates, UHF).rows);
  });
});

describe("passing targets", () => {
  const air = (radar, samples, speed) => (random) =>
    addEcho(noise(samples, 1, random), radar, random, { snr: 3, width: 0.5, speed: () => speed });
  const bird = (random, range, speed) => ({
    snr: between(random, 20, 35),
    range,
    across: between(random, 10, 18),
    speed,
    middle: random.uniform(),
    wingbeat: between(random, 4, 6),
  });

  /** The same air, with and without the targets, must give the same moments. Two tracks may hide one gate in ten. */
  function expectAirRestored(radar, clean, targetsFor, options) {
    const random = randomSource(7);
    const dirty = clean.map((series) =>
      targetsFor(random).reduce((sofar, target) => addTarget(sofar, radar, target), series.slice()),
    );
    const { rows, transients } = spectraOf(dirty, radar, options);
    const [found, wanted, raw] = [rows, unfiltered(clean, radar).rows, unfiltered(dirty, radar).rows].map((spectra) =>
      spectra.map((row) => momentsOf(row, radar)),
    );
    const ratio = (moments, name) => mean(moments.map((gate, i) => gate[name] / wanted[i][name]));
    const errors = found.map((gate, i) => gate.speed - wanted[i].speed);
    expect(ratio(raw, "power")).toBeGreaterThan(5);
    expect(sum(transients)).toBe(clean.length);
    const small = errors.filter((error) => Math.abs(error) < 0.2);
    expect(small.length).toBeGreaterThanOrEqual(0.9 * clean.length);
    expect(Math.abs(mean(small))).toBeLessThan(0.05);
    expect(Math.abs(ratio(found, "power") - 1)).toBeLessThan(0.15);
    expect(Math.abs(ratio(found, "noise") - 1)).toBeLessThan(0.03);
  }

  it.each([
    ["low at UHF", UHF, 4096, 300],
    ["higher at UHF", UHF, 4096, 1200],
    ["at 449 MHz", TROPOSPHERIC, 4096, 2000],
    ["at VHF", VHF, 4096, 3000],
    ["with a length that is no power of two", ODD_LENGTH, 4500, 800],
  ])("two birds %s", (_, radar, samples, range) => {
    const birds = (random) => [bird(random, range, 3), bird(random, range, 3.5)];
    expectAirRestored(radar, gatesOf(10, air(radar, samples, 1)), birds);
  });

  it.each([{ overlap: 0 }, { overlap: 0.75 }, { window: "blackman" }, { dcRemoval: false }])("with %o", (options) => {
    expectAirRestored(UHF, gatesOf(10, air(UHF, 4096, -1)), (random) => [bird(random, 600, 1)], options);
  });

  it("a high bird that is in the beam for the whole dwell", () => {
    expectAirRestored(UHF, gatesOf(10, air(UHF, 4096, 1)), (random) => [bird(random, 2500, 3)]);
  });

  it.each([64, 75])("a slow bird that stays within a few of %i coarse bins", (bins) => {
    const radar = { frequency: 1290e6, sampleInterval: 0.005, bins, beamWidth: 7 };
    const slow = (random) => [{ ...bird(random, 2500, 3), across: 10 }];
    expectAirRestored(radar, gatesOf(10, air(radar, 80 * bins, -1)), slow);
  });

  it("a bird at the air's own speed", () => {
    expectAirRestored(UHF, gatesOf(10, air(UHF, 4096, 2)), (random) => [bird(random, 600, 2)]);
  });

  it("an aircraft that sweeps the whole spectrum leaves no line at zero Doppler", () => {
    const aircraft = () => [{ snr: 60, range: 4000, across: 130, speed: 0, middle: 0.4 }];
    expectAirRestored(TROPOSPHERIC, gatesOf(10, air(TROPOSPHERIC, 4096, 4)), aircraft);
  });

  it("a burst of broadband noise, in a series long enough to be filtered in blocks", () => {
    const [clean] = gatesOf(1, air(UHF, 140_000, 2));
    const dirty = clean.map((x, i) => (i > 200_000 && i < 200_400 ? 300 * Math.sin(i * i) : x));
    const [found, wanted] = [spectraOf([dirty], UHF), unfiltered([clean], UHF)].map(({ rows }) => rows[0]);
    for (const [bin, power] of found.entries()) expect(power / wanted[bin]).toBeCloseTo(1, 1);
  });

  it("a carrier beside a bird keeps its power, and other gates are not touched", () => {
    const carrier = (random) =>
      addTone(
        air(UHF, 4096, -4)(random),
        () => 3,
        (i) => (50 * i) / 128,
      );
    const clean = gatesOf(6, carrier);
    const target = { snr: 35, range: 1000, across: 12, speed: 0, middle: 0.5 };
    const gates = clean.with(1, addTarget(clean[1].slice(), UHF, target));
    const { rows, transients } = spectraOf(gates, UHF);
    const wanted = unfiltered(clean, UHF).rows;
    expect([...transients]).toEqual([0, 1, 0, 0, 0, 0]);
    expect(rows[1][64 + 50] / wanted[1][64 + 50]).toBeCloseTo(1, 1);
    expect(rows.toSpliced(1, 1)).toEqual(wanted.toSpliced(1, 1));
    expect(spectraOf([gates[1]], UHF).rows[0]).toEqual(rows[1]);
  });
});
