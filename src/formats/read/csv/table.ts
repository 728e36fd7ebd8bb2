// A table in a text, whatever it holds: its columns, its remarks, and its rows of data.

import { decodeFile, encodingOf } from "../decode.ts";
import { lineError } from "../draft.ts";
import { isQuantity, plainName } from "../fields.ts";
import { mayBeCut, warnUnfinished } from "../meaning/missing.ts";
import type { ReadContext, Statement } from "../notes.ts";
import { type Column, isUnitOf, type KnownColumn, withoutSign } from "./columns.ts";
import { Cursor, type Position } from "./cursor.ts";
import { findHeader, type Header, type Recogniser, withRemarkedUnits } from "./header.ts";
import { checkStated, type StatingColumn, signRemarks, statingColumns, withStatedUnits } from "./stating-columns.ts";

/** Rows without data, beyond two for each that has some. No limit on values would stop a file of nothing else. */
const MOST_EMPTY_ROWS = 100_000;
/** Columns beside a spectrum's bins. */
const OTHER_COLUMNS = 256;
const MOST_REMARKS = 500;
/** Rows against which the last cell of a file is held, to see if it is cut. */
const COMPARED_ROWS = 50;
const CHECKED_BYTES = 1 << 16;

export interface Row {
  /** Counted from 1. */
  readonly line: number;
  readonly cells: readonly string[];
}

/** What the readers of numbers and times need of a table. */
export interface Table {
  readonly delimiter: string;
  readonly header: Row;
  readonly columns: readonly Column[];
  /** Calls `visit` for each row of data, until it returns true. The row is valid only during the call. */
  scan(visit: (row: Row) => boolean | undefined): void;
}

/** One cell without the spaces around it. It spares a cursor the making of all the others. */
export function cellOf(row: Row, index: number): string {
  return row instanceof Cursor ? row.text(index) : (row.cells[index]?.trim() ?? "");
}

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
function unitsIn(row: Cursor, columns: readonly KnownColumn[]): KnownColumn[] | undefined {
  const cellOf = ({ index }: KnownColumn): string => row.text(index).replace(/^[([](.*)[)\]]$/, "$1");
  const measured = columns.filter(({ kind }) => isQuantity(kind) || kind === "number");
  const hasUnit = measured.some((column) => isUnitOf(column.kind, withoutSign(cellOf(column))));
  if (!hasUnit || measured.some((column) => /^[+-]?(?!1$)\d+([.,]\d*)?$/.test(cellOf(column)))) return undefined;
  return columns.map((column) =>
    cellOf(column)
      ? { ...column, name: `${column.name} (${cellOf(column)})`, unit: withoutSign(cellOf(column)) || column.unit }
      : column,
  );
}

function checkWidth(row: Cursor, { cells, columns, delimiter }: Header): void {
  const [wanted, needed] = [cells.length, columns[columns.length - 1].index + 1];
  if (row.count < needed) {
    throw lineError(row.line, `expected ${wanted} cells, found ${row.count}: the row is cut short, or is not data`);
  }
  for (let index = wanted; index < row.count; index++) {
    if (row.text(index) === "") continue;
    const advice = delimiter === "," ? " Decimal commas need quotation marks, or semicolons between the cells." : "";
    throw lineError(row.line, `expected ${wanted} cells, as in the header, found ${row.count}.${advice}`);
  }
}

export class TextTable implements Table {
  readonly delimiter: string;
  readonly header: Header;
  readonly columns: readonly KnownColumn[];
  /** The titles, and the comments among the rows that have been scanned. */
  readonly remarks: Statement[];
  /** The text was not Unicode, and its names may be garbled. */
  readonly isGuessed: boolean;
  readonly #bytes: Uint8Array;
  readonly #context: ReadContext;
  /** Joined files repeat the header and the row of units. The last known column tells them from data at little cost. */
  readonly #repeated: { readonly last: Uint8Array; readonly cells: readonly string[] }[] = [];
  readonly #stating: StatingColumn[] = [];
  #lastRemarked = 0;

  constructor(bytes: Uint8Array, isGuessed: boolean, header: Header, recognise: Recogniser, context: ReadContext) {
    this.#bytes = bytes;
    this.#context = context;
    this.header = header;
    this.delimiter = header.delimiter;
    this.isGuessed = isGuessed;
    this.remarks = [...header.titles];
    this.#passOver(header.cells);
    let columns = header.columns;
    this.#walk((first) => {
      const withUnits = unitsIn(first, columns);
      if (withUnits) this.#passOver(first.cells);
      columns = withUnits ?? columns;
      return true;
    });
    this.#walk((first) => {
      this.#stating.push(...statingColumns(header, first));
      columns = withStatedUnits(columns, this.#stating, first.line, recognise, context.notes);
      return true;
    });
    this.remarks.push(...signRemarks(this.#stating));
    this.columns = withRemarkedUnits(columns, this.remarks, recognise, context.notes);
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
      const isSame = (column: KnownColumn): boolean =>
        plainName(row.text(column.index)) === plainName(cells[column.index] ?? "");
      if (this.header.columns.every(isSame)) return true;
    }
    return false;
  }

  #cursor(from: Position): Cursor {
    return new Cursor(this.#bytes, this.header.delimiter, from, this.#context.limits.bins + OTHER_COLUMNS);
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
    const [row, lastIndex] = [this.#cursor(this.header.end), this.#lastIndex];
    for (let spare = MOST_EMPTY_ROWS; row.next(); ) {
      if (row.isComment && row.line > this.#lastRemarked && this.remarks.length < MOST_REMARKS) {
        this.#lastRemarked = row.line;
        this.remarks.push({ source: `line ${row.line}`, text: row.text(0), role: "remark" });
      }
      const isData = row.isMisquoted || !(row.isComment || row.isBlank || this.#isRepeated(row, lastIndex));
      spare += isData ? 2 : -1;
      if (spare < 0) throw lineError(row.line, `is one of more than ${MOST_EMPTY_ROWS} rows without data`);
      if (isData && visit(row)) return;
    }
  }

  scan(visit: (row: Cursor) => boolean | undefined): void {
    const width = this.header.cells.length;
    this.#walk((row) => {
      const isOneLine = row.isOpen && row.position.line === row.line + 1;
      if (isOneLine && this.#isUnfinished(row)) return void warnUnfinished(row.line, this.#context.notes);
      if (row.isMisquoted) throw lineError(row.line, "a quotation mark is misplaced or never closed");
      if (row.count !== width) checkWidth(row, this.header);
      for (const column of this.#stating) checkStated(row, column);
      return visit(row);
    });
  }
}

/** The table in a file, or undefined if no line has three names that `recognise` knows. */
export function openTable(
  content: Uint8Array | string,
  recognise: Recogniser,
  context: ReadContext,
): TextTable | undefined {
  const { bytes, isGuessed } = asUtf8(content, context.encoding);
  const header = findHeader(bytes, recognise, context.limits.bins + OTHER_COLUMNS);
  return header && new TextTable(withoutEmptyTail(bytes), isGuessed, header, recognise, context);
}
