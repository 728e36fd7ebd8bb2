// Echoes that look like the air's, and air that looks like something else.
import { describe, expect, it } from "vitest";
import { retrieveWinds } from "../../src/mod.ts";
import {
  AXIS,
  RADIANS,
  randomNumbers,
  spectraRadar,
  spectrumOf,
  steps,
  swinging,
  THREE_BEAMS,
  timeAt,
  velocityRadar,
} from "../support/radars.ts";

const heights = steps(500, 100, 20);
const goodOf = ({ levels }) => levels.filter(({ quality }) => quality === "good");
const airOf = (velocity, gate) => ({ velocity, snr: 15 - gate });

describe("a calm", () => {
  it.each([0.8, -0.3])("with w of %f m/s keeps every level", async (w) => {
    const radar = spectraRadar({ wind: [0.3, 0.2, w], heights, cycles: 6 }, (radial, { gate }) => [
      airOf(radial, gate),
    ]);
    const [{ levels }] = await retrieveWinds(radar);
    expect(levels).toMatchObject(heights.map(() => ({ quality: "good", w: expect.closeTo(w, 0.5) })));
  });
});

it.each([
  ["is wide", () => [{ velocity: 5, width: 0.7, snr: 5 }]],
  ["drifts", (cycle) => [{ velocity: 4 + 0.4 * cycle, width: 0.1, snr: 10 }]],
  ["comes and goes", (cycle) => (cycle % 2 ? [{ velocity: 5, width: 0.1, snr: 20 }] : [])],
])("a carrier that %s is not taken for the air of a dead beam", async (_, carrier) => {
  const radar = spectraRadar({ wind: [8, -3, 0], beams: THREE_BEAMS, heights, cycles: 8 }, (radial, at) => [
    ...(at.beam === 1 ? [] : [airOf(radial, at.gate)]),
    ...carrier(at.cycle),
  ]);
  const [{ levels }] = await retrieveWinds(radar);
  expect(levels).toMatchObject(heights.map(() => ({ u: expect.closeTo(8, 0), v: null })));
});

it.each([1, 2, 3])("the far end of deep rain is not taken out of one beam as a carrier (seed %i)", async (seed) => {
  const deep = steps(500, 100, 24);
  const spreading = (gate) => 20 * Math.log10(Math.min(deep[gate], 2450) / 500);
  // The rain's radial velocity is the same at every height only in the vertical beam.
  const echoes = (radial, { beam, gate }) => [
    { velocity: radial, snr: 5 - 1.5 * gate },
    { velocity: radial - 6 * (beam === 0 ? 1 : Math.cos(15 * RADIANS)), width: 1, snr: 20 - spreading(gate) },
  ];
  const wind = (height) => [height / 60, 20 - height / 60, 0];
  const [profile] = await retrieveWinds(
    spectraRadar({ wind, beams: THREE_BEAMS, heights: deep, cycles: 8 }, echoes, seed),
  );
  expect(profile.levels.flatMap(({ flags }) => flags)).not.toContain("interference");
  expect(goodOf(profile).length).toBeGreaterThan(20);
  for (const { height, u, v } of goodOf(profile))
    expect(Math.hypot(u - wind(height)[0], v - wind(height)[1])).toBeLessThan(1.5);
});

it.each([1, 2, 3])(
  "birds beside the air's echo in most dwells are taken out with their skirts (seed %i)",
  async (seed) => {
    const random = randomNumbers(seed);
    const echoes = (radial, { beam, gate }) => {
      const bird = { velocity: radial + (beam === 0 ? 0 : 1.5) + 0.5 * random.normal(), snr: 15 + 5 * random.normal() };
      return [{ velocity: radial, width: 0.3, snr: 2 - gate / 2 }, ...(random.uniform() < 0.6 ? [bird] : [])];
    };
    const [profile] = await retrieveWinds(
      spectraRadar({ wind: [-5, -6, 0], beams: THREE_BEAMS, heights, cycles: 14 }, echoes, seed),
    );
    expect(goodOf(profile).length).toBeGreaterThan(15);
    for (const { u, v } of goodOf(profile)) expect(Math.hypot(u + 5, v + 6)).toBeLessThan(1);
  },
);

