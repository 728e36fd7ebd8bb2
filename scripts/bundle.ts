// Bundles the source with its dependencies, so that a page needs no import map and Node has few files to find.
import { copyFileSync, readdirSync } from "node:fs";
import { isBuiltin } from "node:module";
import { basename, resolve } from "node:path";
import { build, type OutputChunk, type Plugin } from "rolldown";
import packageJson from "../package.json" with { type: "json" };
import { fileOf, MODULE_NAMES } from "./build-kernels.ts";
import { ENTRIES } from "./entries.ts";

const LIBRARY = Object.fromEntries(ENTRIES.map(({ bundle, source }) => [bundle, source]));

/** A list of re-exports brings in only what is taken from it. */
export const TREESHAKE = { moduleSideEffects: (id: string): boolean => !id.endsWith("internal.ts") };

/** h5wasm is 4 MB of compiler output, which a source map would only repeat. */
const unmappedHdf5: Plugin = {
  name: "unmapped-hdf5",
  transform: { filter: { id: /node_modules[/\\]h5wasm/ }, handler: (code) => ({ code, map: { mappings: "" } }) },
};

/** The source takes only the version from package.json, whose whole would go into the core. */
const versionOnly: Plugin = {
  name: "version-only",
  load: (id) => (id === resolve("package.json") ? JSON.stringify({ version: packageJson.version }) : null),
};

/** workerd compiles no WebAssembly from bytes: the kernels become a module, and h5wasm and resvg cannot run. */
const forWorkerd: Plugin = {
  name: "workerd",
  resolveId(source, importer) {
    if (/^\.\/compile(-receiver)?\.ts$/.test(source) && importer?.startsWith(resolve("src/kernel")))
      return resolve("src/kernel", source.replace(".ts", "-workerd.ts"));
    if (source.endsWith(".wasm")) return { id: source, external: true };
    return ["h5wasm", "@resvg/resvg-wasm", "./png-assets.ts"].includes(source) ? "\0absent" : null;
  },
  load: (id) => (id === "\0absent" ? 'throw new Error("This module cannot run on workerd.");' : null),
};

async function bundle(input: Record<string, string>, dir: string, plugin: Plugin): Promise<OutputChunk[]> {
  const { output } = await build({
    input,
    platform: "neutral",
    resolve: { mainFields: ["browser", "module", "main"] },
    external: (id) => isBuiltin(id),
    makeAbsoluteExternalsRelative: false,
    transform: { target: "es2023" },
    plugins: [plugin, versionOnly],
    treeshake: TREESHAKE,
    checks: { pluginTimings: false },
    output: {
      dir,
      minify: true,
      postBanner: ({ name, isEntry }) => (isEntry && name === "cli" ? "#!/usr/bin/env node" : ""),
      sourcemap: true,
      // All that the core imports goes into one file, since loading costs Node about a millisecond a file.
      codeSplitting: { groups: [{ name: "core", test: (id) => id === resolve(LIBRARY.mod) }] },
    },
  });
  return output.filter((file) => file.type === "chunk");
}

/** The library for Node, Deno and browsers, and the command with its worker threads. */
export function bundlePortable(outdir: string): Promise<OutputChunk[]> {
  const workers = readdirSync("src/cli")
    .filter((name) => name.endsWith("worker.ts"))
    .map((name) => [basename(name, ".ts"), `./src/cli/${name}`]);
  return bundle({ ...LIBRARY, cli: "./src/cli/main.ts", ...Object.fromEntries(workers) }, outdir, unmappedHdf5);
}

/** The library for the `workerd` export condition, and the Worker that edge/wrangler.toml deploys. */
export async function bundleWorkerd(outdir: string): Promise<void> {
  await bundle({ ...LIBRARY, worker: "./edge/workers.ts" }, outdir, forWorkerd);
  for (const name of MODULE_NAMES) copyFileSync(fileOf(name), `${outdir}/${name}.wasm`);
}
