// Reads and checks a station file, in TOML or JSON.

import { parse as parseToml, TomlDate, TomlError } from "smol-toml";
import * as v from "valibot";
import { BraggwindError, fieldError } from "../errors.ts";
import { decodeText } from "../formats/read/decode.ts";
import { isFields } from "../formats/read/draft.ts";
import { type FileContent, listFiles, unwrap } from "../formats/read/input.ts";
import { parseJson } from "../formats/read/json.ts";
import { READ_OPTIONS } from "../formats/read/options.ts";
import { REFERENCE_OPTIONS } from "../formats/reference/options.ts";
import { stationIdentifiers } from "../formats/write/bufr/options.ts";
import { PROFILE_WRITE_OPTIONS } from "../formats/write/options.ts";
import { HEALTH_WRITE_OPTIONS } from "../formats/write/report-options.ts";
import { DEFAULT_LIMITS } from "../observation/limits.ts";
import { parseTimeOrDate } from "../observation/periods.ts";
import { formatTime } from "../observation/time.ts";
import { type OptionDefinition, optionsFromText, pickOptions, valueSchema } from "../options/definition.ts";
import { PROGRAM_OPTIONS } from "../options/program.ts";
import { WIND_OPTIONS, windSettings } from "../options/retrieval.ts";
import type { Station } from "../options/station.ts";
import { COMPARISON_OPTIONS } from "../products/comparison/options.ts";
import { ABOUT_NAMES } from "../profile/about.ts";
import { between, clip, parseWith, type Schema } from "../schema.ts";
import { checkRadio, receiversSchema, transmitterSchema } from "./station-radio.ts";
import { listOf, table, text } from "./station-tables.ts";

const FORMAT = "braggwind-station";
const MOST_BYTES = 1_000_000;

/** Where commands share a name, the definition is that of `winds`. */
export const STATION_OPTIONS: Readonly<Record<string, OptionDefinition>> = {
  ...COMPARISON_OPTIONS,
  ...REFERENCE_OPTIONS,
  ...HEALTH_WRITE_OPTIONS,
  ...PROFILE_WRITE_OPTIONS,
  ...READ_OPTIONS,
  ...WIND_OPTIONS,
  ...PROGRAM_OPTIONS,
};

/** A list of numbers may also be spelt as in a flag: "100:3000:50". */
function optionEntries(definitions: Readonly<Record<string, OptionDefinition>>): Record<string, Schema<unknown>> {
  const entries = Object.entries(definitions).map(([name, definition]) => {
    const fromText = (value: unknown): unknown =>
      definition.type === "numbers" && typeof value === "string"
        ? optionsFromText<Record<string, unknown>>(definitions, [[name, value]])[name]
        : value;
    return [name, v.pipe(v.unknown(), v.transform(fromText), valueSchema(definition))];
  });
  return Object.fromEntries(entries);
}

const time = v.pipe(
  v.string(),
  v.check((given) => !Number.isNaN(parseTimeOrDate(given)), "expected a date or a time such as 2026-03-01T06:00:00Z"),
  v.transform((given) => formatTime(parseTimeOrDate(given))),
);

const exclusionsSchema: Schema<unknown> = listOf(
  v.pipe(
    table({
      azimuth: between(-360, 360),
      elevation: between(-90, 180),
      receiver: text,
      mode: text,
      ranges: v.pipe(
        v.array(between(0, 2e7)),
        v.check((ends) => ends.length === 2 && ends[0] <= ends[1], "expected the nearest and the farthest range"),
      ),
      from: time,
      to: time,
      reason: text,
    }),
    v.check(
      ({ reason, ...rule }) => Object.keys(rule).length > 0,
      "would leave out everything: name a beam, ranges or times",
    ),
    v.check(({ from, to }) => !(Date.parse(`${from}`) >= Date.parse(`${to}`)), "ends before it starts"),
  ),
);

const { siteName: name, latitude, longitude, altitude } = optionEntries(READ_OPTIONS);
const schema = table({
  format: v.literal(FORMAT),
  version: v.literal(1),
  input: text,
  site: table({ name, latitude, longitude, altitude }),
  options: table(optionEntries(STATION_OPTIONS)),
  about: table(Object.fromEntries(ABOUT_NAMES.map((key) => [key, text]))),
  outputs: listOf(table({ path: text, mergeModes: v.boolean(), ...optionEntries(PROFILE_WRITE_OPTIONS) }, ["path"])),
  exclude: exclusionsSchema,
  transmitter: transmitterSchema,
  receivers: receiversSchema,
});

/** TOML's dates as the text that JSON would hold. One without a zone is in UTC. */
function withPlainDates(value: unknown): unknown {
  if (value instanceof TomlDate) return value.toISOString();
  if (Array.isArray(value)) return value.map(withPlainDates);
  return isFields(value)
    ? Object.fromEntries(Object.entries(value).map(([key, x]) => [key, withPlainDates(x)]))
    : value;
}

function parse(source: string): unknown {
  if (/^\s*\{/.test(source)) return parseJson(source, "The station file");
  try {
    // The parser would cut a bare time to the millisecond.
    const quoted = source.replace(
      /(\bfirstPulse[ \t]*=[ \t]*)(\d{4}-[\d-]+[Tt ][\d:.]+(?:[Zz]|[+-][\d:]+)?)/g,
      '$1"$2"',
    );
    return withPlainDates(parseToml(quoted.replace(/\r(?!\n)/g, "\n")));
  } catch (error) {
    if (!(error instanceof TomlError)) throw error;
    const problem = error.message.split("\n")[0].replace("Invalid TOML document: ", "");
    throw fieldError("invalid-option", `line ${error.line}`, `is not valid TOML: ${problem}`);
  }
}

export async function readStationFile(content: FileContent): Promise<Station> {
  const plain = await unwrap(listFiles(content)[0].content, { ...DEFAULT_LIMITS, bytes: MOST_BYTES });
  const document = parse(decodeText(plain));
  if (isFields(document) && typeof document.format === "string" && document.format !== FORMAT) {
    throw new BraggwindError("invalid-option", `This is a "${clip(document.format)}" file, and not a station file.`);
  }
  const { format, version, ...given } = parseWith(schema, document, "invalid-option") as Partial<Station> &
    Record<"format" | "version", unknown>;
  const { site = {}, about = {}, outputs = [], exclude = [] } = given;
  const { name: siteName, ...place } = site;
  const options: Record<string, unknown> = { ...place, ...(siteName !== undefined && { siteName }), ...given.options };
  // Options that are wrong only together are told now, and not when the first period is due.
  windSettings(pickOptions(WIND_OPTIONS, options));
  for (const each of [options, ...outputs]) stationIdentifiers(each as object);
  checkRadio(given);
  return { ...given, site, options, corrections: pickOptions(READ_OPTIONS, options), about, outputs, exclude };
}
