import { mkdirSync, mkdtempSync, symlinkSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { ROOT } from "../../scripts/servers.ts";

/** A new folder in which the built package is installed by a link, command and all. The caller removes it. */
export function linkedProject() {
  const folder = mkdtempSync(join(tmpdir(), "braggwind-user-"));
  mkdirSync(join(folder, "node_modules/.bin"), { recursive: true });
  symlinkSync(ROOT, join(folder, "node_modules/braggwind"));
  symlinkSync(join(ROOT, "dist/cli.js"), join(folder, "node_modules/.bin/braggwind"));
  return folder;
}
