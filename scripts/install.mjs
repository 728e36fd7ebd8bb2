// Installs the locked dependencies unless they are all there. It is plain JavaScript, as it runs before anything else.
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";

const readJson = (path) => JSON.parse(readFileSync(path, "utf8"));

function isInstalled([folder, { version, optional }]) {
  const manifest = `${folder}/package.json`;
  // The optional packages are the binaries of every platform, of which npm picks one.
  return existsSync(manifest) ? readJson(manifest).version === version : optional;
}

if (!Object.entries(readJson("package-lock.json").packages).every((entry) => entry[0] === "" || isInstalled(entry))) {
  console.error("Installing dependencies...");
  // A shell finds npm on Windows too. Standard output is kept for results.
  const { status } = spawnSync("npm ci --include=dev --ignore-scripts --no-audit --no-fund", {
    shell: true,
    stdio: ["ignore", process.stderr, process.stderr],
  });
  process.exitCode = status ?? 1;
}
