import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { estimateMoments, validateObservation } from "../../src/mod.ts";
import { estimateAverages } from "../../src/spectra/averages.ts";
import { AXIS, observationOf, randomNumbers, rms, STEP, spectrumOf, steps, timeAt } from "../support/radars.ts";

const RAW = { clutterFilter: false, interferenceFilter: false };
const dwellOf = (spectra, fields) => ({
  time: timeAt(0),
  azimuth: 0,
  elevation: 75,
  ranges: steps(100, 10, spectra.length),
  ...AXIS,
  window: "rectangular",
  spectra,
  ...fields,
});
const gatesOf = async (spectra, fields, options = RAW) =>
  (await estimateMoments(observationOf([dwellOf(spectra, fields)]), options))[0].gates;
const noisy = (seed, averages) => {
  const random = randomNumbers(seed);
  return () => random.averaged(averages);
};

/** Hildebrand and Sekhon as published: sort, and take the last crossing. */
function plainNoise(spectrum, averages) {
  let [sum, squares, noise] = [0, 0, 0];
  spectrum
    .toSorted((a, b) => a - b)
    .forEach((value, i) => {
      sum += value;
      squares += value * value;
      const isFewest = i + 1 === Math.floor(spectrum.length / 8);
      if (isFewest || squares * (i + 1) <= sum * sum * (1 + 1 / averages)) noise = sum / (i + 1);
    });
  return noise;
}

describe("noise", () => {
  it("equals a sorted float64 calculation, for any length, averaging and echo", async () => {
    const property = fc.asyncProperty(
      fc.integer({ min: 30, max: 300 }),
      fc.constantFrom(1, 2, 8, 50),
      fc.integer({ min: -20, max: 50 }),
      fc.nat(1e6),
      async (bins, averages, snr, seed) => {
        const spectrum = spectrumOf([{ velocity: 1, width: 0.3, snr }], { bins, scatter: noisy(seed, averages) });
        const [{ noise }] = await gatesOf([spectrum], { averages });
        expect(noise / plainNoise(spectrum, averages)).toBeCloseTo(1, 4);
      },
    );
    await fc.assert(property, { seed: 2, numRuns: 300 });
  });

  it.each([1e-300, 1e-17, 1e14, 1e300])("holds for powers of %d", async (gain) => {
    const spectrum = spectrumOf([{ velocity: 3, snr: 10 }], { scatter: noisy(1, 16) });
    const [gate] = await gatesOf([spectrum.map((power) => power * gain)], { averages: 16 });
    expect(gate.noise / gain / plainNoise(spectrum, 16)).toBeCloseTo(1, 4);
    expect(gate.velocity).toBeCloseTo(3, 0);
  });

  it("ignores blanked bins", async () => {
    const spectrum = spectrumOf([], { scatter: noisy(1, 100) }).fill(0, 60, 68);
    expect((await gatesOf([spectrum], { averages: 100 }))[0].noise).toBeCloseTo(1, 1);
  });

  it.each([1, 4, 30, 200])("shows how many averages it has had: %i", (averages) => {
    const scatter = noisy(3, averages);
    const spectra = steps(0, 1, 20).map((gate) => spectrumOf([{ velocity: 2, snr: 20 - 2 * gate }], { scatter }));
    const ratio = estimateAverages(validateObservation(observationOf([dwellOf(spectra)])).dwells) / averages;
    expect(ratio).toBeGreaterThan(0.75);
    expect(ratio).toBeLessThan(1.35);
  });
});

