// Every format is written in pieces, so that the command can stream an archive through it.
import { concatenate } from "../bytes.ts";

export type Piece = string | Uint8Array;

/** Writes one file. Formats that cannot be streamed keep their items, and give everything from `end`. */
export interface Encoder<Item> {
  /** What can be written once this profile or dwell is known. */
  add(item: Item): Piece;
  end(): Piece;
}

/** An encoder of text: `head`, then the items with `separator` between them, then `tail`. */
export function textEncoder<Item>(
  { head = "", separator = "", tail = "" }: { head?: string; separator?: string; tail?: string },
  textOf: (item: Item) => string,
): Encoder<Item> {
  let count = 0;
  return {
    add: (item) => (count++ === 0 ? head : separator) + textOf(item),
    end: () => (count === 0 ? head : "") + tail,
  };
}

/** An encoder for a format that must see every item before its first byte. */
export function wholeEncoder<Item>(encode: (items: Item[]) => Piece): Encoder<Item> {
  const items: Item[] = [];
  return {
    add(item) {
      items.push(item);
      return "";
    },
    end: () => encode(items),
  };
}

export function encodeAll<Item>(encoder: Encoder<Item>, items: readonly Item[]): Uint8Array<ArrayBuffer> {
  return concatenate([...items.map((item) => encoder.add(item)), encoder.end()]);
}
