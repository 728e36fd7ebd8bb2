import { createReadStream, readFileSync, statSync } from "node:fs";
import { BraggwindError, sizeInWords } from "../errors.ts";
import { DEFAULT_LIMITS } from "../observation/limits.ts";
import { causeOf } from "./messages.ts";

export const STANDARD_INPUT = "-";

/** What messages call an input. */
export function nameOf(path: string): string {
  return path === STANDARD_INPUT ? "standard input" : path;
}

/** The same error, with the input that it is about in front. */
export function aboutInput(path: string, error: unknown): BraggwindError {
  const code = error instanceof BraggwindError ? error.code : "invalid-data";
  return new BraggwindError(code, `${nameOf(path)}: ${causeOf(error)}`, { cause: error });
}

function checkSize(bytes: number): void {
  if (bytes <= DEFAULT_LIMITS.bytes) return;
  throw new BraggwindError(
    "limit-exceeded",
    `is larger than the limit of ${sizeInWords(DEFAULT_LIMITS.bytes)}; split it`,
  );
}

async function readStream(stream: AsyncIterable<Buffer>): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of stream) {
    size += chunk.length;
    checkSize(size);
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

/** The bytes of a file, a pipe, or standard input. Errors do not name the path: see `aboutInput`. */
export async function readInput(path: string): Promise<Uint8Array> {
  if (path === STANDARD_INPUT) return readStream(process.stdin);
  const status = statSync(path);
  if (status.isDirectory()) throw new BraggwindError("invalid-data", "is a folder, and a file is needed here");
  if (!status.isFile()) return readStream(createReadStream(path));
  checkSize(status.size);
  return readFileSync(path);
}
