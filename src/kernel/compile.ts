import { fromByteText } from "./byte-text.ts";
import { BYTE_TEXT } from "./kernels.generated.ts";

/** Compiles the kernels from the bytes embedded in the package, so that no runtime has a file to find. */
export function compileKernels(): Promise<WebAssembly.Module> {
  return WebAssembly.compile(fromByteText(BYTE_TEXT));
}
