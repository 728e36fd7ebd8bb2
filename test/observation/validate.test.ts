import { describe, expect, it } from "vitest";
import { BraggwindError, readObservation, retrieveWinds, validateObservation } from "../../src/mod.ts";
import { parseTime } from "../../src/observation/time.ts";
import { AXIS, observationOf, steps } from "../support/radars.ts";

const row = steps(1, 1, 8);
const good = {
  time: "2026-03-01T12:00:00Z",
  azimuth: 0,
  elevation: 75,
  ranges: [500, 600],
  ...AXIS,
  spectra: [row, row],
};
const packed = (values, shape, dtype = "float32") => ({
  dtype,
  shape,
  base64: Buffer.from(values.buffer).toString("base64"),
});
const dwellOf = (changes) => validateObservation(observationOf([{ ...good, ...changes }])).dwells[0];

function refusalOf(input, limits?) {
  try {
    validateObservation(input, limits);
  } catch (error) {
    expect(error).toBeInstanceOf(BraggwindError);
    return error;
  }
  throw new Error("It was accepted.");
}

describe("a bad dwell is refused by its number and field", () => {
  it.each([
    [{ time: "1 March" }, "time", /ISO 8601/],
    [{ time: "2026-02-30T00:00:00Z" }, "time", /ISO 8601/],
    [{ azimuth: undefined }, "azimuth", /missing/],
    [{ azimuth: "38" }, "azimuth", /expected a number/],
    [{ elevation: 7470 }, "elevation", /at most 180/],
    [{ ranges: [500, -1] }, "ranges[1]", /positive/],
    [{ ranges: [500, 500] }, "ranges", /two gates/],
    [{ ranges: [500] }, "spectra", /2 gates, but ranges has 1/],
    [{ receiver: { east: 2100, north: 0, up: 0 } }, "ranges[1]", /baseline of 2100/],
    [{ receiver: { latitude: 50, longitude: 0, altitude: 0 } }, "receiver", /site needs/],
    [{ receiver: { east: 1 } }, "receiver.north", /missing/],
    [{ wavelength: undefined }, "frequency", /frequency or a wavelength/],
    [{ frequency: 915, wavelength: undefined }, "frequency", /found 915/],
    [{ frequency: 50e6 }, "wavelength", /contradicts/],
    [{ sampleInterval: undefined }, "sampleInterval", /missing/],
    [{ spectra: row }, "spectra", /\[gate\]\[bin\]/],
    [{ spectra: [row, row.slice(1)] }, "spectra[1]", /list of 8/],
    [{ spectra: [row, row.with(3, "x")] }, "spectra[1][3]", /number or null/],
    [{ spectra: [row, row.with(3, -20)] }, "spectra[1][3]", /not dB/],
    [{ spectra: packed(new Float32Array(15), [2, 8]) }, "spectra.base64", /needs 64 bytes, found 60/],
    [{ spectra: { dtype: "float32", shape: [2, 8], base64: `${"?".repeat(86)}==` } }, "spectra.base64", /not valid/],
    [{ spectra: packed(new Float32Array(16), [2, 8], "constructor") }, "spectra.dtype", /float32/],
    [{ spectra: undefined }, "", /found none/],
    [{ velocities: [1, 2] }, "", /spectra and velocities/],
    [{ spectra: undefined, iq: [row, row] }, "iq", /\[sample\]\[2\]/],
    [{ spectra: undefined, iq: packed(new Int16Array(32), [2, 8, 2], "int16"), bins: 16 }, "bins", /8 samples/],
    [{ spectra: undefined, velocities: [1, 2], errors: [1, -1] }, "errors[1]", /negative/],
  ])("%j", (changes, field, message) => {
    const error = refusalOf(observationOf([good, { ...good, ...changes }]));
    expect([error.code, error.field]).toEqual(["invalid-data", field ? `dwells[1].${field}` : "dwells[1]"]);
    expect(error.message).toMatch(message);
  });
});

