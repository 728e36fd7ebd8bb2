// The files of a Digital RF channel (MIT Haystack Observatory): its properties, its tunings and its samples.

import type * as H5 from "h5wasm";
import { BraggwindError, dataError, fieldError, sizeInWords } from "../../errors.ts";
import { checkHeaps } from "../../formats/read/netcdf/hdf5-heaps.ts";
import { loadHdf5Library } from "../../formats/read/netcdf/hdf5-library.ts";
import { type Hdf5Session, withHdf5File } from "../../formats/read/netcdf/hdf5-session.ts";
import type { Samples } from "../../kernel/pulse-folder.ts";
import { NANOSECONDS } from "../nanoseconds.ts";
import { frameBytes, isElement, MOST_CHANNELS, type SampleType, samplesFrom } from "./sample-type.ts";

/** Of a file, and of its samples once they are decompressed. A file usually holds a second. */
export const MOST_FILE_BYTES = 500_000_000;
const MOST_RUNS = 100_000;
/** `H5T_class_t`. */
const CLASSES = { integer: 0, float: 1 };

/** Plain data. */
export interface ChannelProperties {
  /** Samples in a second, as a fraction. */
  readonly numerator: bigint;
  readonly denominator: bigint;
  readonly channels: number;
}

/** Unbroken samples. */
export interface Run {
  /** Of the first, in samples since 1970. */
  readonly index: bigint;
  readonly samples: Samples;
}

export function timeOf(index: bigint, { numerator, denominator }: ChannelProperties): bigint {
  return (index * denominator * NANOSECONDS) / numerator;
}

async function opened<Result>(
  bytes: Uint8Array,
  use: (file: H5.File, session: Hdf5Session) => Result,
): Promise<Result> {
  try {
    checkHeaps(bytes);
    return await withHdf5File(bytes, (file, session) => session.checked("content", () => use(file, session)));
  } catch (error) {
    if (!(error instanceof BraggwindError)) throw error;
    throw new BraggwindError(error.code, error.message.replace("netCDF-4", "Digital RF"), { field: error.field });
  }
}

/** From drf_properties.h5. */
export function readProperties(bytes: Uint8Array): Promise<ChannelProperties> {
  return opened(bytes, ({ attrs }) => {
    const [numerator, denominator, channels] = [
      "sample_rate_numerator",
      "sample_rate_denominator",
      "num_subchannels",
    ].map((name) => {
      const { shape, type } = attrs[name]?.metadata ?? {};
      const value = type === CLASSES.integer && shape?.every((length) => length === 1) ? `${attrs[name].value}` : "";
      if (!/^[1-9]\d*$/.test(value)) throw dataError(name, "is missing, or is no whole number above zero");
      return BigInt(value);
    });
    if (channels > MOST_CHANNELS)
      throw fieldError("limit-exceeded", "num_subchannels", `is above the limit of ${MOST_CHANNELS}`);
    return { numerator, denominator, channels: Number(channels) };
  });
}

/** From a file of Digital Metadata: the sample index from which each channel has a tuning in Hz. */
export function readTunings(bytes: Uint8Array): Promise<[index: bigint, tunings: number[]][]> {
  return opened(bytes, (file, { library }) =>
    file.keys().flatMap((key): [bigint, number[]][] => {
      const tunings = /^\d+$/.test(key) ? file.get(`${key}/center_frequencies`) : null;
      const isList =
        tunings instanceof library.Dataset &&
        tunings.metadata.type <= CLASSES.float &&
        tunings.metadata.total_size <= MOST_CHANNELS;
      return isList ? [[BigInt(key), `${tunings.value}`.split(",").map(Number)]] : [];
    }),
  );
}

