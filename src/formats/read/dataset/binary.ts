// Stored bytes as typed arrays. Every runtime that has WebAssembly SIMD is little-endian.
import { decodeText } from "../decode.ts";
import type { Numbers } from "./model.ts";

export type ElementType =
  | Int8ArrayConstructor
  | Uint8ArrayConstructor
  | Int16ArrayConstructor
  | Uint16ArrayConstructor
  | Int32ArrayConstructor
  | Uint32ArrayConstructor
  | Float32ArrayConstructor
  | Float64ArrayConstructor
  | BigInt64ArrayConstructor
  | BigUint64ArrayConstructor;

export function withoutBigInts(data: Numbers | BigInt64Array | BigUint64Array): Numbers {
  if (!(data instanceof BigInt64Array || data instanceof BigUint64Array)) return data;
  const doubles = new Float64Array(data.length);
  for (let i = 0; i < data.length; i++) doubles[i] = Number(data[i]);
  return doubles;
}

function swapBytes(bytes: Uint8Array, size: number): void {
  for (let start = 0; start < bytes.length; start += size) {
    for (let low = start, high = start + size - 1; low < high; low++, high--) {
      const byte = bytes[low];
      bytes[low] = bytes[high];
      bytes[high] = byte;
    }
  }
}

/** A copy, since the bytes may be the caller's, and need not be aligned. */
export function numbersFrom(bytes: Uint8Array, Type: ElementType, order: "big-endian" | "little-endian"): Numbers {
  const own = new Uint8Array(bytes);
  if (order === "big-endian") swapBytes(own, Type.BYTES_PER_ELEMENT);
  return withoutBigInts(new Type(own.buffer));
}

/** The text of a fixed field, which ends at its first zero byte. */
export function textFrom(bytes: Uint8Array): string {
  const end = bytes.indexOf(0);
  return decodeText(end < 0 ? bytes : bytes.subarray(0, end));
}

/** `count` fixed fields of equal length. */
export function textsFrom(bytes: Uint8Array, count: number): string[] {
  const length = bytes.length / count;
  return Array.from({ length: count }, (_, i) => textFrom(bytes.subarray(i * length, (i + 1) * length)));
}
