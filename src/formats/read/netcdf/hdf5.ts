// netCDF-4, through the HDF5 library compiled to WebAssembly.
import type * as H5 from "h5wasm";
import { fieldError } from "../../../errors.ts";
import { sizeOf } from "../../../observation/array.ts";
import { checkLimit, type Limits } from "../../../observation/limits.ts";
import { textFrom, textsFrom, withoutBigInts } from "../dataset/binary.ts";
import type { Attributes, Dataset, Numbers, Variable } from "../dataset/model.ts";
import { checkHeaps } from "./hdf5-heaps.ts";
import { type Hdf5Session, withHdf5File } from "./hdf5-session.ts";

type Metadata = H5.Dataset["metadata"];

/** `H5T_class_t`. Booleans are enumerations. */
const CLASSES = { integer: 0, float: 1, string: 3, enumeration: 8 };
const ASCII = 0;
/** A dimension without a variable is stored as a dataset whose NAME starts so. */
const BARE_DIMENSION = "This is a netCDF dimension but not a netCDF variable";
/** A variable that shares its name with a dimension, but is not its coordinate, is stored with this prefix. */
const NAMESAKE_PREFIX = /^_nc4_non_coord_/;
/** What a string costs the JavaScript engine, beside its characters. */
const STRING_BYTES = 32;

/** h5wasm decodes netCDF's fixed strings as "ascii", though they hold UTF-8. This table takes that back. */
const BYTE_OF = new Map(
  Array.from({ length: 256 }, (_, byte) => [new TextDecoder("ascii").decode(Uint8Array.of(byte)), byte]),
);

function isReadable({ type, shape }: Metadata): boolean {
  return shape !== null && Object.values(CLASSES).includes(type);
}

function isCharacters({ type, size, vlen }: Metadata): boolean {
  return type === CLASSES.string && size === 1 && !vlen;
}

function bytesOf(characters: Iterable<string>): Uint8Array {
  return Uint8Array.from(characters, (character) => BYTE_OF.get(character) ?? 0);
}

/** h5wasm gives a scalar bare, without its type. */
function valuesOf(value: unknown, { type, size, vlen, cset }: Metadata): Numbers | string[] {
  if (type === CLASSES.string) {
    const texts = [value].flat() as string[];
    return vlen || cset !== ASCII ? texts : texts.map((text) => textFrom(bytesOf(text)));
  }
  if (ArrayBuffer.isView(value)) return withoutBigInts(value as Numbers);
  return (type === CLASSES.float && size === 4 ? Float32Array : Float64Array).of(Number(value));
}

/** The attributes that hold numbers or text. */
function attributesOf(owner: H5.Dataset | H5.Group, session: Hdf5Session): Attributes {
  return session.checked("attributes", () => {
    const readable = Object.entries(owner.attrs).filter(([, { metadata }]) => isReadable(metadata));
    return new Map(
      readable.map(([name, attribute]) => {
        const values = valuesOf(attribute.value, attribute.metadata);
        return [name, Array.isArray(values) ? values.join("\n") : values];
      }),
    );
  });
}

/** The names of a dataset's axes, or undefined in a plain HDF5 file that has none. */
function dimensionsOf(dataset: H5.Dataset, name: string, axes: number): string[] | undefined {
  if (axes === 1 && dataset.get_scale_name() !== null) return [name];
  if (axes === 0) return [];
  if (!("DIMENSION_LIST" in dataset.attrs)) return undefined;
  const names = Array.from({ length: axes }, (_, axis) => dataset.get_attached_scales(axis)[0]?.split("/").at(-1));
  return names.every((dimension) => dimension !== undefined) ? names : undefined;
}

function readValues(dataset: H5.Dataset, name: string, count: number, limits: Limits): Numbers | string[] {
  const { metadata } = dataset;
  if (!isReadable(metadata)) {
    const advice = "Store complex samples as real numbers, with a last axis of I and Q.";
    throw fieldError("unsupported-format", name, `is of a compound or other special type. ${advice}`);
  }
  // A few bytes of file can declare any size, for the array or for the chunks in which it is decompressed.
  const elementBytes = metadata.size + (metadata.type === CLASSES.string ? STRING_BYTES : 0);
  checkLimit(
    limits,
    "bytes",
    Math.max(count, sizeOf(metadata.shape ?? []), sizeOf(metadata.chunks ?? [])) * elementBytes,
    name,
  );
  if (isCharacters(metadata)) return textsFrom(bytesOf([dataset.value].flat() as string[]), count);
  return valuesOf(dataset.value, metadata);
}

/** Attributes and dimensions are fetched when first asked for: most variables of a file never are. */
function variableOf(dataset: H5.Dataset, name: string, session: Hdf5Session, limits: Limits): Variable {
  const stored = dataset.metadata.shape ?? [0];
  const shape = isCharacters(dataset.metadata) ? stored.slice(0, -1) : stored;
  let attributes: Attributes | undefined;
  return {
    name,
    shape,
    isPrefilled: true,
    get attributes(): Attributes {
      attributes ??= attributesOf(dataset, session);
      return attributes;
    },
    get dimensions(): string[] | undefined {
      return session.checked(name, () => dimensionsOf(dataset, name, stored.length))?.slice(0, shape.length);
    },
    read: () => session.checked(name, () => readValues(dataset, name, sizeOf(shape), limits)),
  };
}

function datasetOf(group: H5.Group, session: Hdf5Session, limits: Limits): Dataset {
  const { Dataset: Hdf5Dataset, Group } = session.library;
  const variables: Variable[] = [];
  const groups: Dataset[] = [];
  session.checked("variables", () => {
    for (const name of group.keys()) {
      const member = group.get(name);
      if (member instanceof Group && group.path === "/") groups.push(datasetOf(member, session, limits));
      if (!(member instanceof Hdf5Dataset) || String(member.attrs.NAME?.value).startsWith(BARE_DIMENSION)) continue;
      variables.push(variableOf(member, name.replace(NAMESAKE_PREFIX, ""), session, limits));
    }
  });
  return { attributes: attributesOf(group, session), variables, groups };
}

/** The dataset can be read only within `use`. */
export async function withHdf5<T>(bytes: Uint8Array, limits: Limits, use: (dataset: Dataset) => T): Promise<T> {
  checkHeaps(bytes);
  return await withHdf5File(bytes, (file, session) => use(datasetOf(file, session, limits)));
}
