import type { Encoder, Piece } from "../formats/write/encoder.ts";

/** Characters that are gathered before a write, so that a table of moments is not a call a dwell. */
const BATCH = 65_536;

/** The pieces of a file, each made only when the last has been written. */
export async function* encoded<Item>(
  encoder: Encoder<Item>,
  items: Iterable<Item> | AsyncIterable<Item>,
): AsyncGenerator<Piece> {
  let text = "";
  for await (const item of items) {
    const piece = encoder.add(item);
    if (typeof piece === "string") text += piece;
    else yield piece;
    if (text.length < BATCH) continue;
    yield text;
    text = "";
  }
  const last = encoder.end();
  yield typeof last === "string" ? text + last : last;
}
