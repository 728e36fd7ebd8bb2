import { spawnSync } from "node:child_process";
import { chmodSync, linkSync, lstatSync, readdirSync, readFileSync, statSync, symlinkSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { writeOutput } from "../../src/cli/output.ts";
import { lacksTool } from "../support/needs.ts";
import { folderWith, observed } from "./run.ts";

const observation = observed({ cycles: 1 });

test.each([
  ["by its name", "braggwind convert in/a.json -o ./in/../in/a.json"],
  ["through a symbolic link", "braggwind convert in/a.json -o soft.json"],
  ["through a hard link", "braggwind convert in/a.json -o hard.json"],
  ["in a folder", "braggwind winds in -o in/a.json"],
  ["on standard input", "braggwind convert - -o in/a.json < in/a.json"],
])("an input is never overwritten: %s", async (_, line) => {
  const { shell, path } = await folderWith({ "in/a.json": observation });
  symlinkSync("in/a.json", path("soft.json"));
  linkSync(path("in/a.json"), path("hard.json"));
  const before = statSync(path("in/a.json"));
  expect(shell(line)).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/would overwrite an input|holds a radar's observation/),
  });
  expect(statSync(path("in/a.json"))).toMatchObject({ ino: before.ino, mtimeMs: before.mtimeMs });
});

describe("raw data are not replaced when the output's name is forgotten", () => {
  const rays = "time,azimuth,elevation,range,velocity\n2026-03-01 12:00,0,75,100,1\n2026-03-01 12:00,90,75,100,2\n";

  test.each([
    ["winds", "json", observation],
    ["moments", "csv", rays],
    ["winds", "csv", rays.replaceAll("2026-03-01", "01/03/2026")],
    ["winds", "csv.gz", gzipSync(rays)],
    ["convert -f json", "csv", rays],
  ])("by %s, in %s", async (command, ending, content) => {
    const { shell, path } = await folderWith({ [`d/a.${ending}`]: content, [`d/b.${ending}`]: content });
    const before = readFileSync(path(`d/a.${ending}`));
    expect(shell(`braggwind ${command} -o d/*`)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("holds a radar's observation"),
    });
    expect(readFileSync(path(`d/a.${ending}`))).toEqual(before);
  });

  test.each([
    ...["txt", "json", "csv", "nc", "bufr", "svg", "png", "json.gz"].map((ending) => `winds a.json -o out.${ending}`),
    ...["txt", "json", "csv", "nc"].map((ending) => `moments a.json -o out.${ending}`),
    ...["txt", "json", "csv"].map((ending) => `design evaluate hybrid -o out.${ending}`),
    "info a.json -o out.txt",
    "convert a.json -o out.nc",
    "simulate --cycles 1 -o out.json.gz",
  ])("but `%s` may replace its own earlier output", async (line) => {
    const { run } = await folderWith({ "a.json": observation });
    expect([run(line).status, run(line).status]).toEqual([0, 0]);
  });
});

test.each(["winds a.json -f csv", "winds a.json -f netcdf", "winds --help"])(
  "standard output that cannot take all of `%s` gives the status 1",
  async (line) => {
    const { shell } = await folderWith({ "a.json": observation });
    expect(shell(`ulimit -f 2; braggwind ${line} > x`)).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("cannot write standard output: file too large"),
    });
  },
);

test.each(["2> /dev/full", "2> >(exit)", "2>> log"])(
  "standard error that fails loses no result: %s",
  async (redirect) => {
    const files = { "in/a.json": observation, "in/b.txt": "bad", "in/c.txt": "bad", log: "x".repeat(200_000) };
    const { shell, path } = await folderWith(files);
    expect(shell(`ulimit -f 100; braggwind winds in -o w.json ${redirect}`).status).toBe(1);
    expect(JSON.parse(readFileSync(path("w.json"))).profiles).toHaveLength(1);
  },
);

