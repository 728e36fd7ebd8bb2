// From a layout to recordings, and from those through every command.
import { execFileSync, spawnSync } from "node:child_process";
import { appendFileSync, cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { loadStation } from "../../src/cli/station.ts";
import { readObservation } from "../../src/mod.ts";
import { stationWith } from "../cli/live-station.ts";
import { CLI, folderWith } from "../cli/run.ts";
import { lacksTool } from "../support/needs.ts";
import { LIGHT, rangeOfLine, record, TRANSMITTER } from "./radio.ts";

const folder = mkdtempSync(join(tmpdir(), "braggwind-raw-"));
const run = (line) =>
  spawnSync(process.execPath, [CLI, ...line.split(" ")], { cwd: folder, encoding: "utf8", maxBuffer: 1e9 });
const json = (line) => JSON.parse(run(`${line} --format json`).stdout);
const STATION = "--station trial/station.toml";
const recording = (name) => join(folder, "trial/recordings", name);
let levels = [];

beforeAll(() => {
  expect(
    run(
      "simulate hybrid --recordings trial --cycles 2 --minutes 30 --wind uniform --speed 12 --direction 250 --gusts 0",
    ),
  ).toMatchObject({ status: 0, stderr: "" });
  [{ levels }] = json(`winds ${STATION}`).profiles;
});
afterAll(() => rmSync(folder, { recursive: true }));

test("a simulated plan gives its wind, on one thread or on three", () => {
  const good = levels.filter(({ quality }) => quality === "good");
  expect(good.length).toBeGreaterThan(5);
  const [u, v] = [Math.sin, Math.cos].map((part) => -12 * part((250 * Math.PI) / 180));
  for (const level of good)
    expect(Math.hypot(level.u - u, level.v - v)).toBeLessThan(3 * Math.hypot(level.uError, level.vError));
  expect(json(`winds ${STATION} --jobs 3`).profiles[0].levels).toEqual(levels);
});

test("info and health report each receiver by its name", () => {
  const locked = (name, ppm) => ({
    name,
    lock: "direct-signal",
    lockedShare: 1,
    clockError: expect.closeTo(ppm * 1e-6, 8),
    gaps: 0,
  });
  const expected = [locked("main", 0), locked("east", -1), locked("north", 1)];
  expect(json(`info ${STATION}`).files.flatMap(({ receivers }) => receivers)).toMatchObject(expected);
  const beams = json(`health ${STATION}`).beams.map(({ receiverName, reception }) => ({
    name: receiverName,
    ...reception,
  }));
  expect(beams).toMatchObject(expected);
  expect(run(`info ${STATION}`).stdout).toMatch(
    /receiver +east\n +lock +to the direct signal\n +clock error -(1|0\.999\d) ppm/,
  );
  expect(json(`moments ${STATION}`).dwells).toHaveLength(6);
});

test.each(["iq.json", "spectra.nc --spectra"])("convert writes %s, which gives the same winds", (output) => {
  expect(run(`convert ${STATION} -o ${output}`)).toMatchObject({ status: 0, stderr: "" });
  const result = run(`winds ${output.split(" ")[0]} --format json`);
  expect([result.stderr, JSON.parse(result.stdout).profiles[0].levels]).toEqual(["", levels]);
});

test("a remote site's spectra join the others' recordings", () => {
  run(`convert ${recording("2-east.sigmf-meta")} ${STATION} --spectra -o east.nc`);
  const line = `winds ${recording("1-main.sigmf-data")} east.nc ${recording("3-north.sigmf-meta")} ${STATION}`;
  expect(json(line).profiles[0].levels.map(({ u }) => u?.toFixed(3))).toEqual(levels.map(({ u }) => u?.toFixed(3)));
});

test("a cut recording loses only its end, and a receiver of noise is named and gives no wind", () => {
  cpSync(join(folder, "trial"), join(folder, "bad"), { recursive: true });
  const path = join(folder, "bad/recordings/2-east.sigmf-data");
  const bytes = readFileSync(path);
  writeFileSync(path, bytes.subarray(0, 4 * Math.floor(bytes.length / 7) + 1));
  const cut = run("info --station bad/station.toml --format json");
  expect([cut.status, cut.stderr]).toEqual([0, expect.stringContaining("cut short")]);
  expect(JSON.parse(cut.stdout).files.map(({ modes }) => modes[0].dwells)).toEqual([2, 1, 2]);
  const noise = record({ paths: [], rate: bytes.length / 4, seconds: 1 }).samples;
  writeFileSync(path, noise);
  const deaf = run("winds --station bad/station.toml --format json");
  expect(deaf.stderr).toMatch(/receiver east is not locked from .*no direct signal/);
  expect(JSON.parse(deaf.stdout).profiles[0].levels.filter(({ quality }) => quality === "good")).toEqual([]);
  expect(json("health --station bad/station.toml").beams[1]).toMatchObject({
    status: "dead",
    reception: { lock: "none" },
  });
});

test.each([
  [(text) => text.replace(/pulseInterval = .*/, "pulseInterval = 50e-6"), 1, /1-main.*pulses come every 28.3\d? µs/],
  [(text) => text.replace('"2-east"', '"*"'), 2, /taken by main and east/],
  [(text) => text.replace('"2-east"', '"barn-*"'), 1, /2-east.sigmf-meta is among no receiver's files/],
  [(text) => text.slice(0, text.indexOf("[transmitter]")), 2, /need --station, with a \[transmitter\]/],
])("a station file that does not fit is told (%#)", (change, status, message) => {
  writeFileSync(join(folder, "trial/other.toml"), change(readFileSync(join(folder, "trial/station.toml"), "utf8")));
  expect(run("winds --station trial/other.toml")).toMatchObject({ status, stderr: expect.stringMatching(message) });
});

test("watch follows recordings as they grow, also across a restart", async () => {
  const station = await stationWith({}, "out/{date}.json", await loadStation(join(folder, "trial/station.toml")));
  const stems = ["1-main", "2-east", "3-north"];
  const grow = async (from, to) => {
    for (const stem of stems) {
      const bytes = readFileSync(recording(`${stem}.sigmf-data`));
      appendFileSync(
        station.path(`in/${stem}.sigmf-data`),
        bytes.subarray(Math.floor(from * bytes.length), Math.floor(to * bytes.length)),
      );
      cpSync(recording(`${stem}.sigmf-meta`), station.path(`in/${stem}.sigmf-meta`));
    }
    await station.update();
  };
  await grow(0, 0.31);
  await grow(0.31, 0.5);
  await station.update(Date.now() + 20_000);
  await station.restart();
  await grow(0.5, 1);
  await station.update(Date.now() + 7_200_000);
  const rounded = (list) => list.map(({ height, u }) => [height, u?.toFixed(1)]);
  expect(station.problems).toEqual([]);
  expect(station.profiles()).toMatchObject([{ radar: { dwellCount: 6 } }]);
  expect(rounded(station.profiles()[0].levels).slice(0, 8)).toEqual(rounded(levels).slice(0, 8));
});

const WRITE_DIGITAL_RF = `import h5py, numpy, os
pairs = numpy.fromfile("samples", [("r", "<i2"), ("i", "<i2")])
os.makedirs("radio/barn/2026-03-01T12-00-00")
with h5py.File("radio/barn/drf_properties.h5", "w") as file:
    file.attrs.update(sample_rate_numerator=4000000, sample_rate_denominator=2, num_subchannels=2)
for part in range(4):
    with h5py.File(f"radio/barn/2026-03-01T12-00-00/rf@{1772366400 + part / 4:.3f}.h5", "w") as file:
        first, rows = 1772366400 * 2000000 + 500000 * part, pairs[500000 * part:][:500000]
        index = [[first, 0], [first + 101000, 100000]] if part == 0 else [[first, 0]]
        rows = numpy.delete(rows, slice(100000, 101000)) if part == 0 else rows
        file["rf_data"], file["rf_data_index"] = numpy.stack([rows[::-1], rows], 1), numpy.array(index, "u8")`;

test.skipIf(lacksTool("/usr/bin/python3", "-c", "import h5py"))(
  "a Digital RF channel is decoded, across its files and its gap",
  async () => {
    const { samples } = record({
      paths: [
        { chips: 0, db: 20 },
        { chips: 12, db: -10, hertz: 30 },
      ],
      start: 0,
      seconds: 1,
      clockError: 1e-6,
    });
    const station = JSON.stringify({
      transmitter: TRANSMITTER,
      receivers: [{ name: "barn", files: "barn", channel: 1 }],
    });
    const { run, path } = await folderWith({ samples, "station.json": station });
    execFileSync("/usr/bin/python3", ["-c", WRITE_DIGITAL_RF], { cwd: path(".") });
    expect(run("convert radio --station station.json -o iq.json").status).toBe(0);
    const { dwells } = await readObservation(readFileSync(path("iq.json")));
    expect(dwells.map(({ reception }) => reception)).toMatchObject([{ gaps: 1, lostSamples: 1000 }, { gaps: 0 }]);
    expect(Math.abs(rangeOfLine(dwells[1], 30) - 6e-6 * LIGHT)).toBeLessThan(15);
  },
);
