import { describe, expect, it } from "vitest";
import { estimateMoments, readObservation, retrieveWinds } from "../../../src/mod.ts";
import * as sample from "./samples.ts";

const header = { time: sample.TIME, azimuth: 0, elevation: 75, ranges: [500], wavelength: 0.3, sampleInterval: 0.005 };
/** 20 Hz is 3 m/s toward the radar. The ripple stands in for noise. */
const iq = Array.from({ length: 1024 }, (_, i) =>
  [Math.cos, Math.sin].map((part, k) => part(2 * Math.PI * 20 * 0.005 * i) + 0.3 * Math.sin((2 * i + k) ** 2)),
);
const spectrum = (bins, zeroBin) =>
  Array.from({ length: bins }, (_, bin) => {
    const hertz = (bin - zeroBin) / (bins * 0.005);
    return 1 + 0.1 * Math.sin(bin ** 2) + 100 * Math.exp(-0.5 * ((hertz - 20) / 5) ** 2);
  });

describe("reverseDoppler", () => {
  it.each([
    ["IQ", { iq: [iq] }],
    ["spectra", { spectra: [spectrum(64, 32)] }],
    ["spectra of an odd length", { spectra: [spectrum(65, 32)] }],
    ["spectra with a zero off centre", { spectra: [spectrum(64, 20.3)], zeroBin: 20.3 }],
    ["velocities", { velocities: [-3] }],
  ])("turns approach into recession in %s", async (_, data) => {
    const text = JSON.stringify({ dwells: [{ ...header, ...data }] });
    const velocity = async (options) =>
      (await estimateMoments(await readObservation(text, options)))[0].gates[0].velocity;
    expect(await velocity({})).toBeCloseTo(-3, 1);
    expect(await velocity({ reverseDoppler: true })).toBeCloseTo(3, 1);
  });

  it("does not overflow 16-bit samples", async () => {
    const base64 = Buffer.from(Int16Array.from({ length: 16 }, (_, i) => (i % 2 ? -32768 : 5)).buffer).toString(
      "base64",
    );
    const text = JSON.stringify({ dwells: [{ ...header, iq: { dtype: "int16", shape: [1, 8, 2], base64 } }] });
    const [dwell] = (await readObservation(text, { reverseDoppler: true })).dwells;
    expect(dwell.iq.data.slice(0, 2)).toEqual(Int16Array.of(-32768, 5));
  });
});

it("turns the wind with the azimuth offset", async () => {
  const observation = await readObservation(sample.velocityCsv(), { azimuthOffset: 90 });
  const [{ levels }] = await retrieveWinds(observation);
  const { u, v } = sample.windAt(levels[3].height);
  expect([levels[3].u, levels[3].v]).toEqual(sample.near([v, -u], 0));
});

it("adds a frequency only where the file has none", async () => {
  const dwell = { ...header, spectra: [spectrum(64, 32)] };
  const text = JSON.stringify({ dwells: [dwell, { ...dwell, wavelength: null }] });
  const { dwells } = await readObservation(text, { frequency: 915e6 });
  expect(dwells.map(({ frequency }) => frequency)).toEqual([undefined, 915e6]);
});
