// The averaged radial velocities in the consensus files of NOAA PSL and LAP-XM wind profilers.
import { radians } from "../../../geometry/vector.ts";
import { LIGHT_SPEED } from "../../../observation/dwell.ts";
import type { Site } from "../../../observation/model.ts";
import { joinSites } from "../../../observation/site.ts";
import { type Draft, type Fields, ifPositive, isVertical, lineError } from "../draft.ts";
import { LEAST_FILL } from "../meaning/missing.ts";
import { velocitySign } from "../meaning/sign.ts";
import { ModeNames } from "../modes.ts";
import type { ReadContext } from "../notes.ts";
import { type Line, LineReader, numberAt } from "../text.ts";
import { type Block, columnOf, readBlock, revisionOf } from "./block.ts";

/** Before this revision the manuals have longitudes west-positive, but the Met Office wrote them east-positive. */
const EAST_POSITIVE_REVISION = 5.1;
const UNUSED_ANGLE = 999;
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

interface Radials extends Block {
  readonly oblique: Sampling;
  readonly vertical: Sampling;
  readonly beams: readonly Beam[];
}

function siteOf({ revision, header: { place } }: Block, context: ReadContext): Site {
  const east = Number(revision) < EAST_POSITIVE_REVISION ? -1 : 1;
  const longitude = east * numberAt(place, 1, "the longitude") + 0;
  if (east < 0 && longitude !== 0 && context.longitude === undefined) {
    context.notes.warn(
      `The longitude was taken as ${Math.abs(longitude)}°${longitude < 0 ? "W" : "E"}, since revision ${revision} counts west as ` +
        "positive, but some networks count east. Set the longitude option, in degrees east, before the site goes into BUFR.",
    );
  }
  return { latitude: numberAt(place, 0, "the latitude"), longitude, altitude: numberAt(place, 2, "the altitude") };
}

/** `side` is 0 for the oblique beams and 1 for the vertical one. */
function readSampling({ header: { pulses, gating: gates } }: Block, side: 0 | 1): Sampling {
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

function radialsOf(block: Block): Radials {
  const { labels, header } = block;
  if (!labels.includes("HT") || !labels.includes("RAD")) {
    throw lineError(
      header.names.number,
      "expected column labels with HT and RAD: winds are retrieved from radial velocities",
    );
  }
  const beams = readBeams(header.angles, labels.filter((label) => label === "RAD").length);
  return { ...block, beams, oblique: readSampling(block, 0), vertical: readSampling(block, 1) };
}

/** One beam's column, with NaN for fills. */
function column(block: Block, label: string, slot: number): number[] | undefined {
  return columnOf(block, label, slot)?.map((value) => (value < LEAST_FILL ? value : Number.NaN));
}

/**
 * HT is the height of the oblique beams' gates. The vertical beam is sampled at its own delays, which are usually the
 * same ones: its gates then lie at the same ranges, and so higher than HT, by 3.5% at a tilt of 15°.
 */
function rangesOf(block: Radials, beam: Beam): number[] {
  const { oblique, vertical } = block;
  const tilted = isVertical(beam.elevation) ? block.beams.find((other) => !isVertical(other.elevation)) : beam;
  const sine = Math.sin(radians((tilted ?? beam).elevation));
  const ranges = (column(block, "HT", 0) ?? []).map((kilometres) => (1000 * kilometres) / sine);
  if (!isVertical(beam.elevation) || !tilted) return ranges;
  const stretch = ifPositive(vertical.spacingNanoseconds / oblique.spacingNanoseconds);
  if (!stretch) return ranges;
  const first = ranges[0] + METRES_PER_NANOSECOND * (vertical.delayNanoseconds - oblique.delayNanoseconds);
  return ranges.map((range) => first + stretch * (range - ranges[0]));
}

function dwellOf(block: Radials, beam: Beam, sign: number): Fields {
  const sampling = isVertical(beam.elevation) ? block.vertical : block.oblique;
  const counts = column(block, "CNT", beam.slot);
  const snr = column(block, "SNR", beam.slot);
  // A missing radial is written as 0.0 with a count of 0, and one that failed the consensus keeps its value.
  const leastCount = Math.max(1, Number(block.header.rules.text.match(/\b\d+(?=:\d)/g)?.[beam.slot] ?? 1));
  const isPresent = (gate: number): boolean => (counts ? counts[gate] >= leastCount : !Number.isNaN(snr?.[gate]));
  const sampleInterval = ifPositive((sampling.coherentIntegrations * sampling.periodMicroseconds) / 1e6);
  return {
    time: block.time,
    duration: 60 * block.minutes,
    mode: block.mode,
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
  const sign = velocitySign([], context, ["toward", "the format's definition"]);
  const dwells: Fields[] = [];
  const modes = new ModeNames();
  let site: Site = {};
  lines.eachBlock((first) => {
    const name = revisionOf(first) ? undefined : lines.take("the station's name").words.join(" ");
    // Range, velocity and SNR.
    const block = readBlock(lines, modes, context.notes, (...sizes) => context.budget.spendDwells(...sizes, 3));
    const radials = radialsOf(block);
    site = joinSites(site, { name, ...siteOf(block, context) }, `line ${first.number}`);
    dwells.push(...radials.beams.map((beam) => dwellOf(radials, beam, sign)));
  });
  return { site, dwells };
}
