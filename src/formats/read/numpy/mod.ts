// NumPy's .npy and .npz files, with a JSON description of whatever the arrays do not say.
import * as v from "valibot";
import { BraggwindError, dataError } from "../../../errors.ts";
import { sizeOf } from "../../../observation/array.ts";
import type { Limits } from "../../../observation/limits.ts";
import { clip, finite, parseWith } from "../../../schema.ts";
import { assembleDwells, type DwellArrays } from "../dataset/assemble.ts";
import { siteIn } from "../dataset/cf.ts";
import { arraysIn, BIN_LABEL_NAMES, findPayload, payloadIn } from "../dataset/layout.ts";
import { Catalogue, type LazyArray, type Variable } from "../dataset/model.ts";
import { withVerticalAzimuth } from "../dataset/pointing.ts";
import { radialVelocities, statementsOn } from "../dataset/statements.ts";
import { PAYLOADS, type Payload } from "../description.ts";
import { type Draft, type Fields, isFields } from "../draft.ts";
import { DWELL_FIELDS, plainName } from "../fields.ts";
import type { ReadContext } from "../notes.ts";
import { refusal } from "../refusal.ts";
import { type NumpyArray, openNpy } from "./npy.ts";
import { openZip, type ZipMember } from "./zip.ts";

const FIELD_NAMES = new Set(Object.keys(DWELL_FIELDS).map((path) => path.split(".")[0]));
const DATA_NAMES = [...PAYLOADS, "spectra_db", "snr", "width", "errors", "range", "ranges", ...BIN_LABEL_NAMES];
const SITE_NAMES = ["siteName", ...["latitude", "longitude", "altitude"].flatMap((name) => [name, `site${name}`])];
/** Bytes. A member with an unknown name is opened if it is small, since it may be a remark or a unit. */
const LARGEST_REMARK = 20_000;
/** The members of a .npz that are always read. Others may hold anything, pickles too. */
const KNOWN_MEMBERS = new Set([...Object.keys(DWELL_FIELDS), ...DATA_NAMES, ...SITE_NAMES].map(plainName));
/** Lists nested deeper than time, beam, receiver and gate are no description. */
const MOST_NESTING = 8;

const descriptionSchema = v.object({
  holds: v.optional(v.picklist(PAYLOADS)),
  units: v.optional(v.string()),
  dopplerVelocity: v.optional(v.array(finite)),
  dwells: v.optional(v.array(v.custom<Fields>(isFields, "expected an object"))),
});

/** A value of the description, or nested lists of them, as an array. */
function listed(name: string, value: unknown): LazyArray<unknown[]> {
  const shape: number[] = [];
  let items = [value];
  while (Array.isArray(items[0])) {
    const { length } = items[0];
    if (shape.length === MOST_NESTING || !items.every((item) => Array.isArray(item) && item.length === length)) {
      throw dataError(name, "expected lists of equal length");
    }
    shape.push(length);
    items = items.flat();
  }
  return { name, shape, read: () => items };
}

/** What a nameless array holds, where its shape and the description leave one possibility. */
function inferPayload({ shape, isComplex }: NumpyArray, description: Fields, firstDwell: Fields = {}): Payload {
  if (isComplex) return "iq";
  const { ranges, sampleInterval, dopplerVelocity } = { ...description, ...firstDwell };
  const gates = listed("ranges", ranges).shape.at(-1);
  const hasAxis = sampleInterval !== undefined || dopplerVelocity !== undefined;
  const fits = {
    iq: hasAxis && shape.at(-3) === gates && shape.at(-1) === 2,
    spectra: hasAxis && shape.at(-2) === gates && shape.at(-1) !== 2,
    // With a Doppler axis, three axes that end in the gates may as well be spectra saved as [dwell][bin][gate].
    velocities: shape.at(-1) === gates && !(hasAxis && shape.length > 2),
  };
  const possible = PAYLOADS.filter((kind) => gates !== undefined && fits[kind]);
  if (possible.length === 1) return possible[0];
  const problem = `is needed in the description: say whether the array of shape [${shape}] holds "iq", "spectra" or "velocities"`;
  throw dataError("holds", problem);
}

function withDescription(arrays: DwellArrays, description: Fields): DwellArrays {
  const stated = Object.entries(description).filter(([name]) => FIELD_NAMES.has(name));
  const fields = new Map([...arrays.fields, ...stated.map(([name, value]) => [name, listed(name, value)] as const)]);
  const ranges = description.ranges ?? description.range;
  return { ...arrays, fields, ranges: ranges === undefined ? arrays.ranges : listed("ranges", ranges) };
}

