// Installs the package as users do, from a copy of the source that has never been built.
import { execFile } from "node:child_process";
import { cpSync, existsSync, mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { promisify } from "node:util";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import packageJson from "../../package.json" with { type: "json" };
import { ROOT } from "../../scripts/servers.ts";

/** An install from git first installs every development tool, and then builds. */
const INSTALL_TIMEOUT = 900_000;
const scratch = mkdtempSync(join(tmpdir(), "braggwind-install-"));
const source = join(scratch, "source");
// npm's variables for the running script, and git's in a hook, would point the commands back at this repository.
const INHERITED = /^(npm_(package|lifecycle|config_local_prefix)|GIT_(DIR|INDEX|WORK))/;
const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !INHERITED.test(name)));

async function run(cwd, command, ...words) {
  const { stdout } = await promisify(execFile)(command, words, { cwd, env, maxBuffer: 1 << 26 }).catch((error) => {
    throw new Error(`${error.message}\n${error.stdout}`);
  });
  return stdout;
}

beforeAll(async () => {
  const files = (await run(ROOT, "git", "ls-files", "-z", "--cached", "--others", "--exclude-standard")).split("\0");
  for (const file of files.filter((name) => name && existsSync(join(ROOT, name))))
    cpSync(join(ROOT, file), join(source, file));
  await run(source, "git", "init");
  await run(source, "git", "add", "--all");
  const settings = ["user.name=Test", "user.email=test@example.org", "commit.gpgsign=false"].flatMap((it) => [
    "-c",
    it,
  ]);
  await run(source, "git", ...settings, "commit", "--message", "Source");
});

afterAll(() => rmSync(scratch, { recursive: true }));

async function tarball() {
  symlinkSync(join(ROOT, "node_modules"), join(source, "node_modules"));
  await run(source, "npm", "pack", "--pack-destination", scratch);
  return join(scratch, `braggwind-${packageJson.version}.tgz`);
}

describe.each([
  ["the packed tarball", tarball],
  ["a git URL", () => `git+${pathToFileURL(source)}`],
])("installed from %s", (_, specifier) => {
  let folder = "";

  beforeAll(async () => {
    folder = mkdtempSync(join(scratch, "user-"));
    mkdirSync(join(folder, "src"));
    writeFileSync(join(folder, "package.json"), '{ "type": "module" }');
    cpSync(new URL("./consumer.ts", import.meta.url), join(folder, "src/consumer.ts"));
    await run(folder, "npm", "install", "--prefer-offline", "--no-audit", "--no-fund", await specifier());
  }, INSTALL_TIMEOUT);

  test("the command runs", async () => {
    const braggwind = (...words) => run(folder, join(folder, "node_modules/.bin/braggwind"), ...words);
    expect(await braggwind("--version")).toBe(`${packageJson.version}\n`);
    await braggwind("simulate", "node_modules/braggwind/examples/profiler.json", "--output", "a.json");
    const { profiles } = JSON.parse(await braggwind("winds", "a.json", "--format", "json"));
    expect(profiles[0].levels.filter(({ quality }) => quality === "good").length).toBeGreaterThan(5);
    expect(existsSync(join(folder, "node_modules/braggwind/dist/page/index.html"))).toBe(true);
  });

  test("a strict consumer of every subpath type-checks and runs", async () => {
    const tsc = join(ROOT, "node_modules/typescript/bin/tsc");
    const flags = ["--strict", "--module", "nodenext", "--target", "es2023", "--outDir", "out", "--rootDir", "src"];
    await run(folder, process.execPath, tsc, ...flags, "src/consumer.ts");
    const { speed, ...rest } = JSON.parse(await run(folder, process.execPath, "out/consumer.js"));
    expect(Math.abs(speed - 12)).toBeLessThan(3);
    expect(rest).toEqual({ figure: true, planned: true, health: 200, refused: "avrage" });
  });
});
