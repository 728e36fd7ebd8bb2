// Builds dist/: the library, the command, the Worker, the page and the type declarations.
import { execFile } from "node:child_process";
import { chmodSync, existsSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { promisify } from "node:util";
import { bundlePortable, bundleWorkerd } from "./bundle.ts";
import { whenStale } from "./cache.ts";
import { noticesOf } from "./notices.ts";

const SHEBANG = "#!/usr/bin/env node\n";

function makeExecutable(path: string): void {
  writeFileSync(path, SHEBANG + readFileSync(path, "utf8").replace(SHEBANG, ""));
  chmodSync(path, 0o755);
}

async function declareTypes(): Promise<void> {
  await promisify(execFile)(process.execPath, ["node_modules/typescript/bin/tsc", "--project", "tsconfig.types.json"]);
}

async function page(): Promise<void> {
  const script = "./build-page.ts";
  if (existsSync(`scripts/${script}`)) await (await import(script)).buildPage("dist/page");
}

await whenStale(
  {
    name: "package",
    inputs: [
      "src",
      "edge",
      "examples",
      "scripts",
      "deno.json",
      "package.json",
      "tsconfig.json",
      "tsconfig.types.json",
    ].filter(existsSync),
    outputs: ["dist"],
  },
  async () => {
    rmSync("dist", { recursive: true, force: true });
    const [bundled] = await Promise.all([
      bundlePortable("dist"),
      bundleWorkerd("dist/workerd"),
      page(),
      declareTypes(),
    ]);
    if (existsSync("dist/cli.js")) makeExecutable("dist/cli.js");
    writeFileSync("dist/THIRD-PARTY-LICENSES.txt", noticesOf(bundled));
  },
);
