// Runs the runtime's own zlib over gzip data, never far ahead of whoever takes the output.

/** Some runtimes inflate all that they are fed at once. Deflate expands at most 1032 times: 17 MB from this much. */
const FEED_BYTES = 16_384;
/** The same, where memory is short: 4 MB. */
const STEP_BYTES = 4096;
const READ_BYTES = 65_536;

async function* piped(bytes: Uint8Array, stream: DecompressionStream): AsyncGenerator<Uint8Array> {
  let offset = 0;
  const feed = new ReadableStream<BufferSource>({
    pull(controller): void {
      if (offset < bytes.length) controller.enqueue(bytes.slice(offset, offset + FEED_BYTES));
      else controller.close();
      offset += FEED_BYTES;
    },
  });
  const reader = feed.pipeThrough(stream).getReader();
  try {
    for (let read = await reader.read(); !read.done; read = await reader.read()) yield read.value;
  } finally {
    await reader.cancel().catch(ignore);
  }
}

/** A failure of the stream reaches its reader too, and is reported from there. */
function ignore(): void {}

/** The result of a read, or undefined if the stream has nothing to give yet. */
function ifReady<Result>(read: Promise<Result>): Promise<Result | undefined> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(() => resolve(undefined), 1);
    read.then(resolve, reject).finally(() => clearTimeout(timer));
  });
}

/** Feeds a slice only once the last one's output has been taken, which a read that comes back short shows. */
async function* inStep(
  bytes: Uint8Array,
  writer: WritableStreamDefaultWriter<BufferSource>,
  reader: ReadableStreamBYOBReader,
): AsyncGenerator<Uint8Array> {
  const next = (): Promise<ReadableStreamReadResult<Uint8Array>> => reader.read(new Uint8Array(READ_BYTES));
  let pending: ReturnType<typeof next> | undefined;
  try {
    for (let offset = 0; offset < bytes.length; offset += STEP_BYTES) {
      writer.write(bytes.slice(offset, offset + STEP_BYTES)).catch(ignore);
      for (let length = READ_BYTES; length === READ_BYTES; ) {
        pending ??= next();
        const { value } = (await ifReady(pending)) ?? {};
        if (!value) break;
        pending = undefined;
        length = value.length;
        yield value.slice();
      }
    }
    writer.close().catch(ignore);
    for (let read = await (pending ?? next()); !read.done; read = await next()) yield read.value;
  } finally {
    await reader.cancel().catch(ignore);
  }
}

/** The output in pieces. It fails if the data are damaged or cut short. */
export function inflate(bytes: Uint8Array): AsyncGenerator<Uint8Array> {
  const stream = new DecompressionStream("gzip");
  // workerd's stream has no backpressure: a pipe would inflate the whole input before the first piece is read.
  if (globalThis.navigator?.userAgent !== "Cloudflare-Workers") return piped(bytes, stream);
  return inStep(bytes, stream.writable.getWriter(), stream.readable.getReader({ mode: "byob" }));
}
