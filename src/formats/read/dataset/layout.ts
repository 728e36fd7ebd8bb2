// Our own layout: arrays under the names of the observation file's fields. netCDF and .npz share it.
import { fieldError } from "../../../errors.ts";
import { PAYLOADS, type Payload } from "../description.ts";
import { DWELL_FIELDS } from "../fields.ts";
import { isDecibels } from "../units.ts";
import type { DwellArrays } from "./assemble.ts";
import { type Data, fieldColumn, linearFromDecibels, measured } from "./cf.ts";
import { type Catalogue, type LazyArray, textAttribute, type Variable } from "./model.ts";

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
  return measured(variable, kind === "velocities" ? "speed" : undefined);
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
  const binVelocities = kind === "spectra" ? catalogue.find("doppler_velocity", "velocity") : undefined;
  return {
    kind,
    payload: payloadArray(payload, kind),
    ranges: ranges && measured(ranges, "length"),
    fields: new Map(fields),
    beside: new Map(beside),
    binVelocities: binVelocities && measured(binVelocities, "speed"),
  };
}