describe("a file is written whole or not at all", () => {
  test.each(["old.csv", "old.csv.gz"])("when the result fails half way: %s", async (name) => {
    const { path } = await folderWith({ [name]: "old" });
    async function* failing() {
      yield "new";
      throw new Error("half way");
    }
    await expect(writeOutput(path(name), failing())).rejects.toThrow("half way");
    expect(readFileSync(path(name), "utf8")).toBe("old");
    expect(readdirSync(path("."))).toEqual([name]);
  });

  test("when the disk takes no more", async () => {
    const { shell, path } = await folderWith({ "a.json": observation, "old.json": "old" });
    const { status, stderr } = shell("trap '' XFSZ; ulimit -f 1; braggwind convert a.json -o old.json");
    expect({ status, stderr }).toEqual({ status: 1, stderr: "braggwind: cannot write old.json: file too large\n" });
    expect(readFileSync(path("old.json"), "utf8")).toBe("old");
    expect(readdirSync(path("."))).toHaveLength(2);
  });

  test("when the command is interrupted", async () => {
    const { path } = await folderWith();
    const script = `
      import { setTimeout } from "node:timers/promises";
      import { writeOutput } from "./src/cli/output.ts";
      await writeOutput(process.argv[1], (async function* () {
        yield "begun";
        process.kill(process.pid, "SIGINT");
        await setTimeout(60_000);
      })());`;
    const { signal } = spawnSync(process.execPath, [
      "--import=tsx",
      "--input-type=module",
      "-e",
      script,
      path("w.csv"),
    ]);
    expect(signal).toBe("SIGINT");
    expect(readdirSync(path("."))).toEqual([]);
  });
});

test("a replaced file keeps its permissions, and a link stays a link", async () => {
  const { path } = await folderWith({ "real.txt": "old" });
  chmodSync(path("real.txt"), 0o660);
  symlinkSync("real.txt", path("link.txt"));
  symlinkSync("future.txt", path("dangling.txt"));
  for (const name of ["link.txt", "dangling.txt"]) {
    await writeOutput(path(name), "new");
    expect(lstatSync(path(name)).isSymbolicLink()).toBe(true);
    expect(readFileSync(path(name), "utf8")).toBe("new");
  }
  expect(statSync(path("real.txt")).mode & 0o777).toBe(0o660);
});

test("standard output and pipes may be named", async () => {
  const { run, shell } = await folderWith({ "a.json": observation });
  const { stdout } = run("info a.json");
  expect(shell("echo first > log; braggwind info a.json -o /dev/stdout >> log; cat log").stdout).toBe(
    `first\n${stdout}`,
  );
  expect(shell("mkfifo pipe; braggwind info a.json -o pipe & cat pipe; wait").stdout).toBe(stdout);
});

test.each(["absent/w.json", "."])("an output that cannot be written is a wrong call: %s", async (output) => {
  const { status, stderr } = (await folderWith({ "a.json": observation })).run(`convert a.json -o ${output}`);
  expect(status).toBe(2);
  expect(stderr).toContain(`--output ${output} `);
});

test("a closed pipe ends the command quietly", async () => {
  const { shell } = await folderWith({ "a.json": observed({ level: "spectra", cycles: 2 }) });
  expect(shell("set -o pipefail; braggwind convert a.json | head -c 1")).toMatchObject({
    status: 0,
    stdout: "{",
    stderr: "",
  });
});

describe.skipIf(lacksTool("script", "--version"))("on a terminal", () => {
  test("a binary format is refused", async () => {
    const { status, stdout } = (await folderWith({ "a.json": observation })).onTerminal("convert a.json -f netcdf");
    expect(status).toBe(2);
    expect(stdout).toContain("netcdf is binary");
  });

  test.each(["simulate", "convert a.json"])("`%s` does not flood it", async (line) => {
    const { status, stdout } = (await folderWith({ "a.json": observation })).onTerminal(line);
    expect(status).toBe(2);
    expect(stdout).toContain("Use --output");
  });

  test("an archive shows progress, and then clears it", async () => {
    const { onTerminal } = await folderWith({ "in/a.json": observation, "in/b.json": observation });
    const { status, stdout } = onTerminal("winds in -o w.csv");
    expect(status).toBe(0);
    expect(stdout).toContain("1 of 2 files");
    expect(stdout.endsWith("\r\x1b[K")).toBe(true);
  });
});

test.each(["winds a.json -o w.xlsx", "winds a.json -o w.JPG", "convert a.json -o a.npz.gz"])(
  "`%s` is refused, rather than written in another format",
  async (line) => {
    const { status, stderr } = (await folderWith({ "a.json": observation })).run(line);
    expect(status).toBe(2);
    expect(stderr).toMatch(/asks for (xlsx|jpg|npz), but this command writes/);
  },
);

test.each(["winds a.json", "plot w.json", "compare w.json --reference w.json"])("`%s` draws a PNG", async (line) => {
  const { run, path } = await folderWith({ "a.json": observed() });
  run("winds a.json -o w.json");
  expect(run(`${line} -o figure.png`)).toMatchObject({ status: 0, stderr: "" });
  expect(readFileSync(path("figure.png")).toString("latin1", 1, 4)).toBe("PNG");
});

test("a misspelt example is answered with the examples", async () => {
  expect((await folderWith()).run("simulate hybird").stderr).toContain("no such file or example. Try profiler");
});
