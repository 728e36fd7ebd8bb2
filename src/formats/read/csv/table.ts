// Finds the table in a text: its header among the titles above it, its delimiter, and its rows of data.
import Papa from "papaparse";
import { fieldError } from "../../../errors.ts";
import type { Limits } from "../../../observation/limits.ts";
import { KNOWN_FORMATS, refusal } from "../detect.ts";
import { lineError } from "../draft.ts";
import { isQuantity, plainName } from "../fields.ts";
import type { ReadSettings } from "../options.ts";
import { saysToward } from "../sign.ts";
import { HEAD_LENGTH } from "../text.ts";
import { type BinColumn, type Column, isUnitOf, KINDS, recognise } from "./columns.ts";
import { refuseResults } from "./refusals.ts";

/** A space stands for any run of spaces and tabs, and is tried last, since names and times have spaces too. */
const DELIMITERS = [",", ";", "\t", "|", " "];
/** Characters that may stand above the header. */
const LONGEST_TITLE = 32_768;
/** Known columns that make a line the header. A table needs five, but a message can say which it lacks. */
const FEWEST_COLUMNS = 3;
/** Lines in which a table of results has its header. */
const RESULT_LINES = 4;
/** Rows of one quoted cell. For each, the parser may search all the rest of the text for a delimiter. */
const MOST_LONE_QUOTES = 200;
/** Rows without data, beyond two for each that has some. No limit on values would stop a file of nothing else. */
const MOST_EMPTY_ROWS = 100_000;
/** Columns beside a spectrum's bins, and characters in a cell, that a line is given room for. */
const OTHER_COLUMNS = 256;
const CELL_LENGTH = 32;

export interface Row {
  /** Counted from 1. */
  readonly line: number;
  readonly cells: readonly string[];
}

export interface Table {
  readonly delimiter: string;
  readonly header: Row;
  readonly columns: readonly Column[];
  /** Calls `visit` for each row of data, until it returns true. */
  scan(visit: (row: Row) => boolean | undefined): void;
}

interface Header extends Row {
  readonly delimiter: string;
  readonly columns: readonly Column[];
  /** Where the next line starts. */
  readonly end: number;
}

function withSingleSpaces(text: string): string {
  return text.replace(/[ \t]+/g, " ").replace(/^ | $/gm, "");
}

function countKnown(columns: readonly Column[]): number {
  return new Set(columns.map(({ meaning }) => meaning).filter((meaning) => meaning !== "spectrum")).size;
}

