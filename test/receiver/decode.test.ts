import { describe, expect, test } from "vitest";
import { inTimeOrder } from "../../src/receiver/mod.ts";
import { steps } from "../support/radars.ts";
import { decoded, GOLAY, LIGHT, linePowers, rangeOfLine, record, START, TRANSMITTER } from "./radio.ts";

const BARKER_13 = [[1, 1, 1, 1, 1, -1, -1, 1, 1, -1, 1, -1, 1]];
const ECHO = { chips: 17.3, db: -12, hertz: 41 };
/** The receiver is five chips from the transmitter. */
const DIRECT = { chips: 5, db: 20 };
const REMOTE = { east: 5e-6 * LIGHT };
const sending = (changes) => ({ ...TRANSMITTER, ...changes });

/** The echo lies at half its path, within a tenth of a chip, and has its own Doppler shift and not the opposite. */
function expectEcho(dwell, { chips, hertz } = ECHO) {
  const depth = (LIGHT * dwell.pulseWidth) / 2;
  expect(Math.abs(rangeOfLine(dwell, hertz) / depth - chips)).toBeLessThan(0.1);
  const strongest = (at) => Math.max(...linePowers(dwell, at));
  const bin = 1 / (dwell.iq.shape[1] * dwell.sampleInterval);
  expect(strongest(hertz)).toBeGreaterThan(
    Math.max(30 * strongest(-hertz), 2 * strongest(hertz + bin), 2 * strongest(hertz - bin)),
  );
}

test.each([
  ["uncoded pulses", { transmitter: sending({ codes: [[1]] }) }],
  ["a Barker code", { transmitter: sending({ codes: BARKER_13, pulseInterval: 5e-5 }), clockError: 1e-6 }],
  [
    "four codes, of which two are inverted",
    { transmitter: sending({ codes: [...GOLAY, ...GOLAY.map((code) => code.map((x) => -x))] }) },
  ],
  ["an oscillator 3 parts in a million fast", { clockError: 3e-6 }],
  ["one as slow, in floating point", { clockError: -3e-6, type: "f32" }],
  ["a dongle", { clockError: 2e-6, type: "u8", rate: 2.048e6, detuning: 125e3, spike: 3 }],
  [
    "signed bytes, and an interval that is no whole number of chips",
    { type: "i8", transmitter: sending({ pulseInterval: 4.137e-5 }) },
  ],
  ["little more than a sample a chip", { rate: 1.25e6, clockError: 1e-6 }],
  ["many samples a chip", { rate: 7.68e6, clockError: -1e-6 }],
])("%s: the echo has its range and its Doppler shift", async (_, radio) => {
  const [dwell, ...rest] = await decoded(record({ ...radio, paths: [DIRECT, ECHO] }), radio.transmitter, REMOTE);
  expect(rest).toEqual([]);
  expect(dwell).toMatchObject({ time: START, receiverName: "barn", reception: { lock: "direct-signal", gaps: 0 } });
  expect(Math.abs(dwell.reception.clockError - (radio.clockError ?? 0))).toBeLessThan(2e-9);
  expect(Math.abs(dwell.reception.directSnr - 19)).toBeLessThan(2.5);
  expectEcho(dwell);
});

test("the flutter of an aliased direct signal does not pass for the air before it", async () => {
  const radio = { rate: 1.05e6, clockError: -2e-6, paths: [DIRECT, ECHO] };
  expectEcho((await decoded(record(radio), TRANSMITTER, REMOTE))[0]);
});

test("a VHF radar, whose blocks are long", async () => {
  const transmitter = sending({ frequency: 50e6, pulseInterval: 3.2e-4, chipLength: 4e-6, beamDuration: 5 });
  const echo = { chips: 30.5, db: -15, hertz: 3 };
  const chunk = record({ transmitter, rate: 4e5, seconds: 5, clockError: 3e-6, paths: [{ chips: 0, db: 20 }, echo] });
  expectEcho((await decoded(chunk, transmitter))[0], echo);
});

test.each([-3e-6, 2.4e-6])("a clock error of %f is found though it passes the pulse rate", async (clockError) => {
  const transmitter = sending({ frequency: 1290e6, pulseInterval: 2.5e-4, chipLength: 2e-6 });
  const dwells = await decoded(
    record({ transmitter, rate: 1e6, seconds: 1.5, clockError, paths: [{ chips: 0, db: 20 }, ECHO] }),
    transmitter,
  );
  for (const dwell of dwells) expectEcho(dwell);
  expect(dwells.map(({ reception }) => reception.lock)).toEqual(Array(3).fill("direct-signal"));
  expect(Math.abs(dwells[2].reception.clockError - clockError)).toBeLessThan(1e-8);
});

