import { readFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import packageJson from "../../package.json" with { type: "json" };
import { parseArguments } from "../../src/cli/arguments.ts";
import {
  estimateMoments,
  momentsDocument,
  profilesDocument,
  retrieveWinds,
  writeMoments,
  writeProfiles,
} from "../../src/mod.ts";
import { kebabCase } from "../../src/options/definition.ts";
import { WIND_OPTIONS } from "../../src/options/retrieval.ts";
import { text } from "../formats/write/fixtures.ts";
import { folderWith, observed } from "./run.ts";

const observation = observed();
const spectra = observed({ level: "spectra", cycles: 2 });

describe("a command line", () => {
  test("may have negative values, short names, = and -- in any order", () => {
    const words = "a --min-snr -20 - --heights=-5,100 --no-unfolding --maxError 2 -- --b".split(" ");
    expect(parseArguments(words, WIND_OPTIONS)).toEqual({
      operands: ["a", "-", "--b"],
      fileLists: {},
      flags: [
        ["min-snr", "-20"],
        ["heights", "-5,100"],
        ["no-unfolding", ""],
        ["max-error", "2"],
      ],
    });
  });

  test.each([
    ["wind a.json", "Did you mean winds?"],
    ["winds", "FILE is missing"],
    ["winds a.json --avrage 5", "Did you mean --average?"],
    ["winds a.json --average", "--average needs a value"],
    ["winds a.json --average soon", '--average: expected a number, found "soon"'],
    ["winds a.json --max-error -1", "--max-error: expected at least 0.01"],
    ["winds a.json -f bufr --wmo-id 12", "--wmo-id: expected five digits"],
    ["moments a.json -o m.bufr", "asks for bufr"],
    ["winds - -", "only once"],
  ])("that is wrong ends with status 2: %s", async (line, message) => {
    const { status, stdout, stderr } = (await folderWith({ "a.json": observation })).run(line);
    expect({ status, stdout }).toEqual({ status: 2, stdout: "" });
    expect(stderr).toContain(message);
  });

  test("has help that lists every option, and a version", async () => {
    const { run } = await folderWith();
    const help = run("help winds");
    expect(help.status).toBe(0);
    for (const name of Object.keys(WIND_OPTIONS))
      expect(help.stdout).toMatch(new RegExp(`--(\\[no-\\])?${kebabCase(name)}\\s`));
    expect(run("--help").stdout).toMatch(/winds .*\n.*moments /);
    expect(run("").status).toBe(2);
    expect(run("--version").stdout).toBe(`${packageJson.version}\n`);
  });
});

test.each([
  ["absent.json", /^braggwind: absent.json: no such file or directory\n$/],
  ["cut.json", /^braggwind: cut.json: .*JSON.*\n$/],
  ["\x1b[2J.json", /^braggwind: \\u001b\[2J.json: /],
])("bad data end with status 1 and one line: %j", async (name, message) => {
  const { status, stdout, stderr } = (await folderWith({ "cut.json": '{"dwells": [' })).run(`winds ${name}`);
  expect({ status, stdout }).toEqual({ status: 1, stdout: "" });
  expect(stderr).toMatch(message);
});

describe("winds", () => {
  test("gives the library's bytes, in the format that the output's name says", async () => {
    const { run, path } = await folderWith({ "a.json": observation });
    const options = { average: 15, verticalCorrection: false };
    const document = profilesDocument(await retrieveWinds(observation, options), observation.site, options, {
      inputs: ["a.json"],
    });
    const line = "winds a.json --average 15 --no-vertical-correction";
    expect(run(line)).toMatchObject({
      status: 0,
      stderr: "",
      stdout: text(await writeProfiles(document, { format: "table" })),
    });
    for (const [name, format] of Object.entries({
      "w.json": "json",
      "w.NC": "netcdf",
      "w.bufr": "bufr",
      "w.svg": "svg",
      "w.csv.gz": "csv",
    })) {
      expect(run(`${line} -o ${name}`)).toMatchObject({ status: 0, stdout: "" });
      const written = name.endsWith(".gz") ? gunzipSync(readFileSync(path(name))) : readFileSync(path(name));
      expect(written.equals(await writeProfiles(document, { format })), name).toBe(true);
    }
  });

  test("reads standard input and pipes", async () => {
    const { run, shell, path } = await folderWith({ "a.json": observation });
    const { stdout } = run("winds a.json");
    expect(run("winds -", readFileSync(path("a.json"))).stdout).toBe(stdout);
    expect(shell("braggwind winds <(gzip < a.json) a.json").stdout).toBe(stdout);
  });

  test("says why when no level is good", async () => {
    const { run } = await folderWith({ "noise.json": observed({ level: "spectra", cycles: 2, snr: -100 }) });
    const { status, stdout, stderr } = run("winds noise.json -f json");
    expect(status).toBe(0);
    expect(stderr).toBe(`braggwind: ${JSON.parse(stdout).profiles[0].note}\n`);
  });

  test("draws spectra", async () => {
    const { status, stdout } = (await folderWith({ "a.json": spectra })).run("winds a.json --plot spectra");
    expect(status).toBe(0);
    expect(stdout).toMatch(/<svg.*spectra/is);
  });
});

test("moments gives the library's bytes", async () => {
  const { stdout } = (await folderWith({ "a.json": spectra })).run("moments a.json -f json --no-clutter-filter");
  const dwells = await estimateMoments(spectra, { clutterFilter: false });
  expect(stdout).toBe(text(await writeMoments(momentsDocument(dwells, spectra.site))));
});
