// HDF5 keeps strings and the lists of dimensions in "global heaps" (File Format Specification, III.E). They have no
// checksum, and one damaged length in them sends the library into an endless loop, so they are walked here first.
import { BraggwindError } from "../../../errors.ts";

/** "GCOL", and version 1. */
const SIGNATURE = [0x47, 0x43, 0x4f, 0x4c, 1];
/** Of a heap and of each object in it. The length is at byte 8 of both; WebAssembly uses its low 32 bits. */
const HEADER_BYTES = 16;
const LENGTH_AT = 8;
const ALIGNMENT = 8;

export function checkHeaps(bytes: Uint8Array): void {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  // Sound heaps do not overlap, so they hold no more objects than this.
  let objectsLeft = bytes.length / HEADER_BYTES;
  for (let start = bytes.indexOf(SIGNATURE[0]); start >= 0; start = bytes.indexOf(SIGNATURE[0], start + 1)) {
    if (
      start + HEADER_BYTES > bytes.length ||
      bytes[start + 1] !== SIGNATURE[1] ||
      SIGNATURE.some((byte, i) => bytes[start + i] !== byte)
    )
      continue;
    const end = start + view.getUint32(start + LENGTH_AT, true);
    // The library reports a heap that runs past the file's end by itself.
    for (let at = start + HEADER_BYTES; at + HEADER_BYTES <= end && end <= bytes.length; ) {
      const length = view.getUint32(at + LENGTH_AT, true);
      const isFreeSpace = view.getUint16(at, true) === 0;
      const step = isFreeSpace ? length : HEADER_BYTES + ALIGNMENT * Math.ceil(length / ALIGNMENT);
      if (step < HEADER_BYTES || at + step > end || objectsLeft-- < 0) {
        throw new BraggwindError("invalid-data", `The netCDF-4 file is damaged at byte ${at}.`);
      }
      at += step;
    }
  }
}
