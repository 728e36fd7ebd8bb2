import { fromBase64 } from "../base64.ts";
import { KERNEL_BASE64 } from "./binary.generated.ts";

/** Compiles the kernels from the bytes embedded in the package, so that no runtime has a file to find. */
export function compileKernels(): Promise<WebAssembly.Module> {
  return WebAssembly.compile(fromBase64(KERNEL_BASE64) as Uint8Array<ArrayBuffer>);
}
