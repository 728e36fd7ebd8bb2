// A table in a text, whatever it holds: its columns, its remarks, and its rows of data.

import { BraggwindError } from "../../../errors.ts";
import { clip } from "../../../schema.ts";
import { decodeFile, encodingOf } from "../decode.ts";
import { lineError } from "../draft.ts";
import { isQuantity, plainName } from "../fields.ts";
import { mayBeCut, warnUnfinished } from "../meaning/missing.ts";
import { type Convention, conventionOf, isUnitOf } from "../meaning/phrases.ts";
import type { Said } from "../meaning/remarks.ts";
import type { Column, Vocabulary } from "../meaning/vocabulary.ts";
import type { ReadContext, Statement } from "../notes.ts";
import { allSaid, isStating, statedIn, subjectsOf, withSaid } from "./conventions.ts";
import { Cursor } from "./cursor.ts";
import { findHeader, type Header, type Recogniser } from "./header.ts";
import { unknownColumns } from "./unknown-columns.ts";

/** Rows without data, beyond two for each that has some. No limit on values would stop a file of nothing else. */
const MOST_EMPTY_ROWS = 100_000;
/** Columns beside a spectrum's bins. */
const OTHER_COLUMNS = 256;
/** Beyond one for each sound row. */
const MOST_BAD_ROWS = 100;
const MOST_REMARKS = 500;
/** Rows against which the last cell of a file is held, to see if it is cut. */
const COMPARED_ROWS = 50;
const CHECKED_BYTES = 1 << 16;

/** In pieces, so that no string as long as the file is made. */
function isUtf8(bytes: Uint8Array): boolean {
  const decoder = new TextDecoder("utf-8", { fatal: true });
  try {
    for (let start = 0, end = 0; start < bytes.length; start = end) {
      end = start + CHECKED_BYTES;
      for (let more = 0; more < 3 && (bytes[end] & 0xc0) === 0x80; more++) end++;
      decoder.decode(bytes.subarray(start, end));
    }
    return true;
  } catch {
    return false;
  }
}

function asUtf8(content: Uint8Array | string, codePage: string | undefined): { bytes: Uint8Array; isGuessed: boolean } {
  if (typeof content !== "string" && encodingOf(content) === "utf-8" && isUtf8(content)) {
    return { bytes: new Uint8Array(content.buffer, content.byteOffset, content.length), isGuessed: false };
  }
  const { text, isGuessed } = decodeFile(content, codePage);
  return { bytes: new TextEncoder().encode(text), isGuessed };
}

/** Spreadsheets may save a million empty rows under the table, DOS programs a Ctrl-Z, and a crash leaves zeros. */
function withoutEmptyTail(bytes: Uint8Array): Uint8Array {
  let length = bytes.length;
  while (bytes[length - 1] === 0 || bytes[length - 1] === 0x1a) length--;
  const isEmpty = new Set(Array.from(",;| \t\r\n", (character) => character.charCodeAt(0)));
  let end = length;
  while (end > 0 && isEmpty.has(bytes[end - 1])) end--;
  while (end < length && bytes[end] !== 10 && bytes[end] !== 13) end++;
  return bytes.subarray(0, Math.min(end + 1, length));
}

/** Loggers put the units in a row of their own, under the names. */
function unitsIn(row: Cursor, columns: readonly Column[]): Column[] | undefined {
  const cellOf = ({ index }: Column): string => row.text(index).replace(/^[([](.*)[)\]]$/, "$1");
  const measured = columns.filter(({ kind }) => isQuantity(kind) || kind === "number");
  const conventionIn = (column: Column): Convention => conventionOf(cellOf(column), column.meaning, column.kind);
  const hasUnit = measured.some((column) => isUnitOf(column, conventionIn(column).unit ?? ""));
  if (!hasUnit || measured.some((column) => /^[+-]?(?!1$)\d+([.,]\d*)?$/.test(cellOf(column)))) return undefined;
  return columns.map((column) =>
    cellOf(column) ? { ...column, name: `${column.name} (${cellOf(column)})`, ...conventionIn(column) } : column,
  );
}

