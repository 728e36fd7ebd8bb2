// CMA's RAD text files: for each mode and beam, rows of height, width, SNR and radial velocity.
import type { Site } from "../../../observation/model.ts";
import { joinSites } from "../../../observation/site.ts";
import { timeFromDigits } from "../calendar.ts";
import { type Draft, type Fields, lineError } from "../draft.ts";
import { LEAST_FILL } from "../meaning/missing.ts";
import { velocitySign } from "../meaning/sign.ts";
import { ModeNames } from "../modes.ts";
import type { ReadContext } from "../notes.ts";
import { type Line, LineReader, numberAt } from "../text.ts";
import { type Beam, beamsOf, type Mode } from "./mode.ts";

const PERFORMANCE_WORDS = 19;
const OBSERVATION_WORDS = 13;
const ROW_WORDS = 4;

/** A number, or NaN for slashes. */
function valueAt(line: Line, index: number, what: string): number {
  return /^[/.-]*\/[/.]*$/.test(line.words[index] ?? "") ? Number.NaN : numberAt(line, index, what);
}

function readSite(line: Line): Site {
  const [longitude, latitude, altitude] = ["longitude", "latitude", "altitude"]
    .map((name, i) => valueAt(line, 1 + i, `the station's ${name}`))
    .map((value) => (Number.isNaN(value) ? undefined : value));
  return { name: line.words[0], latitude, longitude, altitude };
}

function readMode(performance: Line, observation: Line): Mode {
  return {
    zenithAngles: [2, 3, 4, 5, 6, 7].map((i) => valueAt(performance, i, "a zenith angle")),
    beamCount: valueAt(performance, 8, "the number of beams"),
    wavelengthMillimetres: valueAt(performance, 10, "the wavelength"),
    pulsesPerSecond: valueAt(performance, 11, "the pulse repetition frequency"),
    pulseMicroseconds: valueAt(performance, 12, "the pulse width"),
    beamWidth: valueAt(performance, 13, "the beam width"),
    start: timeFromDigits(observation.words[1]),
    end: timeFromDigits(observation.words[2]),
    coherentIntegrations: valueAt(observation, 5, "the number of coherent integrations"),
    beamOrder: observation.words[8],
    azimuthCorrections: [9, 10, 11, 12].map((i) => valueAt(observation, i, "an azimuth correction")),
  };
}

/** One dwell, or none for a beam without rows. */
function readBeam(lines: LineReader, beam: Beam, sign: number, { budget }: ReadContext): Fields[] {
  // The ordinal after "RAD" is not checked: the specification itself spells the second in two ways.
  const start = lines.take('"RAD" and the next beam');
  if (start.words[0].toUpperCase() !== "RAD") throw lineError(start.number, 'expected "RAD" and the next beam');
  const [ranges, width, snr, velocities]: number[][] = [[], [], [], []];
  // A file that is still being written may stop anywhere in its last "NNNN".
  while (!/^N{1,4}$/i.test(lines.peek()?.words[0] ?? "N")) {
    const row = lines.takeRow(ROW_WORDS, 'a gate, or "NNNN"');
    budget.spendValues(ROW_WORDS, `line ${row.number}`);
    budget.spendDwells(0, ranges.length + 1, `line ${row.number}`);
    const measurement = (index: number, what: string): number => {
      const value = valueAt(row, index, what);
      return Math.abs(value) < LEAST_FILL ? value : Number.NaN;
    };
    const height = valueAt(row, 0, "a height");
    if (!(height > 0)) continue;
    ranges.push(beam.rangeAt(height));
    width.push(measurement(1, "a spectral width"));
    snr.push(measurement(2, "an SNR"));
    velocities.push(sign * measurement(3, "a radial velocity") + 0);
  }
  if (lines.peek()) lines.take('"NNNN"');
  budget.spendDwells(1, ranges.length, `line ${start.number}`);
  return ranges.length > 0 ? [{ ...beam.header, averaged: true, ranges, velocities, snr, width }] : [];
}

export function readCmaRad(text: string, context: ReadContext): Draft {
  const lines = new LineReader(text, context.notes);
  const sign = velocitySign([], context, ["toward", "the format's definition"]);
  const names = new ModeNames();
  const dwells: Fields[] = [];
  let site: Site = {};
  let cycle = "";
  const readBlock = (first: Line): void => {
    // Files may have been joined end to end.
    if (/^WNDRAD/i.test(first.words[0])) {
      cycle = `line ${lines.take("WNDRAD").number}`;
      site = joinSites(site, readSite(lines.take("the station")), cycle);
    }
    const performance = lines.takeRow(PERFORMANCE_WORDS, "a mode's performance");
    const observation = lines.takeRow(OBSERVATION_WORDS, "a mode's observation");
    for (const beam of beamsOf(readMode(performance, observation), names, cycle, `line ${observation.number}`)) {
      if (dwells.length > 0 && !lines.peek()) {
        context.notes.warn("The file is cut short: its last mode lacks beams.");
        return;
      }
      dwells.push(...readBeam(lines, beam, sign, context));
    }
  };
  lines.eachBlock(readBlock, { hasData: () => dwells.length > 0 });
  if (!/NNNN\W*$/i.test(text.trimEnd().slice(-20)))
    context.notes.warn("The file is cut short: its last beam has no end.");
  return { site, dwells };
}
