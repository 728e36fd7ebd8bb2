// The University of Wyoming's "Text: List" soundings, saved as a web page or as text. A page may hold many.
import type { ReferenceWinds } from "../../profile/reference.ts";
import { clip } from "../../schema.ts";
import { readClock } from "../read/csv/dates.ts";
import { parseDecimal } from "../read/decode.ts";
import { type Budget, lineError } from "../read/draft.ts";
import type { ReadContext } from "../read/notes.ts";
import { type Line, LineReader } from "../read/text.ts";
import { requireFactor } from "../read/units.ts";
import { VALUES_PER_LEVEL } from "../stored/document.ts";
import { componentsOf, geometricAltitude, profilesByTime, type Sample } from "./levels.ts";

const HEADER = /^[^\S\r\n]*PRES\s+HGHT\s.{0,200}\bDRCT\s+(SKNT|SPED)\b/m;
/** "Observations at 12Z 01 Jan 2024", or in the newer pages "Observations for Station 47646 at 12 UTC 18 Aug 2026". */
const TITLE = /Observations .{0,80}?\bat (\d\d) ?(?:Z|UTC) (\d\d? \w{3} \d{4})/;
const LATITUDE = /\blatitude: *(-?\d+(?:\.\d+)?)/i;

interface Sounding {
  readonly header: Line;
  readonly time: number | undefined;
  readonly rows: Line[];
  latitude?: number;
}

export function isWyoming(head: string): boolean {
  return HEADER.test(head);
}

function timeOf({ number, text }: Line): number | undefined {
  const title = TITLE.exec(text);
  const time = title ? readClock(`${title[2]} ${title[1]}:00`, "dmy").shown : undefined;
  if (Number.isNaN(time)) throw lineError(number, "the title has no valid time");
  return time;
}

function soundingsIn(lines: LineReader, budget: Budget): Sounding[] {
  const soundings: Sounding[] = [];
  let time: number | undefined;
  while (lines.peek()) {
    const line = lines.take("a line");
    const { number } = line;
    const current = soundings.at(-1);
    time = timeOf(line) ?? time;
    if (HEADER.test(line.text)) {
      if (current && time === undefined)
        throw lineError(number, "starts another sounding, but no title gives its time");
      soundings.push({ header: line, time, rows: [] });
      time = undefined;
    } else if (current && /^\s*(\d+\.\d|hPa)(\s|$)/.test(line.text)) {
      budget.spendValues(VALUES_PER_LEVEL, `line ${number}`);
      current.rows.push(line);
    } else if (current && time === undefined && LATITUDE.test(line.text)) {
      current.latitude = Number(LATITUDE.exec(line.text)?.[1]);
    }
  }
  return soundings;
}

/** Cells may be blank, so they are found by place: each ends where its name does. */
function samplesOf({ header, time, rows, latitude }: Sounding): Sample[] {
  const names = Array.from(header.text.matchAll(/ *(\S+)/g));
  const cell = ({ text }: Line, name: RegExp): string => {
    const { index = 0, 0: spaced = "" } = names.find((match) => name.test(match[1])) ?? {};
    return text.slice(index, index + spaced.length);
  };
  const value = (row: Line, name: RegExp): number => {
    const text = cell(row, name);
    if (text.trim() === "") return Number.NaN;
    const isAligned = names.some(({ index, 0: spaced }) => index + spaced.length === row.text.trimEnd().length);
    const number = isAligned && !text.endsWith(" ") ? parseDecimal(text.trim()) : undefined;
    if (number !== undefined) return number;
    throw lineError(row.number, `"${clip(row.text.trim())}" is cut short, or does not line up with the column names`);
  };
  const units = rows.find(({ text }) => text.includes("hPa"));
  const unit = (units && cell(units, /SKNT|SPED/).trim()) || (header.text.includes("SKNT") ? "knot" : "m/s");
  const factor = requireFactor(unit, "speed", `line ${header.number}`);
  return rows
    .filter((row) => row !== units)
    .map((row) => ({
      time,
      height: geometricAltitude(value(row, /HGHT/), latitude),
      ...componentsOf(factor * value(row, /SKNT|SPED/), value(row, /DRCT/)),
    }));
}

export function readWyoming(text: string, { notes, budget }: ReadContext): ReferenceWinds {
  const lines = new LineReader(text.replace(/<[^<>\n]*>/g, ""), notes);
  const profiles = soundingsIn(lines, budget).flatMap((sounding) => profilesByTime(samplesOf(sounding), true));
  return { datum: "sea-level", profiles };
}
