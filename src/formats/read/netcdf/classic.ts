// The classic netCDF formats: CDF-1, CDF-2 (64-bit offsets) and CDF-5 (64-bit data), from Unidata's specification.
// netcdfjs is not used: it allocates from unchecked sizes, takes padding for data, and lacks CDF-5.
import { BraggwindError, dataError } from "../../../errors.ts";
import { sizeOf } from "../../../observation/array.ts";
import { clip } from "../../../schema.ts";
import { type ElementType, numbersFrom, textFrom, textsFrom } from "../dataset/binary.ts";
import type { Attributes, Dataset, Numbers, Variable } from "../dataset/model.ts";

const CHAR = 2;
/** By `nc_type`. */
const TYPES: Record<number, ElementType | undefined> = {
  1: Int8Array,
  [CHAR]: Uint8Array,
  3: Int16Array,
  4: Int32Array,
  5: Float32Array,
  6: Float64Array,
  7: Uint8Array,
  8: Uint16Array,
  9: Uint32Array,
  10: BigInt64Array,
  11: BigUint64Array,
};
const TAGS = { dimensions: 10, variables: 11, attributes: 12 };
/** Dimensions, attributes and variables in all. A real header has a few thousand at most. */
const MOST_ENTRIES = 200_000;
/** Axes of one variable, as in HDF5. */
const MOST_AXES = 32;
/** The count of records of a file that was streamed, and never had its header updated. */
const STREAMING = 2 ** 32 - 1;

interface Dimension {
  readonly name: string;
  /** 0 for the record dimension. */
  readonly length: number;
}

interface Entry {
  readonly name: string;
  readonly dimensions: readonly Dimension[];
  readonly attributes: Attributes;
  readonly type: StoredType;
  readonly start: number;
}

interface StoredType {
  readonly Type: ElementType;
  readonly isText: boolean;
}

function padded(length: number): number {
  return 4 * Math.ceil(length / 4);
}

function damaged(problem: string): BraggwindError {
  return new BraggwindError("invalid-data", `The netCDF header is damaged or cut short: ${problem}.`);
}

/** Walks the header. No length is used before it is held against the bytes that are left. */
class Header {
  readonly #bytes: Uint8Array;
  readonly #version: number;
  #position = 4;
  #entries = 0;

  constructor(bytes: Uint8Array) {
    this.#bytes = bytes;
    this.#version = bytes[3];
  }

  #take(length: number): Uint8Array {
    const start = this.#position;
    if (start + length > this.#bytes.length) throw damaged(`it needs ${length} bytes at byte ${start}`);
    this.#position += padded(length);
    return this.#bytes.subarray(start, start + length);
  }

  #unsigned(length: 4 | 8): number {
    return this.#take(length).reduce((value, byte) => 256 * value + byte, 0);
  }

  count(): number {
    return this.#unsigned(this.#version === 5 ? 8 : 4);
  }

  #name(): string {
    return textFrom(this.#take(this.count()));
  }

  #type(): StoredType {
    const code = this.#unsigned(4);
    const Type = TYPES[code];
    if (!Type) throw damaged(`${code} is no type`);
    return { Type, isText: code === CHAR };
  }

  #list<T>(what: keyof typeof TAGS, readOne: () => T): T[] {
    const tag = this.#unsigned(4);
    const length = this.count();
    this.#entries += length;
    if (length > 0 && tag !== TAGS[what]) throw damaged(`the list of ${what} is not where it should be`);
    if (this.#entries > MOST_ENTRIES) throw damaged(`it claims ${length} ${what}`);
    return Array.from({ length }, readOne);
  }

  dimensions(): Dimension[] {
    return this.#list("dimensions", () => ({ name: this.#name(), length: this.count() }));
  }

  attributes(): Attributes {
    const readOne = (): [string, string | Numbers] => {
      const name = this.#name();
      const { Type, isText } = this.#type();
      const bytes = this.#take(this.count() * Type.BYTES_PER_ELEMENT);
      return [name, isText ? textFrom(bytes) : numbersFrom(bytes, Type, "big-endian")];
    };
    return new Map(this.#list("attributes", readOne));
  }

  variables(known: readonly Dimension[]): Entry[] {
    return this.#list("variables", () => {
      const name = this.#name();
      const axes = this.count();
      const dimensions = axes > MOST_AXES ? [undefined] : Array.from({ length: axes }, () => known[this.count()]);
      if (!dimensions.every((dimension) => dimension !== undefined))
        throw damaged(`${clip(name)} has unknown dimensions`);
      if (dimensions.slice(1).some(({ length }) => length === 0)) throw damaged(`${clip(name)} has an empty axis`);
      const attributes = this.attributes();
      const type = this.#type();
      // The stated size overflows for large variables, so it is worked out from the shape instead.
      this.count();
      return { name, dimensions, attributes, type, start: this.#unsigned(this.#version === 1 ? 4 : 8) };
    });
  }
}

