// Columns whose names are not in the vocabulary, but that may matter.
import { clip } from "../../../schema.ts";
import { lineError } from "../draft.ts";
import type { Subjects } from "../meaning/remarks.ts";
import { type Column, cutsOf, LONGEST_NAME } from "../meaning/vocabulary.ts";
import type { Notes } from "../notes.ts";
import type { Cursor } from "./cursor.ts";

/** A date, a time of day, or seconds since 1970 from 2001 to 2039. */
const LOOKS_TIMED =
  /^\d{1,4}([-/.])\w{1,9}\1\d{2,4}(?![\d.])|^\d\d?:\d\d\b|^(?:19|20)\d{6}T?\d{4}|^(?:1\d|2[01])\d{8}(?:\d{3})?$/;

/**
 * The column of times, if no name has shown one. A warning names each column that starts as a quantity does which the
 * table would otherwise lack, as `snr_raw` does.
 */
export function unknownColumns(
  unknown: readonly [index: number, name: string][],
  first: Cursor,
  { vocabulary, present }: Subjects,
  notes: Notes,
): Column[] {
  const isTimeless = !present.some(({ meaning }) => /^(time|date|year)$/.test(meaning));
  const times = isTimeless ? unknown.filter(([index]) => LOOKS_TIMED.test(first.text(index))) : [];
  const names = times.map(([, name]) => `"${clip(name)}"`).join(" and ");
  if (times.length > 1)
    throw lineError(first.line, `${names} may each be the time. Name the columns time, or date and time`);
  if (times.length > 0) notes.warn(`The column ${names} was taken as the time, by its values.`);
  for (const [, name] of unknown.filter(([index]) => index !== times[0]?.[0])) {
    const term = cutsOf(name.slice(0, LONGEST_NAME)).flatMap(([start]) => vocabulary.termOf(start) ?? [])[0];
    const isWanted = term && term.kind !== "text" && !present.some(({ meaning }) => meaning === term.meaning);
    if ((isWanted && term.kind !== "time") || (isTimeless && times.length === 0 && /time|date/i.test(name)))
      notes.warn(
        `The column "${clip(name)}" was passed over, as its name is not understood. Rename it if it is needed.`,
      );
  }
  return times.map(([index, name]) => ({ index, name, meaning: "time", kind: "time" }));
}
