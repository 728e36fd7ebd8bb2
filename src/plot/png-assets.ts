// Reads the PNG renderer's WebAssembly and fonts from the installed packages. The web page's build replaces this module.

export interface PngAssets {
  readonly wasm: Uint8Array<ArrayBuffer>;
  readonly fonts: Uint8Array[];
}

interface Files {
  readFile(url: URL): Promise<Uint8Array<ArrayBuffer>>;
}

/** webpack fails on any import of a `node:` module, so Node's is asked for at run time. That needs Node 20.16. */
function nodeFiles(): Files | undefined {
  const { process } = globalThis as { process?: { getBuiltinModule?(name: string): unknown } };
  return process?.getBuiltinModule?.("node:fs/promises") as Files | undefined;
}

async function readAsset(specifier: string): Promise<Uint8Array<ArrayBuffer>> {
  const url = new URL(import.meta.resolve(specifier));
  // Node's fetch reads no files.
  const files = url.protocol === "file:" ? nodeFiles() : undefined;
  if (files) return files.readFile(url);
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
