// Reads a request's body within the limits, whether or not it declares its length.
import { sizeInWords } from "../src/internal.ts";
import type { Lease } from "./capacity.ts";
import type { EndpointLimits } from "./limits.ts";
import { refuse } from "./problem.ts";

function tooLarge({ upload, bytes }: EndpointLimits): Error {
  const advice = bytes > upload ? "Compress it with gzip, or send a shorter period." : "Send a shorter period.";
  return refuse("limit-exceeded", `body: is larger than the limit of ${sizeInWords(upload)}. ${advice}`, "body");
}

function checkEncoding(request: Request): void {
  // gzip is told from the content, as for a file, since clients and proxies differ on whether they declare it.
  if (/^((x-)?gzip|identity)?$/i.test(request.headers.get("Content-Encoding") ?? "")) return;
  throw refuse("unsupported-format", "Content-Encoding: only gzip is understood.", "Content-Encoding");
}

/** One buffer, not a list of chunks: a body sent a byte at a time would cost a hundred times its size as a list. */
async function collect(
  reader: ReadableStreamDefaultReader<Uint8Array>,
  most: number,
  limits: EndpointLimits,
  lease: Lease,
): Promise<Uint8Array<ArrayBuffer>> {
  let buffer = new Uint8Array(0);
  for (let length = 0; ; ) {
    const { done, value } = await reader.read().catch(() => {
      throw refuse("invalid-request", "body: the upload was broken off.", "body");
    });
    if (done) return buffer.subarray(0, length);
    const needed = length + value.length;
    if (needed > most) throw tooLarge(limits);
    if (needed > buffer.length) {
      // It grows with what has arrived, so that declaring a length holds no memory.
      const size = Math.min(most, 2 * needed);
      lease.hold(size);
      const larger = new Uint8Array(size);
      larger.set(buffer.subarray(0, length));
      buffer = larger;
    }
    buffer.set(value, length);
    length = needed;
  }
}

/** The body, in a buffer of its own that may be handed to another thread. */
export async function readBody(
  request: Request,
  limits: EndpointLimits,
  lease: Lease,
): Promise<Uint8Array<ArrayBuffer>> {
  checkEncoding(request);
  const declared = Number(request.headers.get("Content-Length"));
  if (declared > limits.upload) throw tooLarge(limits);
  const reader = request.body?.getReader();
  if (!reader) return new Uint8Array(0);

  let timer: ReturnType<typeof setTimeout> | undefined;
  const late = new Promise<never>((_, reject) => {
    const detail = `body: did not arrive within the limit of ${limits.uploadSeconds} s.`;
    timer = setTimeout(() => reject(refuse("timeout", detail, "body")), 1000 * limits.uploadSeconds);
  });
  try {
    return await Promise.race([collect(reader, declared > 0 ? declared : limits.upload, limits, lease), late]);
  } finally {
    clearTimeout(timer);
    // Cancelling would reset the connection before the client has read why it was refused.
    reader.releaseLock();
  }
}
