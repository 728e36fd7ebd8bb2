// A station's one state, as its radar fails and is mended.
import { mkdirSync, rmSync } from "node:fs";
import { expect, test } from "vitest";
import { readStation, validateObservation } from "../../src/mod.ts";
import { faultyRadar } from "../support/faulty-radar.ts";
import { stationWith } from "./live-station.ts";
import { part, shifted } from "./run.ts";

const DWELLS = 50;
const periodOf = (radar, index) => part(validateObservation(radar), DWELLS * index, DWELLS * (index + 1) + 5);

/** After each period: the state, and the kinds of its reasons. */
async function statesOf(radar, periods, change = (file) => file, stationFile = undefined) {
  const station = await stationWith({}, "out/{date}.json", stationFile);
  const states = [];
  for (let i = 0; i < periods; i++) {
    await station.put(`${i}.json`, change(periodOf(radar, i), i));
    const { state, reasons } = station.status(Date.parse(station.status().newestData));
    states.push([state, ...reasons.map(({ kind }) => kind)].join(" "));
  }
  return { ...station, states, reasons: () => station.status(Date.parse(station.status().newestData)).reasons };
}

const withDwells = (change) => (file) => ({ ...file, dwells: file.dwells.flatMap(change) });
const isAfter = (dwell, hours) => Date.parse(dwell.time) >= Date.parse("2026-03-01T12:00Z") + hours * 3_600_000;
const blanked = (dwell, isBlank) => ({
  ...dwell,
  velocities: { ...dwell.velocities, data: dwell.velocities.data.map((value, gate) => (isBlank(gate) ? NaN : value)) },
});

test("a dead beam is a warning at once and an alarm later, and is forgotten when it is mended", async () => {
  const { states } = await statesOf(faultyRadar({ periods: 9, fault: { isDead: true, from: 2, to: 6 } }), 8);
  expect(states.slice(0, 3)).toEqual(["ok", "ok", "warning faulty-beam"]);
  expect(states.slice(5)).toEqual(["alarm faulty-beam", "ok", "ok"]);
});

test("a late file does not make a dead beam seem mended, nor does a restart", async () => {
  const radar = faultyRadar({ periods: 8, fault: { isDead: true, from: 2 } });
  const { put, restart, reasons } = await statesOf(radar, 7, (file, i) => (i === 1 ? part(file, 0, 20) : file));
  const before = reasons();
  expect(before).toMatchObject([{ state: "alarm", message: expect.stringMatching(/azimuth 90°.* is dead, since/) }]);
  await put("1.json", periodOf(radar, 1));
  expect(reasons()).toEqual(before);
  await restart();
  expect(reasons()).toEqual(before);
});

test.each([
  ["no echo in any beam", (dwell) => blanked(dwell, () => isAfter(dwell, 3)), "alarm no-echoes"],
  [
    "a beam that is no longer recorded",
    (dwell) => (isAfter(dwell, 3) && dwell.azimuth === 90 ? [] : dwell),
    "alarm faulty-beam",
  ],
  [
    "a reach far below the usual",
    (dwell) => blanked(dwell, (gate) => isAfter(dwell, 3) && gate > 5),
    "warning low-reach",
  ],
])("%s is told", async (_, change, state) => {
  const { states } = await statesOf(faultyRadar({ periods: 11 }), 10, withDwells(change));
  expect([states[5], states[6].split(" ")[0], states[9]]).toEqual(["ok", "warning", state]);
});

test("a beam that the station file leaves out is no fault", async () => {
  const file = await readStation("[[exclude]]\nazimuth = 90\nfrom = 2026-03-01T13:00:00Z");
  const { states } = await statesOf(faultyRadar({ periods: 7, fault: { isDead: true, from: 2 } }), 6, undefined, file);
  expect(new Set(states)).toEqual(new Set(["ok"]));
});

test("old data and an output that fails are alarms, until they are over", async () => {
  const radar = faultyRadar({ periods: 3 });
  const { put, update, path, status, reasons } = await statesOf(radar, 1);
  expect(status()).toMatchObject({ state: "alarm", reasons: [{ kind: "stale-data" }] });
  const output = path("out/2026-03-01.json");
  rmSync(output);
  mkdirSync(output);
  await put("1.json", periodOf(radar, 1));
  expect(reasons()).toMatchObject([{ kind: "output-fails", state: "alarm" }]);
  rmSync(output, { recursive: true });
  await update();
  expect([reasons(), status().problems]).toEqual([[], []]);
});

test("a file that is dated ahead is not the newest once it is deleted, and no age is negative", async () => {
  const radar = faultyRadar({ periods: 2 });
  const { put, update, path, status } = await statesOf(radar, 1);
  const { newestData } = status();
  await put("ahead.json", shifted(periodOf(radar, 0), (Date.now() - Date.parse(newestData)) / 3_600_000 + 5));
  expect(status().age).toBeGreaterThanOrEqual(0);
  rmSync(path("in/ahead.json"));
  await update();
  expect(status().newestData).toBe(newestData);
});

test("a problem outlives a restart, and goes with its file", async () => {
  const { put, update, restart, path, status } = await statesOf(faultyRadar({ periods: 2 }), 1);
  await put("junk.txt", "not radar data");
  await update(Date.now() + 60_000);
  await restart();
  expect(status().problems).toMatchObject([{ message: expect.stringContaining("junk.txt") }]);
  rmSync(path("in/junk.txt"));
  await update();
  expect(status().problems).toEqual([]);
});
