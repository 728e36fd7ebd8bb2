import { existsSync, readdirSync, readFileSync } from "node:fs";
import { hostname } from "node:os";
import { describe, expect, test } from "vitest";
import { readProfiles, retrieveWinds } from "../../src/mod.ts";
import { folderWith, observed, westerly } from "./run.ts";

const plain = (value) => JSON.parse(JSON.stringify(value));
const halves = (observation) =>
  [0, 1].map((half) => ({ ...observation, dwells: observation.dwells.slice(20 * half, 20 * half + 20) }));

describe("a folder of two sites", () => {
  const sites = ["North", "South"].map((name, i) => ({
    ...observed({ minutes: 60, cycles: 8, seed: i + 1 }),
    site: { name, latitude: 52 - i, longitude: 0, altitude: 10 },
  }));
  const files = Object.fromEntries(
    sites.flatMap((whole) => halves(whole).map((half, i) => [`in/${i}-${whole.site.name}.json`, half])),
  );

  test("gives each its own files with {site}", async () => {
    const { run, path } = await folderWith(files);
    expect(run("winds in -o out/{site}/{date}.json")).toMatchObject({ status: 0, stderr: "" });
    for (const whole of sites) {
      const name = `out/${whole.site.name}/${whole.dwells[0].time.slice(0, 10)}.json`;
      const stored = JSON.parse(readFileSync(path(name), "utf8"));
      expect(stored).toMatchObject({ site: whole.site, profiles: plain(await retrieveWinds(whole)) });
    }
  });

  test("does not let a namesake replace a site's files", async () => {
    const twin = { ...sites[0], site: { ...sites[0].site, latitude: 0 } };
    const { run, path } = await folderWith({ ...files, "in/twin.json": twin });
    expect(run("winds in -o out/{site}.json")).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("both called North"),
    });
    expect(readdirSync(path("out"))).toEqual(["North.json", "South.json"]);
    expect(JSON.parse(readFileSync(path("out/North.json"), "utf8")).site.latitude).toBe(52);
  });

  test("cannot share one station's identifier", async () => {
    expect((await folderWith(files)).run("winds in -o {site}.bufr --wmo-id 03501").status).toBe(2);
  });
});

test("CSV can carry the site", async () => {
  const { stdout } = (await folderWith({ "a.json": observed() })).run("winds a.json -f csv --site-columns");
  const [names, cells] = stdout.split(/\r?\n/).map((line) => line.split(","));
  const first = names.indexOf("site");
  expect(names.slice(first, first + 4)).toEqual(["site", "latitude", "longitude", "altitude"]);
  expect(cells.slice(first, first + 4)).toEqual(["Test", "52.4", "-4", "50"]);
});

test.each(["a.json", "a.json b.json"])(
  "a selection without dwells in %s is said, and writes nothing",
  async (names) => {
    const { run } = await folderWith({ "a.json": observed(), "b.json": observed() });
    const { status, stdout, stderr } = run(`winds ${names} --from 2100-01-01`);
    expect({ status, stdout }).toEqual({ status: 1, stdout: "" });
    expect(stderr).toContain("No dwell lies");
  },
);

describe("--prior", () => {
  // A uniform wind of 40 m/s from the west, which every tilted beam along it aliases from the lowest gate.
  const [a, b] = halves(westerly(observed({ minutes: 60, cycles: 8 }), () => 40));
  const files = {
    "in/a.json": a,
    "in/b.json": b,
    "sonde.csv": "height,u,v\n0,39,1\n1000,41,0\n2000,40,0\n5000,40,0\n",
  };
  const goodWinds = ({ stdout }) =>
    JSON.parse(stdout).profiles.flatMap(({ levels }) =>
      levels.filter((l) => l.quality === "good").map(({ u }) => Math.round(u)),
    );

  test("settles an alias that the radar cannot", async () => {
    const { run } = await folderWith(files);
    expect(goodWinds(run("winds in -f json"))).not.toContain(40);
    expect(new Set(goodWinds(run("winds in -f json --prior sonde.csv")))).toEqual(new Set([40]));
  });

  test("is said to have had no effect when it is years old", async () => {
    const { run } = await folderWith({ ...files, "old.csv": "time,height,u,v\n2001-01-01T00:00Z,1000,40,0\n" });
    expect(run("winds in --prior old.csv").stderr).toContain("no effect");
    expect(run("winds in --prior sonde.csv").stderr).not.toContain("no effect");
  });

  test("must be readable, and is never overwritten", async () => {
    const { run } = await folderWith(files);
    expect(run("winds in --prior absent.csv")).toMatchObject({ status: 1, stdout: "" });
    expect(run("winds in --prior sonde.csv -o sonde.csv").status).toBe(2);
  });
});

