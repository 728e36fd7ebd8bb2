import { BraggwindError, dataError, fieldError } from "../errors.ts";
import { baselineOf } from "../geometry/link.ts";
import { clip, parseWith } from "../schema.ts";
import { declaredShape, decodeArray, sizeOf } from "./array.ts";
import { isBistatic } from "./beams.ts";
import { detectionDwell } from "./detections.ts";
import { LIGHT_SPEED } from "./dwell.ts";
import {
  FARTHEST,
  FEWEST_BINS,
  headerSchema,
  iqFieldsSchema,
  siteSchema,
  spectraFieldsSchema,
  velocityFieldsSchema,
} from "./header.ts";
import { checkLimit, DEFAULT_LIMITS, type Limits } from "./limits.ts";
import type { Dwell, DwellHeader, NumericArray, Observation, Site } from "./model.ts";

type Fields = Record<string, unknown>;

const PAYLOADS = ["iq", "spectra", "velocities"] as const;
const AXES = { iq: "[gate][sample][2]", spectra: "[gate][bin]" };

/** Hz. Below this a frequency was probably given in MHz. */
const LOWEST_RADIO_FREQUENCY = 1e5;
/** m/s, from the coldest air to the hottest. */
const SOUND_SPEEDS = [270, 380];
/** Files round their wavelengths, often to two digits. */
const CARRIER_TOLERANCE = 0.05;

/** Dwells that this module made. They are read-only, so their arrays need no second scan. */
const checked = new WeakSet<object>();

/** JSON writers spell an absent field as null, so both mean the same. */
function fieldsOf(input: unknown, field: string): Fields {
  if (typeof input !== "object" || input === null || Array.isArray(input)) {
    throw dataError(field, "expected an object");
  }
  const isPresent = (value: unknown): boolean => value !== null && value !== undefined;
  if (Object.getPrototypeOf(input) === Object.prototype && Object.values(input).every(isPresent))
    return input as Fields;
  return Object.fromEntries(Object.entries(input).filter(([, value]) => isPresent(value)));
}

/** Decodes the arrays of one observation, and counts their values against the limits. */
class ArrayReader {
  readonly limits: Limits;
  /** Readers give many dwells the same list of ranges, which is then checked and kept once. */
  readonly knownRanges = new Map<unknown, number[]>();
  #values = 0;

  constructor(limits: Limits) {
    this.limits = limits;
  }

