import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { isPattern, OutputPattern } from "../../src/cli/output-pattern.ts";
import { profileEncoder } from "../../src/formats/write/choose.ts";
import { profile, profiles, SITE } from "../formats/write/fixtures.ts";
import { folderWith, observed } from "./run.ts";

const at = (start, mode = null) => profile({ start, end: start, mode });
const LIST = [
  at("2026-03-01T23:30:00Z", "low"),
  at("2026-03-01T23:30:00Z", "high"),
  at("2026-03-02T00:00:00Z", "low"),
  at("2026-03-02T23:00:00Z", "low"),
];
const newEncoder = () => profileEncoder(profiles([]), { format: "json" });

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
  expect(new OutputPattern(text).pathOf(site, LIST[0])).toBe(path);
});

test("other braces are a plain name, but beside a field they are a slip", () => {
  expect([isPattern("{a}.nc"), isPattern("{date}.nc"), isPattern(undefined)]).toEqual([false, true, false]);
  expect(() => new OutputPattern("{site}/{dates}")).toThrow(/unknown field \{dates\}. Did you mean date\?/);
});

test.each([
  ["{date}/{mode}", { "2026-03-01/low": 1, "2026-03-01/high": 1, "2026-03-02/low": 2 }],
  ["{hour}", { 23: 3, "00": 1 }],
  ["{site}", { Tromsø: 4 }],
])("%s shares out every profile", async (text, counts) => {
  const { path } = await folderWith();
  const written = await new OutputPattern(path(text)).write(SITE, LIST, newEncoder);
  expect(written.toSorted()).toEqual(Object.keys(counts).map(path).sort());
  for (const [name, count] of Object.entries(counts))
    expect(JSON.parse(readFileSync(path(name))).profiles).toHaveLength(count);
});

test("a run that fails leaves finished files whole, and the rest as they were", async () => {
  const { path } = await folderWith({ "2026-03-01": "old", "2026-03-02": "old" });
  function* failing() {
    yield* LIST;
    throw new Error("half way");
  }
  await expect(new OutputPattern(path("{date}")).write(SITE, failing(), newEncoder)).rejects.toThrow("half way");
  expect(JSON.parse(readFileSync(path("2026-03-01"))).profiles).toHaveLength(2);
  expect(readFileSync(path("2026-03-02"), "utf8")).toBe("old");
  expect(readdirSync(path("."))).toHaveLength(2);
});

test("raw data are not replaced", async () => {
  const { path } = await folderWith({ "2026-03-01.json": observed({ cycles: 1 }) });
  await expect(new OutputPattern(path("{date}.json")).write(SITE, LIST, newEncoder)).rejects.toThrow(/observation/);
});
