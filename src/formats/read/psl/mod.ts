// Consensus files of NOAA PSL and LAP-XM wind profilers: blocks of averaged radial velocities, each ended by "$".
import { radians } from "../../../geometry/vector.ts";
import { LIGHT_SPEED } from "../../../observation/dwell.ts";
import type { Site } from "../../../observation/model.ts";
import { joinSites } from "../../../observation/site.ts";
import { clockTime, fullYear, isoTime, timeFromParts } from "../calendar.ts";
import { Budget, type Draft, type Fields, ifPositive, lineError } from "../draft.ts";
import { velocitySign } from "../meaning/sign.ts";
import { ModeNames } from "../modes.ts";
import type { ReadContext } from "../notes.ts";
import { type Line, LineReader, numberAt } from "../text.ts";

/** Before this revision the manuals have longitudes west-positive, but the Met Office wrote them east-positive. */
const EAST_POSITIVE_REVISION = 5.1;
const UNUSED_ANGLE = 999;
/** Fills are 999, 9999 or 999999, by revision and column. No velocity or SNR comes near. */
const LEAST_FILL = 999;
/** Degrees. Files write a vertical beam as 90 or 89.99, and oblique ones are tilted by 10° or more. */
const LEAST_VERTICAL_ELEVATION = 89;
const METRES_PER_NANOSECOND = LIGHT_SPEED / 2e9;

/** The settings that a block gives twice: for the oblique beams, and for the vertical one. */
interface Sampling {
  readonly coherentIntegrations: number;
  readonly pulseNanoseconds: number;
  readonly periodMicroseconds: number;
  readonly nyquistVelocity: number;
  readonly delayNanoseconds: number;
  readonly spacingNanoseconds: number;
}

interface Beam {
  readonly azimuth: number;
  readonly elevation: number;
  /** The beam's place among the columns of one label. */
  readonly slot: number;
}

interface Block {
  readonly site: Site;
  readonly time: string;
  readonly minutes: number;
  /** For each slot, the fewest records that make a consensus. */
  readonly leastCounts: readonly number[];
  readonly oblique: Sampling;
  readonly vertical: Sampling;
  readonly beams: readonly Beam[];
  readonly labels: readonly string[];
  readonly rows: readonly Line[];
}