function typeOf({ shape, compound_type, ...whole }: H5.Dataset["metadata"]): SampleType {
  const parts = compound_type?.members;
  const { type, size, signed, littleEndian } = parts?.[0] ?? whole;
  const element = `${type === CLASSES.float ? "f" : signed ? "i" : "u"}${8 * size}`;
  const isPair =
    parts?.map(({ name, offset }) => `${name} ${offset}`).join() === `r 0,i ${size}` && whole.size === 2 * size;
  if (!(type <= CLASSES.float && isElement(element) && (!parts || isPair) && shape && shape.length <= 2)) {
    throw fieldError("unsupported-format", "rf_data", "expected rows of real numbers, or of pairs named r and i");
  }
  return { element, isComplex: isPair, isBigEndian: !littleEndian && size > 1, channels: shape[1] ?? 1 };
}

/** h5wasm would make an array of each pair. */
function storedBytes(
  dataset: H5.Dataset,
  length: number,
  module: Awaited<Hdf5Session["library"]["ready"]>,
): Uint8Array {
  const pointer = module._malloc(length);
  if (!pointer) throw fieldError("limit-exceeded", "rf_data", "does not fit in memory");
  try {
    module.get_dataset_data(dataset.file_id, dataset.path, null, null, null, BigInt(pointer));
    return module.HEAPU8.slice(pointer, pointer + length);
  } finally {
    module._free(pointer);
  }
}

/** A continuous channel has whole files, with the least integer or NaN in both parts of a sample that is missing. */
function withoutFill({ index, samples }: Run, { element }: SampleType): Run[] {
  const fill = element[0] === "i" && element !== "i8" ? -(2 ** (Number(element.slice(1)) - 1)) : Number.NaN;
  const runs: Run[] = [];
  let start = 0;
  for (let at = 0; at <= samples.length; at += 2) {
    if (at < samples.length && !(samples[at] === fill && samples[at + 1] === fill) && !Number.isNaN(samples[at]))
      continue;
    if (at > start) runs.push({ index: index + BigInt(start / 2), samples: samples.subarray(start, at) });
    if (runs.length > MOST_RUNS) throw fieldError("limit-exceeded", "rf_data", `has more than ${MOST_RUNS} gaps`);
    start = at + 2;
  }
  return runs;
}

/** One channel's samples in a file rf@SECONDS.h5. */
export async function readRuns(bytes: Uint8Array, channel: number): Promise<Run[]> {
  const module = await (await loadHdf5Library()).ready;
  return opened(bytes, (file, { library }) => {
    const [data, index] = ["rf_data", "rf_data_index"].map((name) => {
      const dataset = file.get(name);
      if (!(dataset instanceof library.Dataset)) throw dataError(name, "is missing");
      const { total_size, size, chunks } = dataset.metadata;
      const most = name === "rf_data" ? MOST_FILE_BYTES : 16 * MOST_RUNS;
      const chunkBytes = size * (chunks ?? []).reduce((product, length) => product * length, 1);
      if (!(total_size >= 0 && total_size * size <= most && chunkBytes <= MOST_FILE_BYTES))
        throw fieldError("limit-exceeded", name, `is larger than the limit of ${sizeInWords(most)}`);
      return dataset;
    });
    const type = typeOf(data.metadata);
    if (channel >= type.channels) throw dataError("rf_data", `has no channel ${channel}`);
    const rows = data.metadata.shape?.[0] ?? 0;
    const pairs = index.metadata.type === CLASSES.integer ? index.value : undefined;
    if (!(pairs instanceof BigUint64Array || pairs instanceof BigInt64Array) || pairs.length % 2 !== 0) {
      throw dataError("rf_data_index", "expected pairs of 64-bit integers");
    }
    const samples = samplesFrom(storedBytes(data, rows * frameBytes(type), module), type, channel);
    return Array.from({ length: pairs.length / 2 }, (_, run) => {
      const [first, end] = [Number(pairs[2 * run + 1]), Number(pairs[2 * run + 3] ?? rows)];
      if (!(first >= 0 && first <= end && end <= rows))
        throw dataError("rf_data_index", "names rows that are out of order, or not there");
      return withoutFill({ index: pairs[2 * run], samples: samples.subarray(2 * first, 2 * end) }, type);
    }).flat();
  });
}
