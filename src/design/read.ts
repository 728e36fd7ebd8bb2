import { BraggwindError, fieldError, sizeInWords } from "../errors.ts";
import { checkGuessedNames, decodeFile } from "../formats/read/decode.ts";
import { isFields } from "../formats/read/draft.ts";
import { parseJson } from "../formats/read/json.ts";
import { LAYOUT_LIMITS, type Layout } from "./layout.ts";
import { validateLayout } from "./validate.ts";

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
    const problem = `is larger than the limit of ${sizeInWords(LAYOUT_LIMITS.bytes)}`;
    throw fieldError("limit-exceeded", "layout", problem);
  }
  const { text, isGuessed } = decodeFile(content);
  // Outside its names, a layout is all ASCII.
  if (isGuessed) checkGuessedNames([text], "Save it as UTF-8.");
  const document = parseJson(text, "The layout");
  return validateLayout(
    isFields(document) && document.format === "braggwind-optimization" ? document.layout : document,
  );
}
