// Tests that need the shared material or a system tool skip visibly without it, and fail in CI.
import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { fileURLToPath } from "node:url";

function missing(what, isPresent) {
  if (isPresent) return false;
  if (process.env.CI) throw new Error(`CI must run every test, but ${what} is missing.`);
  console.warn(`Skipping the tests that need ${what}.`);
  return true;
}

export const sharedPath = (name) => fileURLToPath(new URL(`../../../shared/${name}`, import.meta.url));

/** For `describe.skipIf(lacksShared("data/codar"))`. */
export const lacksShared = (name) => missing(`../shared/${name}`, existsSync(sharedPath(name)));

/** For `describe.skipIf(lacksTool("bufr_dump", "-V"))`: the command must run and succeed. */
export const lacksTool = (command, ...words) =>
  missing([command, ...words].join(" "), spawnSync(command, words, { stdio: "ignore" }).status === 0);
