// The station in this process, one update at a time.

import { mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { describe, expect, test, vi } from "vitest";
import { Journal } from "../../src/cli/watch/journal.ts";
import { openStation } from "../../src/cli/watch/open-station.ts";
import { Problems } from "../../src/cli/watch/problems.ts";
import { retrieveWinds, writeObservation } from "../../src/mod.ts";
import { stationWith } from "./live-station.ts";
import { observed, shifted, westerly } from "./run.ts";

const plain = (value) => JSON.parse(JSON.stringify(value));
const HOUR = 3_600_000;
// Three hours, with 20 dwells a period. The wind rises until it is aliased, so each period depends on the one before.
const whole = westerly(observed({ minutes: 180, cycles: 24 }), (i) => 12 + i / 5);
const part = (from, to, observation = whole) => ({ ...observation, dwells: observation.dwells.slice(from, to) });
const windsOf = async (observation, options) => plain(await retrieveWinds(observation, options));

test("a period is written with the file that completes it, and not before", async () => {
  const { put, profiles } = await stationWith();
  await put("a.json", part(0, 15));
  expect(profiles()).toEqual([]);
  await put("b.json", part(15, 20));
  expect(profiles()).toEqual(await windsOf(part(0, 20)));
});

describe.each([{}, { step: 10 }, { average: 20, mergeModes: true }])(
  "with %o the outputs are the library's winds",
  (options) => {
    test.each([
      ["for files in order", [0, 1, 2, 3, 4, 5, 6, 7, 8, 9], (i) => [`${i}.json`, part(12 * i, 12 * i + 12)]],
      ["for late files", [1, 2, 5, 0, 4, 9, 8, 3, 7, 6], (i) => [`${i}.json`, part(12 * i, 12 * i + 12)]],
      ["for a file that grows", [7, 22, 23, 61, 100, 120], (count) => ["day.json", part(0, count)]],
      [
        "for a file that is written over",
        [0, 1, 2, 3, 4, 5, 6, 7, 8, 9],
        (i) => ["now.json", part(12 * i, 12 * i + 12)],
      ],
    ])("%s", async (_, order, fileOf) => {
      const { put, profiles, problems } = await stationWith(options);
      for (const i of order) await put(...fileOf(i));
      expect(profiles()).toEqual(await windsOf(whole, options));
      expect(problems).toEqual([]);
    });
  },
);

test("a half-written file is used once it is whole, and a bad one is named once it has settled", async () => {
  const { put, update, profiles, problems } = await stationWith();
  const bytes = await writeObservation(part(0, 20));
  await put("a.json", bytes.subarray(0, bytes.length >> 1));
  await put("junk.txt", "not radar data");
  await put("b.json", part(20, 40));
  await put("a.json", bytes);
  expect(problems).toEqual([]);
  for (const _ of [1, 2]) await update(Date.now() + 60_000);
  expect(problems).toEqual([expect.stringContaining("junk.txt")]);
  expect(profiles()).toEqual(await windsOf(part(0, 40)));
});

test("when the radar stops, the open period is written; and it goes on a day later", async () => {
  const { put, update, profiles } = await stationWith();
  await put("a.json", part(0, 30));
  await update(Date.now() + 0.9 * HOUR);
  expect(profiles()).toHaveLength(1);
  await update(Date.now() + 1.1 * HOUR);
  expect(profiles()).toEqual(await windsOf(part(0, 30)));
  const later = shifted(part(0, 20), 26);
  await put("b.json", later);
  expect(profiles()).toEqual(await windsOf({ ...whole, dwells: [...part(0, 30).dwells, ...later.dwells] }));
});

test("a stray file, from elsewhere or from the far future, does not hold the station up", async () => {
  const { put, profiles, status } = await stationWith();
  await put("0.json", { ...part(0, 5), site: { name: "Elsewhere" } });
  await put("1.json", part(0, 20));
  await put("future.json", shifted(part(0, 20), 1e6));
  await put("2.json", part(20, 40));
  await put("3.json", part(40, 50));
  expect(profiles().filter(({ start }) => start < "2100")).toEqual(await windsOf(part(0, 40)));
  expect(status().problems).toMatchObject([{ message: expect.stringMatching(/0\.json.*not the site/) }]);
});

test("a restart writes nothing again, even a file that was taken away", async () => {
  const { put, restart, path, outputs } = await stationWith();
  await put("a.json", part(0, 40));
  const [first, second] = outputs();
  rmSync(path(`out/${first}`));
  const { ino } = statSync(path(`out/${second}`));
  await restart();
  await put("again.json", part(0, 40));
  expect(outputs()).toEqual([second]);
  expect(statSync(path(`out/${second}`)).ino).toBe(ino);
});

test("profiles outlive their files", async () => {
  const { put, path, profiles } = await stationWith({}, "out/{date}.json");
  await put("a.json", part(0, 10));
  await put("c.json", part(20, 40));
  const [, kept] = profiles();
  rmSync(path("in/c.json"));
  await put("b.json", part(10, 20));
  expect(profiles()).toEqual([...(await windsOf(part(0, 20))), kept]);
});

test("a crash at any write of the state loses nothing, and repeats nothing", async () => {
  const expected = await windsOf(part(0, 60));
  const { write } = Journal.prototype;
  let crashes = 0;
  for (let hasCrashed = true; hasCrashed; crashes++) {
    const { put, restart, update, profiles } = await stationWith();
    let left = crashes;
    const spy = vi.spyOn(Journal.prototype, "write").mockImplementation(function (...given) {
      if (left-- === 0) throw new Error("killed");
      write.apply(this, given);
    });
    for (const from of [10, 35, 0]) {
      await put(`${from}.json`, part(from, from ? from + 25 : 10)).catch(() => restart().then(update));
    }
    spy.mockRestore();
    expect(profiles()).toEqual(expected);
    hasCrashed = left < 0;
  }
  expect(crashes).toBeGreaterThan(10);
});

test("the state stays small, and a file that is ten days late joins its day", async () => {
  const { put, path, outputs, problems, profiles } = await stationWith({ average: 360 }, "out/{date}.json");
  for (let i = 1; i < 40; i++) await put(`${i}.json`, shifted(part(0, 5), 6 * i));
  const before = profiles();
  await put("0.json", part(0, 5));
  expect(problems).toEqual([]);
  expect(profiles()).toEqual([...(await windsOf(part(0, 5), { average: 360 })), ...before]);
  expect(outputs()).toHaveLength(10);
  const state = readdirSync(path("out")).find((name) => /^\.braggwind-watch-\w+$/.test(name));
  expect(readdirSync(path(`out/${state}`)).length).toBeLessThan(18);
});

test("an output that cannot be written is tried again, and never replaces raw data", async () => {
  const { put, update, path, profiles, problems } = await stationWith({}, "out/{date}.json");
  const name = path(`out/${whole.dwells[0].time.slice(0, 10)}.json`);
  writeFileSync(name, await writeObservation(whole));
  await put("a.json", part(0, 20));
  expect(problems).toEqual([expect.stringContaining("would be lost")]);
  rmSync(name);
  await update();
  expect(profiles()).toEqual(await windsOf(part(0, 20)));
});

test("a restart with other periods needs another output", async () => {
  const options = {};
  const { put, restart } = await stationWith(options);
  await put("a.json", part(0, 20));
  options.step = 5;
  await expect(restart()).rejects.toThrow("another --step");
});

test("two stations cannot write the same files, at once or in turn", async () => {
  const { put, path, restart } = await stationWith();
  await put("a.json", part(0, 20));
  mkdirSync(path("other"));
  const call = { operands: [path("other")], output: path("out/{date}T{time}.json"), options: {}, flags: {} };
  const open = () => openStation(call, { problems: new Problems(() => {}), onPeriod() {} });
  await expect(open()).rejects.toThrow("is being written by");
  await restart("elsewhere/{date}.json");
  await expect(open()).rejects.toThrow("another folder");
});

test("a corrected site goes into the outputs, and the day's profiles stay", async () => {
  const options = {};
  const { put, path, restart, profiles, outputs, problems } = await stationWith(options, "out/{date}.json");
  const site = () => JSON.parse(readFileSync(path(`out/${outputs()[0]}`), "utf8")).site;
  await put("a.json", part(0, 20));
  await put("b.json", { ...part(20, 40), site: { ...whole.site, name: "Hill", altitude: 61 } });
  expect(site()).toMatchObject({ name: "Hill", altitude: 61 });
  options.latitude = 53;
  await restart();
  await put("c.json", part(40, 60));
  expect([site().latitude, profiles().length, problems]).toEqual([53, 3, []]);
});

test.each([
  ["ranges", (dwell) => ({ ...dwell, ranges: dwell.ranges.map((range) => range + 40) })],
  ["frequency", (dwell) => ({ ...dwell, frequency: 1.29e9 })],
])("a file whose %s are corrected is used", async (_, change) => {
  const { put, profiles } = await stationWith({ continuity: false });
  await put("a.json", part(0, 20));
  const corrected = { ...whole, dwells: part(0, 20).dwells.map(change) };
  await put("a.json", corrected);
  expect(profiles()).toEqual(await windsOf(corrected, { continuity: false }));
});

test("a profile at a wrong time goes when its file is mended", async () => {
  const { put, profiles } = await stationWith({}, "out/{date}.json");
  await put("a.json", part(0, 20));
  await put("b.json", shifted(part(20, 40), 5));
  expect(profiles()).toHaveLength(2);
  await put("b.json", part(20, 40));
  expect(profiles()).toEqual(await windsOf(part(0, 40)));
});

test("a bad line in a growing CSV costs only itself, and is named", async () => {
  const rowsOf = ({ dwells }) =>
    dwells.flatMap(({ time, azimuth, elevation, ranges, velocities }) =>
      ranges.map((range, gate) => `${[time, azimuth, elevation, range, velocities.data[gate]]}\n`),
    );
  const { put, profiles, problems } = await stationWith();
  const rows = ["time,azimuth,elevation,range,velocity\n", ...rowsOf(part(0, 30)), "2026-01-01T00:4#,?,,\n"];
  await put("day.csv", [...rows, ...rowsOf(part(30, 65))].join(""));
  expect(profiles()).toHaveLength(3);
  expect(problems).toEqual([expect.stringMatching(new RegExp(`day.csv.*line ${rows.length}`))]);
});

test("a revised BUFR message has the next update number", async () => {
  const { put, path, outputs } = await stationWith({}, "out/{date}T{time}.bufr");
  // Octet 9 of section 1, in edition 4.
  const updateNumbers = () => outputs().map((name) => readFileSync(path(`out/${name}`))[8 + 8]);
  await put("a.json", part(0, 10));
  await put("c.json", part(15, 20));
  expect(updateNumbers()).toEqual([0]);
  await put("b.json", part(10, 15));
  expect(updateNumbers()).toEqual([1]);
});
