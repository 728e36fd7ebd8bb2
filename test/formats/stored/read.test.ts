import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { shortest } from "../../../src/formats/stored/netcdf.ts";
import { readProfiles, writeProfiles } from "../../../src/mod.ts";
import { released, releasedJson } from "../../released/files.ts";
import { lacksTool } from "../../support/needs.ts";
import { randomNumbers } from "../../support/radars.ts";
import { LEVELS, profile, profiles, SITE, scratch } from "../write/fixtures.ts";

const LATER = profile({ start: "2026-03-01T12:30:00Z", end: "2026-03-01T13:00:00Z" });

test("fields and flags of a later release are kept", async () => {
  const levels = [{ ...LEVELS[0], shear: 0.01, flags: ["new-flag"] }];
  const document = { ...profiles([profile({ levels, layers: { top: 900 } })]), operator: "x" };
  expect(await readProfiles(JSON.stringify(document))).toEqual(document);
});

test("files are joined in order of time, and a period that two hold counts once", async () => {
  const files = [
    await writeProfiles(profiles([LATER])),
    await writeProfiles(profiles([profile(), LATER]), { format: "netcdf" }),
  ];
  const joined = await readProfiles(files);
  expect(joined.profiles.map(({ start }) => start)).toEqual([profile().start, LATER.start]);
  expect(joined).toMatchObject({ site: SITE, settings: profiles().settings });
});

test.each([
  ["different winds for one period", [profiles(), profiles([profile({ levels: LEVELS.slice(1) })])], /different winds/],
  ["two sites", [profiles(), profiles([LATER], { ...SITE, latitude: 10 })], /site/],
  ["a newer version", [{ ...profiles(), version: 2 }], /version: 2 is newer/],
  ["moments", [releasedJson("moments.json")], /"braggwind-moments" file/],
  ["a bad time", [profiles([profile({ start: "noon" })])], /profiles\[0\].start: expected a time/],
  [
    "a wind in words",
    [profiles([profile({ levels: [{ ...LEVELS[0], u: "5" }] })])],
    /levels\[0\].u: expected a number/,
  ],
  ["a formula as a flag", [profiles([profile({ levels: [{ ...LEVELS[0], flags: ["=1,2"] }] })])], /flags\[0\]/],
])("%s cannot be read", async (_, documents, message) => {
  await expect(readProfiles(documents.map((each) => JSON.stringify(each)))).rejects.toThrow(message);
});

test.each(["profiles.json", "profiles.nc"])("%s is held to the limit of values", async (name) => {
  await expect(readProfiles(released(name), { limits: { values: 100 } })).rejects.toMatchObject({
    code: "limit-exceeded",
  });
});

test.skipIf(lacksTool("/usr/bin/python3", "-c", "import xarray"))(
  "one mode, saved again by xarray, opens",
  async () => {
    const [from, to] = ["from.nc", "to.nc"].map((name) => join(scratch(), name));
    writeFileSync(from, released("profiles.nc"));
    const code = `import sys, xarray
winds = xarray.open_dataset(sys.argv[1]).sel(mode="low")
winds["wind_shear"] = 0 * winds.u + 1
winds.transpose("height", ...).to_netcdf(sys.argv[2])`;
    execFileSync("/usr/bin/python3", ["-c", code, from, to], { stdio: "pipe" });
    const low = (await readProfiles(released("profiles.nc"))).profiles.filter(({ mode }) => mode === "low");
    const again = await readProfiles(readFileSync(to));
    expect(again.profiles).toMatchObject(low);
    expect(again.profiles[0].levels[0].windShear).toBe(1);
  },
);

test("a single-precision number is read as its shortest decimal", () => {
  const { normal } = randomNumbers(1);
  for (let i = 0; i < 20_000; i++) {
    const single = Math.fround(i < 60 ? 10 ** (i - 30) : normal() * 10 ** (6 * normal()));
    const decimals = [6, 7, 8, 9].map((digits) => Number(single.toPrecision(digits)));
    if (shortest(single) !== decimals.find((decimal) => Math.fround(decimal) === single)) expect.fail(`${single}`);
  }
  expect([0, Math.fround(-5.13)].map(shortest)).toEqual([0, -5.13]);
});
