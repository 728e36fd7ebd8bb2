// Bundles the source with its dependencies, so that a page needs no import map and Node has few files to find.
import { copyFileSync, readdirSync } from "node:fs";
import { isBuiltin } from "node:module";
import { basename, resolve } from "node:path";
import { build, type CodeSplittingGroup, type OutputChunk, type Plugin } from "rolldown";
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

const groupOf = (name: string, ...sources: string[]): CodeSplittingGroup => ({
  name,
  test: (id) => sources.some((source) => id === resolve(source)),
});

/**
 * Each group is one file, with all that its sources import, since loading costs Node a third of a millisecond a file.
 * An earlier group has first pick, so the library's come before the command's, which need Node.
 */
const GROUPS = [
  groupOf("core", LIBRARY.mod),
  groupOf("reading", "src/formats/read/read.ts", "src/pipeline/pairing.ts", "src/pipeline/warnings.ts"),
  groupOf("writing", "src/formats/write/choose.ts", "src/options/program.ts"),
  groupOf("modes", "src/retrieval/merge-modes.ts", "src/pipeline/explain.ts"),
  groupOf("turbulence", "src/products/turbulence/add-turbulence.ts"),
  groupOf("iq", "src/spectra/estimate.ts"),
  groupOf("station-file", "src/pipeline/station-file.ts"),
  groupOf("decoding", "src/receiver/mod.ts", "src/receiver/files/sigmf.ts", "src/receiver/files/tar.ts"),
  groupOf("command", "src/cli/dispatch.ts", "src/cli/commands/winds.ts"),
  groupOf("recordings", "src/cli/raw/process.ts"),
];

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
      codeSplitting: { groups: GROUPS },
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
