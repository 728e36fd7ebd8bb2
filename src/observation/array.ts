// Decodes the three spellings of an array: nested numbers, base64, and typed data with a shape.
import * as v from "valibot";
import { decodedLength, fromBase64 } from "../base64.ts";
import { type BraggwindError, dataError } from "../errors.ts";
import { clip, parseWith, wholeBetween } from "../schema.ts";
import type { NumericArray } from "./model.ts";

export const ARRAY_TYPES = { float32: Float32Array, float64: Float64Array, int16: Int16Array, int32: Int32Array };
export type ArrayTypeName = keyof typeof ARRAY_TYPES;

const TYPE_NAMES = Object.keys(ARRAY_TYPES) as ArrayTypeName[];
const NAME_BY_TAG = new Map<string, ArrayTypeName>(TYPE_NAMES.map((name) => [ARRAY_TYPES[name].name, name]));

/** The name of a typed array's element type, if it is one of ours. */
export function arrayTypeOf(data: unknown): ArrayTypeName | undefined {
  // By tag, since `instanceof` fails for an array from another realm.
  return ArrayBuffer.isView(data) ? NAME_BY_TAG.get((data as Float32Array)[Symbol.toStringTag]) : undefined;
}

const MOST_AXES = 3;
const shapeSchema = v.object({ shape: v.array(wholeBetween(0, Number.MAX_SAFE_INTEGER)) });
const packedSchema = v.object({ dtype: v.picklist(TYPE_NAMES), base64: v.string() });

export function sizeOf(shape: readonly number[]): number {
  return shape.reduce((size, length) => size * length, 1);
}

/** The shape that an array claims. It costs no memory, so that limits can be checked first. */
export function declaredShape(input: unknown, field: string): number[] {
  if (arrayTypeOf(input)) return [(input as Float32Array).length];
  if (!Array.isArray(input)) return parseWith(shapeSchema, input, "invalid-data", field).shape;
  const shape: number[] = [];
  // A missing gate may be one null, so the shape is read from the first entry that is there.
  for (let row: unknown = input; Array.isArray(row) && shape.length <= MOST_AXES; row = row.find(Array.isArray)) {
    shape.push(row.length);
  }
  return shape;
}

function flatten(nested: unknown[], shape: readonly number[], field: string): Float64Array {
  const data = new Float64Array(sizeOf(shape));
  const path: number[] = [];
  let next = 0;
  const fault = (wanted: string, found: unknown): BraggwindError => {
    const seen = Array.isArray(found) ? `a list of ${found.length}` : clip(JSON.stringify(found) ?? "nothing");
    return dataError(field + path.map((i) => `[${i}]`).join(""), `expected ${wanted}, found ${seen}`);
  };
  const visit = (entry: unknown, axis: number): void => {
    if (entry === null) {
      const end = next + sizeOf(shape.slice(axis));
      data.fill(Number.NaN, next, end);
      next = end;
    } else if (axis === shape.length) {
      throw fault("a number or null", typeof entry === "object" ? "a list or object" : entry);
    } else {
      if (!Array.isArray(entry) || entry.length !== shape[axis]) throw fault(`a list of ${shape[axis]}`, entry);
      const isLast = axis === shape.length - 1;
      for (let i = 0; i < entry.length; i++) {
        const item: unknown = entry[i];
        if (isLast && typeof item === "number") {
          data[next++] = item;
        } else {
          path[axis] = i;
          visit(item, axis + 1);
        }
      }
      path.length = axis;
    }
  };
  visit(nested, 0);
  return data;
}

function unpack(input: unknown, shape: readonly number[], field: string): NumericArray["data"] {
  const { dtype, base64 } = parseWith(packedSchema, input, "invalid-data", field);
  const Type = ARRAY_TYPES[dtype];
  const wanted = sizeOf(shape) * Type.BYTES_PER_ELEMENT;
  // MIME encoders break lines.
  const text = decodedLength(base64) === wanted ? base64 : base64.replace(/\s+/g, "");
  if (decodedLength(text) !== wanted) {
    const problem = `${dtype} of shape [${shape}] needs ${wanted} bytes, found ${decodedLength(text)}`;
    throw dataError(`${field}.base64`, problem);
  }
  let bytes: Uint8Array | undefined;
  try {
    bytes = fromBase64(text);
  } catch {
    // Reported below, alike for runtimes that throw and those that skip bad characters.
  }
  if (bytes?.length !== wanted) throw dataError(`${field}.base64`, "is not valid base64");
  // Node cuts small buffers from a shared pool, which must not travel with the array.
  const own = bytes.byteLength === bytes.buffer.byteLength ? bytes : new Uint8Array(bytes);
  return new Type(own.buffer as ArrayBuffer);
}

/** Decodes an array whose `declaredShape` has been checked. */
export function decodeArray(input: unknown, shape: readonly number[], field: string): NumericArray {
  if (Array.isArray(input)) return { shape, data: flatten(input, shape, field) };
  const data = (arrayTypeOf(input) ? input : (input as NumericArray).data) as NumericArray["data"] | undefined;
  if (data === undefined) return { shape, data: unpack(input, shape, field) };
  if (!arrayTypeOf(data)) {
    throw dataError(`${field}.data`, "expected a Float32Array, Float64Array, Int16Array or Int32Array");
  }
  if (data.length !== sizeOf(shape)) {
    throw dataError(field, `the shape [${shape}] needs ${sizeOf(shape)} values, found ${data.length}`);
  }
  return { shape, data };
}
