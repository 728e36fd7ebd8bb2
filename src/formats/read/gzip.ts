// Decompression by the runtime's own zlib, which also verifies the checksum.
import { BraggwindError, fieldError, sizeInWords } from "../../errors.ts";
import { concatenate } from "../bytes.ts";

export function isGzip(bytes: Uint8Array): boolean {
  return bytes[0] === 0x1f && bytes[1] === 0x8b;
}

/** Decompresses, and stops as soon as the result passes `mostBytes`. */
export async function gunzip(bytes: Uint8Array, mostBytes: number): Promise<Uint8Array> {
  const { inflate } = await import("./inflate.ts");
  const parts: Uint8Array[] = [];
  let length = 0;
  try {
    for await (const part of inflate(bytes)) {
      parts.push(part);
      length += part.length;
      if (length > mostBytes) break;
    }
  } catch (cause) {
    throw new BraggwindError("invalid-data", "The compressed data are damaged or cut short.", { cause });
  }
  if (length <= mostBytes) return concatenate(parts);
  throw fieldError("limit-exceeded", "file", `decompresses to more than the limit of ${sizeInWords(mostBytes)}`);
}
