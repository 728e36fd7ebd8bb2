// Compiles assembly/*/index.ts into WebAssembly, as files and as source modules that embed them.

import { existsSync, readdirSync, writeFileSync } from "node:fs";
import { BYTE_TEXT_SHIFT } from "../src/kernel/byte-text.ts";
import { whenStale } from "./cache.ts";

/** The receiver's kernels are a module of their own, which the core does not load. */
export const MODULE_NAMES = ["kernels", "receiver"] as const;
export const fileOf = (name: string): string => `build/${name}.wasm`;
const sourceOf = (name: string): string => `src/kernel/${name}.generated.ts`;
/** Largest loop-free helper, in Binaryen's size units, that is inlined: a call spills every SIMD register. */
const INLINED_SIZE = 600;

async function compile(name: string): Promise<Uint8Array> {
  const { default: asc } = await import("assemblyscript/asc");
  const entries = readdirSync("assembly")
    .filter((folder) => (folder === "receiver") === (name === "receiver"))
    .map((folder) => `assembly/${folder}/index.ts`)
    .filter((entry) => existsSync(entry));
  const flags = ["--enable", "simd", "--runtime", "stub", "--use", "abort=", "--noAssert"];
  // The shrink level keeps the compiler from copying large scalar helpers. The small ones are inlined afterwards.
  const levels = ["--optimizeLevel", "3", "--shrinkLevel", "1"];
  // With a least memory of 0, Deno checks the bounds of every load with an offset twice.
  const memory = ["--initialMemory", "1"];
  // Warning 112 is about helpers that take a v128 and are shared between files. None is left after inlining.
  const quiet = ["--disableWarning", "112"];
  let binary: Uint8Array | undefined;
  const { error } = await asc.main(
    [...entries, ...flags, ...levels, ...memory, ...quiet, "--outFile", "kernels.wasm"],
    {
      stderr: process.stderr,
      writeFile: (_name, contents) => {
        binary = contents as Uint8Array;
      },
    },
  );
  if (error || !binary) throw error ?? new Error("The AssemblyScript compiler wrote no module.");
  return binary;
}

/** Inlines here, not with `@inline`, so that the kernels stay TypeScript that the linter and formatter can parse. */
async function inlineHelpers(binary: Uint8Array): Promise<Uint8Array> {
  const { default: binaryen } = await import("assemblyscript/binaryen");
  const { SIMD128, BulkMemory, BulkMemoryOpt, NontrappingFPToInt, SignExt, MutableGlobals } = binaryen.Features;
  const module = binaryen.readBinary(binary);
  module.setFeatures(SIMD128 | BulkMemory | BulkMemoryOpt | NontrappingFPToInt | SignExt | MutableGlobals);
  binaryen.setOptimizeLevel(3);
  binaryen.setShrinkLevel(0);
  binaryen.setFlexibleInlineMaxSize(INLINED_SIZE);
  module.optimize();
  return module.emitBinary();
}

/** The text that `fromByteText` reads. It has no character that a string literal would have to escape. */
function byteText(binary: Uint8Array): string {
  return Array.from(binary, (byte) => {
    const code = (byte + BYTE_TEXT_SHIFT) % 256;
    return String.fromCharCode(/[#%-[\]-_a-~¡-¬®-ÿ]/.test(String.fromCharCode(code)) ? code : code + 256);
  }).join("");
}

await whenStale(
  {
    name: "kernels",
    inputs: ["assembly", "scripts/build-kernels.ts"],
    outputs: [fileOf, sourceOf].flatMap((pathOf) => MODULE_NAMES.map(pathOf)),
  },
  async () => {
    for (const name of MODULE_NAMES) {
      const binary = await inlineHelpers(await compile(name));
      writeFileSync(fileOf(name), binary);
      writeFileSync(
        sourceOf(name),
        `// Written by scripts/build-kernels.ts.\nexport const BYTE_TEXT: string = "${byteText(binary)}";\n`,
      );
    }
  },
);