  count(values: number, field: string): void {
    this.#values += values;
    checkLimit(this.limits, "values", this.#values, field);
  }

  admit(shape: readonly number[], field: string, kind?: "iq" | "spectra"): void {
    checkLimit(this.limits, "gates", shape[0], field);
    if (kind) checkLimit(this.limits, kind === "iq" ? "samples" : "bins", shape[1], field);
    this.count(sizeOf(shape), field);
  }

  /** For a dwell that was checked before, perhaps against wider limits. */
  admitDwell(dwell: Dwell, field: string): Dwell {
    this.count(dwell.ranges.length, field);
    if ("spectra" in dwell) this.admit(dwell.spectra.shape, `${field}.spectra`, "spectra");
    else if ("iq" in dwell) {
      this.admit(dwell.iq.shape, `${field}.iq`, "iq");
      checkLimit(this.limits, "bins", dwell.bins ?? 0, `${field}.bins`);
    } else {
      for (const array of [dwell.velocities, dwell.snr, dwell.width, dwell.errors])
        if (array) this.admit(array.shape, `${field}.velocities`);
    }
    return dwell;
  }

  /** `kind` says which axes follow the gate's. */
  read(input: unknown, field: string, gates: number, kind?: "iq" | "spectra"): NumericArray {
    const shape = declaredShape(input, field);
    const fits = kind === "iq" ? shape.length === 3 && shape[2] === 2 : shape.length === (kind ? 2 : 1);
    if (!fits) {
      throw dataError(field, `expected the shape ${kind ? AXES[kind] : "[gate]"}, found [${shape}]`);
    }
    this.admit(shape, field, kind);
    if (shape[0] !== gates) throw dataError(field, `has ${shape[0]} gates, but ranges has ${gates}`);
    if (kind && shape[1] < FEWEST_BINS) {
      throw dataError(field, `needs at least ${FEWEST_BINS} values in a gate, found ${shape[1]}`);
    }
    return decodeArray(input, shape, field);
  }
}

/** Several times as quick as comparing each number, and spectra are most of a file. */
function hasSignBit({ buffer, byteOffset, length }: Float32Array): boolean {
  const words = new Int32Array(buffer, byteOffset, length);
  let bits = 0;
  let i = 0;
  for (; i + 4 <= length; i += 4) bits |= words[i] | words[i + 1] | words[i + 2] | words[i + 3];
  for (; i < length; i++) bits |= words[i];
  return bits < 0;
}

function rejectNegative({ data, shape }: NumericArray, field: string, advice = ""): void {
  if (data instanceof Float32Array && !hasSignBit(data)) return;
  for (let i = 0; i < data.length; i++) {
    if (data[i] < 0) {
      const index = shape.length > 1 ? `[${Math.floor(i / shape[1])}][${i % shape[1]}]` : `[${i}]`;
      throw dataError(field + index, `is negative (${data[i]})${advice}`);
    }
  }
}

function readRanges(input: unknown, field: string, arrays: ArrayReader): number[] {
  if (input === undefined) throw dataError(field, "is missing");
  const known = arrays.knownRanges.get(input);
  if (known) {
    arrays.count(known.length, field);
    return known;
  }
  const ranges = Array.from(arrays.read(input, field, declaredShape(input, field)[0]).data);
  if (ranges.length === 0) throw dataError(field, "is empty: a dwell needs at least one gate");
  const bad = ranges.findIndex((range) => !(range > 0 && range <= FARTHEST));
  if (bad >= 0) {
    throw dataError(`${field}[${bad}]`, `expected a positive range in metres, found ${ranges[bad]}`);
  }
  const isRising = ranges.every((range, gate) => gate === 0 || range > ranges[gate - 1]);
  if (!isRising && new Set(ranges).size < ranges.length) {
    throw dataError(field, "has two gates at one range");
  }
  arrays.knownRanges.set(input, ranges);
  return ranges;
}

/** A sodar may state both, with the speed of sound between them. Its frequency is then below any radar's. */
function checkCarrier({ frequency, wavelength }: DwellHeader, field: string): void {
  if (frequency === undefined) return;
  if (wavelength === undefined && frequency < LOWEST_RADIO_FREQUENCY) {
    const problem = `expected a radio frequency in Hz, such as 915e6, found ${frequency}; for a sodar, give the wavelength`;
    throw dataError(`${field}.frequency`, problem);
  }
  const speed = frequency * (wavelength ?? Number.NaN);
  const isSound = speed > SOUND_SPEEDS[0] && speed < SOUND_SPEEDS[1];
  if (!isSound && Math.abs(speed / LIGHT_SPEED - 1) > CARRIER_TOLERANCE) {
    throw dataError(`${field}.wavelength`, `${wavelength} m contradicts the frequency of ${frequency} Hz`);
  }
}

function checkGeometry(header: DwellHeader, site: Site, field: string): void {
  const ends = [header.transmitter, header.receiver];
  if (!isBistatic(header) && ends.every((end) => !end || "east" in end)) return;
  const baseline = baselineOf(header, site, field);
  const gate = header.ranges.every((range) => 2 * range <= baseline) ? header.ranges.length - 1 : -1;
  if (gate < 0) return;
  throw dataError(
    `${field}.ranges[${gate}]`,
    `a range of ${header.ranges[gate]} m is a path no longer than the baseline of ${baseline.toFixed(1)} m ` +
      "from transmitter to receiver (range is half the whole path)",
  );
}

function readPayload(fields: Fields, header: DwellHeader, field: string, arrays: ArrayReader): Dwell {
  const present = PAYLOADS.filter((name) => name in fields);
  if (present.length !== 1) {
    const found = present.join(" and ") || "none";
    throw dataError(field, `needs exactly one of iq, spectra and velocities, found ${found}`);
  }
  const [kind] = present;
  const read = (name: string, axes?: "iq" | "spectra"): NumericArray =>
    arrays.read(fields[name], `${field}.${name}`, header.ranges.length, axes);

  if (kind === "velocities") {
    const beside = ["snr", "width", "errors"]
      .filter((name) => name in fields)
      .map((name) => [name, read(name)] as const);
    for (const [name, array] of beside) if (name !== "snr") rejectNegative(array, `${field}.${name}`);
    const extras = parseWith(velocityFieldsSchema, fields, "invalid-data", field);
    if ("detectionHeight" in extras && header.ranges.length > 1) {
      throw dataError(`${field}.detectionHeight`, "is for a dwell of one gate");
    }
    return { ...header, ...extras, velocities: read(kind), ...Object.fromEntries(beside) };
  }

  const { sampleInterval } = header;
  if (sampleInterval === undefined) {
    throw dataError(`${field}.sampleInterval`, `is missing, and ${kind} cannot be scaled without it`);
  }
  if (header.frequency === undefined && header.wavelength === undefined) {
    throw dataError(`${field}.frequency`, `is missing: ${kind} need a frequency or a wavelength`);
  }
  const array = read(kind, kind);
  if (kind === "spectra") {
    rejectNegative(array, `${field}.spectra`, "; spectra are linear power, not dB, with the noise left in");
    return {
      ...header,
      ...parseWith(spectraFieldsSchema, fields, "invalid-data", field),
      sampleInterval,
      spectra: array,
    };
  }
  const extras = parseWith(iqFieldsSchema, fields, "invalid-data", field);
  checkLimit(arrays.limits, "bins", extras.bins ?? 0, `${field}.bins`);
  if ((extras.bins ?? 0) > array.shape[1]) {
    throw dataError(`${field}.bins`, `${extras.bins} is more than the ${array.shape[1]} samples`);
  }
  return { ...header, ...extras, sampleInterval, iq: array };
}

function readDwell(input: unknown, site: Site, field: string, arrays: ArrayReader): Dwell {
  const fields = fieldsOf(input, field);
  const header = {
    ...parseWith(headerSchema, fields, "invalid-data", field),
    ranges: readRanges(fields.ranges, `${field}.ranges`, arrays),
  };
  checkCarrier(header, field);
  checkGeometry(header, site, field);
  const dwell = readPayload(fields, header, field, arrays);
  checked.add(dwell);
  return dwell;
}

function checkFormat({ format, version }: Fields): void {
  if (format !== undefined && format !== "braggwind-observation") {
    const found = typeof format === "string" ? `"${clip(format)}"` : "something else";
    throw fieldError("unsupported-format", "format", `expected "braggwind-observation", found ${found}`);
  }
  if (version !== undefined && version !== 1) {
    const found = typeof version === "number" ? version : `a ${typeof version}`;
    throw fieldError("unsupported-format", "version", `this release reads version 1, found ${found}`);
  }
}

/**
 * Checks an observation given as plain data, and decodes its arrays. An array may be nested numbers,
 * `{ dtype, shape, base64 }`, `{ shape, data }` with a typed array, or a bare typed array if it has one axis.
 * In place of `dwells` it may have `detections`, a list of `Detection`.
 *
 * @throws {BraggwindError} naming the dwell and the field at fault.
 */
export function validateObservation(input: unknown, limits: Partial<Limits> = {}): Observation {
  if (input instanceof Promise || ArrayBuffer.isView(input)) {
    throw new BraggwindError(
      "invalid-data",
      "Expected an observation: pass the result of `await readObservation(bytes)`.",
    );
  }
  const fields = fieldsOf(input, "observation");
  checkFormat(fields);
  const site = parseWith(siteSchema, fieldsOf(fields.site ?? {}, "site"), "invalid-data", "site");
  const name = "detections" in fields && !("dwells" in fields) ? "detections" : "dwells";
  const list = fields[name];
  if (!Array.isArray(list) || list.length === 0) {
    throw dataError(name, `expected a list of at least one ${name.slice(0, -1)}`);
  }
  const arrays = new ArrayReader({ ...DEFAULT_LIMITS, ...limits });
  checkLimit(arrays.limits, "dwells", list.length, name);
  const dwells = Array.from(list, (item, i): Dwell => {
    const field = `${name}[${i}]`;
    if (checked.has(item)) return arrays.admitDwell(item, field);
    return readDwell(name === "dwells" ? item : detectionDwell(item, field), site, field, arrays);
  });
  return { format: "braggwind-observation", version: 1, site, dwells };
}
