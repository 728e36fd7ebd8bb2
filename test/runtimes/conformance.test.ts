import { execFileSync } from "node:child_process";
import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { writeObservation } from "../../src/mod.ts";
import { simulate } from "../../src/simulate/mod.ts";
import { BROWSERS, lacksBrowser } from "../support/browser.ts";
import { lacksTool } from "../support/needs.ts";
import { linkedProject } from "../support/project.ts";
import { roughly } from "../support/roughly.ts";
import { inBundledPage, inPlainPage, onDeno, onDenoFromSource, onNode, onWorkerd } from "./runtimes.ts";

const SCENES = {
  "beam swinging, IQ": ["profiler", { level: "iq", cycles: 2, averages: 8 }],
  "clutter and interference": ["profiler", { cycles: 4, clutter: true, interference: true }],
  "bistatic, velocities": ["two-terminal", { level: "velocities" }],
  "hybrid, spectra": ["hybrid", { cycles: 12 }],
  "spaced antennas": [undefined, { technique: "spaced-antenna", cycles: 4 }],
};

const hasNoNccopy = lacksTool("sh", "-c", "command -v nccopy");
const project = { folder: linkedProject(), files: {} };
const trueWinds = {};
let reference = {};

function offer(name, bytes, options) {
  project.files[name] = { base64: Buffer.from(bytes).toString("base64"), options };
}

beforeAll(async () => {
  for (const [name, [layout, options]] of Object.entries(SCENES)) {
    const { observation, trueWind } = simulate(layout, options);
    trueWinds[name] = trueWind;
    offer(name, gzipSync(await writeObservation(observation)), { technique: options.technique });
  }
  const { observation } = simulate("profiler", { cycles: 3 });
  const json = await writeObservation(observation);
  const classic = await writeObservation(observation, { format: "netcdf" });
  offer("json", json);
  offer("cut", json.subarray(0, 999));
  offer("classic", classic);
  if (!hasNoNccopy) {
    writeFileSync(join(project.folder, "classic.nc"), classic);
    execFileSync("nccopy", ["-k", "nc4", "-d", "4", "classic.nc", "hdf5.nc"], { cwd: project.folder });
    offer("hdf5", readFileSync(join(project.folder, "hdf5.nc")));
  }
  reference = await onNode(project);
});

/** m/s: the median length of a profile's error vectors. */
function typicalMiss(profile, trueWind) {
  const misses = profile.levels
    .filter(({ speed }) => speed !== null)
    .map(({ height, u, v }) => Math.hypot(u - trueWind(height, profile).u, v - trueWind(height, profile).v));
  return misses.sort((a, b) => a - b)[misses.length >> 1];
}

afterAll(() => rmSync(project.folder, { recursive: true }));

for (const { name, run, lacksHdf5, skip } of [
  { name: "Node", run: () => reference },
  { name: "Deno", run: onDeno },
  { name: "Deno, from the source", run: onDenoFromSource },
  { name: "workerd", run: onWorkerd, lacksHdf5: true },
  ...BROWSERS.flatMap((browser) => {
    const skip = lacksBrowser(browser);
    return [
      { name: `${browser}, by a plain module script`, run: (given) => inPlainPage(browser, given), skip },
      { name: `${browser}, through a bundler`, run: (given) => inBundledPage(browser, given), skip },
    ];
  }),
]) {
  describe.skipIf(skip)(`on ${name}, the package`, () => {
    let result = {};
    beforeAll(async () => {
      result = await run(project);
    });

    test.each(Object.keys(SCENES))("finds the true wind: %s", (scene) => {
      expect(typicalMiss(result.winds[scene][0], trueWinds[scene])).toBeLessThan(2);
    });

    test("locks to raw samples", () => expect(result.reception).toEqual(["direct-signal", -10]));

    test("plots, and answers as an endpoint", () => {
      expect(result.svg).toContain("<svg");
      expect(result.csv.trim().split("\n")).toHaveLength(result.winds.json[0].levels.length + 1);
    });

    if (name !== "Node") {
      test("agrees with Node on winds, plans, plots and the endpoint's reply", () => {
        const shared = ({ winds: { hdf5: _, ...winds }, ...rest }) => ({ winds, ...rest });
        expect(shared(result)).toEqual(roughly(shared(reference)));
      });
    }

    test("reads classic netCDF, and refuses a cut file with a typed error", () => {
      expect(result.winds.classic).toEqual(result.winds.json);
      expect(result.winds.cut).toMatchObject({ isTyped: true, code: "invalid-data" });
    });

    test.skipIf(hasNoNccopy)(lacksHdf5 ? "says how to convert netCDF-4" : "reads netCDF-4", () => {
      const advice = { isTyped: true, code: "unsupported-format", message: expect.stringContaining("nccopy") };
      expect(result.winds.hdf5).toEqual(lacksHdf5 ? advice : result.winds.json);
    });
  });
}
