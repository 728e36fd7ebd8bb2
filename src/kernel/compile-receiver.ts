import { fromByteText } from "./byte-text.ts";
import { BYTE_TEXT } from "./receiver.generated.ts";

/** As `compileKernels`, for the kernels that decode raw samples. */
export function compileReceiver(): Promise<WebAssembly.Module> {
  return WebAssembly.compile(fromByteText(BYTE_TEXT));
}