it.each([1, 2, 3])("clutter that is a bin wide is found in spectra of two averages (seed %i)", async (seed) => {
  const random = randomNumbers(seed);
  const spectraOf = (radials) =>
    radials.map((velocity, gate) =>
      spectrumOf(
        [
          { velocity, width: 0.4, snr: 8 - gate / 2 },
          { velocity: 0, width: 0.21, snr: 14 - gate },
        ],
        {
          step: 0.21,
          scatter: () => random.averaged(2),
        },
      ),
    );
  const radar = swinging({ wind: [-5, 9, 0], heights, cycles: 12 }, (radials) => ({
    ...AXIS,
    wavelength: 0.336,
    averages: 2,
    spectra: spectraOf(radials),
  }));
  const [profile] = await retrieveWinds(radar);
  expect(goodOf(profile).length).toBeGreaterThan(17);
  for (const { u, v } of goodOf(profile)) expect(Math.hypot(u + 5, v - 9)).toBeLessThan(1.5);
});

it("above rain, the error of w covers the snow that has merged with the air", async () => {
  const echoes = (radial, { beam, gate }) => {
    const up = beam === 0 ? 1 : Math.cos(15 * RADIANS);
    const falling = gate < 8 ? { velocity: radial - 6 * up, width: 1 } : { velocity: radial - 0.6 * up };
    return [airOf(radial, gate), { ...falling, snr: 17 - gate }];
  };
  const [profile] = await retrieveWinds(spectraRadar({ wind: [8, -3, 0], heights, cycles: 6 }, echoes));
  expect(goodOf(profile)).toHaveLength(20);
  for (const { w, wError } of profile.levels.slice(8)) expect(w === null || Math.abs(w) < 2 * wError).toBe(true);
});

it("the last trace of rain, in two beams of four, does not let the snow's fall pass as the air's", async () => {
  const beams = [0, 90, 180, 270].map((azimuth) => [azimuth, 75]);
  const up = Math.cos(15 * RADIANS);
  const echoes = (radial, { beam, gate }) => [
    gate < 8 ? airOf(radial, gate) : { velocity: radial - 1.1 * up, snr: 17 - gate },
    ...(gate < 8 || (gate === 8 && beam < 2) ? [{ velocity: radial - 6 * up, width: 1, snr: 12 - 2 * gate }] : []),
  ];
  const [{ levels }] = await retrieveWinds(spectraRadar({ wind: [8, -3, 0], beams, heights, cycles: 6 }, echoes));
  for (const { w, wError } of levels.slice(8)) expect(w === null || Math.abs(w) < 2 * wError).toBe(true);
});

it("rain that birds cross is not taken for sinking air", async () => {
  const random = randomNumbers(1);
  const echoes = (radial, { beam, gate }) => [
    { velocity: radial - 4 * (beam === 0 ? 1 : Math.cos(15 * RADIANS)), width: 1, snr: 10 - gate / 2 },
    ...(gate > 5 && random.uniform() < 0.5 ? [{ velocity: radial - 4 + random.normal(), width: 1, snr: 25 }] : []),
  ];
  const [profile] = await retrieveWinds(spectraRadar({ wind: [8, -3, 0], heights, cycles: 12 }, echoes));
  expect(profile.levels.slice(0, 5)).toMatchObject(heights.slice(0, 5).map(() => ({ w: null, quality: "good" })));
});

