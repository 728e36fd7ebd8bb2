// Stands in for src/plot/png-assets.ts, since a page has no packages to read. The build embeds these three files.
// @ts-nocheck: TypeScript knows no modules of these kinds.
import wasm from "@resvg/resvg-wasm/index_bg.wasm";
import regular from "dejavu-fonts-ttf/ttf/DejaVuSansCondensed.ttf";
import bold from "dejavu-fonts-ttf/ttf/DejaVuSansCondensed-Bold.ttf";
import type { PngAssets } from "../../../src/plot/internal.ts";

export function loadPngAssets(): Promise<PngAssets> {
  return Promise.resolve({ wasm, fonts: [regular, bold] });
}
