// Finds a table's header among the titles above it, with its delimiter, and the units that those titles give.
import { fieldError } from "../../../errors.ts";
import type { Column } from "../meaning/vocabulary.ts";
import type { Statement } from "../notes.ts";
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
export type Recogniser = (names: readonly string[]) => Column[];

export interface Header {
  readonly line: number;
  readonly cells: readonly string[];
  readonly delimiter: string;
  readonly columns: readonly Column[];
  /** Of the next line. */
  readonly end: Position;
  /** The lines above it. */
  readonly titles: readonly Statement[];
}

function countKnown(columns: readonly Column[]): number {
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
