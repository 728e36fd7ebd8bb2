import { gzipSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import { DWELL_FIELDS } from "../../../src/formats/read/fields.ts";
import { readObservation, retrieveWinds, validateObservation, writeObservation } from "../../../src/mod.ts";
import * as schemas from "../../../src/observation/header.ts";
import { expectSurvives } from "./damage.ts";
import * as sample from "./samples.ts";

const { description, near, refusalOf } = sample;
const asNetcdf = (observation) => writeObservation(validateObservation(observation), { format: "netcdf" });
const velocities = {
  JSON: JSON.stringify(sample.velocityObservation()),
  PSL: sample.pslBlock(),
  "CMA RAD": sample.cmaRad(),
  CSV: sample.velocityCsv(),
  netCDF: await asNetcdf(sample.velocityObservation()),
};
const spectra = {
  JSON: JSON.stringify(sample.spectraObservation()),
  "packed JSON": await writeObservation(validateObservation(sample.spectraObservation())),
  "CMA FFT": sample.cmaFft(),
  CSV: sample.spectraCsv(),
  netCDF: await asNetcdf(sample.spectraObservation()),
  NumPy: [sample.spectraNpy(), description()],
  gzip: gzipSync(sample.spectraCsv()),
};

describe.each([
  ["velocities", velocities],
  ["spectra", spectra],
])("the same %s", (_, files) => {
  const windsOf = async (input) => {
    const [{ levels }] = await retrieveWinds(await readObservation(input));
    return levels.flatMap(({ height, u, v }) => [height, u, v]);
  };

  it("give the true wind", async () => {
    const truth = sample.HEIGHTS.flatMap((height) => [height, sample.windAt(height).u, sample.windAt(height).v]);
    expect(await windsOf(files.JSON)).toEqual(near(truth, 0));
  });

  it.each(Object.keys(files).slice(1))("give the same winds as %s", async (format) => {
    // CMA RAD states widths and a duration of its own, which give the beams slightly other weights.
    expect(await windsOf(files[format])).toEqual(near(await windsOf(files.JSON), format === "CMA RAD" ? 1 : 2));
  });

  it.each(Object.keys(files))("give an error or a result as cut or corrupted %s", (format) => {
    const [first, ...beside] = [files[format]].flat();
    return expectSurvives(Buffer.from(first), { beside, runs: first.length > 10_000 ? 60 : 200 });
  });

  it.each(Object.keys(files))("are held to each limit as %s", async (format) => {
    for (const limits of [{ bytes: 500 }, { dwells: 4 }, { gates: 7 }, { values: 60 }]) {
      expect((await refusalOf(files[format], { limits })).code).toBe("limit-exceeded");
    }
  });
});

describe("our netCDF layout", () => {
  it("has a name for every field of a dwell", () => {
    const pathsIn = (entries, parent = "") =>
      Object.entries(entries).flatMap(([name, { wrapped }]) =>
        wrapped?.entries ? pathsIn(wrapped.entries, `${name}.`) : [parent + name],
      );
    const { headerSchema, iqFieldsSchema, spectraFieldsSchema, velocityFieldsSchema } = schemas;
    const paths = [headerSchema, iqFieldsSchema, spectraFieldsSchema, velocityFieldsSchema].flatMap(({ entries }) =>
      pathsIn(entries),
    );
    const known = Object.keys(DWELL_FIELDS).map((path) => path.replace(/^(transmitter|receiver)\..*/, "$1"));
    expect(new Set(known)).toEqual(new Set(paths));
  });

  it("gives back mixed dwells without loss", async () => {
    const [plain, other] = sample.velocityObservation().dwells;
    const [spectral] = sample.spectraObservation().dwells;
    const calibration = { power: 500, effectiveArea: 3, systemTemperature: 150 };
    const iq = { shape: [1, 8, 2], data: Int16Array.from({ length: 16 }, (_, i) => i - 32_768) };
    const dwells = [
      {
        ...spectral,
        mode: "höch",
        zeroBin: 30.5,
        window: "hamming",
        calibration: { ...calibration, polarisation: 30 },
      },
      {
        ...plain,
        time: "2026-03-15T12:30:00.123Z",
        averaged: false,
        nyquistVelocity: 12.5,
        receiver: { east: 100, north: 0, up: 1 },
      },
      { ...spectral, spectra: undefined, ranges: [900], iq, fringes: { separation: 3, azimuth: 9, ends: "both" } },
      {
        ...other,
        averaged: true,
        receiver: { latitude: 40.251, longitude: 116.5, altitude: 33 },
        beamOrigin: "receiver",
      },
      { ...spectral, calibration: { ...calibration, polarisation: "circular" } },
      { ...plain, snr: undefined, errors: plain.snr.with(0, null) },
    ];
    const observation = validateObservation({ site: sample.SITE, dwells });
    expect(await readObservation(await asNetcdf(observation))).toEqual(observation);
  });
});

describe("a NumPy description", () => {
  const array = sample.spectraNpy();

  it("may list its dwells one by one", async () => {
    const dwells = sample
      .spectraObservation()
      .dwells.map(({ time, azimuth, elevation, ranges }) => ({ time, azimuth, elevation, ranges }));
    const text = JSON.stringify({ ...sample.RADAR, dwells });
    sample.expectSample((await readObservation([array, text])).dwells, "spectra");
    const short = JSON.stringify({ ...sample.RADAR, dwells: dwells.slice(1) });
    expect((await refusalOf([array, short])).message).toMatch(/lists 4 dwells, but the array holds 5/);
  });

  it("is found by its name among several", async () => {
    const files = {
      "b.json": description({ mode: "b" }),
      "a.npy": array,
      "a.json": description({ mode: "a" }),
      "b.npy.gz": gzipSync(array),
    };
    const named = Object.entries(files).map(([name, bytes]) => ({ name, bytes }));
    expect((await readObservation(named)).dwells.map(({ mode }) => mode).join("")).toBe("aaaaabbbbb");
    expect((await refusalOf(Object.values(files))).message).toMatch(/Several descriptions/);
  });

  it.each([
    ["no description", [array], /needs a description/],
    ["too few azimuths", [array, description({ azimuth: [0, 90] })], /azimuth: has the axes \[2]/],
    ["too few ranges", [array, description({ holds: "spectra", ranges: [100, 200] })], /8 gates/],
    ["a shape that fits two kinds", [sample.npy(new Float64Array(64), [8, 8]), description()], /holds: is needed/],
    ["a shape beyond its bytes", [sample.npy(new Float64Array(8), [1e9, 8]), description()], /cut short/],
  ])("is asked for where there is %s", async (_, input, message) =>
    expect((await refusalOf(input)).message).toMatch(message),
  );

  it("gives an error or a result when cut or corrupted", () =>
    expectSurvives(Buffer.from(description()), { beside: [array] }));
});
