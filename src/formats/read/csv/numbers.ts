// Numbers as spreadsheets write them, in any locale.
import { clip } from "../../../schema.ts";
import { lineError } from "../draft.ts";
import type { ReadOptions } from "../options.ts";
import { parseDecimal } from "../text.ts";
import type { Column } from "./columns.ts";
import type { Row, Table } from "./table.ts";

type Mark = NonNullable<ReadOptions["decimalMark"]>;

const MISSING =
  /^(|-+|\/+|\.|\?|–|—|[+-]?nan|n\/?a|#n\/a|#[a-z/0]+[!?]|<na>|null|none|nil|missing|[+-]?inf(inity)?|\\N)$/i;
/** 1.234 and 1,234 are each a thousand in one locale, and about one in another. */
const AMBIGUOUS = /^[+-]?[1-9]\d{0,2}[.,]\d{3}$/;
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
    .replace(/[−–]/g, "-")
    .replace(/(?<=\d)[\s'’](?=\d{3}(?!\d))/g, "");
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
  table.scan(({ cells }) => {
    for (const { index } of columns) mark ??= /[.,]/.test(cells[index]) ? markShownBy(cells[index]) : undefined;
    return mark !== undefined;
  });
  return mark;
}

/** A cell's number, or NaN if it is missing. */
export type NumberReader = (row: Row, column: Column) => number;

/** `columns` are all those that hold numbers. */
export function numberReader(table: Table, columns: readonly Column[], stated: Mark | undefined): NumberReader {
  const mark = stated ?? findMark(table, columns);
  return ({ line, cells }, { index, name }) => {
    const cell = cells[index];
    const quick = mark === "point" ? parseDecimal(cell) : undefined;
    if (quick !== undefined) return quick;
    if (isMissing(cell)) return Number.NaN;
    const text = plain(cell);
    // Those who group thousands with points do not separate their cells with commas.
    if (!mark && AMBIGUOUS.test(text) && (text.includes(",") || table.delimiter !== ",")) {
      throw lineError(
        line,
        `"${text}" under ${clip(name)} may have a decimal mark or group thousands: set the decimal-mark option`,
      );
    }
    const value = parse(text, mark ?? "point");
    if (value !== undefined) return value;
    const advice = markShownBy(cell) ? `, but the decimal mark of this file is a ${mark}` : "";
    throw lineError(line, `expected a number under ${clip(name)}, found "${clip(text)}"${advice}`);
  };
}
