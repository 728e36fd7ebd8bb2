import type { Decision } from "../../formats/read/notes.ts";
import { type Encoder, type Piece, textEncoder } from "../../formats/write/encoder.ts";
import { listJson } from "../../formats/write/json.ts";
import { printable } from "../../formats/write/text.ts";
import type { Site } from "../../observation/model.ts";
import { brief, coordinateInWords, linkInWords } from "../../observation/words.ts";
import { receptionInWords } from "../../profile/reception.ts";
import type { Command } from "../command.ts";
import { chooseFormat, formatFlag } from "../format.ts";
import { nameOf } from "../input.ts";
import { causeOf, counted, reportBadData } from "../messages.ts";
import type { RawOptions } from "../raw/feeds.ts";
import { holdsRecordings } from "../raw/names.ts";
import { FILE_OPTIONS, type FileOptions } from "../readers.ts";
import { FILES, findSources, readSource, type Source } from "../sources.ts";
import { type ModeSummary, type Span, type Summary, summarize } from "../summary.ts";

interface FileSummary extends Summary {
  readonly file: string;
  readonly fileFormat: string;
  /** What the numbers were taken to mean, and on what evidence. */
  readonly readAs: readonly Decision[];
  readonly warnings: readonly string[];
}

const INFO_FORMATS = ["table", "json"] as const;
const KINDS = { iq: "IQ", spectra: "spectra", velocities: "radial velocities" };
/** A scanning lidar or radar has hundreds. */
const MOST_BEAMS = 12;
const LABEL_WIDTH = 12;

type Line = readonly [label: string, text: string | null];

function spanInWords(span: Span | null, unit = ""): string | null {
  const ends = span && new Set(span.map((value) => Number(value.toPrecision(5))));
  return ends && `${[...ends].join(" to ")} ${unit}`.trim();
}

function siteInWords({ name, latitude, longitude, altitude }: Site): string {
  const parts = [
    name,
    latitude !== undefined && coordinateInWords(latitude, "NS"),
    longitude !== undefined && coordinateInWords(longitude, "EW"),
    altitude !== undefined && `${brief(altitude)} m`,
  ];
  return parts.filter(Boolean).join(", ") || "not stated";
}

function modeLines({
  mode,
  holds,
  dwells,
  gates,
  ranges,
  length,
  wavelength,
  nyquistVelocity,
  missing,
  beams,
}: ModeSummary): Line[] {
  if (holds === "detections") {
    const [shortest, longest] = wavelength ?? [];
    const bragg =
      shortest && longest ? spanInWords([(4 * Math.PI) / longest, (4 * Math.PI) / shortest], "rad/m") : null;
    return [
      ["mode", mode],
      ["data", counted(dwells, "scattered detection")],
      ["heights", spanInWords(ranges, "m")],
      ["Bragg", bragg],
    ];
  }
  const unlisted = beams.length - MOST_BEAMS;
  return [
    ["mode", mode],
    ["data", `${counted(dwells, "dwell")} of ${KINDS[holds]}`],
    ["gates", `${spanInWords(gates)}, at ranges of ${spanInWords(ranges, "m")}`],
    [holds === "iq" ? "samples" : "bins", spanInWords(length)],
    ["wavelength", spanInWords(wavelength, "m")],
    ["Nyquist", spanInWords(nyquistVelocity, "m/s")],
    ["missing", missing > 0 ? `${Number((100 * missing).toPrecision(3))}% of the values` : null],
    ...beams
      .slice(0, MOST_BEAMS)
      .map((beam, i): Line => [i === 0 ? "beams" : "", `${linkInWords(beam)}: ${counted(beam.dwells, "dwell")}`]),
    ["", unlisted > 0 ? `and ${unlisted} more` : null],
  ];
}

function inWords({ file, fileFormat, site, start, end, modes, receivers = [], readAs }: FileSummary): string {
  const lines: Line[] = [
    ["format", fileFormat],
    ["site", siteInWords(site)],
    ["time", `${start} to ${end}`],
    ...modes.flatMap(modeLines),
    ...receivers.flatMap((receiver): Line[] => [["receiver", receiver.name ?? null], ...receptionInWords(receiver)]),
    ...readAs.map(
      ({ about, taken, evidence }, i): Line => [i === 0 ? "read as" : "", `${about}: ${taken} (${evidence})`],
    ),
  ];
  const shown = lines.flatMap(([label, text]) => (text === null ? [] : [`  ${label.padEnd(LABEL_WIDTH)}${text}`]));
  return `${[file, ...shown].map(printable).join("\n")}\n`;
}

/** Raw recordings are summed up by receiver. Gives the other sources. */
async function* recordingSummaries(
  sources: readonly Source[],
  options: RawOptions,
): AsyncGenerator<FileSummary, readonly Source[]> {
  const input = await (await import("../raw/decode.ts")).rawInputOf(sources, options);
  for (const [{ recordings }, observation] of await (await import("../raw/observation.ts")).receiverOutlines(
    input,
    options,
  )) {
    const [{ path, format }, ...more] = recordings;
    const file = more.length > 0 ? `${path} and ${counted(more.length, "other recording")}` : path;
    yield { file, fileFormat: format, ...summarize(observation), readAs: [], warnings: [] };
  }
  return input.others;
}

async function* summaries(sources: readonly Source[], options: RawOptions): AsyncGenerator<FileSummary> {
  for (const source of holdsRecordings(sources) ? yield* recordingSummaries(sources, options) : sources) {
    const reading = await readSource(source, options).catch((error) => reportBadData(causeOf(error)));
    if (!reading) continue;
    const { formats, observation, decisions, warnings } = reading;
    yield {
      file: nameOf(source[0].path),
      fileFormat: formats.join("; "),
      ...summarize(observation),
      readAs: decisions,
      warnings: warnings.map(({ message }) => message),
    };
  }
}

/** Each file's summary is written as soon as it is known. */
async function* pieces(
  encoder: Encoder<FileSummary>,
  first: FileSummary,
  rest: AsyncIterable<FileSummary>,
): AsyncGenerator<Piece> {
  yield encoder.add(first);
  for await (const summary of rest) yield encoder.add(summary);
  yield encoder.end();
}

export const command: Command<{ format?: (typeof INFO_FORMATS)[number] } & FileOptions> = {
  description:
    "Says what each file holds: its format, site, times, modes, gates and beams, and how its signs, zones and units were read. " +
    "A FILE may be a folder, or - for standard input.",
  operands: FILES,
  options: { format: formatFlag(INFO_FORMATS), ...FILE_OPTIONS },
  hasOutput: true,
  examples: ["braggwind info scan.cdf", "braggwind info archive/ --format json"],
  async run(call) {
    const encoder: Encoder<FileSummary> =
      chooseFormat(call, INFO_FORMATS) === "json"
        ? listJson({ format: "braggwind-info", version: 1 }, "files", JSON.stringify)
        : textEncoder({ separator: "\n" }, inWords);
    const files = summaries(await findSources(call), { ...call.options, station: call.station });
    const first = await files.next();
    if (!first.done) await call.write(pieces(encoder, first.value, files));
  },
};
