// The vendor's own winds in a NOAA PSL or LAP-XM consensus file: the columns SPD and DIR.

import { formatTime } from "../../observation/time.ts";
import type { ReferenceProfile, ReferenceWinds } from "../../profile/reference.ts";
import { fullYear, timeFromParts } from "../read/calendar.ts";
import { type Budget, lineError } from "../read/draft.ts";
import { ModeNames } from "../read/modes.ts";
import { type Line, LineReader, numberAt } from "../read/text.ts";
import { VALUES_PER_LEVEL } from "../stored/document.ts";
import { componentsOf, profilesByTime, type Sample } from "./levels.ts";

/** MET_QC from here up marks a wind as suspect, invalid or missing. */
const SUSPECT = 7;

export function isPsl(head: string): boolean {
  return /^[ \t]*WINDS[ \t]+rev/im.test(head);
}

function startOf(line: Line): number {
  const [year, ...rest] = [0, 1, 2, 3, 4, 5].map((i) => numberAt(line, i, "a time as yy mm dd hh mm ss"));
  const minutesToUtc = line.words.length > 6 ? numberAt(line, 6, "the minutes to add for UTC") : 0;
  const time = timeFromParts([fullYear(year), ...rest]) + 60_000 * minutesToUtc;
  if (Number.isNaN(new Date(time).getTime())) throw lineError(line.number, "is not a valid time as yy mm dd hh mm ss");
  return time;
}

/** The block after its line "WINDS rev". */
function readBlock(
  lines: LineReader,
  modes: ModeNames,
  budget: Budget,
): { altitude: number; profiles: ReferenceProfile[] } {
  const altitude = numberAt(lines.take("the station's position"), 2, "the altitude");
  const time = startOf(lines.take("the time"));
  const sizes = lines.take("the minutes averaged, beams and gates");
  const [minutes, gates] = [numberAt(sizes, 0, "the minutes"), numberAt(sizes, 2, "the gates")];
  if (!(minutes >= 0 && minutes <= 1440 && Number.isInteger(gates) && gates > 0)) {
    throw lineError(sizes.number, `expected the minutes averaged and a count of gates, found ${minutes} and ${gates}`);
  }
  budget.spendValues(VALUES_PER_LEVEL * gates, `line ${sizes.number}`);
  const [, pulses] = ["consensus rules", "pulse settings", "gate settings", "beams' angles"].map((what) =>
    lines.take(`the ${what}`),
  );
  // The names that the retrieval gives the same file's modes.
  const mode = modes.next(
    formatTime(time),
    numberAt(pulses, 4, "the pulse width"),
    numberAt(pulses, 6, "the pulse period"),
  );
  const header = lines.take("the column labels");
  const labels = header.words.map((word) => word.toUpperCase());
  if (!["HT", "SPD", "DIR"].every((label) => labels.includes(label))) {
    throw lineError(header.number, "expected column labels with HT, SPD and DIR");
  }
  const samples = Array.from({ length: gates }, (_, gate): Sample[] => {
    const row = lines.take(`${gates} rows in the block, found ${gate}`);
    if (row.words.length < labels.length) throw lineError(row.number, "the row is cut short, or the block ends early");
    const value = (label: string): number => numberAt(row, labels.indexOf(label), `a number under ${label}`);
    if (labels.includes("MET_QC") && value("MET_QC") >= SUSPECT) return [];
    const wind = componentsOf(value("SPD"), value("DIR"));
    return [{ time, end: time + 60_000 * minutes, mode, height: Math.round(1e6 * value("HT")) / 1000, ...wind }];
  });
  return { altitude, profiles: profilesByTime(samples.flat()) };
}

export function readPslWinds(text: string, budget: Budget): ReferenceWinds[] {
  const lines = new LineReader(text);
  const modes = new ModeNames();
  const blocks: ReferenceWinds[] = [];
  while (lines.peek()) {
    if (isPsl(lines.take("a block").words.join(" ")))
      blocks.push({ datum: "site", ...readBlock(lines, modes, budget) });
  }
  return blocks;
}
