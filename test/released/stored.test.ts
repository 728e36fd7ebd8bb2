// What users stored with release 0.1.0 opens whole. Where nothing reads a file, today's still has all its fields.
import { describe, expect, test } from "vitest";
import { readLayout } from "../../src/design/mod.ts";
import { runDesign } from "../../src/design/run.ts";
import * as braggwind from "../../src/mod.ts";
import { folderWith } from "../cli/run.ts";
import { printedBy, text } from "../formats/write/fixtures.ts";
import { lacksTool } from "../support/needs.ts";
import { released, releasedJson } from "./files.ts";

const TYPED = { float32: Float32Array, float64: Float64Array, int16: Int16Array, int32: Int32Array };

/** A dwell of the JSON file as the library holds it, decoded here without the library. */
function decoded(dwell) {
  const entries = Object.entries(dwell).map(([name, value]) => {
    if (value.base64) {
      const data = new TYPED[value.dtype](Uint8Array.from(Buffer.from(value.base64, "base64")).buffer);
      return [name, { shape: value.shape, data }];
    }
    if (!Array.isArray(value) || name === "ranges") return [name, value];
    return [name, { shape: [value.length], data: Float64Array.from(value, (x) => x ?? Number.NaN) }];
  });
  return Object.fromEntries(entries);
}

/** The path of every field, with `[]` for any place in a list. */
function fieldsOf(value, path = "") {
  if (typeof value !== "object" || value === null) return [path];
  const inner = Object.entries(value).flatMap(([key, each]) =>
    fieldsOf(each, Array.isArray(value) ? `${path}[]` : `${path}.${key}`),
  );
  return [...new Set([path, ...inner])];
}

function expectEveryField(today, stored) {
  const present = fieldsOf(JSON.parse(today));
  // Which warnings and flags there are depends on the result, and not on the format.
  const lacking = fieldsOf(stored).filter((path) => !present.includes(path) && !/(warnings|flags)\[/.test(path));
  expect(lacking).toEqual([]);
  expect(JSON.parse(today)).toMatchObject({ format: stored.format, version: stored.version });
}

test.each(["observation.json", "observation.nc"])("%s opens with every field and number", async (name) => {
  const { site, dwells } = releasedJson("observation.json");
  const observation = await braggwind.readObservation(released(name));
  expect(new Set(dwells.map(({ mode }) => mode))).toEqual(new Set(["spectra", "iq", "velocities", "fringes"]));
  expect(observation.site).toEqual(site);
  const plain = (list) => JSON.parse(JSON.stringify(list, (_, x) => (ArrayBuffer.isView(x) ? Array.from(x) : x)));
  expect(plain(observation.dwells)).toMatchObject(plain(dwells.map(decoded)));
});

describe.each(["profiles", "profiles-list", "profiles-spaced-antenna"])("%s", (name) => {
  const stored = releasedJson(`${name}.json`);

  test("opens from JSON as it was written", async () => {
    expect(await braggwind.readProfiles(released(`${name}.json`))).toEqual(stored);
  });

  test("opens from netCDF, whose levels are in single precision", async () => {
    const single = (document) =>
      JSON.parse(JSON.stringify(document), (_, value) => (typeof value === "number" ? Math.fround(value) : value));
    expect(single(await braggwind.readProfiles(released(`${name}.nc`)))).toEqual(single(stored));
  });
});

test("a layout opens with every field, also from the result of an optimization", () => {
  expect(readLayout(released("layout.json"))).toMatchObject(releasedJson("layout.json"));
  expect(readLayout(released("design-optimize.json"))).toMatchObject(releasedJson("design-optimize.json").layout);
});

describe("today's output has every field of the released", () => {
  const layout = readLayout(released("layout.json"));

  test.each(["compare", "evaluate", "optimize"])("design %s", async (action) => {
    const today = await runDesign(action, action === "compare" ? undefined : layout, { format: "json" });
    expectEveryField(text(today), releasedJson(`design-${action}.json`));
  });

  test("simulated truth", async () => {
    const { run } = await folderWith({ "layout.json": released("layout.json") });
    expectEveryField(run("simulate layout.json --truth").stdout, releasedJson("truth.json"));
  });

  test("moments and profiles", async () => {
    const observation = await braggwind.readObservation(released("observation.json"));
    const spectra = { ...observation, dwells: observation.dwells.filter(({ mode }) => mode === "spectra") };
    const moments = braggwind.momentsDocument(await braggwind.estimateMoments(spectra), spectra.site);
    expectEveryField(text(await braggwind.writeMoments(moments)), releasedJson("moments.json"));
    const profiles = braggwind.profilesDocument(await braggwind.retrieveWinds(spectra), spectra.site);
    expectEveryField(text(await braggwind.writeProfiles(profiles)), releasedJson("profiles.json"));
  });

  const WRITERS = { profiles: braggwind.writeProfiles, moments: braggwind.writeMoments };
  const rewritten = (name, format) => WRITERS[name.split("-")[0]](releasedJson(`${name}.json`), { format });

  test.each(["profiles", "moments"])("%s in CSV, with each column in its place", async (name) => {
    const today = text(await rewritten(name, "csv")).split("\n");
    const stored = text(released(`${name}.csv`)).split("\n");
    expect(today.map((line, i) => line.slice(0, stored[i].length))).toEqual(stored);
  });

  test.skipIf(lacksTool("ncdump")).each(["profiles", "profiles-list", "profiles-spaced-antenna", "moments"])(
    "%s in netCDF, with each variable's type and dimensions",
    async (name) => {
      const variablesOf = (bytes) => printedBy("ncdump", ["-h"], bytes).match(/^\t\w+ \w+(\(.*\))? ;$/gm);
      const stored = variablesOf(released(`${name}.nc`));
      expect(variablesOf(await rewritten(name, "netcdf"))).toEqual(expect.arrayContaining(stored));
    },
  );
});
