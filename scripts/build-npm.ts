// Makes the npm release in npm/. Run it as `deno task build:npm`.
import { cpSync } from "node:fs";
import { build, emptyDir } from "@deno/dnt";
import { COPIED, DNT_OPTIONS } from "./dnt-options.ts";

await emptyDir(DNT_OPTIONS.outDir);
await build({
  ...DNT_OPTIONS,
  postBuild() {
    for (const path of COPIED) cpSync(path, `${DNT_OPTIONS.outDir}/${path}`, { recursive: true });
  },
});
