/** The pieces end to end, with text as UTF-8. */
export function concatenate(pieces: readonly (string | Uint8Array)[]): Uint8Array<ArrayBuffer> {
  const utf8 = new TextEncoder();
  const parts = pieces.map((piece) => (typeof piece === "string" ? utf8.encode(piece) : piece));
  const bytes = new Uint8Array(parts.reduce((size, part) => size + part.length, 0));
  let offset = 0;
  for (const part of parts) {
    bytes.set(part, offset);
    offset += part.length;
  }
  return bytes;
}
