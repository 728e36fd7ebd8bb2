import { fromHex } from "../base64.ts";
import { KERNEL_HEX } from "./binary.generated.ts";

/** Compiles the kernels from the bytes embedded in the package, so that no runtime has a file to find. */
export function compileKernels(): Promise<WebAssembly.Module> {
  return WebAssembly.compile(fromHex(KERNEL_HEX) as Uint8Array<ArrayBuffer>);
}
