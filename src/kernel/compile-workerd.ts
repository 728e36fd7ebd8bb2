// Stands in for compile.ts in the bundles for workerd, which refuses to compile WebAssembly from bytes.
// @ts-expect-error: the build puts this file beside the bundles, and workerd imports it as a compiled module.
import kernels from "./kernels.wasm";

export function compileKernels(): Promise<WebAssembly.Module> {
  return Promise.resolve(kernels);
}