function readSite(lines: LineReader, context: ReadContext): Site {
  const isNameless = lines.peek()?.words[0].toUpperCase() === "WINDS" && /^rev/i.test(lines.peek()?.words[1] ?? "");
  const name = isNameless ? undefined : lines.take("the station's name").words.join(" ");
  const kind = lines.take('"WINDS rev"');
  const revision = /^WINDS rev ?([\d.]+)/i.exec(kind.words.join(" "))?.[1];
  if (!revision) throw lineError(kind.number, 'expected "WINDS rev" and a number, as the second line of a block');
  const place = lines.take("the station's position");
  const east = Number(revision) < EAST_POSITIVE_REVISION ? -1 : 1;
  const longitude = east * numberAt(place, 1, "the longitude") + 0;
  if (east < 0 && longitude !== 0 && context.longitude === undefined) {
    context.notes.warn(
      `The longitude was taken as ${Math.abs(longitude)}°${longitude < 0 ? "W" : "E"}, since revision ${revision} counts west as ` +
        "positive, but some networks count east. Set the longitude option, in degrees east, before the site goes into BUFR.",
    );
  }
  return {
    name,
    latitude: numberAt(place, 0, "the latitude"),
    longitude,
    altitude: numberAt(place, 2, "the altitude"),
  };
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

/** `side` is 0 for the oblique beams and 1 for the vertical one. */
function readSampling(pulses: Line, gates: Line, side: 0 | 1): Sampling {
  return {
    coherentIntegrations: numberAt(pulses, side, "the number of coherent integrations"),
    pulseNanoseconds: numberAt(pulses, 4 + side, "the pulse width"),
    periodMicroseconds: numberAt(pulses, 6 + side, "the pulse period"),
    nyquistVelocity: numberAt(gates, side, "the Nyquist velocity"),
    delayNanoseconds: numberAt(gates, 3 + side, "the delay to the first gate"),
    spacingNanoseconds: numberAt(gates, 7 + side, "the gate spacing"),
  };
}

function readBeams(line: Line, columns: number): Beam[] {
  const listed = Array.from({ length: Math.ceil(line.words.length / 2) }, (_, slot) => ({
    azimuth: numberAt(line, 2 * slot, "an azimuth"),
    elevation: numberAt(line, 2 * slot + 1, "an elevation"),
    slot,
  }));
  const used = listed
    .filter(({ azimuth, elevation }) => azimuth !== UNUSED_ANGLE && elevation !== UNUSED_ANGLE)
    .map((beam) => (beam.elevation > 90 ? { ...beam, elevation: beam.elevation / 100 } : beam));
  if (used.length > 0 && columns === listed.length) return used;
  if (used.length > 0 && columns === used.length) return used.map((beam, slot) => ({ ...beam, slot }));
  throw lineError(line.number, `lists ${used.length} beams in use, but the table has ${columns} RAD columns`);
}

/** Older files head all the beams' columns with the one word "Radials...". */
function readLabels(line: Line, beams: number): string[] {
  const perBeam = (): string[] => ["RAD", "CNT", "SNR"].flatMap((label) => Array<string>(beams).fill(label));
  const labels = line.words.map((word) => word.toUpperCase());
  if (labels.at(-1)?.startsWith("RADIALS")) labels.splice(-1, 1, ...perBeam());
  if (!labels.includes("HT") || !labels.includes("RAD")) {
    throw lineError(line.number, "expected column labels with HT and RAD: winds are retrieved from radial velocities");
  }
  return labels;
}

function readRows(lines: LineReader, gates: number, columns: number, { notes }: ReadContext): Line[] {
  const rows: Line[] = [];
  while (rows.length < gates) {
    if (rows.length > 0 && !lines.peek()) {
      notes.warn(`The file is cut short: its last block has ${rows.length} of its ${gates} gates.`);
      break;
    }
    const row = lines.take(`${gates} rows in the block, found ${rows.length}`);
    if (row.words[0] === "$") throw lineError(row.number, `the block ends after ${rows.length} of its ${gates} gates`);
    if (row.words.length !== columns) {
      throw lineError(row.number, `expected ${columns} columns, found ${row.words.length}: the row is cut or damaged`);
    }
    rows.push(row);
  }
  // The last "$" may be absent: the count of gates has shown that the block is whole.
  const end = lines.peek() && lines.take('"$"');
  if (end && end.words.join(" ") !== "$") throw lineError(end.number, `expected "$" after the block's ${gates} gates`);
  return rows;
}

/** A LAP-XM radar has five beams, and its files room for a few more. */
const MOST_BEAMS = 32;

function readBlock(lines: LineReader, budget: Budget, context: ReadContext): Block {
  const site = readSite(lines, context);
  const time = readTime(lines.take("the time"));
  const sizes = lines.take("the minutes averaged, beams and gates");
  const [minutes, beamCount, gates] = ["minutes", "beams", "gates"].map((what, i) => numberAt(sizes, i, `the ${what}`));
  if (![beamCount, gates].every((count) => Number.isInteger(count) && count > 0) || beamCount > MOST_BEAMS) {
    throw lineError(sizes.number, `expected counts of beams and gates, found ${beamCount} and ${gates}`);
  }
  const rules = lines.take("the consensus rules").words.join(" ");
  const pulses = lines.take("the pulse settings");
  const gating = lines.take("the gate settings");
  const angles = lines.take("the beams' angles");
  const labels = readLabels(lines.take("the column labels"), beamCount);
  const beams = readBeams(angles, labels.filter((label) => label === "RAD").length);
  budget.spendDwells(beams.length, gates, `line ${sizes.number}`);
  // Range, velocity and SNR.
  budget.spendValues(3 * beams.length * gates, `line ${sizes.number}`);
  return {
    site,
    time,
    minutes,
    leastCounts: Array.from(rules.matchAll(/\b(\d+):\d/g), ([, least]) => Number(least)),
    oblique: readSampling(pulses, gating, 0),
    vertical: readSampling(pulses, gating, 1),
    beams,
    labels,
    rows: readRows(lines, gates, labels.length, context),
  };
}

/** One beam's column under `label`, with NaN for fills, or undefined if the file has none. */
function column({ labels, rows }: Block, label: string, slot: number): number[] | undefined {
  const index = labels.flatMap((name, i) => (name === label ? [i] : []))[slot];
  if (index === undefined) return undefined;
  return rows.map((row) => numberAt(row, index, `a number under ${label}`)).map((x) => (x < LEAST_FILL ? x : NaN));
}

function isVertical({ elevation }: Beam): boolean {
  return elevation >= LEAST_VERTICAL_ELEVATION;
}

/**
 * HT is the height of the oblique beams' gates. The vertical beam is sampled at its own delays, which are usually the
 * same ones: its gates then lie at the same ranges, and so higher than HT, by 3.5% at a tilt of 15°.
 */
function rangesOf(block: Block, beam: Beam): number[] {
  const { oblique, vertical } = block;
  const tilted = isVertical(beam) ? block.beams.find((other) => !isVertical(other)) : beam;
  const sine = Math.sin(radians((tilted ?? beam).elevation));
  const ranges = (column(block, "HT", 0) ?? []).map((kilometres) => (1000 * kilometres) / sine);
  if (!isVertical(beam) || !tilted) return ranges;
  const stretch = ifPositive(vertical.spacingNanoseconds / oblique.spacingNanoseconds);
  if (!stretch) return ranges;
  const first = ranges[0] + METRES_PER_NANOSECOND * (vertical.delayNanoseconds - oblique.delayNanoseconds);
  return ranges.map((range) => first + stretch * (range - ranges[0]));
}

function dwellOf(block: Block, beam: Beam, mode: string, sign: number): Fields {
  const sampling = isVertical(beam) ? block.vertical : block.oblique;
  const counts = column(block, "CNT", beam.slot);
  const snr = column(block, "SNR", beam.slot);
  // A missing radial is written as 0.0 with a count of 0, and one that failed the consensus keeps its value.
  const leastCount = Math.max(1, block.leastCounts[beam.slot] ?? 1);
  const isPresent = (gate: number): boolean => (counts ? counts[gate] >= leastCount : !Number.isNaN(snr?.[gate]));
  const sampleInterval = ifPositive((sampling.coherentIntegrations * sampling.periodMicroseconds) / 1e6);
  return {
    time: block.time,
    duration: 60 * block.minutes,
    mode,
    azimuth: beam.azimuth,
    elevation: beam.elevation,
    ranges: rangesOf(block, beam),
    pulseWidth: ifPositive(sampling.pulseNanoseconds / 1e9),
    coherentIntegrations: ifPositive(sampling.coherentIntegrations),
    sampleInterval,
    wavelength: sampleInterval && ifPositive(4 * sampling.nyquistVelocity * sampleInterval),
    nyquistVelocity: ifPositive(sampling.nyquistVelocity),
    averaged: true,
    velocities: column(block, "RAD", beam.slot)?.map((radial, gate) => (isPresent(gate) ? sign * radial + 0 : NaN)),
    snr,
  };
}

export function readPsl(text: string, context: ReadContext): Draft {
  const lines = new LineReader(text, context.notes);
  const budget = new Budget(context.limits);
  const sign = velocitySign([], context, ["toward", "the format's definition"]);
  const dwells: Fields[] = [];
  const modes = new ModeNames();
  let site: Site = {};
  lines.eachBlock((first) => {
    const block = readBlock(lines, budget, context);
    site = joinSites(site, block.site, `line ${first.number}`);
    const mode = modes.next(block.time, block.oblique.pulseNanoseconds, block.oblique.periodMicroseconds);
    dwells.push(...block.beams.map((beam) => dwellOf(block, beam, mode, sign)));
  });
  return { site, dwells };
}
