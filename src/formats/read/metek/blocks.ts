// What Metek's sodar and rain radar files share: blocks of a headline, then rows of a key and cells of a fixed width.
import { clip } from "../../../schema.ts";
import { clockTime, isoTime, timeFromDigits } from "../calendar.ts";
import { parseDecimal } from "../decode.ts";
import { lineError } from "../draft.ts";
import { minutesAhead } from "../meaning/zone.ts";
import type { ReadContext } from "../notes.ts";
import type { Line, LineReader } from "../text.ts";

const KEY_WIDTH = 3;
/** A real block has some 250 rows at most. */
const MOST_ROWS = 2000;

export interface Block {
  readonly headline: Line;
  /** By their keys, without spaces. */
  readonly rows: ReadonlyMap<string, Line>;
}

export function readBlock(lines: LineReader, mark: string): Block {
  const headline = lines.take(`"${mark}"`);
  if (headline.words[0] !== mark)
    throw lineError(headline.number, `expected "${mark}" and a time, at the start of a block`);
  const rows = new Map<string, Line>();
  for (let row = lines.peek(); row && row.words[0] !== mark; row = lines.peek()) {
    const key = row.text.slice(0, KEY_WIDTH).replaceAll(" ", "");
    if ((rows.has(key) && /^[FH]/.test(key)) || rows.size > MOST_ROWS) {
      throw lineError(row.number, `the block that starts at line ${headline.number} has a second row "${key}"`);
    }
    rows.set(key, lines.take("a row"));
  }
  return { headline, rows };
}

/** The numbers after a key in the headline. A negative one may touch its key, as in `TMP-48.86`. */
export function settingsOf({ headline }: Block, key: string): number[] {
  const numbers = new RegExp(`(?<![A-Z])${key}((?: *-\\d[\\d.]*| +\\d[\\d.]*| *\\d[\\d.]*(?![\\d.])){1,16})`).exec(
    headline.text,
  )?.[1];
  return numbers?.match(/-?[\d.]+/g)?.map(Number) ?? [];
}

/** The headline's time, which is followed by its zone. */
export function timeOf({ headline: { number, words } }: Block, { notes }: ReadContext): string {
  const [shown, zone] = [timeFromDigits(words[1]), words[2] ?? ""];
  const minutes = minutesAhead(zone);
  const time = minutes === undefined ? clockTime(shown) : isoTime(shown - 60_000 * minutes);
  if (!time) throw lineError(number, "expected a time as yymmddhhmmss");
  if (minutes === undefined && notes.aboutTime.at(-1)?.text !== zone) {
    notes.aboutTime.push({ source: `line ${number}`, text: zone, role: "value" });
  }
  return time;
}

/** A row's cells, with NaN for blank ones. Numbers may fill their cells and touch, so they are cut by place. */
export function cellsOf({ number, text }: Line, width: number): number[] {
  const cells = text.trimEnd().slice(KEY_WIDTH);
  if (cells.length % width !== 0)
    throw lineError(number, `expected cells of ${width} characters: the row is cut or damaged`);
  return Array.from({ length: cells.length / width }, (_, i) => {
    const cell = cells.slice(i * width, (i + 1) * width).trim();
    const value = /^\**$/.test(cell) ? Number.NaN : parseDecimal(cell);
    if (value === undefined) throw lineError(number, `expected a number in cell ${i + 1}, found "${clip(cell)}"`);
    return value;
  });
}

/** A lacking row is an error. At the end of a growing file it is one that `eachBlock` passes over. */
function rowOf({ rows, headline }: Block, lines: LineReader, key: string): Line {
  const row = rows.get(key) ?? (lines.peek() ? undefined : lines.take(`the row ${key}`));
  if (row) return row;
  throw lineError(headline.number, `the block lacks the row ${key}`);
}

/** Spectra as [gate][bin] from the rows `keys`, one for each bin, at the cells `gates`. */
export function spectraOf(
  block: Block,
  lines: LineReader,
  keys: readonly string[],
  gates: readonly number[],
  width: number,
): Float32Array {
  const data = new Float32Array(gates.length * keys.length);
  for (const [bin, key] of keys.entries()) {
    const cells = cellsOf(rowOf(block, lines, key), width);
    for (const [i, gate] of gates.entries()) data[i * keys.length + bin] = cells[gate] ?? Number.NaN;
  }
  return data;
}

/** The heights in the row H. */
export function heightsOf(block: Block, lines: LineReader, width: number): number[] {
  return cellsOf(rowOf(block, lines, "H"), width);
}
