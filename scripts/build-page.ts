// Builds the web page as static files that any web server can serve, from any folder.
import { writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { type BuildOptions, build, type Plugin } from "esbuild";
import { noticesOf } from "./notices.ts";

const SOURCE = "edge/page";

const embeddedPngAssets: Plugin = {
  name: "png-assets",
  setup(bundler) {
    bundler.onResolve({ filter: /^\.\/png-assets\.ts$/ }, () => ({ path: resolve(SOURCE, "worker/png-assets.ts") }));
  },
};

const COMMON = {
  loader: { ".html": "copy", ".svg": "copy", ".wasm": "binary", ".ttf": "binary" },
  plugins: [embeddedPngAssets],
  bundle: true,
  splitting: true,
  minify: true,
  charset: "utf8",
  format: "esm",
  target: "es2023",
  // h5wasm asks for these only where it finds itself on Node.
  external: ["node:*"],
  metafile: true,
} satisfies BuildOptions;

/** The rolling display of `braggwind watch`. It is a page of its own, which loads none of the retrieval. */
async function buildLiveDisplay(outdir: string): Promise<void> {
  const { metafile } = await build({
    ...COMMON,
    entryPoints: {
      index: `${SOURCE}/live/index.html`,
      icon: `${SOURCE}/icon.svg`,
      style: `${SOURCE}/live/style.css`,
      main: `${SOURCE}/live/main.ts`,
    },
    outdir,
  });
  writeFileSync(`${outdir}/licenses.txt`, noticesOf(metafile));
}

/** The kernels must have been built. Heavy readers, the PNG renderer and the planner load only when needed. */
export async function buildPage(outdir: string): Promise<void> {
  await buildLiveDisplay(`${outdir}/live`);
  const { metafile } = await build({
    ...COMMON,
    entryPoints: {
      index: `${SOURCE}/index.html`,
      icon: `${SOURCE}/icon.svg`,
      style: `${SOURCE}/style.css`,
      main: `${SOURCE}/main.ts`,
      worker: `${SOURCE}/worker/main.ts`,
    },
    outdir,
  });
  writeFileSync(`${outdir}/licenses.txt`, noticesOf(metafile));
}
