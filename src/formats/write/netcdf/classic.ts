// Writes the netCDF classic format with 64-bit offsets (CDF-2), which every netCDF library reads.
// Source: "File Format Specifications" in the NetCDF User's Guide. No maintained JavaScript library writes it.
import { BraggwindError } from "../../../errors.ts";
import { concatenate } from "../../bytes.ts";
import type { Piece } from "../encoder.ts";

/** A Uint8Array holds characters. */
export type Values = Int8Array | Uint8Array | Int16Array | Int32Array | Float32Array | Float64Array;
/** A bare number is a double, and an undefined attribute is left out. */
export type Attributes = Readonly<Record<string, string | number | Values | undefined>>;
/** Lengths by name, slowest first. None may be 0, which in this format marks the record dimension. */
export type Dimensions = Readonly<Record<string, number>>;

export interface Variable {
  readonly name: string;
  readonly dimensions: Dimensions;
  readonly values: Values;
  readonly attributes?: Attributes;
}

const MAGIC = "CDF\x02";
const [DIMENSION_LIST, VARIABLE_LIST, ATTRIBUTE_LIST] = [10, 11, 12];
/** In the order of their codes, from 1. */
const TYPES = ["Int8Array", "Uint8Array", "Int16Array", "Int32Array", "Float32Array", "Float64Array"];
/** The file is made in one buffer, and browsers give none larger. */
const LARGEST_FILE = 2 ** 31 - 1;

/** Throws if a file of this size cannot be made. */
export function checkFileSize(bytes: number): void {
  if (bytes <= LARGEST_FILE) return;
  throw new BraggwindError("limit-exceeded", "The netCDF file would be over 2 GiB. Write a shorter time to each file.");
}

function paddedLength(bytes: number): number {
  return 4 * Math.ceil(bytes / 4);
}

/** Copies values in with their bytes reversed: the format is big-endian, and every WebAssembly host little-endian. */
function putValues(target: Uint8Array, offset: number, values: Values): void {
  const source = new Uint8Array(values.buffer, values.byteOffset, values.byteLength);
  const mirror = values.BYTES_PER_ELEMENT - 1;
  for (let i = 0; i < source.length; i++) target[offset + i] = source[i ^ mirror];
}

function block(values: Values): Uint8Array {
  const bytes = new Uint8Array(paddedLength(values.byteLength));
  putValues(bytes, 0, values);
  return bytes;
}

function integers(...values: number[]): Uint8Array {
  return block(Int32Array.from(values));
}

function typeOf(values: Values): number {
  return TYPES.indexOf(values[Symbol.toStringTag]) + 1;
}

function name(text: string): Piece[] {
  const bytes = new TextEncoder().encode(text);
  return [integers(bytes.length), block(bytes)];
}

function list(tag: number, entries: readonly Piece[][]): Piece[] {
  return [integers(entries.length > 0 ? tag : 0, entries.length), ...entries.flat()];
}

function attributeList(attributes: Attributes = {}): Piece[] {
  const entries = Object.entries(attributes).flatMap(([key, value]) => {
    if (value === undefined) return [];
    const values =
      typeof value === "object"
        ? value
        : typeof value === "string"
          ? new TextEncoder().encode(value)
          : Float64Array.of(value);
    return [[...name(key), integers(typeOf(values), values.length), block(values)]];
  });
  return list(ATTRIBUTE_LIST, entries);
}

/** `start` is the offset of the first variable's values, which is the header's own length. */
function header(attributes: Attributes, variables: readonly Variable[], start: number): Uint8Array {
  const lengths = new Map(variables.flatMap(({ dimensions }) => Object.entries(dimensions)));
  const names = [...lengths.keys()];
  let offset = start;
  const variableEntries = variables.map((variable) => {
    const ids = Object.keys(variable.dimensions).map((dimension) => names.indexOf(dimension));
    const size = paddedLength(variable.values.byteLength);
    const placement = integers(typeOf(variable.values), size, 0, offset);
    offset += size;
    return [...name(variable.name), integers(ids.length, ...ids), ...attributeList(variable.attributes), placement];
  });
  const dimensionEntries = [...lengths].map(([dimension, length]) => [...name(dimension), integers(length)]);
  const records = 0;
  return concatenate([
    MAGIC,
    integers(records),
    ...list(DIMENSION_LIST, dimensionEntries),
    ...attributeList(attributes),
    ...list(VARIABLE_LIST, variableEntries),
  ]);
}

export function encodeNetcdf(attributes: Attributes, variables: readonly Variable[]): Uint8Array {
  let offset = header(attributes, variables, 0).length;
  const size = variables.reduce((sum, { values }) => sum + paddedLength(values.byteLength), offset);
  checkFileSize(size);
  const file = new Uint8Array(size);
  file.set(header(attributes, variables, offset));
  for (const { values } of variables) {
    putValues(file, offset, values);
    offset += paddedLength(values.byteLength);
  }
  return file;
}
