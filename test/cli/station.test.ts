// The station in this process, one update at a time.
import { mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { describe, expect, test, vi } from "vitest";
import { Journal } from "../../src/cli/watch/journal.ts";
import { openStation } from "../../src/cli/watch/open-station.ts";
import { retrieveWinds, writeObservation } from "../../src/mod.ts";
import { formatTime } from "../../src/observation/time.ts";
import { folderWith, observed, westerly } from "./run.ts";

const plain = (value) => JSON.parse(JSON.stringify(value));
const HOUR = 3_600_000;
// Three hours, with 20 dwells a period. The wind rises until it is aliased, so each period depends on the one before.
const whole = westerly(observed({ minutes: 180, cycles: 24 }), (i) => 12 + i / 5);
const part = (from, to, observation = whole) => ({ ...observation, dwells: observation.dwells.slice(from, to) });
const shifted = (observation, hours) => ({
  ...observation,
  dwells: observation.dwells.map((dwell) => ({ ...dwell, time: formatTime(Date.parse(dwell.time) + hours * HOUR) })),
});
const windsOf = async (observation, options) => plain(await retrieveWinds(observation, options));

async function stationWith(options = {}, output = "out/{date}T{time}.json") {
  const { path } = await folderWith();
  mkdirSync(path("in"));
  const problems = [];
  const open = () =>
    openStation(
      { operands: [path("in")], output: path(output), options },
      { report: (problem) => problems.push(problem), onPeriod() {} },
    );
  let station = await open();
  const outputs = () => readdirSync(path("out")).filter((name) => !name.startsWith("."));
  return {
    path,
    problems,
    outputs,
    update: (now) => station.update(now),
    async restart() {
      station = await open();
    },
    async put(name, content) {
      writeFileSync(path(`in/${name}`), content.format ? await writeObservation(content) : content);
      await station.update();
    },
    profiles: () => outputs().flatMap((name) => JSON.parse(readFileSync(path(`out/${name}`), "utf8")).profiles),
  };
}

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
  const { put, profiles, problems } = await stationWith();
  await put("0.json", { ...part(0, 5), site: { name: "Elsewhere" } });
  await put("1.json", part(0, 20));
  await put("future.json", shifted(part(0, 20), 1e6));
  await put("2.json", part(20, 40));
  await put("3.json", part(40, 50));
  expect(profiles().filter(({ start }) => start < "2100")).toEqual(await windsOf(part(0, 40)));
  expect(problems).toEqual([expect.stringContaining("not the site")]);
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

test("the state stays small, and a file that is days late is refused in words", async () => {
  const { put, path, outputs, problems } = await stationWith({ average: 360 }, "out/{date}.json");
  for (let i = 1; i < 40; i++) await put(`${i}.json`, shifted(part(0, 5), 6 * i));
  const before = readFileSync(path(`out/${outputs()[0]}`), "utf8");
  await put("0.json", part(0, 5));
  expect(problems).toEqual([expect.stringMatching(/0\.json.*too late/)]);
  expect(readFileSync(path(`out/${outputs()[0]}`), "utf8")).toBe(before);
  expect(outputs()).toHaveLength(10);
  const state = readdirSync(path("out")).find((name) => name.startsWith("."));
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

test.each([
  [{ step: 5 }, "--step"],
  [{ altitude: 700 }, "--altitude"],
])("a restart with %o needs another output", async (change, name) => {
  const options = {};
  const { put, restart } = await stationWith(options);
  await put("a.json", part(0, 20));
  Object.assign(options, change);
  await expect(restart()).rejects.toThrow(`another ${name}`);
});

test("another radar's folder may not replace the outputs", async () => {
  const { put, path } = await stationWith();
  await put("a.json", part(0, 20));
  mkdirSync(path("other"));
  const call = { operands: [path("other")], output: path("out/{date}T{time}.json"), options: {} };
  await expect(openStation(call, { report() {}, onPeriod() {} })).rejects.toThrow("another folder");
});
