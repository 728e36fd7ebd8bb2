// Walks the rows of a table in its UTF-8 bytes. No string is made of a cell unless one is asked for, which keeps a
// large file's time and memory well below those of parsers that give lists of strings.
import { fieldError } from "../../../errors.ts";
import { lineError } from "../draft.ts";

const [TAB, LINE_FEED, RETURN, SPACE, QUOTE, HASH] = [9, 10, 13, 32, 34, 35];
/** Bytes. No cell that is read is longer, and it bounds the work on one. */
const LONGEST_CELL = 32_768;
const utf8 = new TextDecoder();

/** Where a walk begins. Lines count from 1. */
export interface Position {
  readonly offset: number;
  readonly line: number;
}

export class Cursor {
  readonly bytes: Uint8Array;
  /** The line on which the row starts. */
  line = 0;
  /** Of cells in the row. Cell i is the bytes from `starts[i]` up to `ends[i]`, without its quotation marks. */
  count = 0;
  readonly starts: Int32Array;
  readonly ends: Int32Array;
  /** The row starts with `#`. It is one cell. */
  isComment = false;
  /** The row is the last, and no line break ends it. */
  isOpen = false;
  /** A quotation mark in the row is misplaced or never closed. */
  isMisquoted = false;
  readonly #delimiter: number;
  #offset: number;
  #nextLine: number;

  /** The delimiter " " stands for any run of spaces and tabs. */
  constructor(bytes: Uint8Array, delimiter: string, { offset, line }: Position, mostCells: number) {
    this.bytes = bytes;
    this.#delimiter = delimiter.charCodeAt(0);
    this.#offset = offset;
    this.#nextLine = line;
    this.starts = new Int32Array(mostCells);
    this.ends = new Int32Array(mostCells);
  }