/** The single texts among the members and in the description, which are what attributes are to a netCDF file. */
function attributesOf(members: readonly NumpyArray[], description: Fields): Map<string, string> {
  const single = members.filter(({ shape }) => sizeOf(shape) === 1).map(({ name, read }) => [name, read()[0]] as const);
  const all = [...single, ...Object.entries(description).filter(([name]) => !FIELD_NAMES.has(name))];
  return new Map(all.flatMap(([name, value]) => (typeof value === "string" ? [[name, value] as const] : [])));
}

function readArrays(members: readonly NumpyArray[], bare: NumpyArray | undefined, context: ReadContext): Draft {
  const description = context.description ?? {};
  const { holds, dopplerVelocity, dwells: each } = parseWith(descriptionSchema, description, "invalid-data");
  const catalogue = new Catalogue(attributesOf(members, description), members);
  const named = payloadIn(catalogue);
  const payload = members.find(({ name }) => named && name === findPayload(catalogue, named)?.name) ?? bare;
  if (!payload) throw refusal("a .npz file with no array named iq, spectra or velocities.");
  if (!context.description && !catalogue.find("time")) {
    const advice = "Give a JSON file with it that has the times, azimuths, elevations and ranges.";
    throw new BraggwindError("invalid-data", `A NumPy array needs a description of the radar. ${advice}`);
  }
  const kind = named ?? holds ?? inferPayload(payload, description, each?.[0]);
  if (payload.isComplex && kind !== "iq") throw dataError(payload.name, `is complex, but ${kind} are real`);

  const [units] = catalogue.attribute(`${kind}_units`)?.read() ?? catalogue.find("units", "unit")?.read() ?? [];
  const inUnits = typeof units === "string" ? { ...payload, attributes: new Map([["units", units]]) } : payload;
  const arrays = withDescription(arraysIn(catalogue, kind, inUnits, context), description);
  const described = (name: string, values: number[]): Variable => ({
    name,
    shape: [values.length],
    attributes: new Map(),
    read: () => Float64Array.from(values),
  });
  if (!catalogue.find("time")) context.notes.aboutTime.push(...statementsOn("time", described("time", []), catalogue));
  const binLabels =
    kind === "spectra" && dopplerVelocity
      ? {
          ...radialVelocities(described("dopplerVelocity", dopplerVelocity), catalogue, context),
          quantity: "speed" as const,
        }
      : arrays.binLabels;
  const dwells = assembleDwells({ ...arrays, binLabels, overrides: each }, context).map(withVerticalAzimuth);
  return { version: description.version, site: description.site ?? siteIn(catalogue), dwells };
}

export function readNpy(bytes: Uint8Array, context: ReadContext): Draft {
  return readArrays([], openNpy(bytes, "array"), context);
}

function passOverPickle(error: unknown): undefined {
  if (error instanceof BraggwindError && error.code === "unsupported-format") return undefined;
  throw error;
}

async function openNpz(bytes: Uint8Array, limits: Limits): Promise<[NumpyArray[], NumpyArray | undefined]> {
  const all = openZip(bytes, limits);
  if (all.some(({ name }) => name.startsWith("xl/") || name === "mimetype")) {
    throw refusal("an Excel or OpenDocument workbook. Save the sheet as CSV.");
  }
  const arrays = new Map(
    all.filter(({ name }) => name.endsWith(".npy")).map((x) => [plainName(x.name.slice(0, -4)), x]),
  );
  if (arrays.size === 0) throw refusal("a ZIP archive, not a NumPy .npz file. Unpack it, and give the files in it.");
  const members: NumpyArray[] = [];
  const unknown = [...arrays].filter(([name]) => !KNOWN_MEMBERS.has(name)).map(([, member]) => member);
  const open = async ({ name, read }: ZipMember): Promise<NumpyArray> => openNpy(await read(), clip(name.slice(0, -4)));
  for (const [name, member] of arrays) if (KNOWN_MEMBERS.has(name)) members.push(await open(member));
  const others: ZipMember[] = [];
  for (const member of unknown) {
    const isWanted = member.size <= LARGEST_REMARK || /^(range|azimuth|elevation)/i.test(member.name);
    const array = isWanted ? await open(member).catch(passOverPickle) : undefined;
    if (array) members.push(array);
    if (array?.shape.length !== 0) others.push(member);
  }
  // `savez(file, data)` names its one array arr_0.
  const needsBare = others.length === 1 && ![...PAYLOADS, "spectradb"].some((name) => arrays.has(name));
  return [members, needsBare ? await open(others[0]) : undefined];
}

export async function readNpz(bytes: Uint8Array, context: ReadContext): Promise<Draft> {
  return readArrays(...(await openNpz(bytes, context.limits)), context);
}
