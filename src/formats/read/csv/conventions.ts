// All that a table says of its columns beside their names: in columns such as `units`, in remarks, and by the option.
import { dataError, fieldError } from "../../../errors.ts";
import { clip } from "../../../schema.ts";
import { lineError } from "../draft.ts";
import { isQuantity, plainName } from "../fields.ts";
import { warnOfDoubts } from "../meaning/doubts.ts";
import { conventionOf } from "../meaning/phrases.ts";
import { plainStatements, type Said, type Subjects } from "../meaning/remarks.ts";
import { cited } from "../meaning/settle.ts";
import type { Column, Vocabulary } from "../meaning/vocabulary.ts";
import type { Notes, ReadContext, Statement } from "../notes.ts";
import { factorOf } from "../units.ts";
import type { Cursor } from "./cursor.ts";

const OPTION = "the assume option";
/** The first group names the column that it speaks of, and may be empty. */
const UNIT_NAME = /^(.{0,60}?)[ _.-]?(?:units?|uom)$/i;
const SIGN_NAME = /^(radial|doppler)?(vel|velocity|doppler)?(sign|positive)(convention|direction|velocity)?$/;

/** Whether a column says what others mean, as `velocity_unit`, `units` and `positive` do in tidy tables. */
export function isStating(name: string): boolean {
  return UNIT_NAME.test(name.trim()) || SIGN_NAME.test(plainName(name));
}

/** What such a column says in a row. A bare `units` is that of every column which it can measure. */
export function statedIn(row: Cursor, index: number, name: string, subjects: Subjects): Said[] {
  const [text, subject] = [row.text(index), UNIT_NAME.exec(name.trim())?.[1]];
  const statement: Statement = { source: `the column "${clip(name)}"`, text, role: "value" };
  if (text === "") return [];
  if (subject === undefined) return ["velocity", "doppler"].map((meaning) => ({ meaning, statement }));
  const named = subjects.vocabulary.subjects(subject, subjects.present);
  const said = subject
    ? named.map(({ meaning, kind }) => ({ meaning, ...conventionOf(text, meaning, kind) }))
    : plainStatements(statement, subjects);
  if (said) return said.map((each) => ({ ...each, statement: { ...statement, role: "name" } }));
  throw lineError(
    row.line,
    `"${clip(text)}" under ${clip(name)} is the unit of no column. Rename or remove that column`,
  );
}

/** The bins of a wide table stand for the power, and for what labels them. */
export function subjectsOf(
  columns: readonly Column[],
  unknown: readonly [number, string][],
  vocabulary: Vocabulary,
): Subjects {
  const terms = new Map(columns.flatMap((column) => column.standsFor ?? column).map((term) => [term.meaning, term]));
  return { vocabulary, present: [...terms.values()], others: unknown.map(([, name]) => name) };
}

/** What columns have `stated`, the plain remarks, and last the assume option. Other remarks may get a warning. */
export function allSaid(
  stated: readonly Said[],
  remarks: readonly Statement[],
  subjects: Subjects,
  context: ReadContext,
): Said[] {
  const { assume: text = "", notes } = context;
  const given = text ? plainStatements({ source: OPTION, text, role: "remark" }, subjects) : [];
  const expected = `expected plain statements about the table's columns, such as "range in km"`;
  if (!given) throw fieldError("invalid-option", "assume", `${expected}, found "${clip(text)}"`);
  const plain = remarks.map((remark) => plainStatements(remark, subjects));
  const isKept = ({ meaning, unit }: Said): boolean => !given.some((x) => x.meaning === meaning && !x.unit === !unit);
  const said = [...[...stated, ...plain.flatMap((each) => each ?? [])].filter(isKept), ...given];
  const doubtful = remarks.filter((_, i) => !plain[i]);
  const read = [...subjects.present.flatMap(({ meaning, kind }) => (kind === "time" ? [] : meaning)), "missing"];
  const unsettled = read.filter((meaning) => !given.some((each) => each.meaning === meaning));
  warnOfDoubts(doubtful, unsettled, context);
  // These matter only if a time states no zone.
  notes.aboutTime.push(...doubtful);
  for (const { meaning, figures, statement } of said) {
    if (meaning === "time") notes.aboutTime.push(statement);
    else if (meaning === "missing") notes.take(meaning, `${figures} is missing`, cited(statement));
    else if (figures) notes.take("folding", `at ${figures} m/s`, cited(statement));
  }
  return said;
}

/** The column with what is `said` of it. Only the option may contradict its unit, its datum or its frame. */
export function withSaid(column: Column, said: readonly Said[], notes: Notes): Column {
  const { kind, name } = column;
  const sense = ({ unit = "", datum, frame }: Column): string =>
    `${isQuantity(kind) && (factorOf(unit, kind) ?? factorOf(unit, "frequency"))} ${datum} ${frame}`;
  let result = column;
  for (const { unit, datum, frame, statement } of said.filter(({ meaning }) => meaning === column.meaning)) {
    const stated = { ...(unit && { unit }), ...(datum && { datum }), ...(frame && { frame }) };
    const own = { ...stated, ...result };
    const other = { ...result, ...stated };
    if (statement.source !== OPTION && sense(own) !== sense(other)) {
      throw dataError(clip(name), `is stated otherwise by ${cited(statement)}. Settle it with the assume option`);
    }
    result = statement.source === OPTION ? other : own;
    const taken = `${clip(name)} ${unit ? `in ${clip(unit)}` : "as stated"}`;
    if (isQuantity(kind) && (unit || datum || frame)) notes.take("unit", taken, cited(statement));
  }
  return result;
}
