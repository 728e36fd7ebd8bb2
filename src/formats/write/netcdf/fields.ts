// The single-valued fields of dwells as variables over the dwells: `receiver.east` becomes `receiver_east`.
import type { Attributes, Dimensions, Variable } from "./classic.ts";
import { clockFrom, floatVariable, snakeCase, textVariable } from "./variables.ts";

type Scalar = string | number | boolean;

const UNITS: readonly (readonly [name: RegExp, units: string])[] = [
  [/(azimuth|elevation|beam_width)$/, "degree"],
  [/latitude$/, "degrees_north"],
  [/longitude$/, "degrees_east"],
  [/(_east|_north|_up|altitude|wavelength|separation|detection_height)$/, "m"],
  [/^(duration|pulse_width|sample_interval)$/, "s"],
  [/^frequency$|frequency_offset$/, "Hz"],
  [/^nyquist_velocity$/, "m s-1"],
];

/** Arrays are left out. */
function flatten(fields: object, prefix = ""): [string, Scalar][] {
  return Object.entries(fields).flatMap(([key, value]): [string, Scalar][] => {
    if (value === undefined || value === null || Array.isArray(value) || value.shape) return [];
    const name = prefix + snakeCase(key);
    return typeof value === "object" ? flatten(value, `${name}_`) : [[name, value]];
  });
}

function timeVariable(name: string, dimensions: Dimensions, texts: readonly string[]): Variable {
  const times = texts.map((text) => Date.parse(text));
  const clock = clockFrom(times[0]);
  const attributes = { long_name: "start of the dwell", standard_name: "time", ...clock.attributes };
  return { name, dimensions, values: clock.read(times), attributes };
}

/** A variable for each field that any of `dwells` has. NaN or empty text marks a dwell without it. */
export function fieldVariables(dwells: readonly object[], dimensions: Dimensions, prefix = ""): Variable[] {
  const rows = dwells.map((dwell) => new Map(flatten(dwell)));
  const names = new Set(rows.flatMap((row) => [...row.keys()]));
  return [...names].map((name) => {
    const values = rows.map((row) => row.get(name));
    if (name === "time") return timeVariable(prefix + name, dimensions, values as string[]);
    const long_name = name.replaceAll("_", " ");
    if (values.some((value) => typeof value === "string")) {
      return textVariable(
        prefix + name,
        dimensions,
        values.map((value) => value?.toString()),
        { long_name },
      );
    }
    const attributes: Attributes = {
      long_name,
      standard_name: /(lat|long)itude$/.exec(name)?.[0],
      units: UNITS.find(([pattern]) => pattern.test(name))?.[1],
    };
    return floatVariable(prefix + name, dimensions, Float64Array.from(values, Number), attributes);
  });
}
