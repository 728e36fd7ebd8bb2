// The Integrated Global Radiosonde Archive, version 2. Columns are those of NOAA NCEI's igra2-data-format.txt.
import { bisector } from "d3-array";
import type { ReferenceProfile, ReferenceWinds } from "../../profile/reference.ts";
import { clip } from "../../schema.ts";
import { timeFromParts } from "../read/calendar.ts";
import { lineError } from "../read/draft.ts";
import type { ReadContext } from "../read/notes.ts";
import { type Line, LineReader } from "../read/text.ts";
import { VALUES_PER_LEVEL } from "../stored/document.ts";
import { componentsOf, geometricAltitude, profilesByTime, profilesOf, type Sample, timedFromLaunch } from "./levels.ts";

const HOUR = 3_600_000;
const DAY = 24 * HOUR;

interface Row {
  /** Pa. */
  readonly pressure: number;
  readonly height: number;
  readonly seconds: number;
  readonly u: number;
  readonly v: number;
}

const falling = bisector(({ pressure }: Row) => -pressure);

export function isIgra(head: string): boolean {
  return /^#[A-Z0-9]{11} \d{4} [ \d]\d [ \d]\d [ \d]\d /m.test(head);
}

/** The whole number in columns `first` to `last`, counted from 1. NaN for -9999 (missing) and -8888 (removed). */
function field({ number, text }: Line, first: number, last: number): number {
  const cell = text.slice(first - 1, last);
  if (text.length < last || !/^ *-?\d+$/.test(cell)) {
    throw lineError(number, `expected a whole number in columns ${first} to ${last}, found "${clip(cell)}"`);
  }
  return /-(9999|8888)$/.test(cell) ? Number.NaN : Number(cell);
}

function rowOf(line: Line): Row {
  const elapsed = field(line, 4, 8);
  return {
    pressure: field(line, 10, 15),
    height: field(line, 17, 21),
    // Written as MMMSS.
    seconds: 60 * Math.floor(elapsed / 100) + (elapsed % 100),
    ...componentsOf(field(line, 47, 51) / 10, field(line, 41, 45)),
  };
}

/** Many winds are given by pressure alone. Between two known heights, height is linear in the log of pressure. */
function withHeights(rows: readonly Row[]): Row[] {
  const known = rows.filter(({ pressure, height }) => pressure > 0 && !Number.isNaN(height));
  known.sort((a, b) => b.pressure - a.pressure);
  return rows.map((row) => {
    if (!Number.isNaN(row.height)) return row;
    const next = falling.left(known, -row.pressure);
    if (next < 1 || next === known.length) return row;
    const [below, above] = [known[next - 1], known[next]];
    const share = Math.log(below.pressure / row.pressure) / Math.log(below.pressure / above.pressure);
    return { ...row, height: below.height + share * (above.height - below.height) };
  });
}

/** The nominal time and the release, each NaN if it is not given. A release has no date, and may be the day before. */
function timesOf(header: Line): { nominal: number; release: number } {
  const midnight = timeFromParts([field(header, 14, 17), field(header, 19, 20), field(header, 22, 23)]);
  if (Number.isNaN(midnight)) throw lineError(header.number, "has no valid date");
  const [hour, releaseHour, releaseMinute] = [25, 28, 30].map((first) =>
    Number(header.text.slice(first - 1, first + 1)),
  );
  const nominal = hour < 24 ? midnight + HOUR * hour : Number.NaN;
  const release =
    releaseHour < 24 ? midnight + HOUR * (releaseHour + (releaseMinute < 60 ? releaseMinute : 30) / 60) : Number.NaN;
  return { nominal, release: release - DAY * (Math.round((release - nominal) / DAY) || 0) };
}

function soundingOf(header: Line, rows: readonly Row[]): ReferenceProfile[] {
  const { nominal, release } = timesOf(header);
  const latitude = field(header, 56, 62) / 10_000;
  const winds = withHeights(rows).filter(({ height, u }) => !Number.isNaN(height + u));
  const isTimed = winds.every(({ seconds }) => seconds >= 0);
  const samples = winds.map(({ height, seconds, u, v }): Sample => {
    const time = Number.isNaN(release) ? nominal : release + (isTimed ? 1000 * seconds : 0);
    return { height: geometricAltitude(height, latitude), u, v, time };
  });
  return Number.isNaN(release)
    ? profilesByTime(samples, true)
    : profilesOf(isTimed ? samples : timedFromLaunch(samples), true);
}

export function readIgra(text: string, { notes, budget }: ReadContext): ReferenceWinds {
  const profiles: ReferenceProfile[] = [];
  const lines = new LineReader(text, notes);
  const read = (): void => {
    const header = lines.take("a sounding");
    if (!isIgra(header.text))
      throw lineError(header.number, 'expected the header of a sounding, which starts with "#"');
    const count = field(header, 33, 36);
    budget.spendValues(VALUES_PER_LEVEL * count, `line ${header.number}`);
    const rows = Array.from({ length: count }, (_, level) => {
      if (!lines.peek()?.text.startsWith("#"))
        return rowOf(lines.take(`${count} levels in the sounding, found ${level}`));
      throw lineError(header.number, `the sounding is cut short after ${level} of its ${count} levels`);
    });
    profiles.push(...soundingOf(header, rows));
  };
  lines.eachBlock(read, { starts: ({ text }) => isIgra(text) });
  return { datum: "sea-level", profiles };
}
