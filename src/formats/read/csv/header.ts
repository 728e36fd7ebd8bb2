// Finds a table's header among the titles above it, with its delimiter, and the units that those titles give.
import { fieldError } from "../../../errors.ts";
import { clip } from "../../../schema.ts";
import { isQuantity } from "../fields.ts";
import { cited } from "../meaning/settle.ts";
import type { Notes, Statement } from "../notes.ts";
import { factorOf, isAboveSea } from "../units.ts";
import { isUnitOf, type KnownColumn } from "./columns.ts";
import { Cursor, type Position } from "./cursor.ts";

/** A space stands for any run of spaces and tabs, and is tried last, since names and times have spaces too. */
const DELIMITERS = [",", ";", "\t", "|", " "];
/** Bytes that may stand above the header. */
const LONGEST_TITLE = 32_768;
/** Known columns that make a line the header. A table needs more, but a message can say which it lacks. */
const FEWEST_COLUMNS = 3;
/** Bytes that a line is given for each of its cells. */
const CELL_LENGTH = 32;

/** Gives the columns of a header that mean something. */
export type Recogniser = (names: readonly string[]) => KnownColumn[];

export interface Header {
  readonly line: number;
  readonly cells: readonly string[];
  readonly delimiter: string;
  readonly columns: readonly KnownColumn[];
  /** Of the next line. */
  readonly end: Position;
  /** The lines above it. */
  readonly titles: readonly Statement[];
}

function countKnown(columns: readonly KnownColumn[]): number {
  return new Set(columns.map(({ meaning }) => meaning).filter((meaning) => meaning !== "spectrum")).size;
}

/** Prose is cut by spaces too, so any other delimiter wins a tie. */
function rank({ columns, delimiter }: Pick<Header, "columns" | "delimiter">): number {
  return 2 * countKnown(columns) + Number(delimiter !== " ");
}

/** The ways in which a line can be cut into names. */
function* cuts(text: string, mostCells: number): Generator<{ delimiter: string; cells: string[] }> {
  const bytes = new TextEncoder().encode(text.replace(/^\s*#+/, ""));
  for (const delimiter of DELIMITERS.filter((each) => text.includes(each))) {
    if (delimiter === " " && /[,;|]/.test(text.replace(/\([^()]*\)|\[[^[\]]*\]/g, ""))) continue;
    const row = new Cursor(bytes, delimiter, { offset: 0, line: 1 }, Math.min(bytes.length + 1, mostCells));
    const cells: string[] = [];
    // A unit in brackets belongs to the name before it, even if it holds the delimiter or stands apart.
    for (const cell of row.next() ? row.cells : []) {
      const last = cells.at(-1) ?? "";
      const continues =
        /[([][^)\]]{0,80}$/.test(last.slice(-82)) || (delimiter === " " && /^[([]/.test(cell) && last !== "");
      if (continues) cells[cells.length - 1] += delimiter + cell;
      else cells.push(cell);
    }
    yield { delimiter, cells };
  }
}

/** The first line with the most known names. A title may mention a few of them. */
export function findHeader(bytes: Uint8Array, recognise: Recogniser, mostCells: number): Header | undefined {
  const lines: Statement[] = [];
  const longest = mostCells * CELL_LENGTH;
  let best: Header | undefined;
  for (let start = 0, line = 1; start < Math.min(bytes.length, LONGEST_TITLE); line++) {
    let end = start;
    while (end < bytes.length && bytes[end] !== 10 && bytes[end] !== 13 && end - start <= longest) end++;
    if (end - start > longest) {
      throw fieldError("limit-exceeded", "file", `has a line longer than the limit of ${longest} characters`);
    }
    const text = new TextDecoder().decode(bytes.subarray(start, end));
    start = end + (/^\r\r?\n/.exec(String.fromCharCode(...bytes.subarray(end, end + 3)))?.[0].length ?? 1);
    const readings = [...cuts(text, mostCells)];
    // Under a header, a line with as many cells of which one is a number is data.
    const cells = readings.find(({ delimiter }) => delimiter === best?.delimiter)?.cells;
    if (cells?.length === best?.cells.length && /^\W*\d/.test(text) && cells?.some((x) => /^-?[\d.,]+$/.test(x))) break;
    for (const reading of readings) {
      const candidate = { ...reading, columns: recognise(reading.cells) };
      if (countKnown(candidate.columns) < FEWEST_COLUMNS || (best && rank(candidate) <= rank(best))) continue;
      best = { ...candidate, line, end: { offset: start, line: line + 1 }, titles: [...lines] };
    }
    // A spreadsheet pads a title with empty cells.
    const words = text.replace(/^[\s#"]+/, "").replace(/(?<![\s,;"])[\s,;"]+$/, "");
    if (words) lines.push({ source: `line ${line}`, text: words, role: "remark" });
  }
  return best;
}

const UNIT_REMARK =
  /([a-z_]{1,30})(?: (?:is|are|values?|given|measured|stored|units?))*(?: in | ?[:=([] ?| )(?=([a-z\u00b0][\w/^.\u00b0\u207b\u00b9-]*)( s\S{0,3}1| per \w+| above (?:mean )?sea| a?\.?[am]\.?s\.?l\b)?)/gi;

/** The columns with the units that remarks give them, as in "range in km". Two units for one column are an error. */
export function withRemarkedUnits(
  columns: readonly KnownColumn[],
  remarks: readonly Statement[],
  recognise: Recogniser,
  notes: Notes,
): KnownColumn[] {
  const result = [...columns];
  for (const remark of remarks) {
    const text = remark.text
      .slice(0, 1000)
      .replace(/\bheights? (?:is |are )?(?=above (?:mean )?sea|a?[am]sl\b)/i, "height in m ");
    const pattern = new RegExp(UNIT_REMARK.source, "iy");
    for (const { index } of text.matchAll(/\b[a-z]/gi)) {
      pattern.lastIndex = index;
      const [, name, word, more = ""] = pattern.exec(text) ?? [];
      const meaning = name && (recognise([name])[0] ?? recognise([name.replace(/s$/, "")])[0])?.meaning;
      const place = result.findIndex((column) => column.meaning === meaning && isQuantity(column.kind));
      const [column, unit] = [result[place], `${word}${more}`.replace(/\.$/, "")];
      // "Nyquist velocity in m/s" is not about the velocity.
      if (
        !column ||
        !isQuantity(column.kind) ||
        !isUnitOf(column.kind, unit) ||
        /nyquist $/i.test(text.slice(0, index))
      )
        continue;
      const isImplied = text !== remark.text.slice(0, 1000) && column.unit !== undefined;
      if (
        column.unit !== undefined &&
        !isImplied &&
        factorOf(column.unit, column.kind) !== factorOf(unit, column.kind)
      ) {
        const problem = `is in ${clip(column.unit)}, but ${cited(remark)} says ${clip(unit)}: correct one of them`;
        throw fieldError("invalid-data", clip(column.name), problem);
      }
      const level = isAboveSea(unit) && !isAboveSea(column.unit) ? " above sea" : "";
      result[place] = { ...column, unit: column.unit === undefined ? unit : column.unit + level };
      notes.take("unit", `${clip(column.name)} in ${result[place].unit}`, cited(remark));
    }
  }
  return result;
}
