// Checks a profiles document from a file. Fields that this release does not know are kept as they are.
import * as v from "valibot";
import { BraggwindError, fieldError } from "../../errors.ts";
import type { Limits } from "../../observation/limits.ts";
import { formatTime, parseTime } from "../../observation/time.ts";
import type { ProfilesDocument } from "../../profile/model.ts";
import { between, clip, finite, parseWith } from "../../schema.ts";
import { isFields } from "../read/draft.ts";
import { parseJson } from "../read/json.ts";
import {
  LEVEL_NAMES,
  LEVEL_QUANTITIES,
  PROFILE_NAMES,
  PROFILE_QUANTITIES,
  type Quantity,
  quantitiesOf,
} from "../write/quantities.ts";

export const PROFILES_FORMAT = "braggwind-profiles";

/** The memory of a level, counted in the values of `Limits`. */
export const VALUES_PER_LEVEL = 20;

const time = v.pipe(
  v.string(),
  v.check((text) => !Number.isNaN(parseTime(text)), "expected a time such as 2026-03-01T12:00:00Z"),
  v.transform((text) => formatTime(parseTime(text))),
);

const schemaOf = ({ words }: Quantity) => (words ? v.string() : finite);

const ALWAYS_PRESENT = quantitiesOf([]);
const quantities = LEVEL_NAMES.map((name) => {
  const value = schemaOf(LEVEL_QUANTITIES[name]);
  return [name, ALWAYS_PRESENT.includes(name) ? v.nullish(value, null) : v.nullish(value)];
});

const level = v.looseObject({
  height: finite,
  ...Object.fromEntries(quantities),
  quality: v.picklist(["good", "suspect", "missing"]),
  // Writers print a flag as it stands, so it must be a plain word.
  flags: v.optional(v.array(v.pipe(v.string(), v.regex(/^[a-z][\w-]*$/i))), () => []),
});

const profile = v.pipe(
  v.looseObject({
    start: time,
    end: time,
    mode: v.nullish(v.string(), null),
    note: v.nullish(v.string(), null),
    ...Object.fromEntries(PROFILE_NAMES.map((name) => [name, v.nullish(schemaOf(PROFILE_QUANTITIES[name]))])),
    radar: v.optional(v.looseObject({ dwellCount: finite, modes: v.optional(v.array(v.looseObject({}))) })),
    levels: v.array(level),
  }),
  v.check(({ start, end }) => Date.parse(start) <= Date.parse(end), "ends before it starts"),
);

const site = v.looseObject({
  name: v.optional(v.string()),
  latitude: v.optional(between(-90, 90)),
  longitude: v.optional(between(-360, 360)),
  altitude: v.optional(finite),
});

const schema = v.looseObject({
  format: v.literal(PROFILES_FORMAT),
  version: v.literal(1),
  site: v.optional(site, () => ({})),
  settings: v.optional(v.looseObject({}), () => ({})),
  release: v.optional(v.string()),
  inputs: v.optional(v.array(v.string())),
  about: v.optional(v.record(v.string(), v.string())),
  profiles: v.array(profile),
});

/** `format` is the file's own mark, if it has one. */
export function notProfiles(format?: unknown): BraggwindError {
  const found = typeof format === "string" ? `a "${clip(format)}" file` : "not a result file of braggwind";
  return new BraggwindError(
    "unsupported-format",
    `This is ${found}. Expected wind profiles in JSON or netCDF, as \`braggwind winds\` writes them.`,
  );
}

export function checkedProfiles(document: unknown): ProfilesDocument {
  const { format, version } = isFields(document) ? document : { format: undefined, version: undefined };
  if (format !== PROFILES_FORMAT) throw notProfiles(format);
  if (typeof version === "number" && version > 1) {
    throw fieldError("unsupported-format", "version", `${version} is newer than this release reads. Update braggwind.`);
  }
  return parseWith<unknown>(schema, document, "invalid-data") as ProfilesDocument;
}

/** Parsing costs tens of bytes an item, so the items are counted first, by their punctuation. */
export function parseDocument(text: string, { values }: Limits): unknown {
  let count = 0;
  for (let i = 0; i < text.length; i++) {
    if (text[i] === "," || text[i] === "[") count++;
    else if (text[i] === "{") count += 2;
  }
  if (count > values) throw fieldError("limit-exceeded", "file", `holds more than the limit of ${values} values`);
  return parseJson(text, "The file");
}
