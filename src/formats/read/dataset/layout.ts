// Our own layout: arrays under the names of the observation file's fields. netCDF and .npz share it.
import { fieldError } from "../../../errors.ts";
import { PAYLOADS, type Payload } from "../description.ts";
import { DWELL_FIELDS } from "../fields.ts";
import { factorOf, isDecibels, type Quantity } from "../units.ts";
import type { DwellArrays } from "./assemble.ts";
import { type Data, fieldColumn, linearFromDecibels, measured, radialVelocities } from "./cf.ts";
import { type Catalogue, type LazyArray, textAttribute, type Variable } from "./model.ts";

const BIN_VELOCITY_NAMES = ["doppler_velocity", "velocity"];
const BIN_FREQUENCY_NAMES = ["doppler_frequency", "doppler_shift"];
export const BIN_LABEL_NAMES: readonly string[] = [...BIN_VELOCITY_NAMES, ...BIN_FREQUENCY_NAMES];

/** Which of `iq`, `spectra` and `velocities` is there, if any. */
export function payloadIn(catalogue: Catalogue): Payload | undefined {
  const present = PAYLOADS.filter((name) => catalogue.find(name)?.shape.length);
  if (present.length > 1) {
    throw fieldError(
      "invalid-data",
      present[1],
      `stands beside ${present[0]}, but a dwell holds only one kind of data`,
    );
  }
  return present[0];
}

function payloadArray(variable: Variable, kind: Payload): LazyArray<Data> {
  if (kind === "spectra" && isDecibels(textAttribute(variable, "units"))) return linearFromDecibels(variable);
  return kind === "velocities" ? radialVelocities(variable) : measured(variable);
}

/** The labels of the spectra's bins: by a usual name, or else the coordinate of an axis, by its unit. */
function binLabels(catalogue: Catalogue, { dimensions = [] }: Variable): DwellArrays["binLabels"] {
  const coordinates = dimensions.filter((name) => name !== "frequency").flatMap((name) => catalogue.find(name) ?? []);
  const coordinateIn = (quantity: Quantity): Variable | undefined =>
    coordinates.find((variable) => factorOf(textAttribute(variable, "units") ?? "", quantity));
  const velocity = catalogue.find(...BIN_VELOCITY_NAMES) ?? coordinateIn("speed");
  if (velocity) return { ...radialVelocities(velocity), quantity: "speed" };
  const frequency = catalogue.find(...BIN_FREQUENCY_NAMES) ?? coordinateIn("frequency");
  return frequency && { ...measured(frequency, "frequency"), quantity: "frequency" };
}

export function arraysIn(
  catalogue: Catalogue,
  kind: Payload,
  payload: Variable = catalogue.require(kind),
): DwellArrays {
  const fields = Object.entries(DWELL_FIELDS).flatMap(([path, fieldKind]) => {
    const variable = catalogue.find(path);
    return variable ? [[path, fieldColumn(variable, fieldKind)] as const] : [];
  });
  const beside = (kind === "velocities" ? ["snr", "width", "errors"] : []).flatMap((name) => {
    const variable = catalogue.find(name);
    return variable ? [[name, measured(variable, name === "snr" ? undefined : "speed")] as const] : [];
  });
  const ranges = catalogue.find("range", "ranges");
  return {
    kind,
    payload: payloadArray(payload, kind),
    ranges: ranges && measured(ranges, "length"),
    fields: new Map(fields),
    beside: new Map(beside),
    binLabels: kind === "spectra" ? binLabels(catalogue, payload) : undefined,
  };
}
