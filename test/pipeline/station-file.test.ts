// The station file, through the library, the command and the endpoint.
import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import {
  profilesDocument,
  readObservation,
  readProfiles,
  readStation,
  retrieveWinds,
  validateObservation,
  writeObservation,
  writeProfiles,
} from "../../src/mod.ts";
import { folderWith } from "../cli/run.ts";
import { formOf, problemOf, quietApp, upload } from "../edge/support.ts";
import { faultyRadar, veering } from "../support/faulty-radar.ts";
import { RADIANS } from "../support/radars.ts";

const radar = validateObservation(faultyRadar({ periods: 2 }));
const bytes = await writeObservation(radar);
const TOML = `
input = "radar"
[site]
name = "Hill"
latitude = 48.0
longitude = 11.0
altitude = 500
[options]
azimuthOffset = 90
heights = "500:1500:500"
[about]
institution = "Hill <Observatory>"
[[outputs]]
path = "winds/{date}.nc"
[[outputs]]
path = "bufr/{date}T{time}.bufr"
wigosId = "0-20000-0-10393"
`;

/** The antenna is turned a quarter clockwise, and the wind with it. */
function expectTurned({ site, profiles: [{ levels }] }) {
  expect(site).toMatchObject({ name: "Hill", altitude: 500 });
  const turned = (height) => ({
    height,
    u: expect.closeTo(veering(height)[1], 0),
    v: expect.closeTo(-veering(height)[0], 0),
  });
  expect(levels).toMatchObject([500, 1000, 1500].map(turned));
}

test("the library takes it, and an option wins over it", async () => {
  const station = await readStation(TOML);
  const observation = await readObservation(bytes, { station });
  const document = profilesDocument(await retrieveWinds(observation, { station }), observation.site, { station });
  expectTurned(document);
  expect(document).toMatchObject({ settings: { azimuthOffset: 90 }, about: { institution: "Hill <Observatory>" } });
  expect((await retrieveWinds(observation, { station, heights: [700] }))[0].levels).toHaveLength(1);
});

test("JSON says the same as TOML, whose dates are in UTC", async () => {
  const json = { options: { from: "2026-03-01" }, exclude: [{ to: "2026-03-01T06:00:00Z" }] };
  const toml = "\ufeff[options]\r\nfrom = 2026-03-01\r\n[[exclude]]\r\nto = 2026-03-01T06:00:00";
  expect(await readStation(toml)).toEqual(await readStation(JSON.stringify(json)));
});

test.each([
  ["[options]\nazimuthOfset = 3", /"azimuthOfset" is not a known key. The nearest is "azimuthOffset"/],
  ["[sight]\nname = 'Hill'", /"sight".*"site"/],
  ["[site]\nlatitude = 148", /site.latitude/],
  ["[site]\nname = Hill", /line 2: is not valid TOML/],
  ["[[exclude]]\nreason = 'all'", /would leave out everything/],
  ["[[outputs]]\nwigosId = '0-20000-0-10393'", /path/],
  ['{"format":"braggwind-layout"}', /not a station file/],
])("%j is refused", async (text, message) => {
  await expect(readStation(text)).rejects.toMatchObject({
    code: "invalid-option",
    message: expect.stringMatching(message),
  });
});

test("one run of the command writes every output, with its origin, and again the same bytes", async () => {
  const { run, path } = await folderWith({ "hill/station.toml": TOML, "hill/radar/noon.json": radar });
  expect(run("winds --station hill/station.toml")).toMatchObject({ status: 0, stdout: "", stderr: "" });
  const written = readFileSync(path("hill/winds/2026-03-01.nc"));
  const document = await readProfiles(written);
  expectTurned(document);
  expect(document).toMatchObject({
    inputs: ["noon.json"],
    settings: { azimuthOffset: 90 },
    release: expect.any(String),
  });
  expect(document.profiles[0].radar).toMatchObject({ dwellCount: 50, verticalResolution: expect.closeTo(100) });
  for (const name of ["ACDD-1.3", "Hill <Observatory>", "time_coverage_start", "geospatial_lat_min"])
    expect(String(written)).toContain(name);
  const message = { format: "bufr", wigosId: "0-20000-0-10393" };
  const expected = await writeProfiles({ ...document, profiles: document.profiles.slice(1) }, message);
  expect(readFileSync(path("hill/bufr/2026-03-01T123000.bufr")).equals(expected)).toBe(true);
  run("winds --station hill/station.toml --replace");
  expect(readFileSync(path("hill/winds/2026-03-01.nc")).equals(written)).toBe(true);
  expect(
    JSON.parse(run("winds --station hill/station.toml -o - -f json --azimuth-offset 1").stdout).settings.azimuthOffset,
  ).toBe(1);
});

test.each(["info", "moments", "health", "convert"])("%s takes it", async (command) => {
  const { run } = await folderWith({ "station.toml": TOML, "radar/noon.json": radar });
  const result = run(`${command} --station station.toml${command === "info" ? "" : " -f json"}`);
  expect(result).toMatchObject({ status: 0, stdout: expect.stringContaining("Hill") });
});

test("the endpoint takes it, and runs no reader that it names", async () => {
  const post = (text) => {
    const form = formOf([bytes]);
    form.append("station", new Blob([text]));
    return quietApp().request("/v1/winds", upload(form));
  };
  const reply = await post(TOML.replace("[options]", '[options]\nreader = "./mine.js"'));
  expect([...reply.headers].join()).toContain("reader was not used");
  expectTurned(await reply.json());
  expect((await problemOf(post("[sight]"), 400)).detail).toContain('"site"');
});

describe("what is excluded", () => {
  const windsWithout = async (rule, observation = radar) =>
    retrieveWinds(observation, { station: await readStation(JSON.stringify({ exclude: [rule] })) });

  test("gates do not enter the wind, and their levels say so", async () => {
    const ranges = [950, 1250].map((height) => height / Math.sin(75 * RADIANS));
    const isSpoilt = ({ azimuth, ranges: own }, gate) =>
      azimuth === 90 && own[gate] > ranges[0] && own[gate] < ranges[1];
    const dwells = radar.dwells.map((dwell) => ({
      ...dwell,
      velocities: {
        ...dwell.velocities,
        data: dwell.velocities.data.map((x, gate) => x + (isSpoilt(dwell, gate) ? 1 : 0)),
      },
    }));
    const [{ levels }] = await windsWithout({ azimuth: 90, ranges }, { ...radar, dwells });
    const flagged = levels.filter(({ flags }) => flags.includes("excluded"));
    expect(flagged.map(({ height }) => Math.round(height))).toEqual([1000, 1100, 1200]);
    for (const { height, u } of flagged) expect(Math.abs(u - veering(height)[0])).toBeLessThan(0.8);
  });

  test("a period has no wind, and the others are as they were", async () => {
    const [first, second] = await windsWithout({ from: "2026-03-01T12:30Z" });
    expect(first).toEqual((await retrieveWinds(radar))[0]);
    expect(new Set(second.levels.map(({ u, flags }) => `${u} ${flags}`))).toEqual(new Set(["null excluded"]));
  });
});
