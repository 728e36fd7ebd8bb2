// Builds the web page as static files that any web server can serve, from any folder.
import { writeFileSync } from "node:fs";
import { build } from "esbuild";
import { noticesOf } from "./notices.ts";

const SOURCE = "edge/page";

/** The kernels must have been built. Heavy readers and the planner become files that load only when needed. */
export async function buildPage(outdir: string): Promise<void> {
  const { metafile } = await build({
    entryPoints: {
      index: `${SOURCE}/index.html`,
      icon: `${SOURCE}/icon.svg`,
      style: `${SOURCE}/style.css`,
      main: `${SOURCE}/main.ts`,
      worker: `${SOURCE}/worker/main.ts`,
    },
    outdir,
    loader: { ".html": "copy", ".svg": "copy" },
    bundle: true,
    splitting: true,
    minify: true,
    charset: "utf8",
    format: "esm",
    target: "es2023",
    // h5wasm asks for these only where it finds itself on Node.
    external: ["node:*"],
    metafile: true,
  });
  writeFileSync(`${outdir}/licenses.txt`, noticesOf(metafile));
}