function isRecord({ dimensions }: Entry): boolean {
  return dimensions[0]?.length === 0;
}

/** Bytes of a fixed variable, or of one record of a record variable. */
function slabBytes(entry: Entry): number {
  const lengths = entry.dimensions.slice(isRecord(entry) ? 1 : 0).map(({ length }) => length);
  return sizeOf(lengths) * entry.type.Type.BYTES_PER_ELEMENT;
}

interface Records {
  readonly count: number;
  /** Bytes from one record to the next. */
  readonly stride: number;
}

function recordsOf(entries: readonly Entry[], statedCount: number, fileLength: number): Records {
  const inRecords = entries.filter(isRecord);
  // The records of a lone variable are not padded.
  const stride =
    inRecords.length === 1 ? slabBytes(inRecords[0]) : inRecords.reduce((sum, x) => sum + padded(slabBytes(x)), 0);
  const isStreamed = statedCount === STREAMING && stride > 0;
  return {
    stride,
    count: isStreamed ? Math.max(0, Math.floor((fileLength - inRecords[0].start) / stride)) : statedCount,
  };
}

function variableOf(entry: Entry, file: Uint8Array, records: Records): Variable {
  const { name, attributes, type, start } = entry;
  const slab = slabBytes(entry);
  const slabs = isRecord(entry) ? records.count : 1;
  const end = start + (slabs - 1) * records.stride + slab;
  if (slabs > 0 && !(end <= file.length)) {
    throw dataError(clip(name), `ends at byte ${end} of ${file.length}: the file is cut short or damaged`);
  }
  // A string's characters are not an axis of the data.
  const axes = type.isText ? entry.dimensions.slice(0, -1) : entry.dimensions;
  const shape = axes.map(({ length }, axis) => (axis === 0 && isRecord(entry) ? slabs : length));
  const gather = (): Uint8Array => {
    if (slabs === 1) return file.subarray(start, end);
    const bytes = new Uint8Array(slabs * slab);
    for (let i = 0, at = start; i * slab < bytes.length; i++, at += records.stride) {
      bytes.set(file.subarray(at, at + slab), i * slab);
    }
    return bytes;
  };
  return {
    name,
    attributes,
    isPrefilled: true,
    shape,
    dimensions: axes.map((dimension) => dimension.name),
    read: () => (type.isText ? textsFrom(gather(), sizeOf(shape)) : numbersFrom(gather(), type.Type, "big-endian")),
  };
}

export function openClassic(bytes: Uint8Array): Dataset {
  const header = new Header(bytes);
  const recordCount = header.count();
  const dimensions = header.dimensions();
  const attributes = header.attributes();
  const entries = header.variables(dimensions);
  const records = recordsOf(entries, recordCount, bytes.length);
  const variables = entries.map((entry) => variableOf(entry, bytes, records));
  const total = entries.reduce((sum, entry) => sum + slabBytes(entry) * (isRecord(entry) ? records.count : 1), 0);
  if (total > bytes.length) throw damaged("its variables overlap");
  return { attributes, variables };
}
