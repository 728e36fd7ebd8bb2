// Stored samples of any usual type, as pairs of I and Q that the kernels take.
import { type ElementType, numbersFrom } from "../../formats/read/dataset/binary.ts";
import type { Samples } from "../../kernel/pulse-folder.ts";

const ELEMENTS: Readonly<Record<string, ElementType>> = {
  i8: Int8Array,
  u8: Uint8Array,
  i16: Int16Array,
  u16: Uint16Array,
  i32: Int32Array,
  u32: Uint32Array,
  f32: Float32Array,
  f64: Float64Array,
};
const NATIVE = { i8: Int8Array, u8: Uint8Array, i16: Int16Array, f32: Float32Array } as const;

export const MOST_CHANNELS = 1024;

/** Plain data. */
export interface SampleType {
  /** Such as `i16` or `f32`. */
  readonly element: string;
  readonly isComplex: boolean;
  readonly isBigEndian: boolean;
  /** Whose samples alternate. */
  readonly channels: number;
}

export function isElement(name: string): boolean {
  return Object.hasOwn(ELEMENTS, name);
}

/** The bytes of one sample of every channel. */
export function frameBytes({ element, isComplex, channels }: SampleType): number {
  return ELEMENTS[element].BYTES_PER_ELEMENT * (isComplex ? 2 : 1) * channels;
}

/** Of whole frames. Where nothing has to be changed, the result shares `bytes`. Real samples get a Q of zero. */
export function samplesFrom(bytes: Uint8Array, type: SampleType, channel: number): Samples {
  const { element, isComplex, isBigEndian, channels } = type;
  const Native = NATIVE[element as keyof typeof NATIVE];
  const count = bytes.length / frameBytes(type);
  if (Native && isComplex && channels === 1 && !isBigEndian && bytes.byteOffset % Native.BYTES_PER_ELEMENT === 0) {
    return new Native(bytes.buffer as ArrayBuffer, bytes.byteOffset, 2 * count);
  }
  const stored = numbersFrom(bytes, ELEMENTS[element], isBigEndian ? "big-endian" : "little-endian");
  const samples = new (Native ?? Float32Array)(2 * count);
  // Single precision could not hold small values beside the middle of a wide unsigned type.
  const middle = !Native && element[0] === "u" ? 2 ** (8 * stored.BYTES_PER_ELEMENT - 1) : 0;
  const parts = isComplex ? 2 : 1;
  for (let i = 0, at = parts * channel; i < count; i++, at += parts * channels) {
    samples[2 * i] = stored[at] - middle;
    if (isComplex) samples[2 * i + 1] = stored[at + 1] - middle;
  }
  return samples;
}
