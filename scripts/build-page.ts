// Builds the web page as static files that any web server can serve, from any folder.
import { copyFileSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { build, type Plugin } from "rolldown";
import { TREESHAKE } from "./bundle.ts";
import { noticesOf } from "./notices.ts";

const SOURCE = "edge/page";

const embeddedPngAssets: Plugin = {
  name: "png-assets",
  resolveId: { filter: { id: /^\.\/png-assets\.ts$/ }, handler: () => resolve(SOURCE, "worker/png-assets.ts") },
};

/** A style sheet with each `@import` replaced by its file, so that the page makes one request for its styles. */
function joinedStyles(path: string): string {
  return readFileSync(path, "utf8").replace(/^@import "(.+)";$/gm, (_, name) =>
    joinedStyles(join(dirname(path), name)),
  );
}

/** Builds the page whose index.html, style.css and main.ts are in `folder`, with any further `scripts`. */
async function buildFrom(folder: string, dir: string, scripts: Record<string, string> = {}): Promise<void> {
  const { output } = await build({
    input: { main: `${folder}/main.ts`, ...scripts },
    platform: "browser",
    // h5wasm asks for these only where it finds itself on Node.
    external: /^node:/,
    moduleTypes: { ".wasm": "binary", ".ttf": "binary" },
    transform: { target: "es2023" },
    plugins: [embeddedPngAssets],
    treeshake: TREESHAKE,
    checks: { pluginTimings: false },
    output: { dir, minify: true },
  });
  copyFileSync(`${folder}/index.html`, `${dir}/index.html`);
  copyFileSync(`${SOURCE}/icon.svg`, `${dir}/icon.svg`);
  writeFileSync(`${dir}/style.css`, joinedStyles(`${folder}/style.css`));
  writeFileSync(`${dir}/licenses.txt`, noticesOf(output));
}

/** The kernels must have been built. Heavy readers, the PNG renderer and the planner load only when needed. */
export async function buildPage(outdir: string): Promise<void> {
  await buildFrom(SOURCE, outdir, { worker: `${SOURCE}/worker/main.ts` });
  // The rolling display of `braggwind watch` is a page of its own, which loads none of the retrieval.
  await buildFrom(`${SOURCE}/live`, `${outdir}/live`);
}
