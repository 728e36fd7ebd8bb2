// A remote receiver's clock in gated spectra, made from first principles.
import { expect, test } from "vitest";
import { retrieveWinds, validateObservation } from "../../src/mod.ts";
import { folderWith } from "../cli/run.ts";
import { AXIS, observationOf, randomNumbers, spectrumOf, steps, timeAt } from "../support/radars.ts";

const LIGHT = 299_792_458;
const [BASELINE, DEPTH, WIND] = [1500, 90, [13, -4, 0]];
const RECEIVERS = [undefined, { east: BASELINE, north: 0, up: 0 }, { east: 0, north: BASELINE, up: 0 }];

/** `clock(seconds)` gives the east receiver's errors, and `paths` its still echoes as [metres beyond the baseline, dB]. */
function hybrid({ clock = () => ({}), paths = [[0, 30]], airDb = () => -3, airWidth = 0.5, first = 300 }) {
  const random = randomNumbers(1);
  const ranges = steps(first, DEPTH, 30);
  const dwells = steps(0, 150, 12).flatMap((seconds) =>
    RECEIVERS.map((receiver, r) => {
      const { hertz = 0, delay = 0 } = r === 1 ? clock(seconds) : {};
      const [shift, baseline] = [(-hertz * AXIS.wavelength) / 2, receiver ? BASELINE : 0];
      const spectra = ranges.map((stated) => {
        const range = stated - (LIGHT * delay) / 2;
        const height = (4 * range ** 2 - baseline ** 2) / (4 * range);
        const radial = receiver ? (-WIND[r - 1] * baseline) / Math.hypot(height, baseline) / 2 : 0;
        const air =
          range > baseline / 2 + 10
            ? [{ velocity: radial + shift, width: airWidth, snr: r === 1 ? airDb(height) : -3 }]
            : [];
        // A square pulse through its matched filter is a triangle, and a tone under a Hann window is 0.58 bins wide.
        const still = (r === 0 ? [] : r === 1 ? paths : [[0, 30]]).flatMap(([beyond, db]) => {
          const amplitude = 1 - Math.abs(range - baseline / 2 - beyond) / DEPTH;
          return amplitude > 0 ? { velocity: shift, width: 0.115, snr: db + 20 * Math.log10(amplitude) } : [];
        });
        return spectrumOf([...air, ...still], { scatter: () => random.averaged(16) });
      });
      const header = {
        time: timeAt(seconds),
        duration: 30,
        azimuth: 0,
        elevation: 90,
        receiver,
        pulseWidth: (2 * DEPTH) / LIGHT,
      };
      return { ...header, ...AXIS, averages: 16, ranges, spectra };
    }),
  );
  return observationOf(dwells);
}

async function expectTrueWind(radar, options = undefined) {
  const [profile] = await retrieveWinds(radar, options);
  const good = profile.levels.filter(({ quality }) => quality === "good");
  expect(good.length).toBeGreaterThan(12);
  for (const { u, uError } of good) expect(Math.abs(u - WIND[0])).toBeLessThan(Math.min(1, 3 * uError));
  return profile.receivers[0];
}

test.each([
  ["a perfect clock, with the pulse on a gate's centre", {}, 0, 0],
  ["a direct signal 6 µs late", { clock: () => ({ hertz: 8, delay: 6e-6 }) }, 8, 6],
  [
    "a stronger reflection",
    {
      paths: [
        [0, 24],
        [280, 31],
      ],
      clock: () => ({ hertz: 2, delay: 2e-7 }),
    },
    2,
    0.2,
  ],
  [
    "an oscillator 3 parts in a billion off",
    { clock: (seconds) => ({ hertz: -2.8, delay: 3e-9 * seconds }) },
    -2.8,
    2.475,
  ],
  ["one that wanders over many bins", { clock: (seconds) => ({ hertz: seconds % 300 ? 14 : -6 }) }, 4, 0],
])("%s is measured and taken out", async (_, scene, hertz, microseconds) => {
  const { frequencyOffset, timeOffset } = await expectTrueWind(hybrid(scene));
  expect([frequencyOffset, 1e6 * timeOffset]).toEqual([expect.closeTo(hertz, 1), expect.closeTo(microseconds, 1)]);
});

test("the frequency is measured where only the time is stated", async () => {
  const offsets = await expectTrueWind(hybrid({ clock: () => ({ hertz: 8, delay: 5e-6 }) }), { timeOffsets: [5, 0] });
  expect(offsets.frequencyOffset).toBeCloseTo(8, 1);
});

test("a delay that the gates cannot show widens the errors", async () => {
  const errorOf = async (first) => (await retrieveWinds(hybrid({ first }), { heights: [600] }))[0].levels[0].uError;
  expect(await errorOf(750)).toBeGreaterThan(1.3 * (await errorOf(300)));
});

test("a strong, narrow echo of the air is not taken for the direct signal, and the lack is said once", async () => {
  const radar = hybrid({
    paths: [],
    airDb: (height) => (height < 600 ? 35 : -3),
    airWidth: 0.2,
    clock: () => ({ hertz: 8 }),
  });
  const [profile] = await retrieveWinds(radar);
  expect(profile).toMatchObject({
    receivers: [{ receiver: RECEIVERS[2] }],
    uncheckedReceivers: [{ receiver: RECEIVERS[1] }],
  });
  const { run } = await folderWith({ "a.json": validateObservation(radar) });
  expect(
    run("winds a.json --average 10").stderr.match(/No direct signal was found at the receiver 1500 m east,/g),
  ).toHaveLength(1);
  expect(run("winds a.json --frequency-offsets 8,0").stderr).not.toContain("No direct signal");
});
