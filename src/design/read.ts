import { BraggwindError, fieldError } from "../errors.ts";
import { isFields } from "../formats/read/draft.ts";
import { decodeText } from "../formats/read/text.ts";
import { LAYOUT_LIMITS, type Layout } from "./layout.ts";
import { validateLayout } from "./validate.ts";

/** Layouts are typed by hand, so a fault is placed by its line where the runtime gives only an offset. */
function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (cause) {
    const problem = (cause as Error).message.replace(
      / in JSON at position (\d+).*/,
      (_, offset) => ` on line ${text.slice(0, Number(offset)).split("\n").length}`,
    );
    throw new BraggwindError("invalid-data", `The layout is not valid JSON: ${problem}`, { cause });
  }
}

/**
 * Reads a layout file, given as its JSON text or its bytes. The saved result of an optimization reads as its layout.
 *
 * @throws {BraggwindError} naming the field at fault.
 */
export function readLayout(file: string | Uint8Array | ArrayBuffer): Layout {
  const content = file instanceof ArrayBuffer ? new Uint8Array(file) : file;
  if (typeof content !== "string" && !ArrayBuffer.isView(content)) {
    throw new BraggwindError("invalid-data", "Expected a layout's text or bytes. For an object, use `validateLayout`.");
  }
  if (content.length > LAYOUT_LIMITS.bytes) {
    const problem = `${content.length} bytes is more than the limit of ${LAYOUT_LIMITS.bytes}`;
    throw fieldError("limit-exceeded", "layout", problem);
  }
  const document = parseJson(decodeText(content));
  return validateLayout(
    isFields(document) && document.format === "braggwind-optimization" ? document.layout : document,
  );
}