test("complementary codes leave no sidelobes, at the greatest clock error", async () => {
  const strong = { ...ECHO, chips: 17, db: 10 };
  const [dwell] = await decoded(
    record({ paths: [{ ...DIRECT, db: 30 }, strong], clockError: 3e-6 }),
    TRANSMITTER,
    REMOTE,
  );
  const powers = linePowers(dwell, strong.hertz);
  const top = powers.indexOf(Math.max(...powers));
  expect(Math.max(...powers.filter((_, gate) => Math.abs(gate - top) > 2)) / powers[top]).toBeLessThan(1e-3);
});

test.each([
  [
    "a stronger reflection",
    [
      { ...DIRECT, db: 10 },
      { chips: 8.4, db: 20 },
    ],
  ],
  ["a direct signal under the noise", [{ ...DIRECT, db: -10 }]],
])("range counts from the first arrival, with %s", async (_, still) => {
  const echo = { ...ECHO, db: -20 };
  expectEcho((await decoded(record({ paths: [...still, echo], clockError: 1e-6 }), TRANSMITTER, REMOTE))[0], echo);
});

describe("a stream", () => {
  const whole = record({ paths: [DIRECT, ECHO], clockError: 1e-6, seconds: 1 });
  const piece = (from, to, more = {}) => ({
    ...whole,
    time: undefined,
    samples: whole.samples.subarray(2 * from, to && 2 * to),
    ...more,
  });

  test("gives the same dwells however it is cut", async () => {
    const pieces = steps(0, 7919, 253).map((from) => piece(from, from + 7919, from === 0 && { time: whole.time }));
    const [a, b] = await Promise.all([whole, pieces].map((chunks) => decoded(chunks, TRANSMITTER, REMOTE)));
    expect(b.map(({ time, iq }) => [time, iq.shape])).toEqual(a.map(({ time, iq }) => [time, iq.shape]));
    expect(Math.max(...b[1].iq.data.map((x, i) => Math.abs(x - a[1].iq.data[i])))).toBeLessThan(0.01);
  });

  test.each([
    ["without a word", {}, 0],
    ["and says so", { lostSamples: 4371 }, 4371],
  ])("that loses samples %s is followed on", async (_, told, lostSamples) => {
    const dwells = await decoded(
      [piece(0, 400_000, { time: whole.time }), piece(404_371, undefined, told)],
      TRANSMITTER,
      REMOTE,
    );
    expect(dwells.map(({ reception }) => reception)).toMatchObject([{ gaps: 1, lostSamples }, { gaps: 0 }]);
    // The direct signal must not leak into other gates where the break was.
    expect(Math.max(...dwells[0].iq.data.map(Math.abs))).toBeLessThan(25);
    expectEcho(dwells[1]);
  });

  test.each([1, 2, 3, 4])("keeps to its own of two equal paths after a break (%i)", async (n) => {
    const chunk = record({ paths: [DIRECT, { ...DIRECT, chips: 9 }], seconds: 0.52 });
    const [before, after] = [chunk.samples.subarray(0, 1e6), chunk.samples.subarray(1e6 + 2074 * n)];
    const [dwell] = await decoded(
      [
        { ...chunk, samples: before },
        { ...chunk, samples: after, time: undefined },
      ],
      TRANSMITTER,
      REMOTE,
    );
    expect(dwell.reception).toMatchObject({ lock: "direct-signal", gaps: 1 });
    // The reflection stays in the gate four chips after the direct signal.
    const powers = linePowers(dwell, 0);
    expect(powers[2]).toBeGreaterThan(0.6 * (10 * 50) ** 2);
  });

  test("with a sample that is no number loses next to nothing", async () => {
    const chunk = record({ paths: [DIRECT, ECHO], type: "f32" });
    chunk.samples[1_000_000] = NaN;
    const [dwell] = await decoded(chunk, TRANSMITTER, REMOTE);
    expect([dwell.reception.lock, dwell.iq.data.every(Number.isFinite)]).toEqual(["direct-signal", true]);
  });

  test("keeps to its beam, though its timestamps are 0.09 s off", async () => {
    const transmitter = sending({ beams: [0, 90].map((azimuth) => ({ azimuth, elevation: 75 })), beamDuration: 0.6 });
    const [first, second] = [41, -41].map((hertz, look) =>
      record({ paths: [DIRECT, { ...ECHO, hertz }], start: 0.6 * look, seconds: 0.6 }),
    );
    for (const error of [-90_000_000n, 90_000_000n]) {
      const dwells = await decoded(
        [
          { ...first, time: first.time + error },
          { ...second, time: undefined },
        ],
        transmitter,
        REMOTE,
      );
      expect(dwells.map(({ azimuth }) => azimuth)).toEqual([0, 90]);
      for (const [look, hertz] of [41, -41].entries()) expectEcho(dwells[look], { ...ECHO, hertz });
    }
  });
});