describe.each(["tracking", "classic"])("moments by the %s chain", (chain) => {
  const options = { ...RAW, chain };

  it.each([4.3, -7.77, 12.6, -12.5])("of an echo at %f m/s, round the end or not", async (velocity) => {
    const [gate] = await gatesOf([spectrumOf([{ velocity, width: 0.8, snr: 12 }])], { averages: 1000 }, options);
    expect(gate.velocity).toBeCloseTo(velocity, 2);
    expect(gate.snr).toBeCloseTo(12, 1);
    expect(gate.width).toBeCloseTo(0.8, 1);
  });

  it("undo the coherent integrator's weighting", async () => {
    const phase = (velocity) => (Math.PI * velocity) / (128 * STEP) || 1e-9;
    const response = (velocity) => (Math.sin(phase(velocity)) / (64 * Math.sin(phase(velocity) / 64))) ** 2;
    const spectrum = spectrumOf([{ velocity: 11.5, width: 1.5, snr: 20 }], { response });
    const [gate] = await gatesOf([spectrum], { averages: 1000, coherentIntegrations: 64 }, options);
    expect([gate.velocity, gate.snr]).toEqual([expect.closeTo(11.5, 2), expect.closeTo(20, 1)]);
  });

  it("follow a fractional or shifted zero bin", async () => {
    const spectrum = spectrumOf([{ velocity: -6, snr: 10 }]);
    expect((await gatesOf([spectrum], { averages: 1000, zeroBin: 63.5 }, options))[0].velocity).toBeCloseTo(-6.1, 2);
    expect((await gatesOf([spectrum], { averages: 1000, zeroBin: 0 }, options))[0].velocity).toBeCloseTo(-18.8, 2);
  });

  it.each([1, 16])("rarely find an echo in noise of %i averages", async (averages) => {
    const scatter = noisy(4, averages);
    const gates = await gatesOf(
      steps(0, 1, 2000).map(() => spectrumOf([], { scatter })),
      { averages },
      options,
    );
    expect(gates.filter(({ velocity }) => velocity !== null).length).toBeLessThan(10);
    expect(gates.find(({ velocity }) => velocity === null).flags).toEqual(["no-echo"]);
  });

  it.each([-10, 10])("have errors that match their scatter at %i dB", async (snr) => {
    const scatter = noisy(5, 16);
    const spectra = steps(0, 1, 400).map(() => spectrumOf([{ velocity: 3, snr }], { scatter }));
    const gates = (await gatesOf(spectra, { averages: 16 }, options)).filter(({ velocity }) => velocity !== null);
    const sigmas = rms(gates.map(({ velocity, velocityError }) => (velocity - 3) / velocityError));
    expect(gates.length).toBeGreaterThan(390);
    expect(sigmas).toBeGreaterThan(0.7);
    expect(sigmas).toBeLessThan(1.4);
  });

  it.each([Number.NaN, Number.POSITIVE_INFINITY])("lose only the gate that holds %f", async (bad) => {
    const spectrum = spectrumOf([{ velocity: 3, snr: 10 }]);
    const gates = await gatesOf([spectrum, spectrum.with(5, bad), spectrum], { averages: 50 }, { chain });
    expect(gates.map(({ velocity }) => velocity)).toEqual([expect.closeTo(3, 2), null, expect.closeTo(3, 2)]);
    expect(gates[1]).toMatchObject({ noise: null, flags: ["no-data"] });
  });
});

it("measures an echo that has no noise beside it", async () => {
  const [gate] = await gatesOf([spectrumOf([{ velocity: -2.5, snr: 0 }]).map((power) => power - 1)], {}, {});
  expect(gate.velocity).toBeCloseTo(-2.5, 3);
});

it("reports the air beside rain, and rain alone with a flag", async () => {
  const [air, rain] = [
    { velocity: 0.4, snr: 0 },
    { velocity: -6, width: 1, snr: 15 },
  ];
  const scatter = noisy(6, 16);
  const spectra = [spectrumOf([air, rain], { scatter }), spectrumOf([rain], { scatter })];
  expect(await gatesOf(spectra, { averages: 16, elevation: 90 }, {})).toMatchObject([
    { velocity: expect.closeTo(0.4, 0), flags: ["rain"] },
    { velocity: expect.closeTo(-6, 0), flags: ["rain", "precipitation-only"] },
  ]);
});
