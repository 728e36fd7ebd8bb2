import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { writeProfiles } from "../../../src/mod.ts";
import { blocksOf } from "../../docs/pages.ts";
import { lacksTool } from "../../support/needs.ts";
import { level, profile, profiles, scratch } from "./fixtures.ts";

const first = profile({ mode: "a", levels: [level(1000, 3, 4, 0)] });
const other = profile({ mode: "b", start: "2026-03-01T12:00:30Z", levels: [level(1010, 6, 8, 0)] });

test.skipIf(lacksTool("/usr/bin/python3", "-c", "import xarray")).each([
  ["one mode", [first]],
  ["two modes", [first, other]],
])("the manual's Python example reads %s", async (_, list) => {
  const cwd = scratch();
  writeFileSync(join(cwd, "winds.nc"), await writeProfiles(profiles(list), { format: "netcdf" }));
  const { code } = blocksOf("docs/output-formats.md").find(({ language }) => language === "python");
  const printed = execFileSync("/usr/bin/python3", ["-c", code], { cwd, encoding: "utf8" });
  expect(printed).toMatch(/^1000.0 +3.0 +4.0 +5.0 /m);
  expect(printed).toMatch(/^2026-03-01 12:00:00 +5.0$/m);
});
