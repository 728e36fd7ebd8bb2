import { execFileSync, spawnSync } from "node:child_process";
import { cpSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { denoPath, ROOT } from "../../scripts/servers.ts";
import { scratch } from "../formats/write/fixtures.ts";

test("Deno alone builds the package, as Deno Deploy's builder must", () => {
  const cwd = scratch();
  const tracked = execFileSync("git", ["ls-files", "--cached", "--others", "--exclude-standard"], {
    cwd: ROOT,
    encoding: "utf8",
  });
  const needed = tracked.split("\n").filter((path) => path !== "" && !/^(test|docs|bench|node_modules)\b/.test(path));
  for (const path of needed) cpSync(join(ROOT, path), join(cwd, path));
  symlinkSync(join(ROOT, "node_modules"), join(cwd, "node_modules"));
  const env = { ...process.env, DENO_NO_UPDATE_CHECK: "1" };
  const { status, stderr } = spawnSync(denoPath(), ["run", "-A", "scripts/build.ts"], { cwd, env, encoding: "utf8" });
  expect(status, stderr).toBe(0);
  expect(execFileSync(process.execPath, ["dist/cli.js", "demo"], { cwd, encoding: "utf8" })).toMatch(/height/);
}, 600_000);