it("refuses what is no observation, or one from a later release", () => {
  for (const input of [null, [], {}, { dwells: [] }, { dwells: [7] }, new Uint8Array(3)]) {
    expect(refusalOf(input).code).toBe("invalid-data");
  }
  expect(refusalOf({ ...observationOf([good]), version: 2 })).toMatchObject({
    code: "unsupported-format",
    field: "version",
  });
});

it("refuses a declared size past a limit, whatever data follow", () => {
  const huge = { ...good, spectra: { dtype: "float64", shape: [2, 1e12], base64: "" } };
  expect(refusalOf(observationOf([huge]))).toMatchObject({ code: "limit-exceeded", field: "dwells[0].spectra" });
  expect(refusalOf(observationOf([good, good]), { values: 30 })).toMatchObject({
    code: "limit-exceeded",
    field: "dwells[1].spectra",
  });
  expect(refusalOf(observationOf([good, good]), { dwells: 1 }).field).toBe("dwells");
});

it("reads every spelling of an array alike", () => {
  const values = [...row, ...row];
  const wrapped = packed(Float64Array.from(values), [2, 8], "float64");
  for (const spectra of [
    [row, row],
    packed(Int32Array.from(values), [2, 8], "int32"),
    { ...wrapped, base64: wrapped.base64.replace(/.{76}/g, "$&\r\n") },
    { shape: [2, 8], data: Int16Array.from(values) },
  ]) {
    expect([...dwellOf({ spectra }).spectra.data]).toEqual(values);
  }
});

it("takes null for a missing value, a missing gate and an absent field", () => {
  const dwell = dwellOf({ spectra: [null, row.with(0, null)], mode: null });
  expect([...dwell.spectra.data].filter(Number.isNaN)).toHaveLength(9);
  expect(dwell).not.toHaveProperty("mode");
});

it("reads times with any zone, and as UTC without one", () => {
  const noon = Date.UTC(2026, 2, 1, 12);
  for (const text of [
    "2026-03-01T12:00",
    "2026-03-01 12:00:00",
    "2026-03-01T13:30:00+01:30",
    "2026-03-01T07:00:00-0500",
  ]) {
    expect(parseTime(text)).toBe(noon);
  }
  expect(parseTime("2026-03-01T12:00:00.123456789Z")).toBe(noon + 123);
});

// Users have files like this one. It must open, unchanged, in every release.
it("opens a stored file of version 1", async () => {
  const stored = `{ "format": "braggwind-observation", "version": 1, "site": { "name": "Stored", "altitude": 12 }, "dwells": [
    { "time": "2026-03-01T12:00:00Z", "mode": "low", "azimuth": 0, "elevation": 90, "ranges": [500], "velocities": [0.25] },
    { "time": "2026-03-01T12:01:00Z", "mode": "low", "azimuth": 90, "elevation": 30, "ranges": [1000],
      "velocities": { "dtype": "float32", "shape": [1], "base64": "AACAQA==" }, "snr": [3], "width": [0.5], "errors": [0.1] },
    { "time": "2026-03-01T12:02:00Z", "duration": 60, "mode": "low", "azimuth": 0, "elevation": 30, "ranges": [1000], "velocities": [-1] }] }`;
  const [profile] = await retrieveWinds(await readObservation(stored));
  expect(profile).toMatchObject({ start: "2026-03-01T12:00:00Z", end: "2026-03-01T12:03:00Z", mode: "low" });
  const [u, v] = [4 - 0.125, -1 - 0.125].map((radial) => expect.closeTo(radial / Math.sqrt(0.75), 6));
  expect(profile.levels).toMatchObject([{ height: 500, u, v, w: expect.closeTo(0.25, 6), quality: "good" }]);
});

it.each([{ gates: 1 }, { bins: 4 }, { values: 10 }])("holds dwells that it has checked before to %o", (limits) => {
  expect(refusalOf(validateObservation(observationOf([good])), limits).code).toBe("limit-exceeded");
});
