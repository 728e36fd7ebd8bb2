import { BraggwindError } from "../errors.ts";
import { compileKernels } from "./compile.ts";
import { Workspace } from "./workspace.ts";

/** WebAssembly memory never shrinks, so an instance that one large job grew past this is let go. */
const KEPT_BYTES = 32 << 20;

/** The compiled kernels. They keep nothing between jobs, so a failed job cannot spoil the next. */
export class Kernels {
  readonly #module: WebAssembly.Module;
  #idle: WebAssembly.Instance | undefined;

  constructor(module: WebAssembly.Module) {
    this.#module = module;
  }

  /** Runs a synchronous job with an empty workspace. The job must copy out whatever it returns. */
  run<Exports, Result>(job: (workspace: Workspace<Exports>) => Result): Result {
    const instance = this.#idle ?? new WebAssembly.Instance(this.#module);
    this.#idle = undefined;
    const result = job(new Workspace<Exports>(instance));
    if ((instance.exports.memory as WebAssembly.Memory).buffer.byteLength <= KEPT_BYTES) this.#idle = instance;
    return result;
  }

  /** Size of the WebAssembly memory that is held between jobs. */
  get heldBytes(): number {
    return (this.#idle?.exports.memory as WebAssembly.Memory | undefined)?.buffer.byteLength ?? 0;
  }
}

let loading: Promise<Kernels> | undefined;

async function load(): Promise<Kernels> {
  try {
    return new Kernels(await compileKernels());
  } catch (cause) {
    loading = undefined;
    throw new BraggwindError(
      "unsupported-runtime",
      "braggwind needs WebAssembly with SIMD, which this runtime lacks or does not allow. " +
        "Use Node 20, Deno 2, Chrome 110, Firefox 115, Safari 16.4 or later; " +
        "a page's content security policy must allow 'wasm-unsafe-eval'.",
      { cause },
    );
  }
}

/** The kernels, compiled on first use. */
export function loadKernels(): Promise<Kernels> {
  loading ??= load();
  return loading;
}
