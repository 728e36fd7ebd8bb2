import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { isPattern, OutputPattern } from "../../src/cli/store/pattern.ts";
import { readProfiles } from "../../src/mod.ts";
import { profile, profiles, SITE } from "../formats/write/fixtures.ts";
import { folderWith, observed, part } from "./run.ts";

const LOW = profile({ start: "2026-03-01T23:30:00Z", end: "2026-03-02T00:00:00Z", mode: "low" });

test.each([
  ["out/{site}/{date}.nc", SITE, "out/Tromsø/2026-03-01.nc"],
  ["{year}/{month}/{day}/{hour}{minute}-{mode}", SITE, "2026/03/01/2330-low"],
  ["{date}T{time}", SITE, "2026-03-01T233000"],
  ["{site}", { name: "../a/b:c%" }, "%2E.%2Fa%2Fb%3Ac%25"],
  ["{site}", { name: ".." }, "%2E%2E"],
  ["{site}", { name: "{date}" }, "{date}"],
  ["{site}", { latitude: -33.456, longitude: 18.1 }, "33.46S_18.10E"],
  ["{site}", {}, "unnamed"],
])("%s for %j is %s", (text, site, path) => {
  expect(new OutputPattern(text).pathOf(site, LOW)).toBe(path);
});

test("other braces are a plain name, but beside a field they are a slip", () => {
  expect([isPattern("{a}.nc"), isPattern("{date}.nc"), isPattern(undefined)]).toEqual([false, true, false]);
  expect(() => new OutputPattern("{site}/{dates}")).toThrow(/unknown field \{dates\}. Did you mean date\?/);
});

// From 23:00 to 01:00, with 20 dwells a period.
const night = observed({ minutes: 120, cycles: 16, start: "2026-03-01T23:00:00Z" });
const FILES = { "early.json": part(night, 0, 45), "late.json": part(night, 45, 80), "next.json": part(night, 40, 80) };
const dwellCounts = async (path) =>
  (await readProfiles(readFileSync(path))).profiles.map(({ radar }) => radar.dwellCount);

test.each([
  ["{date}/{mode}.json", { "2026-03-01/default.json": 2, "2026-03-02/default.json": 2 }],
  ["{minute}.json", { "00.json": 2, "30.json": 2 }],
  ["{site}.json", { "Test.json": 4 }],
])("%s shares out every profile", async (text, counts) => {
  const { run, path } = await folderWith({ "night.json": night });
  expect(run(`winds night.json -o out/${text}`)).toMatchObject({ status: 0, stderr: "" });
  for (const [name, count] of Object.entries(counts))
    expect(await dwellCounts(path(`out/${name}`))).toHaveLength(count);
});

test.each(["json", "nc", "nc.gz"])(
  "a file that runs past midnight costs the next day nothing, in %s",
  async (ending) => {
    const { run, path } = await folderWith(FILES);
    run(`winds next.json -o {date}.${ending}`);
    expect(run(`winds early.json -o {date}.${ending}`).stderr).toMatch(/kept 1 stored profile from 2026-03-02T00:00/);
    expect(await dwellCounts(path(`2026-03-02.${ending}`))).toEqual([20, 20]);
    run(`winds early.json -o {date}.${ending} --replace`);
    expect(await dwellCounts(path(`2026-03-02.${ending}`))).toEqual([5]);
  },
);

test("a run adds to a file, and each profile keeps the settings that made it", async () => {
  const { run, path } = await folderWith(FILES);
  run("winds early.json -o {site}.nc");
  run("winds next.json -o {site}.nc --azimuth-offset 5");
  const { profiles, settings, inputs } = await readProfiles(readFileSync(path("Test.nc")));
  expect(profiles.map((each) => ({ ...settings, ...each.settings }).azimuthOffset)).toEqual([null, null, 5, 5]);
  expect(inputs).toEqual(["early.json", "next.json"]);
});

test.each(["csv", "bufr", "txt"])(
  "%s cannot be merged, so a file with other profiles is kept aside",
  async (ending) => {
    const { run, path } = await folderWith(FILES);
    const output = `-o out/{date}.${ending}${ending === "txt" ? " --format table" : ""}`;
    run(`winds next.json ${output}`);
    const before = readFileSync(path(`out/2026-03-02.${ending}`));
    expect(run(`winds next.json ${output} --max-error 2`).stderr).not.toContain("kept");
    run(`winds next.json ${output}`);
    expect(run(`winds early.json ${output}`).stderr).toContain(`kept as 2026-03-02.${ending}.kept-1`);
    expect(readFileSync(path(`out/2026-03-02.${ending}.kept-1`))).toHaveLength(before.length);
  },
);

test.each([
  ["raw data", night, /observation/],
  ["another station's winds", JSON.stringify({ ...profiles([LOW]), site: SITE }), /another station/],
])("%s are not replaced", async (_, content, words) => {
  const { run, path } = await folderWith({ "night.json": night, "out/2026-03-01.json": content });
  const before = readFileSync(path("out/2026-03-01.json"), "utf8");
  expect(run("winds night.json -o out/{date}.json").stderr).toMatch(words);
  expect(readFileSync(path("out/2026-03-01.json"), "utf8")).toBe(before);
});

test("BUFR of unmerged modes is warned of, since WIS2 would name its messages alike", async () => {
  const dwells = night.dwells.map((dwell, i) => ({ ...dwell, mode: i % 10 < 5 ? "low" : "high" }));
  const { run } = await folderWith({ "night.json": { ...night, dwells } });
  expect(run("winds night.json -o a/{date}T{time}.bufr").stderr).toContain("WIS2");
  expect(run("winds night.json -o b/{date}T{time}.bufr --merge-modes").stderr).toBe("");
});
