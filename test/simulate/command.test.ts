import { describe, expect, it } from "vitest";
import { exampleLayout } from "../../src/design/mod.ts";
import { folderWith } from "../cli/run.ts";

const FILES = {
  "radar.json": JSON.stringify({ ...exampleLayout("profiler"), heights: [500, 900] }),
  "bad.json": JSON.stringify({ ...exampleLayout("profiler"), pulseWidth: 0 }),
};

describe("braggwind simulate", () => {
  it("writes an observation with no arguments", async () => {
    const { run } = await folderWith(FILES);
    const { status, stdout } = run("simulate");
    expect(status).toBe(0);
    expect(JSON.parse(stdout)).toMatchObject({ format: "braggwind-observation", dwells: { length: 60 } });
  });

  it("goes from a layout file to the wind that --truth states", async () => {
    const { run } = await folderWith(FILES);
    const line = "simulate radar.json --speed 12 --direction 270 --snr 5";
    const [{ levels }] = JSON.parse(run("winds - --format json", run(line).stdout).stdout).profiles;
    const [truth] = JSON.parse(run(`${line} --truth`).stdout).profiles;
    expect(truth.levels[1]).toEqual({ height: 900, u: expect.closeTo(12), v: expect.closeTo(0), w: 0 });
    expect(levels[1]).toMatchObject({ quality: "good", u: expect.closeTo(12, -0.3), v: expect.closeTo(0, -0.3) });
  });

  it("takes faults, offsets and weather as flags", async () => {
    const { run } = await folderWith(FILES);
    const dwellsOf = (flags) => JSON.parse(run(`simulate hybrid --level velocities --cycles 1 ${flags}`).stdout).dwells;
    const [sound, unlocked] = [dwellsOf(""), dwellsOf("--frequency-offset 0,-3 --fault dead --faulty-link 0")];
    expect(unlocked.map((dwell, i) => JSON.stringify(dwell) === JSON.stringify(sound[i]))).toEqual([
      false,
      true,
      false,
    ]);
    const { profiles } = JSON.parse(run("simulate --melting-layer 1800 --boundary-layer --truth").stdout);
    expect(profiles[0]).toMatchObject({ meltingLayerHeight: 1800, boundaryLayerHeight: 1500 });
  });

  it.each([
    ["simulate --direct-signal", 2, /direct-?[sS]ignal.*needs a remote receiver/],
    ["simulate bad.json", 1, /bad\.json: pulseWidth/],
    ["simulate --technique spaced-antenna --level spectra", 2, /level.*needs iq/],
  ])("explains what is wrong with `%s`", async (line, status, message) => {
    const { run } = await folderWith(FILES);
    expect(run(line)).toMatchObject({ status, stdout: "", stderr: expect.stringMatching(message) });
  });
});

describe("braggwind demo", () => {
  it("prints a retrieved profile beside the true one, and they agree", async () => {
    const { run } = await folderWith(FILES);
    const { status, stdout } = run("demo");
    expect(status).toBe(0);
    const rows = stdout.split("\n").filter((line) => / good\b/.test(line) && /^ +\d/.test(line));
    expect(rows.length).toBeGreaterThan(20);
    for (const row of rows) {
      const [, u, , trueU, v, , trueV] = row.trim().split(/ +/).map(Number);
      expect(Math.hypot(u - trueU, v - trueV)).toBeLessThan(1.5);
    }
  });
});
