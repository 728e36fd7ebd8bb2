import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { ENTRIES } from "../../scripts/entries.ts";
import { ROOT } from "../../scripts/servers.ts";
import { BYTE_TEXT } from "../../src/kernel/kernels.generated.ts";

const CORE_LIMIT = 80_000;
/** Cloudflare's limit on a free plan's Worker, gzipped. */
const WORKER_LIMIT = 3_000_000;

const read = (path) => readFileSync(join(ROOT, path));

/** The paths of a bundle and of all that it imports before it runs: what a browser fetches for that import. */
function loadedBy(folder, name) {
  const paths = new Set([`${folder}/${name}`]);
  for (const path of paths) {
    for (const [, next] of String(read(path)).matchAll(/(?:from|import) ?"\.\/([^"]+)"/g))
      paths.add(`${folder}/${next}`);
  }
  return [...paths];
}

const gzipped = (paths) => paths.reduce((sum, path) => sum + gzipSync(read(path)).length, 0);

/** The source files in some bundles, as their source maps tell. */
const modulesOf = (paths) =>
  paths
    .filter((path) => existsSync(join(ROOT, `${path}.map`)))
    .flatMap((path) => JSON.parse(read(`${path}.map`)).sources)
    .map((source) => source.replaceAll("../", ""));

describe.each(["dist", "dist/workerd"])("the core import of %s", (folder) => {
  const core = loadedBy(folder, "mod.js");

  test("is under 80 kB gzipped, WebAssembly included", () => {
    const kernels = read("build/kernels.wasm");
    expect(core.map(read).some((file) => file.equals(kernels) || file.includes(BYTE_TEXT))).toBe(true);
    expect(gzipped(core)).toBeLessThan(CORE_LIMIT);
  });

  test("leaves out the heavy readers, plots, design, the simulator and the endpoint", () => {
    const heavy = /^edge\/|^src\/(cli|design|receiver|simulate)\/|^src\/plot\/(?!options)|node_modules\/(?!valibot)/;
    expect(modulesOf(core)).toContain("src/kernel/load.ts");
    expect(modulesOf(core).filter((path) => heavy.test(path))).toEqual([]);
  });
});

test("a Worker holds neither h5wasm nor the page, and fits a free plan", () => {
  const paths = readdirSync(join(ROOT, "dist/workerd"))
    .filter((name) => !name.endsWith(".map"))
    .map((name) => `dist/workerd/${name}`);
  expect(modulesOf(paths)).toContain("edge/workers.ts");
  expect(modulesOf(paths).filter((path) => /node_modules\/h5wasm|^edge\/page\//.test(path))).toEqual([]);
  expect(gzipped(paths)).toBeLessThan(WORKER_LIMIT);
});

test("nothing that the library can load is a part of the command", () => {
  const paths = new Set(ENTRIES.map(({ bundle }) => `dist/${bundle}.js`));
  for (const path of paths) {
    for (const [, next] of String(read(path)).matchAll(/(?:from|import) ?\(?["`]\.\/([\w.-]+\.js)["`]/g))
      paths.add(`dist/${next}`);
  }
  expect(modulesOf([...paths])).toContain("src/retrieval/merge-modes.ts");
  expect(modulesOf([...paths]).filter((path) => path.startsWith("src/cli/"))).toEqual([]);
});
