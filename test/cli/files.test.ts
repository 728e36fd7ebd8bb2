import { existsSync, readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { readObservation } from "../../src/formats/read/mod.ts";
import { folderWith, observed } from "./run.ts";

const beam = { time: "2026-03-01T12:00:00Z", duration: 30, azimuth: 38, elevation: 75, ranges: [150, 300] };

describe("info", () => {
  const spectra = { ...beam, mode: "low", wavelength: 0.32, sampleInterval: 0.008, spectra: [Array(8).fill(1), null] };
  const remote = { ...beam, time: "2026-03-01T12:05:00Z", receiver: { east: 100, north: 0 }, velocities: [1, 2] };
  const files = {
    "a.json": JSON.stringify({
      site: { name: "Hill", latitude: 0, longitude: -4.01, altitude: 80 },
      dwells: [spectra, { ...spectra, time: "2026-03-01T12:01:00Z" }, remote],
    }),
  };

  test("says what a file holds", async () => {
    expect((await folderWith(files)).run("info a.json").stdout.split("\n")).toEqual([
      "a.json",
      "  format      braggwind JSON",
      "  site        Hill, 0°N, 4.01°W, 80 m",
      "  time        2026-03-01T12:00:00Z to 2026-03-01T12:05:30Z",
      "  mode        low",
      "  data        2 dwells of spectra",
      "  gates       2, at ranges of 150 to 300 m",
      "  bins        8",
      "  wavelength  0.32 m",
      "  Nyquist     10 m/s",
      "  missing     50% of the values",
      "  beams       azimuth 38°, elevation 75°: 2 dwells",
      "  data        1 dwell of radial velocities",
      "  gates       2, at ranges of 150 to 300 m",
      "  beams       azimuth 38°, elevation 75°, receiver 100 m east 0 m north 0 m up: 1 dwell",
      "",
    ]);
  });

  test("lists a beam whose pointing jitters as one", async () => {
    const dwells = [75, 75.3, 74.8, 70].map((elevation) => ({ ...beam, elevation, velocities: [1, 2] }));
    const { stdout } = (await folderWith({ "a.json": JSON.stringify({ dwells }) })).run("info a.json");
    expect(stdout.match(/elevation .*/g)).toEqual(["elevation 75°: 3 dwells", "elevation 70°: 1 dwell"]);
  });

  test("says how signs, zones and units were read, and warns of what was left out", async () => {
    const table =
      "# Times are UTC+2\ntime,az,el,range (km),velocity (+ toward)\n2026-03-01 14:00,0,90,0.3,1.25\n2026-03-01 14:00,0";
    const { status, stdout, stderr } = (await folderWith({ "a.csv": table })).run("info a.csv");
    expect([status, stderr]).toEqual([0, expect.stringMatching(/a.csv: line 4 was left out/)]);
    expect(stdout.split("\n").slice(-4)).toEqual([
      "  read as     unit: range (km) in km (the column's name)",
      '              sign: positive toward the radar (the column "velocity (+ toward)")',
      '              time: UTC+2 (line 1 "Times are UTC+2")',
      "",
    ]);
  });

  test("carries on past a bad file", async () => {
    const { status, stdout, stderr } = (await folderWith({ ...files, "0.json": "{" })).run("info . -f json");
    expect(status).toBe(1);
    expect(stderr).toContain("0.json: ");
    expect(JSON.parse(stdout).files).toMatchObject([
      { file: "a.json", modes: [{ nyquistVelocity: [10, 10] }, { dwells: 1 }] },
    ]);
  });
});

describe("convert", () => {
  const whole = observed({ level: "spectra", cycles: 1 });
  const halves = {
    "in/a.json": { ...whole, dwells: whole.dwells.slice(0, 2) },
    "in/b.json": { ...whole, dwells: whole.dwells.slice(2) },
  };

  test("joins files without loss, and applies corrections", async () => {
    const { run, path } = await folderWith(halves);
    expect(run("convert in --altitude -3.5 -o all.nc").status).toBe(0);
    expect(await readObservation(readFileSync(path("all.nc")))).toEqual({
      ...whole,
      site: { ...whole.site, altitude: -3.5 },
    });
  });

  test.each(["in absent.json", "in bad.json"])("writes nothing if a file is bad: %s", async (operands) => {
    const { run, path } = await folderWith({ ...halves, "bad.json": "{" });
    expect(run(`convert ${operands} -o all.nc`).status).toBe(1);
    expect(existsSync(path("all.nc"))).toBe(false);
  });
});

describe("a NumPy array", () => {
  function npy(...values) {
    const header = `{'descr': '<f8', 'fortran_order': False, 'shape': (1, ${values.length}), }`.padEnd(117);
    return Buffer.concat([
      Buffer.from(`\x93NUMPY\x01\0\x76\0${header}\n`, "latin1"),
      new Uint8Array(Float64Array.from(values).buffer),
    ]);
  }
  const description = (azimuth) => JSON.stringify({ holds: "velocities", dwells: [{ ...beam, azimuth }] });
  const beamsOf = ({ stdout }) => JSON.parse(stdout).files.map(({ file, modes }) => [file, modes[0].beams[0].azimuth]);

  test("finds the description with its own name unasked, and does not overwrite it", async () => {
    const { run } = await folderWith({ "x.npy": npy(1, 2), "x.json": description(10) });
    expect(beamsOf(run("info x.npy -f json"))).toEqual([["x.npy", 10]]);
    expect(run("convert x.npy -o x.json").status).toBe(2);
  });

  test("otherwise takes the one in its folder", async () => {
    const files = {
      "a/1.npy": npy(1, 2),
      "a/2.npy": npy(3, 4),
      "a/radar.json": description(20),
      "b/1.npy": npy(5, 6),
      "b/radar.json": description(30),
    };
    const result = (await folderWith(files)).run("info a b -f json");
    expect(result.stderr).toBe("");
    expect(beamsOf(result)).toEqual([
      ["a/1.npy", 20],
      ["a/2.npy", 20],
      ["b/1.npy", 30],
    ]);
  });
});