describe("without a direct signal", () => {
  // The air fades, since each gate holds several velocities.
  const air = steps(0, 1, 24).map((i) => ({ chips: 6 + 0.3 * i, db: -12, hertz: 20 + 7 * Math.sin(i * i) }));
  const hidden = record({ paths: [...air, { ...ECHO, chips: 25.3 }] });

  test("a free receiver has no data, and says why", async () => {
    const [{ reception, iq }] = await decoded(record({ paths: air }), TRANSMITTER, REMOTE);
    expect([reception.lock, reception.problem, iq.data.every(Number.isNaN)]).toEqual([
      "none",
      "no direct signal was found",
      true,
    ]);
  });

  test("a reflection after the air's first echo does not stand in for it", async () => {
    const [{ reception }] = await decoded(record({ paths: [...air, { chips: 15, db: 5 }] }), TRANSMITTER, REMOTE);
    expect(reception).toMatchObject({ lock: "none", problem: expect.stringContaining("reflection") });
  });

  test("a GPS clock serves", async () => {
    const [dwell] = await decoded(hidden, TRANSMITTER, { ...REMOTE, clock: "gps" });
    expect(dwell.reception.lock).toBe("gps");
    expectEcho(dwell, { ...ECHO, chips: 25.3 });
  });
});

test("a radio that swaps I and Q is put right if that is stated, and is not trusted if its drift betrays it", async () => {
  const radio = { paths: [DIRECT, ECHO], clockError: 1e-6, swaps: true };
  expectEcho((await decoded(record({ ...radio, detuning: 1e5 }), TRANSMITTER, { ...REMOTE, reverseDoppler: true }))[0]);
  expect((await decoded(record(radio), TRANSMITTER, REMOTE))[0].reception.problem).toContain("reverseDoppler");
});

test("clipping is counted", async () => {
  const [sound, clipped] = await Promise.all(
    [Infinity, 200].map((limit) => decoded(record({ paths: [DIRECT], limit }))),
  );
  expect(sound[0].reception.clippedShare).toBeLessThan(0.002);
  // The pulse fills a tenth of the time, and one or both of its parts pass the limit.
  expect(clipped[0].reception.clippedShare).toBeGreaterThan(0.03);
});

describe("what does not fit is refused", () => {
  const eight = [
    [1, 1, 1, -1, 1, 1, -1, 1],
    [1, 1, 1, -1, -1, -1, 1, -1],
  ];
  const chunk = record({ transmitter: sending({ codes: eight }), paths: [DIRECT, ECHO] });

  test.each([
    [{ pulseInterval: 4.1e-5 }, /pulses come every (39.99|40|40.01) µs.*41 µs/],
    [{ pulseInterval: 8e-5 }, /pulses come every (39.99|40|40.01) µs/],
    [{ codes: eight.map((code) => code.toReversed()) }, /codes/],
    [{ pulseInterval: 2e-5, codes: GOLAY }, /codes/],
    [{ codes: [eight[0]] }, /codes/],
    [{ codes: BARKER_13 }, /codes/],
    [{ codes: GOLAY }, /codes/],
    [{ codes: [[1]] }, /codes/],
    [{ chipLength: 0.7e-6 }, /chip length/],
    [{ frequency: 449e6 }, /tuned to 915 MHz/],
  ])("a station file with %j", async (change, message) => {
    await expect(decoded(chunk, sending({ codes: eight, ...change }))).rejects.toMatchObject({
      code: "invalid-data",
      message: expect.stringMatching(message),
    });
  });

  test.each([
    [{ time: undefined }, "time"],
    [{ time: "noon" }, "time"],
    [{ samples: new Float64Array(8) }, "samples"],
    [{ sampleRate: 5e5 }, "sample rate"],
  ])("a chunk with %o", async (change, field) => {
    await expect(decoded({ ...chunk, ...change })).rejects.toMatchObject({ field });
  });

  test.each([
    [{ pulseInterval: 40 }, /pulseInterval/],
    [{ codes: [[1, 0]] }, /codes/],
    [{ codes: [[1, 1], [1]] }, /same length/],
    [{ beams: [0, 90].map((azimuth) => ({ azimuth, elevation: 75 })), firstPulse: undefined }, /firstPulse/],
  ])("a transmitter with %j", async (change, message) => {
    await expect(decoded([], sending(change))).rejects.toThrow(message);
  });
});

test("streams are joined in order of time", async () => {
  const at = (...seconds) => seconds.map((second) => ({ time: `2026-03-01T12:00:0${second}Z` }));
  const joined = [];
  for await (const each of inTimeOrder(at(1, 4, 5), [], at(0, 4, 9))) joined.push(each);
  expect(joined).toEqual(at(0, 1, 4, 4, 5, 9));
});
