// Stands in for compile-receiver.ts on workerd. See compile-workerd.ts.
// @ts-expect-error: the build puts this file beside the bundles.
import receiver from "./receiver.wasm";

export function compileReceiver(): Promise<WebAssembly.Module> {
  return Promise.resolve(receiver);
}
