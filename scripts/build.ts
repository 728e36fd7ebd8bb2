// Builds the kernels, then bundles the library and the command into dist/.
import { existsSync, rmSync } from "node:fs";
import { build } from "esbuild";
import "./build-kernels.ts";

rmSync("dist", { recursive: true, force: true });
await build({
  entryPoints: { mod: "src/mod.ts", ...(existsSync("src/cli/main.ts") && { cli: "src/cli/main.ts" }) },
  outdir: "dist",
  bundle: true,
  splitting: true,
  format: "esm",
  packages: "external",
  target: "es2023",
});
