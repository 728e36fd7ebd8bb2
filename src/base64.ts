// Base64 by the fastest route that the runtime has: array data are most of an observation file.

interface NativeCodec {
  fromBase64?(text: string): Uint8Array;
}
interface NodeBuffer {
  from(text: string, encoding: "base64"): Uint8Array;
  from(buffer: ArrayBufferLike, offset: number, length: number): { toString(encoding: "base64" | "latin1"): string };
  byteLength(text: string): number;
}

const nodeBuffer = (globalThis as { Buffer?: NodeBuffer }).Buffer;
/** Characters per call of `String.fromCharCode`, well under every engine's limit on arguments. */
const CHUNK = 0x4000;

/** The number of bytes that `text` holds, if it is base64 without white space. */
export function decodedLength(text: string): number {
  const padding = text.endsWith("==") ? 2 : text.endsWith("=") ? 1 : 0;
  return Math.floor(((text.length - padding) * 3) / 4);
}

/** Decodes base64. Bad text throws or comes out short, so callers check the length. */
export function fromBase64(text: string): Uint8Array {
  if (nodeBuffer) return nodeBuffer.from(text, "base64");
  const native = (Uint8Array as NativeCodec).fromBase64?.(text);
  if (native) return native;
  const binary = atob(text);
  const bytes = new Uint8Array(binary.length);
  for (let i = 0; i < binary.length; i++) bytes[i] = binary.charCodeAt(i);
  return bytes;
}

/** The text of bytes that are all ASCII, as base64 is, where the runtime has a quicker way to it than a decoder. */
export function asciiText({ buffer, byteOffset, length }: Uint8Array): string | undefined {
  const text = nodeBuffer?.from(buffer, byteOffset, length).toString("latin1");
  return text !== undefined && nodeBuffer?.byteLength(text) === length ? text : undefined;
}

export function toBase64(bytes: Uint8Array): string {
  if (nodeBuffer) return nodeBuffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString("base64");
  let binary = "";
  for (let i = 0; i < bytes.length; i += CHUNK) binary += String.fromCharCode(...bytes.subarray(i, i + CHUNK));
  return btoa(binary);
}
