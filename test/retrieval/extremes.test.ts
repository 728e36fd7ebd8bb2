// Whatever passes validation must give a result: no trap, no hang, and no number that is not finite.
import fc from "fast-check";
import { expect, it } from "vitest";
import { estimateMoments, explainWinds } from "../../src/mod.ts";
import { observationOf, randomNumbers, steps, timeAt } from "../support/radars.ts";

const FILLINGS = {
  noise: ({ averaged }) => averaged(2),
  flat: () => 1,
  zeros: () => 0,
  spikes: ({ uniform }) => (uniform() < 0.05 ? 1e30 : 1e-30),
  sparse: ({ uniform }) => (uniform() < 0.9 ? 0 : 1),
  wild: ({ normal }) => 10 ** (8 * normal()),
  holes: ({ uniform }) => (uniform() < 0.01 ? null : uniform()),
  ramp: (_, bin) => bin,
  comb: ({ uniform }, bin) => (bin % 4 === 0 ? 1e4 : 1) + uniform(),
  hump: ({ averaged }, bin) => (1 + 1e3 * Math.exp(-((bin - 4) ** 2) / 3)) * averaged(4),
};

const optional = (...values) => fc.constantFrom(undefined, ...values);
const radars = fc.record({
  seed: fc.nat(1e6),
  kind: fc.constantFrom("spectra", "spectra", "iq", "velocities"),
  filling: fc.constantFrom(...Object.keys(FILLINGS)),
  size: fc.constantFrom(8, 9, 15, 32, 77, 256),
  gates: fc.constantFrom(1, 2, 9, 20),
  cycles: fc.constantFrom(1, 2, 6),
  beams: fc.array(
    fc.record({
      azimuth: fc.constantFrom(0, 1e-9, 90, 200, -1e9),
      elevation: fc.constantFrom(-90, -5, 0, 1e-9, 75, 90, 180),
    }),
    { minLength: 1, maxLength: 5 },
  ),
  header: fc.record({
    wavelength: fc.constantFrom(1e-6, 0.3, 3000),
    sampleInterval: fc.constantFrom(1e-10, 0.005, 1000),
    coherentIntegrations: optional(2, 1e9),
    averages: optional(1, 16, 1e9),
    zeroBin: optional(0, 3.5, -1e6),
    dcBins: optional(7),
    window: optional("rectangular", "blackman"),
    duration: optional(0, 1e7),
    beamWidth: optional(1e-9, 180),
    receiver: optional({ east: 150, north: 0, up: 50 }),
  }),
  options: fc.record({
    chain: optional("classic"),
    verticalCorrection: optional(false),
    unfolding: optional(false),
    rainSeparation: optional(false),
  }),
});

function observe({ seed, kind, filling, size, gates, cycles, beams, header }) {
  const random = randomNumbers(seed);
  const value = (bin) => FILLINGS[filling](random, bin);
  const gateOf = {
    spectra: () => steps(0, 1, size).map(value),
    iq: () => steps(0, 1, size).map((bin) => [value(bin), value(bin)]),
    velocities: value,
  }[kind];
  const dwellOf = (beam, cycle) => ({
    ...header,
    ...beam,
    time: timeAt(cycle),
    ranges: steps(100, 50, gates),
    [kind]: steps(0, 1, gates).map(gateOf),
  });
  return observationOf(steps(0, 1, cycles).flatMap((cycle) => beams.map((beam) => dwellOf(beam, cycle))));
}

const notFinite = (record) =>
  Object.entries(record).filter(([, value]) => typeof value === "number" && !Number.isFinite(value));

it("absurd but valid radars and data give well-formed results", async () => {
  const property = fc.asyncProperty(radars, async (radar) => {
    const observation = observe(radar);
    const [{ profile }] = await explainWinds(observation, radar.options);
    expect(profile.levels.flatMap(notFinite)).toEqual([]);
    for (const { quality, flags, u, v, uError, vError } of profile.levels) {
      if (quality === "good") expect([u, v, uError, vError]).not.toContain(null);
      else expect(flags).not.toEqual([]);
    }
    const moments = await estimateMoments(observation, { chain: radar.options.chain });
    expect(moments.flatMap(({ gates }) => gates.flatMap(notFinite))).toEqual([]);
  });
  await fc.assert(property, { seed: 5, numRuns: 400 });
});
