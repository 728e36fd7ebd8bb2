import { BraggwindError, fieldError } from "../errors.ts";
import { LAYOUT_LIMITS, type Layout } from "./layout.ts";
import { validateLayout } from "./validate.ts";

/**
 * Reads a layout file, given as its JSON text or its bytes.
 *
 * @throws {BraggwindError} naming the field at fault.
 */
export function readLayout(file: string | Uint8Array): Layout {
  if (file.length > LAYOUT_LIMITS.bytes) {
    throw fieldError(
      "limit-exceeded",
      "layout",
      `${file.length} bytes is more than the limit of ${LAYOUT_LIMITS.bytes}`,
    );
  }
  return validateLayout(parseJson(typeof file === "string" ? file : new TextDecoder().decode(file)));
}

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (cause) {
    throw new BraggwindError("invalid-data", `The layout is not valid JSON: ${(cause as Error).message}`, { cause });
  }
}
