// The options of scripts/build-npm.ts. They import nothing from JSR, so that a test on Node can check them.
import packageJson from "../package.json" with { type: "json" };
import { bundledConditions, type Conditions, ENTRIES, type Entry, exportsMap } from "./entries.ts";

/**
 * dnt's modules serve Node and Deno. It translates file by file, so it cannot make what workerd, a page without an
 * import map and the command's worker threads need: those keep the bundles, which the script copies beside them.
 */
function releasedConditions(entry: Entry): Conditions {
  const { workerd, default: browser } = bundledConditions(entry);
  const stem = entry.source.replace(/^\.(.*)\.ts$/, "./esm$1");
  return { types: `${stem}.d.ts`, workerd, browser, default: `${stem}.js` };
}

const { name, version, description, keywords, license, type, engines, bin, dependencies } = packageJson;

export const DNT_OPTIONS = {
  entryPoints: ENTRIES.map(({ subpath, source }) => ({ name: subpath, path: source })),
  outDir: "./npm",
  shims: {},
  // Its stand-in for `import.meta` cannot find the fonts of a PNG under `node -e`.
  polyfills: { importMeta: false },
  scriptModule: false as const,
  // The tests are Vitest's, and `npm run typecheck` checks the source with the libraries that it needs.
  test: false,
  typeCheck: false as const,
  skipSourceOutput: true,
  compilerOptions: { target: "ES2023" as const },
  package: {
    ...{ name, version, description, keywords, license, type, engines, bin, dependencies },
    exports: exportsMap(releasedConditions),
  },
};

/** Copied into the release as they are. */
export const COPIED: readonly string[] = ["LICENSE", "README.md", ...packageJson.files];