  /** Where the next row starts. */
  get position(): Position {
    return { offset: this.#offset, line: this.#nextLine };
  }

  /** Moves to the next row, if there is one. */
  next(): boolean {
    const { bytes, starts, ends } = this;
    const { length } = bytes;
    const delimiter = this.#delimiter;
    const isSpaced = delimiter === SPACE;
    const other = isSpaced ? TAB : delimiter;
    let at = this.#offset;
    // Joined files leave byte-order marks.
    if (bytes[at] === 0xef && bytes[at + 1] === 0xbb && bytes[at + 2] === 0xbf) at += 3;
    if (at >= length) return false;
    this.line = this.#nextLine++;
    this.isComment = false;
    this.isMisquoted = false;
    let count = 0;
    for (; ; at++) {
      while (at < length && (bytes[at] === SPACE || (bytes[at] === TAB && delimiter !== TAB))) at++;
      if (isSpaced && count > 0 && this.#isLineEnd(at)) break;
      if (count === starts.length) {
        throw fieldError("limit-exceeded", `line ${this.line}`, `has more than the limit of ${count} cells`);
      }
      starts[count] = at;
      if (bytes[at] === QUOTE) at = this.#skipQuoted(at, count);
      else {
        this.isComment = count === 0 && bytes[at] === HASH && bytes[at + 2] !== 0x2f;
        if (this.isComment) while (!this.#isLineEnd(at)) at++;
        for (; at < length; at++) {
          const byte = bytes[at];
          if (byte === delimiter || byte === other || byte === LINE_FEED || byte === RETURN) break;
        }
        ends[count] = at;
      }
      count++;
      if (this.#isLineEnd(at)) break;
    }
    this.count = count;
    this.isOpen = at >= length;
    if (bytes[at] === RETURN && bytes[at + 1] === RETURN && bytes[at + 2] === LINE_FEED) at++;
    this.#offset = at + (bytes[at] === RETURN && bytes[at + 1] === LINE_FEED ? 2 : 1);
    return true;
  }

  #isLineEnd(at: number): boolean {
    return at >= this.bytes.length || this.bytes[at] === LINE_FEED || this.bytes[at] === RETURN;
  }

  /** Marks the cell whose quotation mark is at `start`, and gives the place of the delimiter or line end after it. */
  #skipQuoted(start: number, cell: number): number {
    const { bytes } = this;
    let at = start + 1;
    for (; at < bytes.length; at++) {
      if (bytes[at] === LINE_FEED) this.#nextLine++;
      else if (bytes[at] === QUOTE && bytes[++at] !== QUOTE) break;
    }
    this.starts[cell] = start + 1;
    this.ends[cell] = at - 1;
    if (bytes[at - 1] !== QUOTE || at - 1 === start) this.isMisquoted = true;
    for (; !this.#isLineEnd(at) && bytes[at] !== this.#delimiter; at++) {
      if (bytes[at] === TAB && this.#delimiter === SPACE) break;
      if (bytes[at] !== SPACE) this.isMisquoted = true;
    }
    return at;
  }

  /** A cell without the spaces around it, or "" if the row has none there. */
  text(index: number): string {
    if (!(index >= 0 && index < this.count)) return "";
    const [start, end] = [this.starts[index], this.ends[index]];
    if (end - start > LONGEST_CELL) throw lineError(this.line, `has a cell longer than ${LONGEST_CELL} characters`);
    let text = "";
    // The decoder costs more than it saves on a short cell.
    for (let at = start; at < end; at++) {
      const byte = this.bytes[at];
      if (byte > 127 || byte === QUOTE)
        return utf8.decode(this.bytes.subarray(start, end)).replaceAll('""', '"').trim();
      text += String.fromCharCode(byte);
    }
    return text.trim();
  }

  get cells(): string[] {
    return Array.from({ length: this.count }, (_, index) => this.text(index));
  }

  /** Whether a cell has the same bytes as those from `start` up to `end`. */
  matches(index: number, start: number, end: number): boolean {
    const { bytes } = this;
    const shift = this.starts[index] - start;
    if (this.ends[index] !== end + shift) return false;
    for (let at = start; at < end; at++) if (bytes[at] !== bytes[at + shift]) return false;
    return true;
  }

  /** Whether the row holds nothing but spaces and dashes. */
  get isBlank(): boolean {
    for (let index = 0; index < this.count; index++) {
      for (let at = this.starts[index]; at < this.ends[index]; at++) {
        if (this.bytes[at] > SPACE && this.bytes[at] !== 0x2d) return false;
      }
    }
    return true;
  }
}

/** Remembers a value for each spelling of some columns, so that what many rows repeat is parsed once. */
export class RowCache<Value> {
  readonly #indices: readonly number[];
  /** By a hash of the cells. `spans` are their starts and ends in the row that gave the value. */
  readonly #known = new Map<number, { spans: number[]; value: Value }>();
  #latest: { spans: number[]; value: Value } | undefined;

  constructor(indices: readonly number[]) {
    this.#indices = indices;
  }

  #isSpeltAs(row: Cursor, spans: readonly number[]): boolean {
    const indices = this.#indices;
    for (let i = indices.length - 1; i >= 0; i--)
      if (!row.matches(indices[i], spans[2 * i], spans[2 * i + 1])) return false;
    return true;
  }

  get(row: Cursor, parse: (row: Cursor) => Value): Value {
    if (this.#latest && this.#isSpeltAs(row, this.#latest.spans)) return this.#latest.value;
    // FNV-1a, cut to a small integer.
    let hash = 0x811c9dc5 | 0;
    for (const index of this.#indices) {
      for (let at = row.starts[index]; at <= row.ends[index]; at++) hash = Math.imul(hash ^ row.bytes[at], 0x01000193);
    }
    let entry = this.#known.get(hash >> 2);
    if (!entry || !this.#isSpeltAs(row, entry.spans)) {
      entry = { spans: this.#indices.flatMap((index) => [row.starts[index], row.ends[index]]), value: parse(row) };
      this.#known.set(hash >> 2, entry);
    }
    this.#latest = entry;
    return entry.value;
  }
}
