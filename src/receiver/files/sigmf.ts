// The metadata of a SigMF recording (the core namespace of version 1.2), as stretches of its data file.

import * as v from "valibot";
import { dataError, fieldError, sizeInWords } from "../../errors.ts";
import { decodeText } from "../../formats/read/decode.ts";
import { parseJson } from "../../formats/read/json.ts";
import { between, clip, parseWith, wholeBetween } from "../../schema.ts";
import { afterSamples, parseNanoseconds } from "../nanoseconds.ts";
import { frameBytes, isElement, MOST_CHANNELS, type SampleType } from "./sample-type.ts";

export const MOST_METADATA_BYTES = 20_000_000;
const MOST_CAPTURES = 100_000;

/** One capture. It is plain data. */
export interface Stretch {
  /** Of its first sample in the data file, and the count of its samples that the file holds. */
  readonly byteOffset: number;
  readonly count: number;
  /** Nanoseconds since 1970. Unless `isStamped`, it follows from the capture before. */
  readonly start: bigint;
  readonly isStamped: boolean;
  readonly lostSamples: number;
  readonly tuning?: number;
}

export interface Sigmf {
  readonly type: SampleType;
  readonly sampleRate: number;
  /** The name of a data file that is not the usual one. */
  readonly dataset?: string;
  /** Degrees, and metres if the altitude is stated. */
  readonly position?: { readonly latitude: number; readonly longitude: number; readonly altitude?: number };
  /** `isCut` if the file ends within a sample, or before some of its captures. */
  stretchesIn(fileSize: number): { stretches: Stretch[]; isCut: boolean };
}

const count = wholeBetween(0, Number.MAX_SAFE_INTEGER);
const point = v.object({
  coordinates: v.tuple([between(-360, 360), between(-90, 90), v.optional(between(-1e4, 1e5))]),
});
const schema = v.object({
  global: v.object({
    "core:datatype": v.string(),
    "core:sample_rate": between(1, 1e12),
    "core:num_channels": v.optional(wholeBetween(1, MOST_CHANNELS), 1),
    "core:offset": v.optional(count, 0),
    "core:trailing_bytes": v.optional(count, 0),
    "core:dataset": v.optional(v.pipe(v.string(), v.regex(/^[^/\\]+$/, "expected a file's name, without a folder"))),
    "core:geolocation": v.nullish(point),
  }),
  captures: v.pipe(
    v.array(
      v.object({
        "core:sample_start": v.optional(count, 0),
        "core:datetime": v.optional(v.string()),
        "core:frequency": v.optional(between(-1e12, 1e12)),
        "core:global_index": v.optional(between(0, 2 ** 64)),
        "core:header_bytes": v.optional(count, 0),
        "core:geolocation": v.nullish(point),
      }),
    ),
    v.minLength(1, "is empty, and a capture with its core:datetime is needed"),
    v.maxLength(MOST_CAPTURES),
  ),
});

function typeOf(datatype: string, channels: number): SampleType {
  const [, kind, element = "", order] = /^([cr])([fiu]\d+)(?:_([lb])e)?$/.exec(datatype) ?? [];
  const isByte = element.endsWith("8");
  if (isElement(element) && (order || isByte))
    return { element, isComplex: kind === "c", isBigEndian: order === "b" && !isByte, channels };
  throw fieldError(
    "unsupported-format",
    "core:datatype",
    `expected a type such as ci16_le, cf32_le or cu8, found "${clip(datatype)}"`,
  );
}

export function readSigmf(metadata: Uint8Array): Sigmf {
  if (metadata.length > MOST_METADATA_BYTES)
    throw fieldError("limit-exceeded", "metadata", `is larger than the limit of ${sizeInWords(MOST_METADATA_BYTES)}`);
  const { global, captures } = parseWith(schema, parseJson(decodeText(metadata), "The metadata"), "invalid-data");
  const [type, sampleRate] = [typeOf(global["core:datatype"], global["core:num_channels"]), global["core:sample_rate"]];
  // Indices count from the first file of a set, though many writers start each file's from zero.
  const origin = captures[0]["core:sample_start"] >= global["core:offset"] ? global["core:offset"] : 0;
  const stated: Stretch[] = [];
  let headers = 0;
  for (const [i, capture] of captures.entries()) {
    const [first, before, last] = [capture["core:sample_start"], captures[i - 1], stated[i - 1]];
    const count = (captures[i + 1]?.["core:sample_start"] ?? Number.POSITIVE_INFINITY) - first;
    if (count < 0) throw dataError("captures", "are not in order of their core:sample_start");
    const skipped = (each: typeof capture): number =>
      (each["core:global_index"] ?? each["core:sample_start"]) - each["core:sample_start"];
    const lostSamples =
      before && capture["core:global_index"] !== undefined ? Math.max(0, skipped(capture) - skipped(before)) : 0;
    const datetime = capture["core:datetime"];
    const start =
      datetime === undefined
        ? last && afterSamples(last.start, last.count + lostSamples, sampleRate)
        : parseNanoseconds(datetime);
    if (start === undefined) {
      const problem =
        datetime === undefined
          ? "is missing, and the winds need a time"
          : `expected an ISO 8601 time, found "${clip(datetime)}"`;
      throw dataError(`captures[${i}].core:datetime`, problem);
    }
    headers += capture["core:header_bytes"];
    const byteOffset = headers + (first - origin) * frameBytes(type);
    stated.push({
      byteOffset,
      count,
      start,
      isStamped: datetime !== undefined,
      lostSamples,
      tuning: capture["core:frequency"] ?? last?.tuning,
    });
  }
  const [longitude, latitude, altitude] =
    (captures[0]["core:geolocation"] ?? global["core:geolocation"])?.coordinates ?? [];
  return {
    type,
    sampleRate,
    dataset: global["core:dataset"],
    position: latitude === undefined || longitude === undefined ? undefined : { latitude, longitude, altitude },
    stretchesIn(fileSize) {
      const room = ({ byteOffset }: Stretch): number =>
        (fileSize - global["core:trailing_bytes"] - byteOffset) / frameBytes(type);
      const stretches = stated.map((stretch) => ({
        ...stretch,
        count: Math.min(stretch.count, Math.floor(room(stretch))),
      }));
      const last = room(stated[stated.length - 1]);
      return { stretches: stretches.filter(({ count }) => count > 0), isCut: last < 0 || !Number.isInteger(last) };
    },
  };
}
