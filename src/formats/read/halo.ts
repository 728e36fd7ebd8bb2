// Halo Photonics lidars' .hpl files: a header, then for each ray a line of time and angles, and a line for each gate.
import { toDecibels } from "../../statistics.ts";
import { clockTime, timeFromParts } from "./calendar.ts";
import { type Draft, type Fields, ifPositive, lineError } from "./draft.ts";
import { velocitySign } from "./meaning/sign.ts";
import type { ReadContext } from "./notes.ts";
import { type Line, LineReader, numberAt } from "./text.ts";

const HOUR = 3_600_000;
/** Metres that a sample covers at the usual 50 MHz, for a header that does not count a gate's points. */
const SAMPLE_LENGTH = 3;
/**
 * m/s. The receiver passes about ±19.5 m/s or, as an option, twice that, and a velocity is one of 1024 steps across the band.
 * So the header's resolution, 0.0382 or 0.0764 m/s, tells the band.
 */
const STEPS_TO_NYQUIST = 512;
const KNOWN_RESOLUTIONS = [0.0382, 0.0764];
/** Degrees of pitch or roll. This much puts 0.35 m/s of a wind of 10 m/s into w. */
const MOST_TILT = 2;
const MOST_HEADER_LINES = 100;

interface Header {
  /** Milliseconds since 1970. */
  readonly start: number;
  readonly ranges: readonly number[];
  readonly nyquistVelocity: number | undefined;
}

function readHeader(lines: LineReader, { notes, budget }: ReadContext): Header {
  const all: Line[] = [];
  do all.push(lines.take('the end of the header, "****"'));
  while (!all[all.length - 1].words[0].includes("****") && all.length < MOST_HEADER_LINES);
  const find = (key: string): Pick<Line, "number" | "words"> | undefined => {
    const line = all.find(({ words }) => words.join(" ").toLowerCase().startsWith(key.toLowerCase()));
    return line && { number: line.number, words: line.text.replace(/^[^:]*:/, "").match(/[^\s:]+/g) ?? [] };
  };
  const entry = (key: string): Pick<Line, "number" | "words"> => {
    const line = find(key);
    if (line) return line;
    throw lineError(all[0].number, `the header lacks "${key}"`);
  };
  const numberOf = (key: string): number => numberAt(entry(key), 0, `a number after "${key}"`);
  const [gates, length] = [numberOf("Number of gates"), numberOf("Range gate length")];
  if (!(Number.isInteger(gates) && gates > 0 && length > 0)) {
    throw lineError(entry("Number of gates").number, `cannot have ${gates} gates of ${length} m`);
  }
  budget.spendDwells(0, gates, `line ${all[0].number}`);
  budget.spendValues(gates, `line ${all[0].number}`);
  const stamp = entry("Start time");
  const day = /^(\d{4})(\d\d)(\d\d)$/.exec(stamp.words[0])?.slice(1) ?? [];
  const start = timeFromParts([...day, ...stamp.words.slice(1, 4)].map(Number));
  if (day.length === 0 || Number.isNaN(start)) throw lineError(stamp.number, "expected a time as yyyymmdd hh:mm:ss");

  // With overlapping gates the formula is "Gate length / 2 + (range gate x 3)": one gate starts at each sample.
  const formula = all.find(({ text }) => /of measurement/i.test(text))?.text ?? "";
  const stated = /range gate\s*[x*]\s*([\d.]+)/i.exec(formula)?.[1];
  const isOverlapped = /overlap/i.test(find("Scan type")?.words.join(" ") ?? "");
  const sample = ifPositive(length / Number(find("Gate length (pts)")?.words[0])) ?? SAMPLE_LENGTH;
  const spacing = ifPositive(Number(stated)) ?? (isOverlapped ? sample : length);
  const resolution = Number(find("Resolution")?.words[0]);
  const nyquistVelocity = KNOWN_RESOLUTIONS.includes(resolution) ? STEPS_TO_NYQUIST * resolution : undefined;
  if (nyquistVelocity)
    notes.take("folding", `at ${nyquistVelocity.toFixed(1)} m/s`, `the resolution of ${resolution} m/s`);
  return { start, ranges: Array.from({ length: gates }, (_, gate) => length / 2 + gate * spacing), nyquistVelocity };
}

