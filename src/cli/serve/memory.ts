// Bounds a thread's WebAssembly memory. HDF5 inflates a chunk to whatever size its stream gives, whatever the file
// declared, and h5wasm has no setting for its largest memory. The thread is ours alone, so the bound is put on `grow`.
import type { EndpointLimits } from "../../../edge/limits.ts";

const PAGE_BYTES = 1 << 16;
/** For the libraries' own stacks, tables and caches. */
const BASE_BYTES = 64_000_000;
/** A double of each value, and a copy. */
const BYTES_PER_VALUE = 16;

export interface MemoryWatch {
  /** Bytes that one memory may reach. */
  most: number;
  /** Bytes of the largest memory. WebAssembly never gives any back. */
  largest: number;
  wasRefused: boolean;
}

/** Room for the largest array that the limits allow, beside the chunk from which it is inflated. */
export function memoryFor({ bytes, values }: EndpointLimits): number {
  return BASE_BYTES + Math.max(3 * bytes, BYTES_PER_VALUE * values);
}

/** From now on, no memory of this thread grows beyond the `most` of the result. */
export function watchMemory(): MemoryWatch {
  const watch = { most: Number.POSITIVE_INFINITY, largest: 0, wasRefused: false };
  const { grow } = WebAssembly.Memory.prototype;
  WebAssembly.Memory.prototype.grow = function (this: WebAssembly.Memory, pages: number): number {
    const bytes = this.buffer.byteLength + pages * PAGE_BYTES;
    if (bytes > watch.most) {
      watch.wasRefused = true;
      throw new RangeError("The memory may grow no further.");
    }
    watch.largest = Math.max(watch.largest, bytes);
    return grow.call(this, pages);
  };
  return watch;
}
