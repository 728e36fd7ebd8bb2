// Holds the built command to the layers of independently simulated scenes and of a real rain radar, from ../shared.
// Usage: tsx scripts/check-layers.ts
import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import type { ProfilesDocument, WindProfile } from "../src/mod.ts";

const SEEDS = "1,2,3,4,5,6";

const pathOf = (name: string): string => fileURLToPath(new URL(`../${name}`, import.meta.url));
const run = (...words: string[]): string =>
  execFileSync(process.execPath, words, { encoding: "utf8", maxBuffer: 1 << 28, stdio: ["ignore", "pipe", "inherit"] });

function profilesOf(file: string, ...options: string[]): WindProfile[] {
  const text = run(pathOf("dist/cli.js"), "winds", file, "--format", "json", ...options);
  return (JSON.parse(text) as ProfilesDocument).profiles;
}

function scene(name: string): WindProfile[] {
  const files = run(pathOf("../shared/volume/run.mjs"), "--seeds", SEEDS, name).trim().split("\n");
  return files.flatMap((file) => profilesOf(file));
}

/** Each profile must have the layer within `range`, or must lack it, with a reason, if there is no range. */
function check(
  title: string,
  profiles: readonly WindProfile[],
  layer: "boundaryLayer" | "meltingLayer" | "jet",
  range?: readonly [least: number, most: number],
): void {
  const isRight = (profile: WindProfile): boolean => {
    const height = profile[`${layer}Height`];
    if (!range) return height === null && typeof profile[`${layer}Reason`] === "string";
    return typeof height === "number" && height >= range[0] && height <= range[1];
  };
  const passes = profiles.length > 0 && profiles.every(isRight);
  const found = profiles.map((profile) => profile[`${layer}Height`]?.toFixed(0) ?? profile[`${layer}Reason`]);
  console.log(`${passes ? "ok  " : "FAIL"} ${title}, ${layer} (${range?.join(" to ") ?? "none"}): ${found.join(" ")}`);
  if (!passes) process.exitCode = 1;
}

const [melting, thermals, uniform] = ["melting", "thermals", "uniform"].map(scene);
check("melting", melting, "meltingLayer", [1850, 2150]);
check("melting", melting, "boundaryLayer");
check("thermals", thermals, "boundaryLayer", [1350, 1650]);
check("thermals", thermals, "meltingLayer");
for (const layer of ["boundaryLayer", "meltingLayer", "jet"] as const) check("uniform", uniform, layer);

const rainRadar = pathOf("../shared/data/mrr/snow.json");
check("MRR", profilesOf(rainRadar), "meltingLayer", [1550, 2050]);
check("MRR by the minute", profilesOf(rainRadar, "--average", "1"), "meltingLayer", [1550, 2050]);
