import { symlinkSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { claim, claimsFor } from "../../src/cli/archive/claims.ts";
import { Shelf } from "../../src/cli/archive/shelf.ts";
import { estimateMoments, retrieveWinds } from "../../src/mod.ts";
import { folderWith, observed } from "./run.ts";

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

describe("claims", () => {
  /** What each of three threads gets if they ask in the order of `turns`, and then ask until nothing is left. */
  function share(count, turns) {
    const claims = claimsFor(count);
    const threads = [0, 1, 2].map(() => ({ items: claim(claims), got: [] }));
    for (const { items, got } of turns.map((turn) => threads[turn])) got.push(items.next().value);
    return threads.map(({ items, got }) => [...got, ...items].filter((item) => item !== undefined));
  }

  test("give each item to exactly one thread", () => {
    const property = fc.property(fc.nat(40), fc.array(fc.nat(2), { size: "medium" }), (count, turns) => {
      expect(
        share(count, turns)
          .flat()
          .sort((a, b) => a - b),
      ).toEqual([...Array(count).keys()]);
    });
    fc.assert(property, { seed: 1 });
  });

  test("keep each thread among neighbours", () => {
    expect(share(9, [0, 1, 2, 0, 1, 2, 0, 1, 0])).toEqual([
      [0, 1, 2, 3],
      [8, 7, 6],
      [4, 5],
    ]);
  });
});

test("the shelf gives back what went to its file as well as what stayed in memory", () => {
  const shelf = new Shelf(200);
  const values = Array.from({ length: 20 }, (_, i) => ({ name: `é${i}`, power: Float32Array.of(i, Number.NaN) }));
  const tickets = values.map((value) => shelf.put(value));
  expect(tickets.reverse().map((ticket) => ticket())).toEqual(values.reverse());
  shelf.close();
  expect(tickets[0]).toThrow("EBADF");
});
