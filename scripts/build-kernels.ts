// Compiles assembly/*/index.ts into one WebAssembly module, as a file and as a source module that embeds it.
import { existsSync, readdirSync, writeFileSync } from "node:fs";
import { whenStale } from "./cache.ts";

export const KERNEL_FILE = "build/kernels.wasm";
const KERNEL_SOURCE = "src/kernel/binary.generated.ts";
/** Largest loop-free helper, in Binaryen's size units, that is inlined: a call spills every SIMD register. */
const INLINED_SIZE = 600;

async function compile(): Promise<Uint8Array> {
  const { default: asc } = await import("assemblyscript/asc");
  const entries = readdirSync("assembly")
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

await whenStale(
  { name: "kernels", inputs: ["assembly", "scripts/build-kernels.ts"], outputs: [KERNEL_FILE, KERNEL_SOURCE] },
  async () => {
    const binary = await inlineHelpers(await compile());
    // Hexadecimal keeps the bytes aligned, so it gzips to a fifth less than base64.
    const hex = Buffer.from(binary).toString("hex");
    writeFileSync(KERNEL_FILE, binary);
    writeFileSync(
      KERNEL_SOURCE,
      `// Written by scripts/build-kernels.ts.\nexport const KERNEL_HEX: string = "${hex}";\n`,
    );
  },
);