test("a faulty beam is named once, whatever the number of periods", async () => {
  const base = observed({ minutes: 90, cycles: 12 });
  const faulty = base.dwells.find(({ elevation }) => elevation < 89);
  const dwells = base.dwells.map((dwell) =>
    dwell.azimuth === faulty.azimuth && dwell.elevation === faulty.elevation
      ? { ...dwell, velocities: { ...dwell.velocities, data: dwell.velocities.data.map((v) => -v) } }
      : dwell,
  );
  const { status, stderr } = (await folderWith({ "a.json": { ...base, dwells } })).run("winds a.json");
  expect(status).toBe(0);
  expect(stderr.match(/the beam at azimuth \d+°/g)).toEqual([`the beam at azimuth ${faulty.azimuth}°`]);
  expect(stderr).toContain("wrong sign");
});

test("a remote receiver's offsets are told once", async () => {
  const { shell } = await folderWith();
  const { stderr } = shell(
    "braggwind simulate hybrid --minutes 60 --cycles 4 | braggwind winds - --frequency-offsets 1.5,-2",
  );
  expect(stderr.match(/off by \S+ Hz/g)).toEqual(["off by 1.50 Hz", "off by -2.00 Hz"]);
});

test("convert rewrites stored profiles", async () => {
  const { run, path } = await folderWith({ "a.json": observed() });
  run("winds a.json -o winds.json");
  expect(run("convert winds.json -o winds.nc")).toMatchObject({ status: 0, stderr: "" });
  const [before, after] = await Promise.all(
    ["winds.json", "winds.nc"].map((name) => readProfiles(readFileSync(path(name)))),
  );
  expect(after.profiles[0].levels[3].u).toBeCloseTo(before.profiles[0].levels[3].u, 4);
});

test("the help lists the main options first, and each option once", async () => {
  const { stdout } = (await folderWith({})).run("winds --help");
  const flags = stdout.match(/^ {2}(-., )?--\S+/gm).map((flag) => flag.split(" ").at(-1));
  expect(flags.slice(0, 6).sort()).toEqual(["--average", "--field", "--format", "--heights", "--output", "--station"]);
  expect([new Set(flags).size, flags.includes("--bufr-centre")]).toEqual([flags.length, true]);
  for (const group of stdout.split("\n\n")) expect(group.match(/^ {2}-/gm)?.length ?? 0).toBeLessThan(16);
});

test("a repeated field is added, and the default chain keeps its former name", async () => {
  const { run } = await folderWith({ "a.json": observed() });
  expect(run("winds a.json -f svg --field w --field snr").stdout).toBe(run("winds a.json -f svg --field w,snr").stdout);
  const [plain, ...named] = ["", " --chain tracking", " --chain late"].map(
    (flag) => run(`winds a.json -f csv${flag}`).stdout,
  );
  expect([plain.includes(",good,"), ...named]).toEqual([true, plain, plain]);
});

test("the draft that a killed run has left is cleared away, and that of a running one is not", async () => {
  // No process has a number above 2²².
  const [dead, alive] = [2 ** 22 + 1, process.pid].map((pid) => `.braggwind-${hostname()}-${pid}-1.part`);
  const { run, path } = await folderWith({ "a.json": observed(), [dead]: "", [alive]: "" });
  expect(run("winds a.json -o a.csv").status).toBe(0);
  expect([dead, alive].map((name) => existsSync(path(name)))).toEqual([false, true]);
});