it("on three beams, an echo that is far wider in one of them gives no good wind", async () => {
  const echoes = (radial, { beam, gate }) => [
    beam === 1 ? { velocity: radial + 1.2, width: 1.2, snr: 15 - gate } : airOf(radial, gate),
  ];
  const [profile] = await retrieveWinds(
    spectraRadar({ wind: [8, -3, 0], beams: THREE_BEAMS, heights, cycles: 8 }, echoes),
  );
  expect(profile.levels).toMatchObject(
    heights.map(() => ({ quality: "suspect", flags: expect.arrayContaining(["ambiguous"]) })),
  );
});

it("an echo that has lost most of its power to a carrier beside it has an error that covers its shift", async () => {
  const echoes = (radial, { beam, gate }) => [
    { velocity: radial, width: 0.8, snr: 15 - 1.5 * gate },
    { velocity: 1.2, width: 0.5, snr: beam === 1 ? 10 : 0 },
  ];
  const [profile] = await retrieveWinds(
    spectraRadar({ wind: [-14, 5, 0], beams: THREE_BEAMS, heights, cycles: 8 }, echoes),
  );
  expect(goodOf(profile).length).toBeGreaterThan(2);
  for (const { u, v } of goodOf(profile)) expect(Math.hypot(u + 14, v - 5)).toBeLessThan(3);
});

it("where a vertical beam's velocities scatter widely, the w of the levels around narrows the wind", async () => {
  const jitter = (beam, cycle, gate) => (beam === 0 && gate === 10 ? 0.3 + 0.9 * (cycle % 2 ? 1 : -1) : 0);
  const echoes = (radial, { beam, cycle, gate }) => [
    { velocity: radial + jitter(beam, cycle, gate), width: 1, snr: 15 - gate },
  ];
  const beams = [
    [0, 90],
    [0, 82],
    [90, 82],
  ];
  const [{ levels }] = await retrieveWinds(spectraRadar({ wind: [8, -3, 0], beams, heights, cycles: 8 }, echoes));
  expect(levels[10]).toMatchObject({ flags: expect.arrayContaining(["w-assumed"]), w: expect.closeTo(0.3, 0.5) });
  // The measured w would move each component by 0.3 / tan 8°, which is 2.1 m/s.
  expect(Math.hypot(levels[10].u - 8, levels[10].v + 3)).toBeLessThan(1.5);
  expect(levels[3].flags).toEqual([]);
});

it("on three beams, what a dead receiver picks up gives no good wind", async () => {
  const echoes = (radial, { beam, gate }) => [
    beam === 2 ? { velocity: 3 + gate / 10, snr: -5 - gate / 2 } : { velocity: radial, snr: 22 - gate / 2 },
  ];
  const [profile] = await retrieveWinds(
    spectraRadar({ wind: [2, -3, 0], beams: THREE_BEAMS, heights, cycles: 8 }, echoes),
  );
  expect(profile.levels).toMatchObject(heights.map(() => ({ quality: "suspect" })));
});

it("a shift that all beams share in a few gates is not taken for a steady updraught and a lull", async () => {
  const isRoad = (gate) => gate >= 8 && gate < 12;
  const echoes = (radial, { gate }) => [airOf(isRoad(gate) ? 1.5 + radial / 4 : radial, gate)];
  const [profile] = await retrieveWinds(spectraRadar({ wind: [4, -3, 0], heights, cycles: 8 }, echoes));
  expect(profile.levels.map(({ quality }) => quality)).toEqual(
    heights.map((_, gate) => (isRoad(gate) ? "suspect" : "good")),
  );
});

it("a patch of clutter beyond the baseline is not taken for a late direct signal", async () => {
  const patch = { 2: 20, 3: 27, 4: 22, 5: 12, 6: 3 };
  const radar = spectraRadar(
    { wind: [8, -3, 0], beams: [[0, 90]], heights: steps(700, 60, 20), cycles: 6 },
    (radial, { gate }) => [
      { velocity: radial + 4, snr: -5 },
      ...(gate in patch ? [{ velocity: 0, width: 0.1, snr: patch[gate] }] : []),
    ],
  );
  const remote = { receiver: { east: 1000, north: 0, up: 0 }, pulseWidth: 6e-7 };
  const [profile] = await retrieveWinds({ ...radar, dwells: radar.dwells.map((dwell) => ({ ...dwell, ...remote })) });
  expect(profile.receivers).toBeUndefined();
});

