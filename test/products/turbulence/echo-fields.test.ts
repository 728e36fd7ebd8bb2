import { describe, expect, test } from "vitest";
import { readObservation, retrieveWinds } from "../../../src/mod.ts";
import { AXIS, observationOf, randomNumbers, rms, spectraRadar, steps } from "../../support/radars.ts";

const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;
const RADAR = {
  beamWidth: 9,
  pulseWidth: 7e-7,
  coherentIntegrations: 100,
  calibration: { power: 500, effectiveArea: 2, systemTemperature: 300 },
};
const HEIGHTS = steps(1000, 100, 8);

function observed(echoes, { wind = [4, 2, 0], cycles = 6, seed = 1, header = {} } = {}) {
  const { dwells } = spectraRadar({ wind, cycles, heights: HEIGHTS }, echoes, seed);
  return observationOf(dwells.map((dwell) => ({ ...dwell, ...RADAR, ...header })));
}
const levelsOf = async (observation) => (await retrieveWinds(observation))[0].levels;
const airOf = (snr, width) => (velocity) => [{ velocity, snr, width }];

/** In 1/m, from the radar equation for a Gaussian beam (Probert-Jones 1962) and a matched filter. */
function etaOf(snr, range) {
  const { pulseWidth, coherentIntegrations, calibration } = RADAR;
  const noise = (1.380649e-23 * calibration.systemTemperature) / (pulseWidth * coherentIntegrations);
  // The beam's square takes half, and the matched filter's triangle two thirds.
  const volume = ((299_792_458 * pulseWidth) / 2) * (1 / 2) * (2 / 3);
  return (
    (10 ** (snr / 10) * noise * 4 * Math.PI * range ** 2) / (calibration.power * calibration.effectiveArea * volume)
  );
}
/** Four of five beams are 15° from the zenith. */
const RANGE_PER_HEIGHT = Math.sqrt((1 + 4 / Math.sin((75 * Math.PI) / 180) ** 2) / 5);
const decibels = (ratio) => 10 * Math.log10(ratio);

test("η follows from the radar equation, and Cn² from η", async () => {
  for (const { height, reflectivity, cn2 } of await levelsOf(observed(airOf(0)))) {
    expect(Math.abs(decibels(reflectivity / etaOf(0, RANGE_PER_HEIGHT * height)))).toBeLessThan(0.4);
    expect(reflectivity / (0.38 * cn2 * AXIS.wavelength ** (-1 / 3))).toBeCloseTo(1, 1);
  }
});

test("rain has its reflectivity factor", async () => {
  // Coherent integration passes sinc² of the power, with its first null at twice the Nyquist velocity of 12.8 m/s.
  const phase = (Math.PI * 6) / 25.6;
  const snr = 10 + 2 * decibels(Math.sin(phase) / phase);
  const echoes = (velocity) => [
    { velocity, snr: 0 },
    { velocity: velocity - 6, width: 1, snr },
  ];
  for (const { height, precipitationReflectivity } of await levelsOf(observed(echoes))) {
    const factor = (etaOf(10, RANGE_PER_HEIGHT * height) * AXIS.wavelength ** 4) / (Math.PI ** 5 * 0.93);
    expect(Math.abs(precipitationReflectivity - decibels(1e18 * factor))).toBeLessThan(0.4);
  }
});

describe("the errors cover the scatter between periods, and are not twice as large", () => {
  async function scatterOverError(name, echoesOf) {
    const trials = [];
    for (const seed of steps(1, 1, 12)) trials.push(await levelsOf(observed(echoesOf(seed), { seed })));
    const ratios = HEIGHTS.map((_, i) => {
      const levels = trials.map((each) => each[i]);
      const centre = mean(levels.map((level) => level[name]));
      return rms(levels.map((level) => level[name] - centre)) / rms(levels.map((level) => level[`${name}Error`]));
    });
    return rms(ratios) * Math.sqrt(12 / 11);
  }
  const fading = (seed) => {
    const { normal } = randomNumbers(100 + seed);
    const fades = steps(0, 0, 48).map(() => 2.5 * normal());
    return (velocity, { cycle, gate }) => [{ velocity, snr: fades[8 * cycle + gate] }];
  };
  test.each([
    ["dissipationRate", () => airOf(-13)],
    ["cn2", fading],
  ])("%s", async (name, echoesOf) => {
    const ratio = await scatterOverError(name, echoesOf);
    expect(ratio).toBeGreaterThan(0.5);
    expect(ratio).toBeLessThan(1.25);
  });
});

test("without coherentIntegrations there is no Cn², and a warning says why", async () => {
  const warnings = [];
  const text = JSON.stringify(observed(airOf(0), { header: { coherentIntegrations: undefined } }));
  const [level] = await levelsOf(await readObservation(text, { onWarning: (warning) => warnings.push(warning) }));
  expect(level).toMatchObject({ quality: "good", cn2: null, reflectivity: null });
  expect(warnings.join()).toContain("no coherentIntegrations");
});

test("the leakage of a strong echo without a window does not lower its Cn²", async () => {
  // The echo falls by 6 dB a gate. Its leakage is that of Fejér's kernel, far from the echo's own bin.
  const snrOf = (gate) => 32 - 6 * gate;
  const { averaged } = randomNumbers(4);
  const observation = observed((velocity, { gate }) => [{ velocity, snr: snrOf(gate) }], { wind: [0, 0, 0.1] });
  for (const { spectra } of observation.dwells) {
    for (const [gate, powers] of spectra.entries()) {
      for (const bin of steps(0, 1, 128).filter((bin) => Math.abs(bin - 63.5) > 4))
        powers[bin] +=
          (averaged(16) * 10 ** (snrOf(gate) / 10)) / (2 * 128 * Math.sin((Math.PI * (bin - 63.5)) / 128) ** 2);
    }
  }
  for (const [gate, { height, reflectivity }] of (await levelsOf(observation)).entries())
    expect(Math.abs(decibels(reflectivity / etaOf(snrOf(gate), RANGE_PER_HEIGHT * height)))).toBeLessThan(1);
});

test("snow that has merged with the air's echo gives neither Cn² nor a dissipation rate", async () => {
  const echoes = (velocity) => [
    { velocity, snr: 0 },
    { velocity: velocity - 0.9, snr: 10 },
  ];
  for (const level of await levelsOf(observed(echoes)))
    expect(level).toMatchObject({ u: expect.any(Number), cn2: null, reflectivity: null, dissipationRate: null });
});

test("a dissipation rate that beam broadening hides is null, with an upper limit", async () => {
  const broadening = (22 * ((9 * Math.PI) / 180)) / (4 * Math.sqrt(Math.LN2));
  const [hidden, shown] = await Promise.all(
    [0.1, 0.7].map((own) => levelsOf(observed(airOf(5, Math.hypot(0.98 * broadening, own)), { wind: [22, 0, 0] }))),
  );
  for (const [i, level] of hidden.entries()) {
    expect(level).toMatchObject({ dissipationRate: null, dissipationRateError: null });
    expect(shown[i].dissipationRateLimit).toBeNull();
    // The rate goes as the cube of the width.
    expect(level.dissipationRateLimit).toBeGreaterThan(shown[i].dissipationRate / 7 ** 3);
    expect(level.dissipationRateLimit).toBeLessThan(shown[i].dissipationRate);
  }
});
