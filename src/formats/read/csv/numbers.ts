// Numbers as spreadsheets write them, in any locale.
import { clip } from "../../../schema.ts";
import { parseDecimal } from "../decode.ts";
import { lineError } from "../draft.ts";
import { isQuantity } from "../fields.ts";
import { isUnitOf } from "../meaning/phrases.ts";
import type { Column } from "../meaning/vocabulary.ts";
import type { Notes } from "../notes.ts";
import type { ReadOptions } from "../options.ts";
import { requireFactor } from "../units.ts";
import type { Cursor } from "./cursor.ts";
import type { Table } from "./table.ts";

type Mark = NonNullable<ReadOptions["decimalMark"]>;

const MISSING =
  /^(|-+|\/+|\.|\?|\u2013|\u2014|\*+|[+-]?nan|n\/?a|#n\/a|#[a-z/0]+[!?]|<na>|null|none|nil|missing|[+-]?inf(inity)?|\\N)$/i;
/** 1.234 and 1,234 are each a thousand in one locale, and about one in another. */
const AMBIGUOUS = /^[+-]?[1-9]\d{0,2}[.,]\d{3}$/;
/** Units of powers, ratios and the calibration that ask for no conversion. */
const NO_FACTOR = /^(|1|-|ratio|counts?|a\W?u\W?|arb.*|log.*|W|K|m\W?2)$/i;
const GROUPED: Record<Mark, RegExp> = {
  point: /^[+-]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?$/,
  comma: /^[+-]?[1-9]\d{0,2}(\.\d{3})+(,\d*)?$/,
};

export function isMissing(cell: string): boolean {
  return MISSING.test(cell.trim());
}

/** Without typographic minus signs, and without the spaces and apostrophes that group digits in any locale. */
function plain(cell: string): string {
  return cell
    .normalize("NFKC")
    .trim()
    .replace(/^'/, "")
    .replace(/[\u2212\u2013]/g, "-")
    .replace(/(?<=\d)[\s'\u2019](?=\d{3}(?!\d))/g, "");
}

function parse(text: string, mark: Mark): number | undefined {
  const [decimal, group] = mark === "point" ? ".," : ",.";
  const ungrouped = GROUPED[mark].test(text) ? text.replaceAll(group, "") : text;
  return ungrouped.includes(group) ? undefined : parseDecimal(ungrouped.replace(decimal, "."));
}

/** The mark that a cell shows, if only one of the two makes it a number. */
function markShownBy(cell: string): Mark | undefined {
  const marks = (["point", "comma"] as const).filter((mark) => parse(plain(cell), mark) !== undefined);
  return marks.length === 1 ? marks[0] : undefined;
}

/** The table's decimal mark, from the first number that shows it. */
function findMark(table: Table, columns: readonly Column[]): Mark | undefined {
  let mark: Mark | undefined;
  table.scan((row) => {
    for (const { index } of columns) mark ??= /[.,]/.test(row.text(index)) ? markShownBy(row.text(index)) : undefined;
    return mark !== undefined;
  });
  return mark;
}

/** The factor from a column's unit to ours. Words that are not understood are an error, or a warning where no unit is needed. */
export function unitFactor(column: Column, notes: Notes): number {
  const { kind, unit = "", name } = column;
  const factor = isQuantity(kind) ? requireFactor(unit, kind, clip(name)) : 1;
  if (factor !== 1) notes.take("unit", `${clip(name)} in ${unit}`, "the column's name");
  if (isQuantity(kind) ? /above|[am]sl/i.test(unit) : !isUnitOf(column, unit) && !NO_FACTOR.test(unit))
    notes.warn(`"${clip(unit)}" in the column "${clip(name)}" is not understood, and was passed over.`);
  return factor;
}

const [PLUS, COMMA, MINUS, POINT, ZERO] = [43, 44, 45, 46, 48];
/** Up to this many digits, a whole number and a power of ten are both exact, so their quotient is rounded rightly. */
const EXACT_DIGITS = 15;
const POWERS_OF_TEN = Array.from({ length: EXACT_DIGITS + 1 }, (_, power) => Number(`1e${power}`));

/** Reads the numbers of one table, which all have the same decimal mark. */
export class NumberReader {
  readonly #table: Table;
  readonly #columns: readonly Column[];
  #mark: Mark | undefined;
  /** The mark's byte, or -1 while it is not known. */
  #markByte = -1;
  #hasLooked = false;

  /** `columns` are all those that hold numbers. */
  constructor(table: Table, columns: readonly Column[], stated: Mark | undefined) {
    this.#table = table;
    this.#columns = columns;
    this.#mark = stated;
  }

  /** A cell's number, or NaN if it is missing. Plain decimals are read straight from their bytes. */
  read(row: Cursor, column: Column): number {
    const { bytes } = row;
    const end = row.ends[column.index];
    let at = row.starts[column.index];
    if (at === end) return Number.NaN;
    const isNegative = bytes[at] === MINUS;
    if (isNegative || bytes[at] === PLUS) at++;
    let [whole, digits, beforeMark] = [0, 0, -1];
    for (; at < end; at++) {
      const digit = bytes[at] - ZERO;
      if (digit >= 0 && digit <= 9) {
        whole = 10 * whole + digit;
        digits++;
      } else if (bytes[at] === this.#markByte && beforeMark < 0) beforeMark = digits;
      else break;
    }
    if (at < end || digits === 0 || digits > EXACT_DIGITS) return this.#readText(row, column);
    const value = beforeMark < 0 ? whole : whole / POWERS_OF_TEN[digits - beforeMark];
    return isNegative ? -value : value;
  }

  /** The same from the cell's text, in any of its spellings. */
  #readText(row: Cursor, { index, name }: Column): number {
    const cell = row.text(index);
    if (!this.#hasLooked && /[.,]/.test(cell)) {
      this.#hasLooked = true;
      this.#mark ??= findMark(this.#table, this.#columns);
      if (this.#mark) this.#markByte = this.#mark === "point" ? POINT : COMMA;
    }
    const mark = this.#mark;
    const quick = mark === "point" ? parseDecimal(cell) : undefined;
    if (quick !== undefined) return quick;
    if (isMissing(cell)) return Number.NaN;
    const text = plain(cell);
    // Those who group thousands with points do not separate their cells with commas.
    if (!mark && AMBIGUOUS.test(text) && (text.includes(",") || this.#table.header.delimiter !== ",")) {
      const problem = `"${text}" under ${clip(name)} may have a decimal mark or group thousands`;
      throw lineError(row.line, `${problem}: set the decimal-mark option`);
    }
    const value = parse(text, mark ?? "point");
    if (value !== undefined) return value;
    const advice = markShownBy(cell) ? `, but the decimal mark of this file is a ${mark}` : "";
    throw lineError(row.line, `expected a number under ${clip(name)}, found "${clip(text)}"${advice}`);
  }
}