describe("a road in one beam of three", () => {
  // The wind grows for three hours. Then the air's echo is gone from the road's gates, and the road lies near its place.
  const period = (index) => {
    const isLast = index === 6;
    const radar = spectraRadar(
      { wind: [4 + 2 * index, 3, 0], beams: THREE_BEAMS, heights, cycles: 4 },
      (radial, { beam, gate }) => {
        const hasRoad = beam === 2 && gate >= 17;
        return [...(hasRoad && isLast ? [] : [airOf(radial, gate)]), ...(hasRoad ? [{ velocity: 5.3, snr: -3 }] : [])];
      },
      index + 1,
    );
    const start = Date.parse(timeAt(0)) + 1_800_000 * index;
    const dwells = radar.dwells.map((dwell, i) => ({ ...dwell, time: new Date(start + 60_000 * i).toISOString() }));
    return { ...radar, dwells };
  };
  const periods = steps(0, 1, 7).map(period);
  const wrongIn = async (some, options?) => {
    const profiles = await retrieveWinds({ ...some[0], dwells: some.flatMap(({ dwells }) => dwells) }, options);
    return goodOf(profiles.at(-1)).filter(({ u }) => Math.abs(u - 16) > 3);
  };

  it("is learnt while the wind changes, and then not taken for the air", async () => {
    expect(await wrongIn(periods)).toEqual([]);
    expect(await wrongIn(periods, { clutterFilter: false })).not.toEqual([]);
  });
});

it("velocities of a wide Nyquist interval unfold those of a narrow one", async () => {
  const radar = velocityRadar({ wind: [45, 0, 0], cycles: 6 });
  radar.dwells.forEach((dwell, i) => {
    dwell.nyquistVelocity = Math.floor(i / 5) % 2 ? 4 : 16;
    dwell.velocities = dwell.velocities.map(
      (v) => v - 2 * dwell.nyquistVelocity * Math.round(v / 2 / dwell.nyquistVelocity),
    );
  });
  const [{ levels }] = await retrieveWinds(radar);
  expect(levels).toMatchObject(levels.map(() => ({ quality: "good", u: expect.closeTo(45, 3) })));
});

it("one velocity in each of three beams gives good levels up to the top of a smooth profile", async () => {
  const radar = velocityRadar({
    wind: (height) => [height / 300, 4, 0],
    beams: THREE_BEAMS,
    heights: steps(500, 100, 60),
  });
  expect(goodOf((await retrieveWinds(radar))[0])).toHaveLength(60);
});

it.each([
  [-8, 1],
  [-8, 3],
  [-4, 1],
  [-4, 3],
])("a carrier of %i dB that a strong echo's flank hides does not draw the wind above (seed %i)", async (snr, seed) => {
  const deep = steps(500, 100, 24);
  // In the north beam the air comes nearer to the carrier with height, and fades into it.
  const wind = (height) => [10, 12 - Math.min(height - 500, 1600) / 100, 0];
  const echoes = (radial, { gate }) => [
    { velocity: radial, width: 0.7, snr: 30 - 2.2 * gate },
    { velocity: -0.9, width: 0.4, snr },
  ];
  const [profile] = await retrieveWinds(
    spectraRadar({ wind, beams: THREE_BEAMS, heights: deep, cycles: 8 }, echoes, seed),
  );
  expect(goodOf(profile).length).toBeGreaterThan(15);
  for (const { height, u, v } of goodOf(profile)) expect(Math.hypot(u - 10, v - wind(height)[1])).toBeLessThan(2);
});