function checkWidth(row: Cursor, { cells, delimiter }: Header, needed: number): void {
  const wanted = cells.length;
  if (row.count < needed) {
    throw lineError(row.line, `expected ${wanted} cells, found ${row.count}: the row is cut short, or is not data`);
  }
  for (let index = wanted; index < row.count; index++) {
    if (row.text(index) === "") continue;
    const advice = delimiter === "," ? " Decimal commas need quotation marks, or semicolons between the cells." : "";
    throw lineError(row.line, `expected ${wanted} cells, as in the header, found ${row.count}.${advice}`);
  }
}

export class Table {
  readonly header: Header;
  /** The text was not Unicode, and its names may be garbled. */
  readonly isGuessed: boolean;
  columns: readonly Column[];
  /** All plain statements, with those of the assume option in place of the file's. */
  readonly said: readonly Said[];
  readonly #bytes: Uint8Array;
  readonly #context: ReadContext;
  /** Joined files repeat the header and the row of units. The last known column tells them from data at little cost. */
  readonly #repeated: { readonly last: Uint8Array; readonly cells: readonly string[] }[] = [];
  /** What the columns such as `units` say in the first row, and must say in all. */
  readonly #stating: { readonly index: number; readonly text: string }[] = [];

  constructor(bytes: Uint8Array, isGuessed: boolean, header: Header, vocabulary: Vocabulary, context: ReadContext) {
    [this.#bytes, this.#context, this.header, this.isGuessed] = [bytes, context, header, isGuessed];
    this.columns = header.columns;
    this.#passOver(header.cells);
    this.#walk((first) => {
      const withUnits = unitsIn(first, this.columns);
      if (withUnits) this.#passOver(first.cells);
      this.columns = withUnits ?? this.columns;
      return true;
    });
    const known = new Set(header.columns.map(({ index }) => index));
    const unknown = [...header.cells.entries()].filter(([index]) => !known.has(index));
    const subjects = subjectsOf(this.columns, unknown, vocabulary);
    const stated: Said[] = [];
    this.#walk((first) => {
      const [stating, others] = [true, false].map((states) => unknown.filter(([, name]) => isStating(name) === states));
      this.#stating.push(...stating.map(([index]) => ({ index, text: first.text(index) })));
      stated.push(...stating.flatMap(([index, name]) => statedIn(first, index, name, subjects)));
      this.columns = [...this.columns, ...unknownColumns(others, first, subjects, context.notes)];
      return true;
    });
    this.said = allSaid(stated, this.#remarks(), subjects, context);
    this.columns = this.columns.map((column) => withSaid(column, this.said, context.notes));
  }

  /** What plain statements say of a quantity, after the name of its `column`. */
  statementsOn(meaning: string, column?: Column): Statement[] {
    const said = this.said.filter((each) => each.meaning === meaning).map(({ statement }) => statement);
    return column ? [{ source: "the column", text: column.name, role: "name" }, ...said] : said;
  }

  figures(meaning: "missing" | "nyquistVelocity"): number[] {
    return this.said.flatMap((each) => (each.meaning === meaning && each.figures) || []);
  }

  /** The titles, and the comments among the rows. */
  #remarks(): Statement[] {
    const remarks = [...this.header.titles];
    const last = this.#bytes.lastIndexOf(0x23);
    for (const row = this.#cursor(); row.position.offset <= last && remarks.length < MOST_REMARKS && row.next(); ) {
      if (row.isComment) remarks.push({ source: `line ${row.line}`, text: row.text(0), role: "remark" });
    }
    return remarks;
  }

  get #lastIndex(): number {
    return this.header.columns[this.header.columns.length - 1].index;
  }

  #passOver(cells: readonly string[]): void {
    this.#repeated.push({ last: new TextEncoder().encode(cells[this.#lastIndex] ?? ""), cells });
  }

  #isRepeated(row: Cursor, index: number): boolean {
    for (const { last, cells } of this.#repeated) {
      if (last.length > 0 && index < row.count && row.bytes[row.starts[index]] !== last[0]) continue;
      const isSame = (column: Column): boolean =>
        plainName(row.text(column.index)) === plainName(cells[column.index] ?? "");
      if (this.header.columns.every(isSame)) return true;
    }
    return false;
  }

  #cursor(): Cursor {
    return new Cursor(this.#bytes, this.header.delimiter, this.header.end, this.#context.limits.bins + OTHER_COLUMNS);
  }

  /** Whether the last row, which no line break ends, is less complete than the first rows. */
  #isUnfinished(row: Cursor): boolean {
    const above: string[] = [];
    let cells = 0;
    this.#walk((other) => {
      if (other.isOpen) return true;
      cells = other.count;
      return above.push(other.text(row.count - 1)) === COMPARED_ROWS;
    });
    if (above.length === 0) return false;
    if (row.isMisquoted || row.count < Math.min(cells, this.#lastIndex + 1)) return true;
    const isQuoted = row.bytes[row.ends[row.count - 1]] === 0x22;
    return row.count === this.#lastIndex + 1 && !isQuoted && mayBeCut(row.text(row.count - 1), above);
  }

  /** Passes over blank rows, rules, comments and repeated headers. */
  #walk(visit: (row: Cursor) => boolean | undefined): void {
    const [row, lastIndex] = [this.#cursor(), this.#lastIndex];
    for (let spare = MOST_EMPTY_ROWS; row.next(); ) {
      const isData = row.isMisquoted || !(row.isComment || row.isBlank || this.#isRepeated(row, lastIndex));
      spare += isData ? 2 : -1;
      if (spare < 0) throw lineError(row.line, `is one of more than ${MOST_EMPTY_ROWS} rows without data`);
      if (isData && visit(row)) return;
    }
  }

  /** Calls `visit` for each row of data, until it returns true. The row is valid only during the call. */
  scan(visit: (row: Cursor) => boolean | undefined): void {
    const faults: BraggwindError[] = [];
    let sound = 0;
    this.#walk((row) => {
      try {
        const isDone = this.#isData(row) && visit(row);
        sound++;
        return isDone;
      } catch (error) {
        // A fault that an option would mend is the whole table's.
        const isOfRow =
          error instanceof BraggwindError && error.field === `line ${row.line}` && !/\boption\b/.test(error.message);
        if (!isOfRow || !this.#context.skipBadRows) throw error;
        if (faults.push(error) > sound + MOST_BAD_ROWS) throw faults[0];
        return false;
      }
    });
    if (faults.length > sound) throw faults[0];
    if (faults.length > 0)
      this.#context.notes.warn(`Damaged rows were left out. The first fault is at ${faults[0].message}`);
  }

  /** Throws if the row is damaged. */
  #isData(row: Cursor): boolean {
    const isOneLine = row.isOpen && row.position.line === row.line + 1;
    if (isOneLine && this.#isUnfinished(row)) {
      warnUnfinished(row.line, this.#context.notes);
      return false;
    }
    if (row.isMisquoted) throw lineError(row.line, "a quotation mark is misplaced or never closed");
    if (row.count !== this.header.cells.length) checkWidth(row, this.header, this.#lastIndex + 1);
    for (const { index, text } of this.#stating) {
      if (row.text(index) === text || row.text(index) === "") continue;
      const problem = `${clip(this.header.cells[index])} is "${clip(row.text(index))}", but "${clip(text)}" in the first row`;
      throw lineError(row.line, `${problem}. Convert the rows to one convention, or remove that column`);
    }
    return true;
  }
}

/** The table in a file, or undefined if no line has three names that `recognise` knows. */
export function openTable(
  content: Uint8Array | string,
  vocabulary: Vocabulary,
  context: ReadContext,
  recognise: Recogniser = (names) => vocabulary.recognise(names),
): Table | undefined {
  const { bytes, isGuessed } = asUtf8(content, context.encoding);
  const header = findHeader(bytes, recognise, context.limits.bins + OTHER_COLUMNS);
  return header && new Table(withoutEmptyTail(bytes), isGuessed, header, vocabulary, context);
}
