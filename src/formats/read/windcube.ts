// The real-time files of Leosphere's and Vaisala's WindCube lidars: a header, then a row for each ray.
import { radians } from "../../geometry/vector.ts";
import { clip } from "../../schema.ts";
import { clockTime } from "./calendar.ts";
import { readClock } from "./csv/dates.ts";
import { parseDecimal } from "./decode.ts";
import { type Draft, type Fields, ifPositive, lineError } from "./draft.ts";
import { velocitySign } from "./meaning/sign.ts";
import type { ReadContext } from "./notes.ts";
import { NO_DOPPLER, refusal } from "./refusal.ts";
import { type Line, LineReader } from "./text.ts";

/** Degrees from the zenith, on version 2, whose header may leave it out. */
const USUAL_CONE = 28;
/** Metres. All models are erbium fibre lasers. */
const USUAL_WAVELENGTH = 1.543e-6;
const MOST_HEADER_LINES = 200;
/** Degrees of pitch or roll. This much puts about 2% of the wind into w. */
const MOST_TILT = 1;
const RADIAL_SPEED = /^([\d.]+) ?m Radial Wind Speed(?! Disp)/i;

/** By key, in lower case and without its unit. */
type Settings = ReadonlyMap<string, string>;

interface Layout {
  readonly settings: Settings;
  readonly heights: readonly number[];
  /** [gate]: the columns of the radial speed and of the CNR, which is -1 where there is none. */
  readonly columns: readonly (readonly [speed: number, cnr: number])[];
}

function cellsOf({ text }: Line): string[] {
  return text.split("\t").map((cell) => cell.trim());
}

function startsHeader({ words }: Line): boolean {
  return /^HeaderSize/i.test(words[0]);
}

function settingOf(settings: Settings, key: string): number | undefined {
  return parseDecimal(settings.get(key) ?? "");
}

function readLayout(lines: LineReader, { notes }: ReadContext): Layout {
  const settings = new Map<string, string>();
  let line = lines.take("the header");
  for (let count = 0; !/^(Timestamp|Date)\b/i.test(line.text.trim()); count++) {
    if (count > MOST_HEADER_LINES) throw lineError(line.number, 'expected the columns\' titles, from "Timestamp" on');
    const [, key, value] = /^([^=(]*)[^=]*=(.*)$/.exec(line.text) ?? [];
    if (key) settings.set(key.trim().toLowerCase(), value.trim());
    line = lines.take("the columns' titles");
  }
  const titles = cellsOf(line);
  const gates = titles.flatMap((title, speed) => {
    const height = RADIAL_SPEED.exec(title)?.[1];
    return height ? { height, speed } : [];
  });
  if (gates.length === 0 || !/^Position/i.test(titles[1]))
    throw refusal(`a WindCube's file of finished winds. ${NO_DOPPLER} Give the .rtd file of the same time.`);
  if (["pitchangle", "rollangle"].some((key) => Math.abs(settingOf(settings, key) ?? 0) > MOST_TILT))
    notes.warn(`The lidar's pitch or roll is more than ${MOST_TILT}°, and the beams were not corrected for it.`);
  const zone = settings.get("timezone");
  if (zone) notes.aboutTime.push({ source: "timezone", text: zone, role: "value" });
  const cnrAt = (height: string): number =>
    titles.findIndex((title) => title.replace(" m", "m").startsWith(`${height}m CNR`));
  return {
    settings,
    heights: gates.map(({ height }) => Number(height)),
    columns: gates.map(({ height, speed }) => [speed, cnrAt(height)]),
  };
}

function readRay(line: Line, { settings, heights, columns }: Layout, sign: number): Fields {
  const cells = cellsOf(line);
  const numberIn = (column: number): number => {
    const cell = cells[column];
    const value = column < 0 || /^(nan|na|)$/i.test(cell) ? Number.NaN : parseDecimal(cell?.replace(",", ".") ?? "");
    if (value !== undefined) return value;
    throw lineError(
      line.number,
      cell === undefined ? "the row is cut short" : `expected a number in column ${column + 1}, found "${clip(cell)}"`,
    );
  };
  const time = clockTime(readClock(cells[0], /^\d{4}/.test(cells[0]) ? "ymd" : "dmy").shown);
  if (!time) throw lineError(line.number, `expected a date and time, found "${clip(cells[0])}"`);
  const isUpright = /^v$/i.test(cells[1] ?? "");
  const cone = isUpright ? 0 : (ifPositive(settingOf(settings, "scanangle")) ?? USUAL_CONE);
  const azimuth = isUpright ? 0 : numberIn(1) + (settingOf(settings, "directionoffset") ?? 0);
  if (Number.isNaN(azimuth)) throw lineError(line.number, "the ray has no position");
  const snr = columns.map(([, cnr]) => numberIn(cnr));
  // Speeds are written below the threshold too, where they are noise.
  const threshold = settingOf(settings, "cnrthreshold") ?? Number.NEGATIVE_INFINITY;
  return {
    time,
    azimuth,
    elevation: 90 - cone,
    ranges: heights.map((height) => height / Math.cos(radians(cone))),
    wavelength: ifPositive(Number(settingOf(settings, "wavelength")) / 1e9) ?? USUAL_WAVELENGTH,
    velocities: columns.map(([speed], gate) => (snr[gate] < threshold ? Number.NaN : sign * numberIn(speed) + 0)),
    snr,
  };
}

/** As in "Lat:48.734433°N, Long:2.168465°E". */
function siteOf(settings: Settings): Fields {
  const [latitude, longitude] = ["Lat", "Long"].map((key) => {
    const [, degrees, side] =
      new RegExp(`${key}: ?(-?[\\d.]+)[^NSEW,]{0,3}([NSEW]?)`).exec(settings.get("gps location") ?? "") ?? [];
    return degrees === undefined ? undefined : Number(degrees) * (/[SW]/.test(side) ? -1 : 1);
  });
  return { name: settings.get("location") || undefined, latitude, longitude };
}

export function readWindCube(text: string, context: ReadContext): Draft {
  const lines = new LineReader(text, context.notes);
  const sign = velocitySign([], context, ["toward", "the format's definition"]);
  const dwells: Fields[] = [];
  let layout = readLayout(lines, context);
  const site = siteOf(layout.settings);
  if (!ifPositive(settingOf(layout.settings, "scanangle")))
    context.notes.take("beams", `${USUAL_CONE}° from the zenith`, "the usual cone, as the header states none");
  lines.eachBlock(
    (first) => {
      // Files may have been joined end to end.
      if (startsHeader(first)) {
        layout = readLayout(lines, context);
        return;
      }
      const ray = readRay(lines.take("a ray"), layout, sign);
      context.budget.spendDwells(1, layout.heights.length, `line ${first.number}`, 3);
      dwells.push(ray);
    },
    {
      hasData: () => dwells.length > 0,
      // The rays under a damaged header have no known columns.
      starts: (line, damaged) => !startsHeader(damaged) || startsHeader(line),
    },
  );
  if (dwells.length === 0) throw lineError(1, "the header has no rays under it");
  return { site, dwells };
}
