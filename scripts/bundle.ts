// Bundles the source with its dependencies, so that a page needs no import map and Node has few files to find.
import { copyFileSync, existsSync, readdirSync } from "node:fs";
import { basename, resolve } from "node:path";
import { type BuildOptions, build, type Metafile, type Plugin } from "esbuild";
import { KERNEL_FILE } from "./build-kernels.ts";
import { ENTRIES } from "./entries.ts";

const LIBRARY = Object.fromEntries(ENTRIES.map(({ bundle, source }) => [bundle, source]));

const SHARED = {
  bundle: true,
  splitting: true,
  format: "esm",
  target: "es2023",
  platform: "neutral",
  mainFields: ["browser", "module", "main"],
  metafile: true,
  logLevel: "warning",
} satisfies BuildOptions;

const present = (entries: Record<string, string>): Record<string, string> =>
  Object.fromEntries(Object.entries(entries).filter(([, source]) => existsSync(source)));

/** The library for Node, Deno and browsers, and the command with its worker threads. */
export async function bundlePortable(outdir: string): Promise<Metafile> {
  const workers = (existsSync("src/cli") ? readdirSync("src/cli") : [])
    .filter((name) => name.endsWith("worker.ts"))
    .map((name) => [basename(name, ".ts"), `src/cli/${name}`]);
  const entryPoints = present({ ...LIBRARY, cli: "src/cli/main.ts", ...Object.fromEntries(workers) });
  return (await build({ ...SHARED, entryPoints, outdir, external: ["node:*"] })).metafile;
}

/** workerd compiles no WebAssembly from bytes: the kernels become an imported module, and h5wasm cannot run. */
const forWorkerd: Plugin = {
  name: "workerd",
  setup(bundler) {
    bundler.onResolve({ filter: /^\.\/compile\.ts$/ }, ({ resolveDir }) =>
      resolveDir === resolve("src/kernel") ? { path: resolve("src/kernel/compile-workerd.ts") } : undefined,
    );
    bundler.onResolve({ filter: /\.wasm$/ }, ({ path }) => ({ path, external: true }));
    bundler.onResolve({ filter: /^h5wasm$/ }, ({ path }) => ({ path, namespace: "absent" }));
    bundler.onLoad({ filter: /./, namespace: "absent" }, ({ path }) => ({
      contents: `throw new Error("${path} cannot run on workerd.");`,
    }));
  },
};

/** The library for the `workerd` export condition, and the Worker that edge/wrangler.toml deploys. */
export async function bundleWorkerd(outdir: string): Promise<void> {
  const entryPoints = present({ ...LIBRARY, worker: "edge/workers.ts" });
  await build({ ...SHARED, entryPoints, outdir, plugins: [forWorkerd] });
  copyFileSync(KERNEL_FILE, `${outdir}/kernels.wasm`);
}
