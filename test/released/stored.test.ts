// What users stored with an earlier release opens whole. Where nothing reads a file, today's still has all its fields.

import { createHash } from "node:crypto";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { openStation } from "../../src/cli/watch/open-station.ts";
import { Problems } from "../../src/cli/watch/problems.ts";
import { readLayout } from "../../src/design/mod.ts";
import { runDesign } from "../../src/design/run.ts";
import * as braggwind from "../../src/mod.ts";
import { formatTime } from "../../src/observation/time.ts";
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

test("a station goes on from its state, though the files behind that are gone", async () => {
  const { path } = await folderWith();
  const call = { operands: [path("in")], output: path("out/{date}.json"), options: {}, flags: {} };
  // That release named the state by the hash of two absolute paths.
  const hash = createHash("sha256").update(`\n${call.output}`).digest("hex");
  const state = `.braggwind-watch-${hash.slice(0, 8)}`;
  for (const folder of ["in", `out/${state}`]) mkdirSync(path(folder), { recursive: true });
  const stored = releasedJson("watch-state.json");
  for (const [name, content] of Object.entries(stored))
    writeFileSync(path(`out/${state}/${name}`), content.replaceAll("FOLDER", path(".")));
  const later = releasedJson("watch-input.json");
  for (const dwell of later.dwells) dwell.time = formatTime(Date.parse(dwell.time) + 3_600_000);
  writeFileSync(path("in/b.json"), JSON.stringify(later));
  const station = await openStation(call, { problems: new Problems(expect.fail), onPeriod() {} });
  await station.update();
  station.close();
  const { profiles } = JSON.parse(readFileSync(path("out/2026-01-01.json"), "utf8"));
  const earlier = Object.values(stored).flatMap((content) => JSON.parse(content).profiles ?? []);
  expect(earlier).toHaveLength(2);
  expect(profiles).toMatchObject([...earlier, { start: "2026-01-01T01:00:00Z" }, { start: "2026-01-01T01:30:00Z" }]);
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

  test("health and comparison", async () => {
    const observation = await braggwind.readObservation(released("watch-input.json"));
    const health = await braggwind.assessHealth(observation);
    expectEveryField(text(await braggwind.writeHealth(health, { format: "json" })), releasedJson("health.json"));
    const [own, classic] = await Promise.all(
      ["late", "classic"].map(async (chain) =>
        braggwind.profilesDocument(await braggwind.retrieveWinds(observation, { chain }), observation.site),
      ),
    );
    const comparison = await braggwind.compareWinds(
      own,
      await braggwind.readReference(await braggwind.writeProfiles(classic)),
    );
    const written = await braggwind.writeComparison(comparison, { format: "json" });
    expectEveryField(text(written), releasedJson("comparison.json"));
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
