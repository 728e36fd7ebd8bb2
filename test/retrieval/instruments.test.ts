// What real instruments, and spectra written by hand, do that a simulator of ideal radars does not.
import { describe, expect, it } from "vitest";
import { retrieveWinds } from "../../src/mod.ts";
import {
  AXIS,
  randomNumbers,
  spectraRadar,
  spectrumOf,
  steps,
  swinging,
  THREE_BEAMS,
  velocityRadar,
} from "../support/radars.ts";

const levelsOf = async (observation, options?) => (await retrieveWinds(observation, options))[0].levels;
const goodOf = (levels) => levels.filter(({ quality }) => quality === "good");
const missOf = ({ u, v }, wind) => Math.hypot(u - wind[0], v - wind[1]);

describe("an echo in the lower 15 of 30 gates", () => {
  const radar = (wind, averages, shape) => {
    const random = randomNumbers(1);
    const spectrum = (velocity, gate) =>
      spectrumOf([{ velocity, snr: gate < 15 ? 0 : -99 }], { scatter: () => random.averaged(16) });
    const payload = (radials) => ({
      ...AXIS,
      averages,
      spectra: radials.map((velocity, gate) => spectrum(velocity, gate).map(shape)),
    });
    return swinging({ wind, cycles: 10, heights: steps(500, 100, 30) }, payload);
  };

  it.each([
    ["noise with a hump", [8, -3, 0.2], 16, (power, bin) => power * (1 - 0.3 * Math.cos((2 * Math.PI * bin) / 128))],
    ["a hole at zero Doppler", [2, -1, 0.1], 16, (power, bin) => power * ([0, 0.6][Math.abs(bin - 64)] ?? 1)],
    ["overstated averages", [8, -3, 0.2], 400, (power) => power],
  ])("is found there and only there, despite %s", async (_, wind, averages, shape) => {
    const good = goodOf(await levelsOf(radar(wind, averages, shape)));
    expect(good.map(({ height }) => height)).toEqual(steps(500, 100, 15));
    for (const level of good) expect(missOf(level, wind)).toBeLessThan(0.4);
  });
});

describe("pure tones of one power in every gate", () => {
  const tones = (radar, velocityOf = (radial) => radial) => {
    const random = randomNumbers(2);
    const series = (velocity) =>
      steps(0, (-4 * Math.PI * velocity * AXIS.sampleInterval) / AXIS.wavelength, 1024).map((phase) => [
        Math.cos(phase) + 0.3 * random.normal(),
        Math.sin(phase) + 0.3 * random.normal(),
      ]);
    return swinging({ wind: [8, -3, 0.4], heights: steps(500, 100, 10), ...radar }, (radials) => ({
      ...AXIS,
      iq: radials.map((radial) => series(velocityOf(radial))),
    }));
  };

  it("are a wind if five beams agree on one", async () => {
    const good = goodOf(await levelsOf(tones({})));
    expect(good).toHaveLength(10);
    for (const level of good) expect(missOf(level, [8, -3])).toBeLessThan(0.1);
  });

  it("are ambiguous if three dwells could fit by chance", async () => {
    for (const level of await levelsOf(tones({ beams: THREE_BEAMS }))) {
      expect(level).toMatchObject({ u: expect.closeTo(8, 0), quality: "suspect", flags: ["ambiguous"] });
    }
  });

  it("are interference if all beams have the same one", async () => {
    for (const level of await levelsOf(tones({}, () => 1)))
      expect(level).toMatchObject({ u: null, flags: expect.arrayContaining(["no-echo", "interference"]) });
  });
});

it("a scan that fades into noise gives right winds or none", async () => {
  const random = randomNumbers(3);
  const scan = {
    wind: [8, -3, 0],
    beams: steps(0, 3, 120).map((azimuth) => [azimuth, 30]),
    heights: steps(100, 15, 200),
  };
  const spoil = (velocity, { gate }) =>
    random.uniform() < gate / 150 ? 40 * random.uniform() - 20 : velocity + 0.3 * random.normal();
  const good = goodOf(await levelsOf(velocityRadar(scan, spoil)));
  expect(good.length).toBeGreaterThan(15);
  for (const level of good) expect(missOf(level, scan.wind)).toBeLessThan(1.5);
});

describe("six gates at rest in every beam", () => {
  const radar = { wind: [3, -2, 0], cycles: 4, heights: steps(500, 300, 40) };
  const random = randomNumbers(4);
  /** The air's echo fills the lowest ten gates, and the still one those from `first` on. */
  const echoOf = (first, radial, gate) => (gate < 10 ? [radial] : gate >= first && gate < first + 6 ? [0] : []);
  const radars = {
    velocities: (first) =>
      velocityRadar(
        radar,
        (radial, { gate }) => (echoOf(first, radial, gate)[0] ?? Number.NaN) + 0.03 * random.normal(),
      ),
    spectra: (first) =>
      spectraRadar(radar, (radial, { gate }) => echoOf(first, radial, gate).map((velocity) => ({ velocity, snr: 0 }))),
  };

  it.each(Object.keys(radars))("are a calm next to the air's echo, and no wind far above it, in %s", async (kind) => {
    const goodAboveAir = async (first) =>
      goodOf((await levelsOf(radars[kind](first))).slice(10)).map(({ height }) => height);
    expect(await goodAboveAir(10)).toEqual(steps(3500, 300, 6));
    expect(await goodAboveAir(30)).toEqual([]);
  });
});

it("a fill value that makes an impossible wind is not good", async () => {
  const radar = velocityRadar({ wind: [5, 0, 0], beams: THREE_BEAMS }, (velocity, { beam }) =>
    beam === 1 ? -99.9 : velocity,
  );
  for (const level of await levelsOf(radar))
    expect(level).toMatchObject({ v: null, quality: "suspect", flags: ["too-few-beams", "outlier"] });
  for (const level of await levelsOf(radar, { chain: "classic" }))
    expect(level).toMatchObject({ quality: "suspect", flags: ["implausible"] });
});
