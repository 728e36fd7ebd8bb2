// Figures as PNG. The renderer and its fonts are 4 MB, so they load only when the first one is asked for.
import { BraggwindError } from "../errors.ts";

/** Pixels of the PNG for each pixel of the figure: a default figure then prints at 300 dpi across a page. */
const SCALE = 2;
/** A larger image is scaled down to this many pixels, which take 100 MB while it is drawn. */
const MOST_PIXELS = 25e6;
/** It is about as wide as Helvetica. */
const FONT_FAMILY = "DejaVu Sans Condensed";

type Renderer = (svg: string) => Uint8Array<ArrayBuffer>;

let loading: Promise<Renderer> | undefined;

async function load(): Promise<Renderer> {
  const [{ initWasm, Resvg }, { loadPngAssets }] = await Promise.all([
    import("@resvg/resvg-wasm"),
    import("./png-assets.ts"),
  ]);
  const { wasm, fonts } = await loadPngAssets();
  // The program that calls us may use the same renderer, which can be started only once.
  await initWasm(wasm).catch((error) =>
    /already initialized/i.test(error.message) ? undefined : Promise.reject(error),
  );
  const font = { fontBuffers: fonts, defaultFontFamily: FONT_FAMILY, sansSerifFamily: FONT_FAMILY };
  return (svg) => {
    const [, width, height] = /^<svg [^>]*?width="(\d+)" height="(\d+)"/.exec(svg)?.map(Number) ?? [];
    if (!(width * height > 0)) throw new BraggwindError("invalid-data", "Expected a figure from braggwind/plot.");
    const zoom = Math.min(SCALE, Math.sqrt(MOST_PIXELS / (width * height)));
    const renderer = new Resvg(svg, { font, fitTo: { mode: "zoom", value: zoom } });
    try {
      const image = renderer.render();
      const png = image.asPng() as Uint8Array<ArrayBuffer>;
      image.free();
      return png;
    } finally {
      renderer.free();
    }
  };
}

/** For a writer that must have the renderer at hand before it has the figure. */
export function loadPngRenderer(): Promise<Renderer> {
  loading ??= load().catch((cause) => {
    loading = undefined;
    const advice =
      "Ask for SVG, or use Deno or Node 20.16 or later, with the packages @resvg/resvg-wasm and dejavu-fonts-ttf.";
    throw new BraggwindError("unsupported-runtime", `PNG cannot be drawn here. ${advice}`, { cause });
  });
  return loading;
}

/**
 * A figure as a PNG of twice its size in pixels. The lettering is the same on every machine.
 *
 * @example
 * ```ts
 * await writeFile("day.png", await renderPng(plotTimeHeight(profiles)));
 * ```
 *
 * @throws {BraggwindError} on a runtime that cannot load the renderer, such as Cloudflare Workers.
 */
export async function renderPng(svg: string): Promise<Uint8Array<ArrayBuffer>> {
  return (await loadPngRenderer())(svg);
}
