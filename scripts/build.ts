// Builds dist/: the library, the command, the Worker, the page and the type declarations.
import { execFile } from "node:child_process";
import { chmodSync, rmSync, writeFileSync } from "node:fs";
import { promisify } from "node:util";
import "./build-kernels.ts";
import { whenStale } from "./cache.ts";
import { noticesOf } from "./notices.ts";

const INPUTS = [
  "src",
  "edge",
  "examples",
  "scripts",
  "deno.json",
  "package.json",
  "tsconfig.json",
  "tsconfig.types.json",
];

async function declareTypes(): Promise<void> {
  await promisify(execFile)(process.execPath, ["node_modules/typescript/bin/tsc", "--project", "tsconfig.types.json"]);
}

await whenStale({ name: "package", inputs: INPUTS, outputs: ["dist/cli.js"] }, async () => {
  const { bundlePortable, bundleWorkerd } = await import("./bundle.ts");
  const { buildPage } = await import("./build-page.ts");
  rmSync("dist", { recursive: true, force: true });
  const [chunks] = await Promise.all([
    bundlePortable("dist"),
    bundleWorkerd("dist/workerd"),
    buildPage("dist/page"),
    declareTypes(),
  ]);
  chmodSync("dist/cli.js", 0o755);
  writeFileSync("dist/THIRD-PARTY-LICENSES.txt", noticesOf(chunks));
});
