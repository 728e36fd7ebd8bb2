import { symlinkSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { ResultSpool } from "../../src/cli/archive/result-spool.ts";
import { claimItems, workQueue } from "../../src/cli/archive/work-queue.ts";
import { estimateMoments, retrieveWinds } from "../../src/mod.ts";
import { folderWith, observed, westerly } from "./run.ts";

const plain = (value) => JSON.parse(JSON.stringify(value));

// Three hours in two modes, which take turns.
const base = observed({ minutes: 180, cycles: 24, wind: "turning" });
const whole = {
  ...base,
  dwells: base.dwells.map((dwell, i) => ({ ...dwell, mode: Math.floor(i / 5) % 2 ? "high" : "low" })),
};
const expected = plain(await retrieveWinds(whole));

/** The dwells as files in `in/`: `namesOf` says where each goes. */
function split(namesOf, observation = whole) {
  const files = {};
  for (const [i, dwell] of observation.dwells.entries()) {
    for (const name of [namesOf(i, dwell)].flat()) {
      files[`in/${name}`] ??= { ...observation, dwells: [] };
      files[`in/${name}`].dwells.push(dwell);
    }
  }
  return files;
}

const inOrder = (size) => (i) => `${1000 + Math.floor(i / size)}.json`;

describe("the winds are the library's on the joined observation", () => {
  test("which has winds to compare", () => {
    expect(expected).toHaveLength(12);
    expect(expected.flatMap(({ levels }) => levels).filter(({ u }) => u !== null).length).toBeGreaterThan(100);
  });

  test.each([
    ["a file a period", inOrder(20), 1],
    ["a file a dwell, on three threads", inOrder(1), 3],
    ["files that straddle periods", inOrder(33), 2],
    ["names that say nothing of time, on two threads", (i) => `${(i * 37) % 120}.json`, 2],
    ["a folder a beam", (i, { azimuth, elevation }) => `${azimuth}-${elevation}/${inOrder(50)(i)}`, 2],
    ["files that overlap", (i) => [inOrder(2)(i), `again/${inOrder(7)(i)}`], 2],
  ])("%s", async (_, namesOf, jobs) => {
    const { status, stdout, stderr } = (await folderWith(split(namesOf))).run(`winds in -f json --jobs ${jobs}`);
    expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
    expect(JSON.parse(stdout)).toMatchObject({ site: whole.site, profiles: expected });
  });

  test.each([
    ["--step 10", { step: 10 }],
    ["--average 20 --step 15 --merge-modes", { average: 20, step: 15, mergeModes: true }],
    [
      `--from ${whole.dwells[25].time} --to ${whole.dwells[90].time}`,
      { from: whole.dwells[25].time, to: whole.dwells[90].time },
    ],
  ])("with %s", async (flags, options) => {
    const { stdout } = (await folderWith(split(inOrder(2)))).run(`winds in ${flags} -f json -j 2`);
    expect(JSON.parse(stdout).profiles).toEqual(plain(await retrieveWinds(whole, options)));
  });

  test("where each period depends on the one before it", async () => {
    // The wind rises by 4 m/s a period, until every gate is aliased.
    const rising = westerly(base, (i) => 12 + i / 5);
    const continuous = plain(await retrieveWinds(rising));
    expect(continuous).not.toEqual(plain(await retrieveWinds(rising, { continuity: false })));
    const { run } = await folderWith(split(inOrder(4), rising));
    for (const jobs of [1, 2])
      expect(JSON.parse(run(`winds in -f json -j ${jobs}`).stdout).profiles).toEqual(continuous);
  });

  test("when the site's position wanders, and a stray file comes first", async () => {
    const files = split(inOrder(20));
    for (const [i, file] of Object.values(files).entries()) file.site = { latitude: 52.4 + 1e-5 * i, longitude: -4 };
    const stray = { ...observed({ seed: 2 }), site: { latitude: 10, longitude: 10 } };
    const { stdout, stderr } = (await folderWith({ ...files, "in/0.json": stray })).run("winds in -f json");
    expect(JSON.parse(stdout)).toMatchObject({ site: { latitude: 52.4 }, profiles: expected });
    expect(stderr).toContain("skipped 1 of 7 files");
  });

  test("with another period, and the files named twice and out of order", async () => {
    const { run } = await folderWith(split(inOrder(40)));
    const { stdout } = run("winds in/1002.json in/1000.json in ./in/1000.json --average 50 -f json");
    expect(JSON.parse(stdout).profiles).toEqual(plain(await retrieveWinds(whole, { average: 50 })));
  });
});

test("moments are the library's too", async () => {
  const spectra = observed({ level: "spectra", minutes: 60, cycles: 4 });
  const { stdout } = (await folderWith(split(inOrder(3), spectra))).run("moments in -f json");
  expect(JSON.parse(stdout).dwells).toEqual(plain(await estimateMoments(spectra)));
});

test("bad files are named and skipped, and the rest are processed", async () => {
  const elsewhere = { ...observed({ seed: 2 }), site: { name: "Elsewhere" } };
  const bad = { "in/0-stray.json": elsewhere, "in/1001-cut.json": '{"dwells": [', "in/empty": "", "in/.hidden": "x" };
  const { run, path } = await folderWith({ ...split(inOrder(2)), ...bad });
  symlinkSync("nowhere", path("in/broken"));
  symlinkSync(".", path("in/loop"));
  const { status, stdout, stderr } = run("winds in absent.json -f json -j 2");
  expect(status).toBe(1);
  expect(JSON.parse(stdout)).toMatchObject({ site: whole.site, profiles: expected });
  const named = [...stderr.matchAll(/^braggwind: (\S+): /gm)].map(([, name]) => name);
  expect(named.sort()).toEqual(["absent.json", "in/0-stray.json", "in/1001-cut.json", "in/broken", "in/empty"]);
});

test.each(["winds", "info"])("if every file is bad, %s writes nothing", async (command) => {
  const { shell } = await folderWith({ "in/a": "", "in/b": "", "old.json": "old" });
  expect(shell(`braggwind ${command} in -o old.json; echo $?; cat old.json`).stdout).toBe("1\nold");
});

describe("threads that share a work queue", () => {
  /** What each of three threads gets if they ask in the order of `turns`, and then ask until nothing is left. */
  function share(count, turns) {
    const queue = workQueue(count);
    const threads = [0, 1, 2].map(() => ({ items: claimItems(queue), got: [] }));
    for (const { items, got } of turns.map((turn) => threads[turn])) got.push(items.next().value);
    return threads.map(({ items, got }) => [...got, ...items].filter((item) => item !== undefined));
  }

  test("take each item exactly once", () => {
    const property = fc.property(fc.nat(40), fc.array(fc.nat(2), { size: "medium" }), (count, turns) => {
      expect(
        share(count, turns)
          .flat()
          .sort((a, b) => a - b),
      ).toEqual([...Array(count).keys()]);
    });
    fc.assert(property, { seed: 1 });
  });

  test("each stay among neighbours", () => {
    expect(share(9, [0, 1, 2, 0, 1, 2, 0, 1, 0])).toEqual([
      [0, 1, 2, 3],
      [8, 7, 6],
      [4, 5],
    ]);
  });
});

test("the spool gives back what went to its file as well as what stayed in memory", () => {
  const spool = new ResultSpool(20);
  const values = Array.from({ length: 20 }, (_, i) => [i, 255 - i, 7]);
  const entries = values.map((value) => spool.put(Uint8Array.from(value)));
  expect(entries.reverse().map((entry) => [...entry()])).toEqual(values.reverse());
});
