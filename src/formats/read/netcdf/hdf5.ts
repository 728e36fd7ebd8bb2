// netCDF-4, through the HDF5 library compiled to WebAssembly.
import type * as H5 from "h5wasm";
import { fieldError } from "../../../errors.ts";
import { sizeOf } from "../../../observation/array.ts";
import { checkLimit, type Limits } from "../../../observation/limits.ts";
import { textFrom, textsFrom, withoutBigInts } from "../dataset/binary.ts";
import type { Dataset, Numbers, Variable } from "../dataset/model.ts";
import { openClassic } from "./classic.ts";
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
    return vlen || cset !== ASCII
      ? texts
      : texts.map((text) => (/^\p{ASCII}*$/u.test(text) ? text : textFrom(bytesOf(text))));
  }
  if (ArrayBuffer.isView(value)) return withoutBigInts(value as Numbers);
  return (type === CLASSES.float && size === 4 ? Float32Array : Float64Array).of(Number(value));
}

/** An object's attributes of numbers or text. Each costs calls of the library, so it is read when first asked for. */
class LazyAttributes extends Map<string, string | Numbers> {
  readonly #stored: Record<string, H5.Attribute>;
  readonly #names: Set<string>;
  readonly #session: Hdf5Session;

  constructor(owner: H5.Dataset | H5.Group, session: Hdf5Session) {
    super();
    this.#stored = session.checked("attributes", () => owner.attrs);
    this.#names = new Set(Object.keys(this.#stored));
    this.#session = session;
  }

  /** Whether there is one of this name, of any type. */
  lists(name: string): boolean {
    return Object.hasOwn(this.#stored, name);
  }

  override get(name: string): string | Numbers | undefined {
    if (!this.#names.has(name) || super.has(name)) return super.get(name);
    this.#session.checked("attributes", () => {
      const attribute = this.#stored[name];
      const values = isReadable(attribute.metadata) ? valuesOf(attribute.value, attribute.metadata) : undefined;
      if (values) this.set(name, Array.isArray(values) ? values.join("\n") : values);
      else this.#names.delete(name);
    });
    return super.get(name);
  }

  override has(name: string): boolean {
    return this.get(name) !== undefined;
  }

  override keys(): MapIterator<string> {
    return [...this.#names].values();
  }

  override [Symbol.iterator](): MapIterator<[string, string | Numbers]> {
    for (const name of this.keys()) this.get(name);
    return super.entries();
  }
}

interface Member {
  readonly dataset: H5.Dataset;
  readonly attributes: LazyAttributes;
  readonly name: string;
}

/** The dimensions that a group's variables may use, each with its greatest length, which is huge if it is unlimited. */
type Dimensions = () => readonly (readonly [name: string, most: number | undefined])[];

/** The names of a dataset's axes, or undefined in a plain HDF5 file that has none. */
function dimensionsOf({ dataset, attributes, name }: Member, known: Dimensions): string[] | undefined {
  const { shape, maxshape } = dataset.metadata;
  if (shape?.length === 0) return [];
  if (shape?.length === 1 && attributes.lists("CLASS") && attributes.lists("NAME")) return [name];
  if (!attributes.lists("DIMENSION_LIST")) return undefined;
  // The library finds a dimension's name by a search of the file, which is spared where only one has that length.
  const names = (maxshape ?? []).map((most, axis) => {
    const fitting = known().filter(([, length]) => length === most);
    return fitting.length === 1 ? fitting[0][0] : dataset.get_attached_scales(axis)[0]?.split("/").at(-1);
  });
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

function once<Value>(make: () => Value): () => Value {
  let made: { value: Value } | undefined;
  return () => {
    made ??= { value: make() };
    return made.value;
  };
}

/** All but its name and its attributes' names is fetched when first asked for: most variables of a file never are. */
function variableOf(member: Member, known: Dimensions, session: Hdf5Session, limits: Limits): Variable {
  const { dataset, attributes, name } = member;
  const stored = (): number[] => dataset.metadata.shape ?? [0];
  const shape = once(() =>
    session.checked(name, () => (isCharacters(dataset.metadata) ? stored().slice(0, -1) : stored())),
  );
  const dimensions = once(() => session.checked(name, () => dimensionsOf(member, known))?.slice(0, shape().length));
  return {
    name,
    attributes,
    isPrefilled: true,
    get shape(): number[] {
      return shape();
    },
    get dimensions(): string[] | undefined {
      return dimensions();
    },
    read: () => session.checked(name, () => readValues(dataset, name, sizeOf(shape()), limits)),
  };
}

function datasetOf(group: H5.Group, session: Hdf5Session, limits: Limits): Dataset {
  const { Dataset: Hdf5Dataset, Group } = session.library;
  const members: Member[] = [];
  const groups: Dataset[] = [];
  session.checked("variables", () => {
    for (const name of group.keys()) {
      const member = group.get(name);
      if (member instanceof Group && group.path === "/") groups.push(datasetOf(member, session, limits));
      if (!(member instanceof Hdf5Dataset)) continue;
      members.push({
        dataset: member,
        attributes: new LazyAttributes(member, session),
        name: name.replace(NAMESAKE_PREFIX, ""),
      });
    }
  });
  // A variable in a group may use its parent's dimensions too, so there each is looked up.
  const scales = group.path === "/" ? members.filter(({ attributes }) => attributes.lists("CLASS")) : [];
  const known = once(() => scales.map(({ name, dataset }) => [name, dataset.metadata.maxshape?.[0]] as const));
  const variables = members
    .filter(({ attributes }) => !String(attributes.get("NAME")).startsWith(BARE_DIMENSION))
    .map((member) => variableOf(member, known, session, limits));
  return { attributes: new LazyAttributes(group, session), variables, groups };
}

/** Of a classic or a netCDF-4 file. The dataset can be read only within `use`. */
export async function withDataset<T>(bytes: Uint8Array, limits: Limits, use: (dataset: Dataset) => T): Promise<T> {
  if (bytes[0] === "C".charCodeAt(0)) return use(openClassic(bytes));
  checkHeaps(bytes);
  return await withHdf5File(bytes, (file, session) => use(datasetOf(file, session, limits)));
}
