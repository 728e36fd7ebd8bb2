// WebAssembly as text of one character a byte, which gzips to a twelfth less than hexadecimal, and a quarter less than base64.

/** It brings the commonest bytes, from 0 up, into printable ASCII. */
export const BYTE_TEXT_SHIFT = 48;

/** A character's code is the shifted byte, or 256 more. */
export function fromByteText(text: string): Uint8Array<ArrayBuffer> {
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = text.charCodeAt(i) - BYTE_TEXT_SHIFT;
  return bytes;
}
