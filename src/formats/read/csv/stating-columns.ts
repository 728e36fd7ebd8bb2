// Columns that say what the others mean, as tidy tables have them: `velocity_unit`, `units` or `positive`.
import { clip } from "../../../schema.ts";
import { lineError } from "../draft.ts";
import { isQuantity, plainName } from "../fields.ts";
import type { Notes, Statement } from "../notes.ts";
import { factorOf } from "../units.ts";
import { isUnitOf, type KnownColumn } from "./columns.ts";
import type { Cursor } from "./cursor.ts";
import type { Header, Recogniser } from "./header.ts";

/** The first group names the column that it speaks of, and may be empty. */
const UNIT_NAME = /^(.{0,60}?)[ _.-]?(?:units?|uom)$/i;
const SIGN_NAME = /^(radial|doppler)?(vel|velocity|doppler)?(sign|positive)(convention|direction|velocity)?$/;

/** What such a column says in the first row, and must say in all. */
export interface StatingColumn {
  readonly index: number;
  readonly name: string;
  readonly text: string;
}

export function statingColumns({ cells, columns }: Header, first: Cursor): StatingColumn[] {
  return cells.flatMap((cell, index) => {
    const name = cell.trim();
    const states = UNIT_NAME.test(name) || SIGN_NAME.test(plainName(name));
    return states && !columns.some((known) => known.index === index) ? { index, name, text: first.text(index) } : [];
  });
}

/** Rows in different units, or with different signs, are refused. An empty cell says nothing. */
export function checkStated(row: Cursor, { index, name, text }: StatingColumn): void {
  const own = row.text(index);
  if (own === text || own === "") return;
  const problem = `${clip(name)} is "${clip(own)}", but "${clip(text)}" in the first row`;
  throw lineError(row.line, `${problem}. Convert the rows to one convention, or remove that column`);
}

/** As a title would say it. */
export function signRemarks(stating: readonly StatingColumn[]): Statement[] {
  return stating
    .filter(({ name, text }) => text !== "" && SIGN_NAME.test(plainName(name)))
    .map(({ name, text }) => ({
      source: `the column "${clip(name)}", read as`,
      text: /pos|neg|[+-]/i.test(text) ? `velocity sign convention ${text}` : `velocity positive ${text}`,
      role: "remark",
    }));
}

/** The columns with the units that others state. A bare `units` is that of every column which it can measure. */
export function withStatedUnits(
  columns: readonly KnownColumn[],
  stating: readonly StatingColumn[],
  line: number,
  recognise: Recogniser,
  notes: Notes,
): readonly KnownColumn[] {
  return stating.reduce((known, { name, text }) => {
    const subject = UNIT_NAME.exec(name)?.[1];
    if (subject === undefined || text === "") return known;
    const meaning = recognise([subject])[0]?.meaning;
    // The unit of "wind" or of "speed" may be that of u and v.
    const isBare = subject === "" || /^(wind|speed|wind.?speed)$/i.test(subject);
    const isMeant = ({ kind, meaning: own }: KnownColumn): boolean =>
      own === meaning || (isBare && (isQuantity(kind) || /^(power|spectrum)$/.test(own)) && isUnitOf(kind, text));
    if (subject === "" && !known.some(isMeant)) {
      throw lineError(
        line,
        `"${clip(text)}" under ${clip(name)} is the unit of no column. Rename or remove that column`,
      );
    }
    return known.map((column) => {
      if (!isMeant(column)) return column;
      const { kind, unit } = column;
      if (unit !== undefined && isQuantity(kind) && factorOf(unit, kind) !== factorOf(text, kind)) {
        throw lineError(line, `${clip(column.name)} is in ${clip(unit)}, but ${clip(name)} says ${clip(text)}`);
      }
      notes.take("unit", `${clip(column.name)} in ${clip(text)}`, `the column "${clip(name)}"`);
      return { ...column, unit: unit ?? text };
    });
  }, columns);
}