function asHeader(text: string, line: number, end: number, velocityField: string | undefined): Header[] {
  return DELIMITERS.filter((delimiter) => text.includes(delimiter))
    .filter((delimiter, _, present) => delimiter !== " " || !present.some((other) => /[,;|]/.test(other)))
    .map((delimiter) => {
      const plain = delimiter === " " ? withSingleSpaces(text.replace(/^\s*#/, "")) : text;
      const [cells = []] = Papa.parse<string[]>(tidyQuotes(plain, delimiter), { delimiter }).data;
      return { line, end, delimiter, cells, columns: recognise(cells, velocityField) };
    });
}

/** A space after the delimiter would make the quotation mark that follows it a part of the cell. */
function tidyQuotes(text: string, delimiter: string): string {
  return delimiter === " " ? text : text.replaceAll(`${delimiter} "`, `${delimiter}"`);
}

/** Prose is cut by spaces too, so any other delimiter wins a tie. */
function rank({ columns, delimiter }: Header): number {
  return 2 * countKnown(columns) + Number(delimiter !== " ");
}

function hasAzimuth({ columns }: Header): boolean {
  return columns.some(({ meaning }) => meaning === "azimuth");
}

/** The first line with the most known names. A title may mention a few of them. */
function findHeader(text: string, velocityField: string | undefined): Header {
  const pattern = /.*\n?/y;
  let best: Header | undefined;
  for (let line = 1; pattern.lastIndex < Math.min(text.length, LONGEST_TITLE); line++) {
    const [content] = pattern.exec(text) ?? [""];
    for (const candidate of asHeader(content.trimEnd(), line, pattern.lastIndex, velocityField)) {
      if (countKnown(candidate.columns) >= FEWEST_COLUMNS && (!best || rank(candidate) > rank(best))) best = candidate;
    }
    // Under a header with its beams, a line that starts with a number is data.
    if (best && best.delimiter !== " " && hasAzimuth(best) && /^\W*\d/.test(content)) break;
  }
  if (best) return best;
  for (const line of text.slice(0, HEAD_LENGTH).split("\n", RESULT_LINES)) refuseResults(line.split(/[,;\t ]+/));
  throw refusal(
    `text in no known format. Expected ${KNOWN_FORMATS}. A CSV file needs a header with columns such as time, azimuth, elevation, range and velocity.`,
  );
}

/** The parser makes all the cells of a line at once, so a line's length is checked first. */
function checkLines(text: string, { bins }: Limits): void {
  const longest = (bins + OTHER_COLUMNS) * CELL_LENGTH;
  for (let start = 0; start + longest < text.length; ) {
    const end = text.lastIndexOf("\n", start + longest);
    if (end < start)
      throw fieldError("limit-exceeded", "file", `has a line longer than the limit of ${longest} characters`);
    start = end + 1;
  }
}

/** Blank rows, rules, comments, and the header again where files have been joined. */
function isNotData({ cells }: Row, header: Header): boolean {
  const { index } = header.columns[header.columns.length - 1];
  const isHeader = (column: Column): boolean => plainName(cells[column.index] ?? "") === plainName(column.name);
  if (cells[0].trimStart().startsWith("#") && !cells[0].includes("#N/A")) return true;
  return (
    cells.every((cell) => /^[\s-]*$/.test(cell)) ||
    (cells[index] === header.cells[index] && header.columns.every(isHeader))
  );
}

function scanRows(body: string, header: Header, visit: (row: Row) => boolean | undefined): void {
  let [line, cursor, loneQuotes, spare] = [header.line + 1, 0, 0, MOST_EMPTY_ROWS];
  Papa.parse<string[]>(body, {
    delimiter: header.delimiter,
    newline: "\n",
    // The fast mode cuts the whole text into lines first.
    fastMode: false,
    step({ data: cells, errors, meta }, parser): void {
      const row = { line, cells };
      if (cells.length === 1 && body[cursor] === '"' && ++loneQuotes > MOST_LONE_QUOTES) {
        throw lineError(line, "is one of too many rows that hold a quoted note and no data");
      }
      for (let at = body.indexOf("\n", cursor); at >= 0 && at < meta.cursor; at = body.indexOf("\n", at + 1)) line++;
      cursor = meta.cursor;
      if (errors.length > 0) throw lineError(row.line, "a quotation mark is misplaced or never closed");
      const isData = !isNotData(row, header);
      spare += isData ? 2 : -1;
      if (spare < 0) throw lineError(row.line, `is one of more than ${MOST_EMPTY_ROWS} rows without data`);
      if (isData && visit(row)) parser.abort();
    },
  });
}

/** Spreadsheets may save a million empty rows under the table. */
function withoutEmptyTail(text: string): string {
  let last = text.length - 1;
  while (last >= 0 && ",;| \t\n".includes(text[last])) last--;
  const end = text.indexOf("\n", last + 1);
  return end < 0 ? text : text.slice(0, end + 1);
}

function checkWidth({ line, cells }: Row, header: Header): void {
  const needed = header.columns[header.columns.length - 1].index + 1;
  const wanted = header.cells.length;
  if (cells.length < needed)
    throw lineError(line, `expected ${wanted} cells, found ${cells.length}: the row is cut short, or is not data`);
  if (cells.length > header.cells.length && cells.slice(header.cells.length).some((cell) => cell.trim() !== "")) {
    const advice =
      header.delimiter === "," ? " Decimal commas need quotation marks, or semicolons between the cells." : "";
    throw lineError(line, `expected ${wanted} cells, as in the header, found ${cells.length}.${advice}`);
  }
}

/** Loggers put the units in a row of their own, under the names. */
function unitsIn({ cells }: Row, columns: readonly Column[]): Column[] | undefined {
  const unitOf = ({ index }: Column): string => (cells[index] ?? "").trim().replace(/^[([](.*)[)\]]$/, "$1");
  const quantities = columns.filter(({ meaning }) => isQuantity(KINDS[meaning] ?? "number"));
  const hasUnit = quantities.some((column) => isUnitOf(column.meaning, unitOf(column)));
  if (!hasUnit || quantities.some((column) => /^[+-]?\d+([.,]\d*)?$/.test(unitOf(column)))) return undefined;
  return columns.map((column) => ({ ...column, unit: unitOf(column) || column.unit }));
}

/** Velocities whose names give no sign take the one that the lines above the header state. */
function withSign(columns: readonly Column[], titles: string): readonly Column[] {
  const isUnsigned = (column: Column | BinColumn): boolean =>
    column.isToward === undefined && ("labelledBy" in column ? column.labelledBy : column.meaning) === "velocity";
  if (!columns.some(isUnsigned) || !saysToward(titles, "velocity")) return columns;
  return columns.map((column) => (isUnsigned(column) ? { ...column, isToward: true } : column));
}

export function openTable(whole: string, { limits, velocityField }: ReadSettings): Table {
  // Any line end becomes \n. Joined files leave byte-order marks, and DOS programs a Ctrl-Z.
  const text = whole
    .replace(/\r\r?\n|[\r\u2028\u2029]/g, "\n")
    .replaceAll("\uFEFF", "")
    .replaceAll("\x1a", "");
  checkLines(text, limits);
  const header = findHeader(text, velocityField);
  const { delimiter } = header;
  const rest = withoutEmptyTail(text.slice(header.end));
  const body = delimiter === " " ? withSingleSpaces(rest) : tidyQuotes(rest, delimiter);
  const titles = text.slice(0, text.lastIndexOf("\n", header.end - 2) + 1);
  let columns = withSign(header.columns, titles);
  let unitsLine = 0;
  scanRows(body, header, (first) => {
    const withUnits = unitsIn(first, columns);
    if (withUnits) [columns, unitsLine] = [withUnits, first.line];
    return true;
  });
  const scan: Table["scan"] = (visit) =>
    scanRows(body, header, (row) => {
      if (row.line === unitsLine) return false;
      checkWidth(row, header);
      return visit(row);
    });
  return { delimiter, header, columns, scan };
}
