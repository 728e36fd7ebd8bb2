import { scalarOf, scalarTextOf } from "../dataset/cf.ts";
import { type Catalogue, textAttribute, type Variable } from "../dataset/model.ts";

/**
 * The times of rays. ARM gives `time`, or in older files only `time_offset` from `base_time`, whose units may name
 * another reference in a spelling of their own. Vaisala's units name a variable as their reference.
 */
export function withReference(time: Variable, catalogue: Catalogue): Variable {
  const units = textAttribute(time, "units") ?? "";
  const base =
    time.name === "time_offset" && !/since \d{4}-/.test(units) ? scalarOf(catalogue.find("base_time")) : undefined;
  const reference = /since time_reference$/.test(units) ? scalarTextOf(catalogue.find("time_reference")) : undefined;
  if (!reference && base === undefined) return time;
  const attributes = new Map(time.attributes);
  if (reference) attributes.set("units", units.split("time_reference").join(reference));
  if (base !== undefined)
    attributes.set("units", "seconds since 1970-01-01 00:00 UTC").set("add_offset", Float64Array.of(base));
  return { ...time, attributes };
}

export function timeIn(catalogue: Catalogue): Variable {
  return withReference(catalogue.require("time", "time_offset", "timestamp"), catalogue);
}
