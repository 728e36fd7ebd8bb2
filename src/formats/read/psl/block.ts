// One block of a NOAA PSL or LAP-XM consensus file, from its line "WINDS rev" to its "$".
import { clockTime, fullYear, isoTime, timeFromParts } from "../calendar.ts";
import { lineError } from "../draft.ts";
import type { ModeNames } from "../modes.ts";
import type { Notes } from "../notes.ts";
import { type Line, type LineReader, numberAt } from "../text.ts";

/** A LAP-XM radar has five beams, and its files room for a few more. */
const MOST_BEAMS = 32;

export interface Block {
  readonly revision: string;
  readonly time: string;
  readonly minutes: number;
  readonly mode: string;
  /** The header's lines that differ in use between radials and winds. */
  readonly header: Readonly<Record<"place" | "rules" | "pulses" | "gating" | "angles" | "names", Line>>;
  readonly labels: readonly string[];
  readonly rows: readonly Line[];
}

export function revisionOf(line: Line | undefined): string | undefined {
  return /^WINDS rev ?([\d.]+)/i.exec(line?.words.join(" ") ?? "")?.[1];
}

function readTime(line: Line): string {
  const [year, ...rest] = [0, 1, 2, 3, 4, 5].map((i) => numberAt(line, i, "a time as yy mm dd hh mm ss"));
  const shown = timeFromParts([fullYear(year), ...rest]);
  const time =
    line.words.length > 6
      ? isoTime(shown + 60_000 * numberAt(line, 6, "the minutes to add for UTC"))
      : clockTime(shown);
  if (!time) throw lineError(line.number, "is not a valid time as yy mm dd hh mm ss");
  return time;
}

/** Older files head all the beams' columns with the one word "Radials...". */
function readLabels(line: Line, beams: number): string[] {
  const perBeam = ["RAD", "CNT", "SNR"].flatMap((label) => Array<string>(beams).fill(label));
  return line.words.flatMap((word) => (/^RADIALS/i.test(word) ? perBeam : word.toUpperCase()));
}

function readRows(lines: LineReader, gates: number, columns: number, notes: Notes): Line[] {
  const rows: Line[] = [];
  while (rows.length < gates) {
    if (rows.length > 0 && !lines.peek()) {
      notes.warn(`The file is cut short: its last block has ${rows.length} of its ${gates} gates.`);
      break;
    }
    const row = lines.peek();
    if (row?.words[0] === "$") throw lineError(row.number, `the block ends after ${rows.length} of its ${gates} gates`);
    rows.push(lines.takeRow(columns, "a gate"));
  }
  // The last "$" may be absent: the count of gates has shown that the block is whole.
  const end = lines.peek() && lines.take('"$"');
  if (end && end.words.join(" ") !== "$") throw lineError(end.number, `expected "$" after the block's ${gates} gates`);
  return rows;
}

/** `admit` is told the counts of beams and gates before the rows are read. */
export function readBlock(
  lines: LineReader,
  modes: ModeNames,
  notes: Notes,
  admit: (beams: number, gates: number, field: string) => void,
): Block {
  const kind = lines.take('"WINDS rev"');
  const revision = revisionOf(kind);
  if (!revision) throw lineError(kind.number, 'expected "WINDS rev" and a number, as the second line of a block');
  const place = lines.take("the station's position");
  const time = readTime(lines.take("the time"));
  const sizes = lines.take("the minutes averaged, beams and gates");
  const [minutes, beams, gates] = ["minutes", "beams", "gates"].map((what, i) => numberAt(sizes, i, `the ${what}`));
  if (
    ![beams, gates].every((count) => Number.isInteger(count) && count > 0) ||
    beams > MOST_BEAMS ||
    !(minutes >= 0 && minutes <= 1440)
  ) {
    throw lineError(
      sizes.number,
      `expected minutes and counts of beams and gates, found ${minutes}, ${beams} and ${gates}`,
    );
  }
  const rest = ["consensus rules", "pulse settings", "gate settings", "beams' angles", "column labels"];
  const [rules, pulses, gating, angles, names] = rest.map((what) => lines.take(`the ${what}`));
  const mode = modes.next(time, numberAt(pulses, 4, "the pulse width"), numberAt(pulses, 6, "the pulse period"));
  const labels = readLabels(names, beams);
  admit(beams, gates, `line ${sizes.number}`);
  const header = { place, rules, pulses, gating, angles, names };
  return { revision, time, minutes, mode, header, labels, rows: readRows(lines, gates, labels.length, notes) };
}

/** The numbers under `label`, or undefined if there is no such column. `slot` counts the columns of that label. */
export function columnOf({ labels, rows }: Block, label: string, slot = 0): number[] | undefined {
  const index = labels.flatMap((name, i) => (name === label ? [i] : []))[slot];
  return index === undefined ? undefined : rows.map((row) => numberAt(row, index, `a number under ${label}`));
}
