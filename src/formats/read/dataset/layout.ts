// Our own layout: arrays under the names of the observation file's fields. netCDF and .npz share it.
import { dataError } from "../../../errors.ts";
import { PAYLOADS, type Payload } from "../description.ts";
import { DWELL_FIELDS, isQuantity } from "../fields.ts";
import type { ReadContext } from "../notes.ts";
import { factorOf, type Quantity } from "../units.ts";
import type { DwellArrays } from "./assemble.ts";
import { type Data, fieldColumn, measured } from "./cf.ts";
import { type Catalogue, type LazyArray, textAttribute, type Variable } from "./model.ts";
import {
  dopplerFrequencies,
  inOurUnits,
  linearPowers,
  radialVelocities,
  snrInDecibels,
  statementsOn,
} from "./statements.ts";

const BIN_VELOCITY_NAMES = ["doppler_velocity", "radial_velocity", "velocity", "velocity_bins", "vel"];
const BIN_FREQUENCY_NAMES = ["doppler_frequency", "doppler_shift"];
export const BIN_LABEL_NAMES: readonly string[] = [...BIN_VELOCITY_NAMES, ...BIN_FREQUENCY_NAMES, "freq"];

export function findPayload(catalogue: Catalogue, kind: Payload): Variable | undefined {
  if (kind === "velocities") return catalogue.findMeasure("speed", kind);
  return kind === "spectra" ? catalogue.find(kind, "spectra_db") : catalogue.find(kind);
}

/** Which of `iq`, `spectra` and `velocities` is there, if any. */
export function payloadIn(catalogue: Catalogue): Payload | undefined {
  const present = PAYLOADS.filter((kind) => findPayload(catalogue, kind)?.shape.length);
  // Beside spectra, a list of velocities is their axis.
  if (`${present}` === "spectra,velocities" && catalogue.find("velocities")?.shape.length === 1) return "spectra";
  if (present.length > 1) {
    throw dataError(present[1], `stands beside ${present[0]}, but a dwell holds only one kind of data`);
  }
  return present[0];
}

function payloadArray(variable: Variable, kind: Payload, catalogue: Catalogue, context: ReadContext): LazyArray<Data> {
  if (kind === "spectra") return linearPowers(variable, catalogue, context);
  if (kind === "velocities") return radialVelocities(variable, catalogue, context);
  // A saturated 16-bit sample may equal netCDF's default fill.
  const { name, shape, dimensions, attributes, read } = variable;
  return measured({ name, shape, dimensions, attributes, read });
}

/** The variable that labels the spectra's bins: one with a usual name, or any along their axis, by its unit. */
function labelsOf(catalogue: Catalogue, { shape, dimensions }: Variable): [Variable, Quantity] | undefined {
  const taken = ["time", "azimuth", "elevation", "range", "ranges"].flatMap(
    (name) => catalogue.find(name)?.dimensions ?? [],
  );
  const isAlongBins = (variable: Variable | undefined): variable is Variable => {
    if (variable?.shape.length !== 1 || !shape.includes(variable.shape[0]) || variable.shape[0] < 2) return false;
    const [axis] = variable.dimensions ?? [];
    return dimensions && axis ? dimensions.includes(axis) && !taken.includes(axis) : variable.shape[0] === shape.at(-1);
  };
  const unitOf = (variable: Variable): Quantity | undefined =>
    (["speed", "frequency"] as const).find((quantity) => factorOf(textAttribute(variable, "units") ?? "", quantity));
  const named = (names: readonly string[]): Variable | undefined =>
    names.map((name) => catalogue.find(name)).find(isAlongBins);
  // A Doppler shift, unlike a carrier, may be zero or less.
  const shifts = named(["frequency", "freq", "frequencies"]);
  const isShift = (variable: Variable): boolean => Array.from(measured(variable).read()).some((x) => x <= 0);
  const frequency = named(BIN_FREQUENCY_NAMES) ?? (shifts && isShift(shifts) ? shifts : undefined);
  const velocity = named([...BIN_VELOCITY_NAMES, "velocities"]);
  const found = velocity ?? frequency ?? (dimensions && catalogue.variables.find((x) => isAlongBins(x) && unitOf(x)));
  if (found) return [found, unitOf(found) ?? (velocity ? "speed" : "frequency")];
  // One that is named as an axis but does not fit is an error, which its axes will show.
  const misfit = catalogue.find("doppler_velocity", ...BIN_FREQUENCY_NAMES);
  return misfit?.shape.length ? [misfit, /velocity/i.test(misfit.name) ? "speed" : "frequency"] : undefined;
}

export function arraysIn(catalogue: Catalogue, kind: Payload, payload: Variable, context: ReadContext): DwellArrays {
  const [labels, quantity] = (kind === "spectra" && labelsOf(catalogue, payload)) || [];
  const fields = Object.entries(DWELL_FIELDS).flatMap(([path, fieldKind]) => {
    const names = path === "nyquistVelocity" ? [path, "nyquist"] : [path];
    const found = isQuantity(fieldKind) ? catalogue.findMeasure(fieldKind, ...names) : catalogue.find(path);
    // The bins' coordinate may be called `frequency`, and hide the attribute that is the carrier's.
    const variable = found && found === labels ? catalogue.attribute(path) : found;
    return variable ? [[path, fieldColumn(variable, fieldKind)] as const] : [];
  });
  const beside = (kind === "velocities" ? ["snr", "width", "errors"] : []).flatMap((name) => {
    const variable = catalogue.find(name);
    const array =
      variable &&
      (name === "snr" ? snrInDecibels(variable, catalogue, context) : inOurUnits(variable, "speed", context));
    return array ? [[name, array] as const] : [];
  });
  const time = catalogue.find("time");
  if (time) context.notes.aboutTime.push(...statementsOn("time", time, catalogue));
  const ranges = catalogue.findMeasure("length", "range", "ranges");
  const binLabels: DwellArrays["binLabels"] =
    labels &&
    (quantity === "speed"
      ? { ...radialVelocities(labels, catalogue, context), quantity }
      : { ...dopplerFrequencies(labels, catalogue, context), quantity: "frequency" });
  const axis = quantity === "speed" ? "velocities" : "frequencies";
  if (labels) context.notes.take("scale", `the bins' ${axis} from the file`, labels.name);
  return {
    kind,
    payload: payloadArray(payload, kind, catalogue, context),
    ranges: ranges && inOurUnits(ranges, "length", context),
    fields: new Map(fields),
    beside: new Map(beside),
    binLabels,
  };
}
