// Decompression by the runtime's own zlib, which also verifies the checksum.
import { BraggwindError, fieldError } from "../../errors.ts";

/** Some runtimes inflate all that they are fed at once. Deflate expands at most 1032 times: 17 MB from this much. */
const FEED_BYTES = 16_384;

export function isGzip(bytes: Uint8Array): boolean {
  return bytes[0] === 0x1f && bytes[1] === 0x8b;
}

export function concatenate(parts: readonly Uint8Array[]): Uint8Array {
  const whole = new Uint8Array(parts.reduce((length, part) => length + part.length, 0));
  let offset = 0;
  for (const part of parts) {
    whole.set(part, offset);
    offset += part.length;
  }
  return whole;
}

function feed(bytes: Uint8Array): ReadableStream<BufferSource> {
  let offset = 0;
  return new ReadableStream({
    pull(controller): void {
      if (offset < bytes.length) controller.enqueue(bytes.slice(offset, offset + FEED_BYTES));
      else controller.close();
      offset += FEED_BYTES;
    },
  });
}

/** Decompresses, and stops as soon as the result passes `mostBytes`. */
export async function gunzip(bytes: Uint8Array, mostBytes: number): Promise<Uint8Array> {
  const reader = feed(bytes).pipeThrough(new DecompressionStream("gzip")).getReader();
  const parts: Uint8Array[] = [];
  for (let length = 0; length <= mostBytes; ) {
    const { done, value } = await reader.read().catch((cause: unknown) => {
      throw new BraggwindError("invalid-data", "The compressed data are damaged or cut short.", { cause });
    });
    if (done) return concatenate(parts);
    parts.push(value);
    length += value.length;
  }
  // The limit is the fault to report, whatever else the rest of the stream holds.
  await reader.cancel().catch(() => undefined);
  throw fieldError("limit-exceeded", "file", `decompresses to more than the limit of ${mostBytes} bytes`);
}