function startsHeader({ words }: Line): boolean {
  return /^Filename/i.test(words[0]);
}

function isGate(line: Line | undefined): line is Line {
  return line !== undefined && /^\d+$/.test(line.words[0]);
}

function readGates(lines: LineReader, { ranges }: Header, sign: number, { notes }: ReadContext): Fields {
  const [velocities, snr] = [0, 1].map(() => new Float64Array(ranges.length).fill(Number.NaN));
  const start = lines.peek()?.number;
  let gate = 0;
  for (; gate < ranges.length && isGate(lines.peek()); gate++) {
    const line = lines.take("a gate");
    if (Number(line.words[0]) !== gate) throw lineError(line.number, `expected gate ${gate}, found ${line.words[0]}`);
    const valueAt = (index: number, what: string): number =>
      /^[+-]?(nan|inf\w*|\*+)$/i.test(line.words[index] ?? "") ? Number.NaN : numberAt(line, index, what);
    // The intensity is the linear SNR plus 1.
    const [velocity, ratio] = [valueAt(1, "a velocity"), valueAt(2, "an intensity") - 1];
    if (ratio > 0) [velocities[gate], snr[gate]] = [sign * velocity + 0, toDecibels(ratio)];
  }
  if (gate < ranges.length) {
    notes.warn(
      `The ray ${start ? `at line ${start - 1}` : "at the end"} is cut short: it has ${gate} of its ${ranges.length} gates.`,
    );
  }
  return { velocities, snr };
}

export function readHalo(text: string, context: ReadContext): Draft {
  const lines = new LineReader(text, context.notes);
  const sign = velocitySign([], context, ["away", "the format's definition"]);
  const dwells: Fields[] = [];
  let header = readHeader(lines, context);
  let latest = header.start;
  lines.eachBlock(
    (first) => {
      // Files may have been joined end to end.
      if (startsHeader(first)) {
        header = readHeader(lines, context);
        latest = header.start;
        return;
      }
      const ray = lines.take("a ray");
      const [hours, azimuth, elevation] = ["decimal hours", "an azimuth", "an elevation"].map((what, i) =>
        numberAt(ray, i, what),
      );
      if (isGate(first) || hours < 0 || hours > 48) {
        throw lineError(
          ray.number,
          `expected a ray's time and angles after the ${header.ranges.length} gates of the last`,
        );
      }
      if (!(elevation >= -90 && elevation <= 270))
        throw lineError(ray.number, `cannot have an elevation of ${elevation}°`);
      if (ray.words.slice(3, 5).some((tilt) => Math.abs(Number(tilt)) > MOST_TILT)) {
        context.notes.warn(
          `The lidar's pitch or roll is more than ${MOST_TILT}°, and the beams were not corrected for it.`,
        );
      }
      context.budget.spendDwells(1, header.ranges.length, `line ${ray.number}`, 2);
      // The hours start again at midnight, so a ray is on the day that puts it nearest to the one before.
      latest = hours * HOUR + 24 * HOUR * Math.round((latest - hours * HOUR) / (24 * HOUR));
      const { ranges, nyquistVelocity } = header;
      dwells.push({
        time: clockTime(latest),
        // A scan from horizon to horizon may overshoot, and then looks down on the other side.
        ...(elevation > 180 ? { azimuth: (azimuth + 180) % 360, elevation: 180 - elevation } : { azimuth, elevation }),
        ranges,
        nyquistVelocity,
        ...readGates(lines, header, sign, context),
      });
    },
    {
      hasData: () => dwells.length > 0,
      // The rays under a damaged header have no known gates.
      starts: (line, damaged) => (startsHeader(damaged) ? startsHeader(line) : !isGate(line)),
    },
  );
  if (dwells.length === 0) throw lineError(1, "the header has no rays under it");
  return { dwells };
}
