// One NumPy array, as `numpy.lib.format` specifies it: a header that is a Python dictionary, then the bytes.
import { type BraggwindError, dataError, fieldError } from "../../../errors.ts";
import { sizeOf } from "../../../observation/array.ts";
import { clip } from "../../../schema.ts";
import { type ElementType, numbersFrom, textsFrom } from "../dataset/binary.ts";
import { type Numbers, transpose, type Variable } from "../dataset/model.ts";

/** By kind and bytes. A complex number is two floats; a date (M) or a time span (m) is a count. */
const TYPES: Record<string, ElementType | undefined> = {
  b1: Uint8Array,
  i1: Int8Array,
  u1: Uint8Array,
  i2: Int16Array,
  u2: Uint16Array,
  i4: Int32Array,
  u4: Uint32Array,
  i8: BigInt64Array,
  u8: BigUint64Array,
  f4: Float32Array,
  f8: Float64Array,
  c8: Float32Array,
  c16: Float64Array,
  M8: BigInt64Array,
  m8: BigInt64Array,
};
const TIME_UNITS: Record<string, string> = { D: "days", m: "minutes" };
/** NumPy itself refuses a longer header, and arrays of more axes. */
const LONGEST_HEADER = 10_000;
const MOST_AXES = 64;
const LAST_CODE_POINT = 0x10ffff;

export interface NumpyArray extends Variable {
  /** Its last axis is then the real and the imaginary part. */
  readonly isComplex: boolean;
}

interface Header {
  readonly order: "big-endian" | "little-endian";
  readonly kind: string;
  /** Bytes of an element, or characters of a string. */
  readonly size: number;
  readonly timeUnit: string | undefined;
  readonly isColumnMajor: boolean;
  readonly shape: readonly number[];
  readonly body: Uint8Array;
}

function unsupported(name: string, what: string): BraggwindError {
  return fieldError(
    "unsupported-format",
    name,
    `holds ${what}. Save plain numbers, text or datetime64, as with astype().`,
  );
}

function readHeader(bytes: Uint8Array, name: string): Header {
  const start = bytes[6] === 1 ? 10 : 12;
  const length = bytes.subarray(8, start).reduceRight((sum, byte) => 256 * sum + byte, 0);
  const text = String.fromCharCode(...bytes.subarray(start, start + Math.min(length, LONGEST_HEADER)));
  if (/'descr': *\[/.test(text)) throw unsupported(name, "records with named fields");
  const type = /'descr': *'([<>|=]?)([a-zA-Z])(\d*)(?:\[(\w+)\])?'/.exec(text);
  const layout = /'fortran_order': *(True|False)/.exec(text);
  const axes = /'shape': *\(([\dL, ]*)\)/.exec(text);
  const shape = (axes?.[1].match(/\d+/g) ?? []).map(Number);
  if (!type || !layout || !axes || shape.length > MOST_AXES || start + length > bytes.length) {
    throw dataError(name, "the NumPy header is damaged or cut short");
  }
  return {
    order: type[1] === ">" ? "big-endian" : "little-endian",
    kind: type[2],
    size: Number(type[3]),
    timeUnit: type[4],
    isColumnMajor: layout[1] === "True" && shape.length > 1,
    shape,
    body: bytes.subarray(start + length),
  };
}

function readUnicode({ body, order, size, shape }: Header): string[] {
  const points = numbersFrom(body, Uint32Array, order);
  return Array.from({ length: sizeOf(shape) }, (_, i) => {
    const own = points.subarray(i * size, (i + 1) * size).filter((point) => point > 0 && point <= LAST_CODE_POINT);
    return Array.from(own, (point) => String.fromCodePoint(point)).join("");
  });
}

/** Column-major data are the row-major data of the reversed shape. The parts of a complex number stay together. */
function rowMajor(data: Numbers, { shape, isColumnMajor }: Header, parts: number): Numbers {
  if (!isColumnMajor) return data;
  return transpose(data, [...shape.toReversed(), parts], [...shape.map((_, axis) => axis).reverse(), shape.length]);
}

function readTexts(header: Header): string[] {
  const texts = header.kind === "U" ? readUnicode(header) : textsFrom(header.body, sizeOf(header.shape));
  return Array.from(rowMajor(Uint32Array.from(texts.keys()), header, 1), (index) => texts[index]);
}

/** `name` is for errors. */
export function openNpy(bytes: Uint8Array, name: string): NumpyArray {
  const header = readHeader(bytes, name);
  const { kind, size, timeUnit, shape, body } = header;
  const Type = TYPES[kind + size];
  if (kind === "O") throw unsupported(name, "pickled Python objects, which are never loaded");
  if (!Type && !(/[US]/.test(kind) && size > 0)) throw unsupported(name, `the type ${clip(kind + size)}`);
  const wanted = sizeOf(shape) * size * (kind === "U" ? 4 : 1);
  if (body.length !== wanted) {
    const cause = body.length < wanted ? "the file is cut short" : "the file is damaged, or holds several arrays";
    throw dataError(name, `the shape [${shape}] needs ${wanted} bytes, found ${body.length}: ${cause}`);
  }
  const isComplex = kind === "c";
  const unit = timeUnit && (Object.hasOwn(TIME_UNITS, timeUnit) ? TIME_UNITS[timeUnit] : timeUnit);
  return {
    name,
    isComplex,
    shape: isComplex ? [...shape, 2] : shape,
    attributes: new Map(unit ? [["units", kind === "M" ? `${unit} since 1970-01-01` : unit]] : []),
    read: () => (Type ? rowMajor(numbersFrom(body, Type, header.order), header, isComplex ? 2 : 1) : readTexts(header)),
  };
}
