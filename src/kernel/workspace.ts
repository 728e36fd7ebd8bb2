import { BraggwindError } from "../errors.ts";

/** A byte offset into the kernels' memory. None leaves src/kernel. */
export type Pointer = number;

const PAGE_BYTES = 1 << 16;
/** The kernels' static data lie below this offset. */
const FIRST_FREE_BYTE = PAGE_BYTES;
/** One cache line. Every block is also followed by one, so a vector may overhang a block's end. */
const ALIGNMENT = 64;
/** Keeps every pointer a positive 32-bit integer. */
const MOST_BYTES = 2 ** 31 - PAGE_BYTES;

/**
 * The memory of one kernel job: blocks are handed out in order and all freed when the job ends.
 * Growing the memory detaches every view of it, so a view is used at once and never kept.
 */
export class Workspace<Exports> {
  readonly kernels: Exports;
  readonly #memory: WebAssembly.Memory;
  /** Kept, since asking the memory for it is a slow call into the engine. */
  #buffer: ArrayBufferLike;
  #next: Pointer = FIRST_FREE_BYTE;

  constructor(instance: WebAssembly.Instance) {
    this.kernels = instance.exports as Exports;
    this.#memory = instance.exports.memory as WebAssembly.Memory;
    this.#buffer = this.#memory.buffer;
  }

  /** A block whose contents are left over from earlier jobs. */
  reserve(bytes: number): Pointer {
    const pointer = this.#next;
    this.#next += (Math.ceil(bytes / ALIGNMENT) + 1) * ALIGNMENT;
    if (!(this.#next <= MOST_BYTES)) {
      throw new BraggwindError(
        "limit-exceeded",
        "The data need more than 2 GB at once. Average over a shorter period.",
      );
    }
    const missing = this.#next - this.#buffer.byteLength;
    if (missing > 0) {
      this.#memory.grow(Math.ceil(missing / PAGE_BYTES));
      this.#buffer = this.#memory.buffer;
    }
    return pointer;
  }

  reserveZeroed(bytes: number): Pointer {
    const pointer = this.reserve(bytes);
    this.bytes(pointer, bytes).fill(0);
    return pointer;
  }

  /** A block that holds a copy of `values`. */
  copyIn(values: ArrayBufferView): Pointer {
    const pointer = this.reserve(values.byteLength);
    this.bytes(pointer, values.byteLength).set(new Uint8Array(values.buffer, values.byteOffset, values.byteLength));
    return pointer;
  }

  bytes(pointer: Pointer, length: number): Uint8Array {
    return new Uint8Array(this.#buffer, pointer, length);
  }

  int32(pointer: Pointer, length: number): Int32Array {
    return new Int32Array(this.#buffer, pointer, length);
  }

  float32(pointer: Pointer, length: number): Float32Array {
    return new Float32Array(this.#buffer, pointer, length);
  }

  float64(pointer: Pointer, length: number): Float64Array {
    return new Float64Array(this.#buffer, pointer, length);
  }
}
