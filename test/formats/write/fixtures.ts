// Results made by hand, so that the writers are tested apart from the retrieval.
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { onTestFinished } from "vitest";
import { FLAG_BITS } from "../../../src/profile/flags.ts";
import { UNKNOWN_WIND } from "../../../src/profile/level.ts";
import { flaggedLevel } from "../../support/levels.ts";

export const SITE = { name: "Tromsø", latitude: 69.58642, longitude: 19.22721, altitude: 86.4 };

const VARIANCES = { uVariance: 0.09, vVariance: 0.16, wVariance: 0.0025, uvCovariance: 0 };

export const level = (height, u, v, w, flags = 0) => flaggedLevel(height, { u, v, w, ...VARIANCES }, flags);
export const missingLevel = (height) => flaggedLevel(height, UNKNOWN_WIND, FLAG_BITS["no-echo"]);

/** A good level, a suspect one, a missing one, and a good one without w. */
export const LEVELS = [
  level(150, 5.13, -8.27, 0.064),
  level(300.4, -12.5, 3.04, -0.51, FLAG_BITS.unsteady | FLAG_BITS.rain),
  missingLevel(450),
  level(600, 0, -4, Number.NaN, FLAG_BITS["precipitation-only"]),
];

export const profile = (fields = {}) => ({
  start: "2026-03-01T12:00:00Z",
  end: "2026-03-01T12:29:52.500Z",
  mode: null,
  levels: LEVELS,
  note: null,
  ...fields,
});

export const profiles = (list = [profile()], site = SITE) => ({
  format: "braggwind-profiles",
  version: 1,
  site,
  settings: { average: 30, chain: "late" },
  profiles: list,
});

const gate = (range, velocity, flags = []) => ({
  range,
  height: range / 2,
  noise: 3e-47,
  snr: velocity && -7.25,
  velocity,
  velocityError: velocity && 0.125,
  width: velocity && 0.5,
  flags,
});

export const MOMENTS = {
  format: "braggwind-moments",
  version: 1,
  site: SITE,
  dwells: [
    {
      time: "2026-03-01T12:00:00Z",
      mode: "low",
      azimuth: 38,
      elevation: 75,
      gates: [gate(200, -1.5), gate(400, null, ["no-echo"])],
    },
    {
      time: "2026-03-01T12:00:31.949Z",
      mode: null,
      azimuth: 0,
      elevation: 90,
      receiver: { east: 6000, north: -10, up: 0 },
      gates: [gate(4000, 0.25, ["clutter", "rain"])],
    },
  ],
};

export const text = (bytes) => new TextDecoder().decode(bytes);

/** An empty folder that is removed after the test. */
export function scratch() {
  const folder = mkdtempSync(join(tmpdir(), "braggwind-test-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  return folder;
}

/** What a program prints when given files that hold `contents`, after `words`. */
export function printedBy(program, words, ...contents) {
  const folder = scratch();
  const paths = contents.map((_, i) => join(folder, `file${i}`));
  for (const [i, path] of paths.entries()) writeFileSync(path, contents[i]);
  return execFileSync(program, [...words, ...paths], { encoding: "utf8", maxBuffer: 1e8 });
}
