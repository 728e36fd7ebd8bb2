// Reads the PNG renderer's WebAssembly and fonts from the installed packages. The web page's build replaces this module.

export interface PngAssets {
  readonly wasm: Uint8Array<ArrayBuffer>;
  readonly fonts: Uint8Array[];
}

/** A bundler for browsers fails on a `node:` module that an import names, so the name comes as an argument. */
function importBuiltIn<Module>(name: string): Promise<Module> {
  return import(/* webpackIgnore: true */ /* @vite-ignore */ name);
}

interface Files {
  readFile(url: URL): Promise<Uint8Array<ArrayBuffer>>;
}

async function readAsset(specifier: string): Promise<Uint8Array<ArrayBuffer>> {
  const url = new URL(import.meta.resolve(specifier));
  // Node's fetch reads no files.
  if (url.protocol === "file:") return (await importBuiltIn<Files>("node:fs/promises")).readFile(url);
  const response = await fetch(url);
  if (!response.ok) throw new Error(`${url} answered with the status ${response.status}.`);
  return new Uint8Array(await response.arrayBuffer());
}

export async function loadPngAssets(): Promise<PngAssets> {
  const [wasm, ...fonts] = await Promise.all(
    [
      "@resvg/resvg-wasm/index_bg.wasm",
      "dejavu-fonts-ttf/ttf/DejaVuSansCondensed.ttf",
      "dejavu-fonts-ttf/ttf/DejaVuSansCondensed-Bold.ttf",
    ].map(readAsset),
  );
  return { wasm, fonts };
}
