// Compiles assembly/*/index.ts into one WebAssembly module, as a file and as a source module that embeds it.
import { existsSync, mkdirSync, readdirSync, writeFileSync } from "node:fs";
import asc from "assemblyscript/asc";
import binaryen from "assemblyscript/binaryen";

/** Largest loop-free helper, in Binaryen's size units, that is inlined: a call spills every SIMD register. */
const INLINED_SIZE = 600;

async function compile(): Promise<Uint8Array> {
  const entries = readdirSync("assembly")
    .map((folder) => `assembly/${folder}/index.ts`)
    .filter((entry) => existsSync(entry));
  const flags = ["--enable", "simd", "--runtime", "stub", "--use", "abort=", "-O3", "--noAssert"];
  let binary: Uint8Array | undefined;
  const { error } = await asc.main([...entries, ...flags, "--outFile", "kernels.wasm"], {
    stderr: process.stderr,
    writeFile: (_name, contents) => {
      binary = contents as Uint8Array;
    },
  });
  if (error || !binary) throw error ?? new Error("The AssemblyScript compiler wrote no module.");
  return binary;
}

/** Inlines here, not with `@inline`, so that the kernels stay TypeScript that the linter and formatter can parse. */
function inlineHelpers(binary: Uint8Array): Uint8Array {
  const { SIMD128, BulkMemory, BulkMemoryOpt, NontrappingFPToInt, SignExt, MutableGlobals } = binaryen.Features;
  const module = binaryen.readBinary(binary);
  module.setFeatures(SIMD128 | BulkMemory | BulkMemoryOpt | NontrappingFPToInt | SignExt | MutableGlobals);
  binaryen.setOptimizeLevel(3);
  binaryen.setShrinkLevel(0);
  binaryen.setFlexibleInlineMaxSize(INLINED_SIZE);
  module.optimize();
  return module.emitBinary();
}

const binary = inlineHelpers(await compile());
mkdirSync("build", { recursive: true });
writeFileSync("build/kernels.wasm", binary);
writeFileSync(
  "src/kernel/binary.generated.ts",
  `// Written by scripts/build-kernels.ts.\nexport const KERNEL_BASE64: string = "${Buffer.from(binary).toString("base64")}";\n`,
);
