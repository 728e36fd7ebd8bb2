// Runs the built command on the scenes and the real files of ../shared, and fails on a wrong verdict.
//
//   node --import tsx scripts/check-health.ts [--seeds 1,2,3] [NAME...]
import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import type { RadarHealth } from "../src/mod.ts";

const shared = (path: string): URL => new URL(`../../shared/${path}`, import.meta.url);
const CLI = fileURLToPath(new URL("../dist/cli.js", import.meta.url));

/** Each is the fault of the beam at azimuth 38°, elevation 75°. All other scenes and files with echoes are healthy. */
const FAULTS: Record<string, string> = { "dead-beam": "dead", "stuck-beam": "stuck", mispointed: "mispointed" };
const REAL_FILES = [
  "qinzhou/radials.csv.gz",
  "sodar/night.json",
  "noaa-psl/ctd21125.15w",
  "arm/sgpdlppiC1.b1.20191015.120023.cdf",
  "arm/sgpdlppiC1.b1.20191015.121506.cdf",
];

const { values, positionals } = parseArgs({
  options: { seeds: { type: "string", default: "1" } },
  allowPositionals: true,
});
const [volume, { prepare }, ideal, { sceneFile }] = await Promise.all(
  ["volume/scenes.mjs", "volume/judge.mjs", "scenes/catalogue.mjs", "scenes/judge.mjs"].map(
    (path) => import(shared(path).href),
  ),
);

type Case = readonly [name: string, detail: string, file: () => string];

const cases = [
  ...REAL_FILES.map((path): Case => ["real", path, () => fileURLToPath(shared(`data/${path}`))]),
  ...values.seeds.split(",").flatMap((seed) => [
    ...Object.entries(volume.scenes).map(
      ([name, scene]): Case => [name, `volume, seed ${seed}`, () => prepare(name, scene, Number(seed)).file],
    ),
    ...Object.entries(ideal.scenes)
      .filter(([name]) => name !== "spaced-antenna")
      .map(([name, scene]): Case => [name, `scenes, seed ${seed}`, () => sceneFile(name, scene, Number(seed))]),
  ]),
].filter(([name]) => positionals.length === 0 || positionals.includes(name));

let wrong = 0;
for (const [name, detail, file] of cases) {
  const output = execFileSync(process.execPath, [CLI, "health", file(), "--format", "json"], { maxBuffer: 1e9 });
  const { beams }: RadarHealth = JSON.parse(output.toString());
  const found = beams
    .filter(({ status }) => status !== "ok")
    .map(({ status, azimuth, elevation }) => `${status} at ${azimuth}°, ${elevation}°`)
    .join("; ");
  const expected = name in FAULTS ? `${FAULTS[name]} at 38°, 75°` : "";
  // A radar without any echo is dead in every beam.
  const isRight =
    beams.length > 0 && (name === "noise-only" ? beams.every(({ status }) => status === "dead") : found === expected);
  if (!isRight) wrong++;
  console.log(`${isRight ? "ok   " : "WRONG"} ${name} (${detail}): ${found || "no fault"}`);
}
console.log(`${cases.length - wrong} of ${cases.length} verdicts are right.`);
process.exitCode = wrong > 0 || cases.length === 0 ? 1 : 0;
