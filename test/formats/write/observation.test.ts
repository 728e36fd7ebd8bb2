import { describe, expect, test } from "vitest";
import { readObservation } from "../../../src/formats/read/mod.ts";
import { writeObservation } from "../../../src/formats/write/mod.ts";
import { validateObservation } from "../../../src/observation/validate.ts";
import { lacksTool } from "../../support/needs.ts";
import { printedBy, SITE } from "./fixtures.ts";

const ramp = (Type, shape, step = 1) => ({
  shape,
  data: Type.from({ length: shape.reduce((a, b) => a * b) }, (_, i) => i * step),
});
const beam = { time: "2026-03-01T12:00:00.250Z", azimuth: -38.5, elevation: 75, ranges: [4000.25, 5000, 6000] };
const radio = { frequency: 915e6, sampleInterval: 0.0078 };

/** Every field, with kinds, sizes and element types mixed and like dwells apart. */
const MIXED = validateObservation({
  site: SITE,
  dwells: [
    {
      ...beam,
      ...radio,
      mode: "låg",
      spectra: ramp(Float32Array, [3, 9], 0.1),
      averages: 12,
      window: "hamming",
      zeroBin: 3.5,
      dcBins: 3,
    },
    {
      ...beam,
      ...radio,
      iq: ramp(Int16Array, [3, 17, 2], -300),
      bins: 8,
      coherentIntegrations: 156,
      fringes: { separation: 20, azimuth: 90 },
    },
    {
      ...beam,
      velocities: [1.5, null, -0.1],
      snr: [3, null, -20],
      width: [1, 1, 1],
      errors: [0.1, null, 0.3],
      averaged: true,
      duration: 600,
    },
    {
      ...beam,
      time: "2026-03-02T00:00:00Z",
      ranges: [7000, 8000, 9000],
      wavelength: 0.137,
      sampleInterval: 0.002,
      beamWidth: 9,
      pulseWidth: 7e-7,
      beamOrigin: "receiver",
      transmitter: { east: 10, north: 20, up: 1 },
      receiver: { latitude: 69.59, longitude: 19.3, altitude: 12 },
      calibration: { power: 500, effectiveArea: 3, systemTemperature: 300 },
      spectra: ramp(Float32Array, [3, 9], 1e-17),
    },
    { ...beam, ranges: [100], velocities: [2] },
    {
      ...beam,
      ...radio,
      spectra: { shape: [3, 8], data: ramp(Float64Array, [3, 8], 1e200).data.fill(Number.NaN, 8, 16) },
    },
    {
      ...beam,
      ...radio,
      iq: { shape: [3, 8, 2], data: ramp(Int16Array, [3, 8, 2]).data.fill(-32767, 0, 2).fill(-32768, 2, 4) },
    },
    { ...beam, ...radio, iq: ramp(Int32Array, [3, 8, 2], 1e7) },
  ],
});

describe.each(["json", "netcdf"])("%s", (format) => {
  test.each([
    ["a mixed observation", MIXED],
    ["a plain one", validateObservation({ dwells: [MIXED.dwells[0]] })],
  ])("gives back %s exactly", async (_, observation) => {
    expect(await readObservation(await writeObservation(observation, { format }))).toEqual(observation);
  });
});

test.skipIf(lacksTool("ncdump"))("the netCDF library reads the layout", async () => {
  const dump = printedBy("ncdump", ["-t"], await writeObservation(MIXED, { format: "netcdf" }));
  expect(dump).toContain("float spectra(dwell, gate, bin)");
  expect(dump).toContain("short block2_iq(block2_dwell, block2_gate, block2_sample, block2_component)");
  expect(dump).toContain("block3_velocities =\n  1.5, NaN, -0.1 ;");
  expect(dump).toContain("dwell_index = 0, 3 ;");
});
