// Level 1B files of the Chinese Meridian Project's MST radars: "#" headers, then SNR, velocity and width for five beams.
import { radians } from "../../geometry/vector.ts";
import type { Site } from "../../observation/model.ts";
import { joinSites } from "../../observation/site.ts";
import { parseTime } from "../../observation/time.ts";
import { type Draft, type Fields, ifPositive, lineError } from "./draft.ts";
import { isLoggerFill } from "./meaning/missing.ts";
import { velocitySign } from "./meaning/sign.ts";
import { ModeNames } from "./modes.ts";
import type { ReadContext } from "./notes.ts";
import { NO_DOPPLER, refusal } from "./refusal.ts";
import { type Line, LineReader, numberAt } from "./text.ts";
import { factorOf, type Quantity, requireFactor } from "./units.ts";

/** West, east, north, south and vertical: the order that fits the winds at Qinzhou, whatever its `BeamOrder` says. */
const AZIMUTHS = [270, 90, 0, 180, undefined];
const CHECKED_STATION = "OQZQB";
const STATION = /^#Station: ?([^(]+?) ?\(([\d.]+)([EW]), ?([\d.]+)([NS]), ?(-?[\d.]+) ?m\)/im;

function siteIn(header: string): Site {
  const [, name, longitude, east, latitude, north, altitude] = STATION.exec(header) ?? [];
  if (!name) return { name: /^#Station: ?([^(\n]*)/im.exec(header)?.[1].trim() || undefined };
  return {
    name,
    latitude: Number(latitude) * (north === "S" ? -1 : 1),
    longitude: Number(longitude) * (east === "W" ? -1 : 1),
    altitude: Number(altitude),
  };
}

/** The fields that the five beams share, and their tilt from the zenith. */
function settingsIn(header: string, line: number): { shared: Fields; tilt: number } {
  const setting = (key: string, quantity?: Quantity): number | undefined => {
    const [, number, unit] = new RegExp(`\\b${key} ?= ?([\\d.]+) ?([a-z]*)`, "i").exec(header) ?? [];
    return ifPositive(Number(number) * (quantity && unit ? (factorOf(unit, quantity) ?? Number.NaN) : 1));
  };
  const [start, end] = ["Start", "End"].map(
    (which) => new RegExp(`^#Data${which}Time: ?(.*)`, "im").exec(header)?.[1] ?? "",
  );
  // In spite of its name, this is the angle from the zenith.
  const angle = setting("EleAngle", "angle");
  if (Number.isNaN(parseTime(start))) throw lineError(line, "the header has no valid DataStartTime");
  if (!angle || angle >= 90) throw lineError(line, "the header has no valid EleAngle");
  const [pulseWidth, rate, integrations] = [
    setting("PlsWidth", "seconds"),
    setting("PRF", "frequency"),
    setting("PlsAccum"),
  ];
  const shared = {
    time: start,
    duration: ifPositive((parseTime(end) - parseTime(start)) / 1000),
    mode: new ModeNames().next("", 1e9 * Number(pulseWidth), 1e6 / Number(rate)),
    frequency: setting("Freq", "frequency"),
    beamWidth: setting("BeamWidth", "angle"),
    pulseWidth,
    coherentIntegrations: integrations,
    sampleInterval: ifPositive(Number(integrations) / Number(rate)),
    averaged: true,
  };
  return { shared, tilt: Math.min(angle, 90 - angle) };
}

function readRecord(lines: LineReader, context: ReadContext): { site: Site; dwells: Fields[] } {
  const remarks: Line[] = [];
  while (lines.peek()?.words[0].startsWith("#")) remarks.push(lines.take("the header"));
  const header = remarks.map(({ words }) => words.join(" ")).join("\n");
  const labels = lines.take("the column labels");
  const columnOf = (label: string): number =>
    labels.words.findIndex((word) => word.toLowerCase() === label.toLowerCase());
  if (["Height", ...AZIMUTHS.map((_, beam) => `Rv${beam + 1}`)].some((label) => columnOf(label) < 0)) {
    if (!/Spectrum Parameters/i.test(header))
      throw refusal(`a Meridian Project file without radial velocities. ${NO_DOPPLER}`);
    throw lineError(labels.number, "expected the column labels Height, and Rv1 to Rv5");
  }
  const { shared, tilt } = settingsIn(header, remarks[0]?.number ?? labels.number);
  const rows: Line[] = [];
  while (lines.peek() && !lines.peek()?.words[0].startsWith("#")) {
    const row = lines.takeRow(labels.words.length, "a gate");
    context.budget.spendDwells(0, rows.push(row), `line ${row.number}`);
    context.budget.spendValues(3 * AZIMUTHS.length, `line ${row.number}`);
  }
  if (rows.length === 0) throw lineError(labels.number, "the header has no rows of data under it");
  context.budget.spendDwells(AZIMUTHS.length, rows.length, `line ${labels.number}`);
  const announced = Number(/^#RecordNumber: ?(\d+)/im.exec(header)?.[1]);
  if (rows.length < announced)
    context.notes.warn(`The file is cut short: it has ${rows.length} of its ${announced} gates.`);
  if (/^#QualityFlag: ?3/im.test(header))
    context.notes.warn("The file's QualityFlag marks its data as not recommended.");

  const column = (label: string, quantity?: Quantity): number[] => {
    const unit = new RegExp(`^#${label} ?\\((.*?)\\)`, "im").exec(header)?.[1];
    const [index, factor] = [columnOf(label), quantity ? requireFactor(unit, quantity, label) : 1];
    return rows.map((row) =>
      /^nan$/i.test(row.words[index]) ? Number.NaN : factor * numberAt(row, index, `a number under ${label}`),
    );
  };
  const heights = column("Height", "length");
  const measured = (values: number[], factor = 1): number[] =>
    values.flatMap((value, gate) => (heights[gate] > 0 ? [isLoggerFill(value) ? Number.NaN : factor * value + 0] : []));
  const statements = remarks.map(({ number, text }) => ({ source: `line ${number}`, text, role: "remark" as const }));
  const sign = velocitySign(statements, context, ["away", "a fit to the operator's winds at Qinzhou"]);
  context.notes.aboutTime.push(...statements.filter(({ text }) => /zone|UTC|local/i.test(text)));
  // The widths, which are tens of m/s and even negative, are left out.
  const dwells = AZIMUTHS.map((azimuth, beam) => {
    const zenith = azimuth === undefined ? 0 : tilt;
    return {
      ...shared,
      azimuth: azimuth ?? 0,
      elevation: 90 - zenith,
      ranges: heights.filter((height) => height > 0).map((height) => height / Math.cos(radians(zenith))),
      velocities: measured(column(`Rv${beam + 1}`, "speed"), sign),
      snr: columnOf(`SNR${beam + 1}`) < 0 ? undefined : measured(column(`SNR${beam + 1}`)),
    };
  });
  return { site: siteIn(header), dwells };
}

export function readMeridian(text: string, context: ReadContext): Draft {
  const lines = new LineReader(text, context.notes);
  const dwells: Fields[] = [];
  let site: Site = {};
  lines.eachBlock((first) => {
    const record = readRecord(lines, context);
    site = joinSites(site, record.site, `line ${first.number}`);
    dwells.push(...record.dwells);
  });
  const order = "west, east, north, south and vertical";
  context.notes.take(
    "beams",
    order,
    "a fit to the operator's winds at Qinzhou, where BeamOrder is not the columns' order",
  );
  if (site.name !== CHECKED_STATION) {
    context.notes.warn(
      `The beams were taken as ${order}, which is known only for Qinzhou. Check a first wind against the station's own.`,
    );
  }
  return { site, dwells };
}
