import { gzipSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import { readFiles, roleOf } from "../../../src/formats/read/read.ts";
import { profilesDocument, readObservation, retrieveWinds, writeProfiles } from "../../../src/mod.ts";
import * as sample from "./samples.ts";

const { expectSample, refusalOf, valuesOf } = sample;
const observation = sample.velocityObservation();
const json = JSON.stringify(observation);
const bytes = Buffer.from(json);
const withDwells = (change, site = sample.SITE) => JSON.stringify({ site, dwells: observation.dwells.map(change) });

describe("what may be given", () => {
  const utf16 = Buffer.from(`\uFEFF${json}`, "utf16le");
  it.each([
    ["text", json],
    ["text with a byte-order mark", `\uFEFF${json}`],
    ["a view into a larger buffer", Buffer.concat([Buffer.from("xyz"), bytes]).subarray(3)],
    ["an ArrayBuffer", new Uint8Array(bytes).buffer],
    ["a Blob", new Blob([bytes])],
    ["a File", new File([bytes], "a.json")],
    ["a named file", { name: "a.csv", bytes }],
    ["UTF-8 with a mark", Buffer.from(`\uFEFF${json}`)],
    ["UTF-16", utf16],
    ["UTF-16 without a mark", utf16.subarray(2)],
    ["big-endian UTF-16", Buffer.from(utf16).swap16()],
    ["gzip", gzipSync(bytes)],
    ["gzip twice", gzipSync(gzipSync(bytes))],
    ["gzip in two members", Buffer.concat([gzipSync(bytes.subarray(0, 99)), gzipSync(bytes.subarray(99))])],
  ])("reads %s", async (_, input) => expectSample((await readObservation(input)).dwells, "velocities"));

  it("reads a name in Windows-1252", async () => {
    const { site } = await readObservation(Buffer.from(json.replace("54321", "Zürich"), "latin1"));
    expect(site.name).toBe("Zürich");
  });

  it("takes Python's bare NaN and Infinity as missing, and leaves strings alone", async () => {
    const text = json
      .replace(/"velocities":\[[^,]+,[^,]+/, '"velocities":[NaN,-Infinity')
      .replace("54321", 'a \\" NaN\\\\');
    const { site, dwells } = await readObservation(text);
    expect(site.name).toBe('a " NaN\\');
    expect(valuesOf(dwells[0].velocities)).toEqual([NaN, NaN, ...observation.dwells[0].velocities.slice(2)]);
  });

  it("tells the format, and which files need each other", async () => {
    expect((await readFiles([json, sample.velocityCsv()])).formats).toEqual([
      "braggwind JSON",
      "CSV, radial velocities",
    ]);
    const roles = await Promise.all([json, "{", sample.description(), gzipSync(sample.spectraNpy())].map(roleOf));
    expect(roles).toEqual(["stands-alone", "stands-alone", "description", "array"]);
  });
});

describe("refusals", () => {
  it.each([
    ["nothing", [], /No file/],
    ["an empty file", new Uint8Array(), /empty/],
    ["a path", "data/radar.json", /file's name/],
    ["plain data", observation, /validateObservation/],
    ["JSON cut in an array", json.slice(0, 300), /cut short/],
    ["JSON cut in a string", json.slice(0, 20), /cut short/],
    ["a layout", '{"format": "braggwind-layout"}', /layout, which holds no data/],
    ["a slip on a later line", '{\n  "dwells": [],\n}', /line 3, column 1/],
    ["a trailing comma", json.replace("]}]}", "]},]}"), /not valid/],
    ["a JSON list", "[1, 2]", /not an observation/],
    ["a later version", JSON.stringify({ ...observation, version: 2 }), /version 1, found 2/],
    ["gzip cut short", gzipSync(bytes).subarray(0, 100), /cut short/],
    ["gzip with a wrong checksum", gzipSync(bytes).map((x, i, all) => (i === all.length - 6 ? ~x : x)), /damaged/],
    ["bzip2", Buffer.from("BZh91AY&SY"), /bzip2/],
    ["other bytes", Uint8Array.of(7, 0, 0, 9, 200), /no known format/],
    ["RASS", sample.pslBlock().replace("WINDS", "RASS"), /RASS.*no winds/],
    ["a CMA product", "WNDHOBS 01.20\n", /finished winds/],
    ["a description alone", sample.description(), /holds no data/],
  ])("says what is wrong with %s", async (_, input, message) =>
    expect((await refusalOf(input)).message).toMatch(message),
  );

  it.each(["json", "csv", "netcdf", "table"])("knows our own winds as %s", async (format) => {
    const document = profilesDocument(await retrieveWinds(await readObservation(json)));
    const error = await refusalOf(await writeProfiles(document, { format }));
    expect([error.code, error.message]).toEqual([
      "unsupported-format",
      expect.stringMatching(/result file.*wind profiles/),
    ]);
  });

  it("names the file, the dwell and the field", async () => {
    const bad = withDwells((dwell, i) => (i === 2 ? { ...dwell, elevation: "high" } : dwell));
    const error = await refusalOf([json, { name: "b.json", bytes: bad }]);
    expect(error).toMatchObject({
      field: "dwells[2].elevation",
      message: expect.stringMatching(/^b\.json: dwells\[2]/),
    });
    expect((await refusalOf([json, bad])).message).toMatch(/^file 2: /);
  });

  it.each([{ azimuthOfset: 1 }, { latitude: 91 }, { limits: { byte: 1 } }, { limits: { bytes: -1 } }])(
    "refuses the options %j",
    async (options) => expect((await refusalOf(json, options)).code).toBe("invalid-option"),
  );
});

describe("several files", () => {
  const later = withDwells((dwell) => ({ ...dwell, time: "2026-03-15T12:40:00Z" }), { name: "54321" });

  it("are joined in order, and what one says of the site is kept", async () => {
    const { site, dwells } = await readObservation([later, json]);
    expect(site).toEqual(sample.SITE);
    expectSample(dwells.slice(5), "velocities");
  });

  it("count a repeated dwell once, but keep other data of the same time", async () => {
    expect((await readObservation([json, later, gzipSync(bytes)])).dwells).toHaveLength(10);
    const other = withDwells((dwell) => ({ ...dwell, velocities: dwell.velocities.map((x) => x + 1) }));
    expect((await readObservation([json, other])).dwells).toHaveLength(10);
  });

  it.each([{ name: "other" }, { latitude: 40.5 }, { longitude: -116.5 }, { altitude: 400 }])(
    "are refused from the different site %j",
    async (site) => {
      expect((await refusalOf([json, withDwells((dwell) => dwell, site)])).message).toMatch(
        /^file 2: site: .* is not the site/,
      );
    },
  );

  it("are joined once the options say that the site is one", async () => {
    const { site } = await readObservation([json, later.replace("54321", "renamed")], {
      siteName: "Both",
      altitude: 0,
    });
    expect(site).toEqual({ ...sample.SITE, name: "Both", altitude: 0 });
  });
});

describe("limits", () => {
  it("stop a gzip bomb before it is unpacked", async () => {
    // 4 GB in all: unpacking it whole would fail in another way.
    const bomb = Buffer.concat(Array(1000).fill(gzipSync(Buffer.alloc(4e6, " "))));
    expect(await refusalOf(bomb, { limits: { bytes: 5e6 } })).toMatchObject({
      code: "limit-exceeded",
      message: expect.stringMatching(/decompresses/),
    });
  });

  it("count the items of JSON before it is parsed", async () => {
    for (const item of ["0,", "[", "{"]) {
      const error = await refusalOf(`{"dwells":[${item.repeat(9999)}`, { limits: { values: 100, dwells: 2 } });
      expect(error.code).toBe("limit-exceeded");
    }
  });

  it("hold for all files together", async () => {
    const limits = { values: 150 };
    expect((await readObservation(json, { limits })).dwells).toHaveLength(5);
    expect((await refusalOf([json, json], { limits })).message).toMatch(/file 2: .*limit of 150/);
    expect((await refusalOf([json, json], { limits: { dwells: 9 } })).code).toBe("limit-exceeded");
  });
});

it("takes names in snake case, and nested fields as parent_child", async () => {
  const dwell = {
    time: "2026-03-01T12:00:00Z",
    azimuth: 0,
    elevation: 90,
    ranges: [900],
    wavelength: 0.3,
    spectra: [[1, 1, 1, 9, 1, 1, 1, 1]],
    sample_interval: 0.004,
    zero_bin: 2,
    beam_width: 5,
    beamWidth: 9,
    receiver_east: 300,
    receiver_north: 400,
    calibration: { power: 500, effective_area: 4, system_temperature: 200 },
  };
  expect((await readObservation(JSON.stringify({ dwells: [dwell] }))).dwells[0]).toMatchObject({
    sampleInterval: 0.004,
    zeroBin: 2,
    beamWidth: 9,
    receiver: { east: 300, north: 400 },
    calibration: { effectiveArea: 4, systemTemperature: 200 },
  });
});
