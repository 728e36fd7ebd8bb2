import * as v from "valibot";
import { timeSchema } from "../observation/header.ts";
import { WIND_OPTIONS, type WindOptions, windSettings } from "../options/retrieval.ts";
import { type StationOption, withStation } from "../options/station.ts";
import type { ReferenceWinds } from "../profile/reference.ts";
import { finite, parseWith, type Schema } from "../schema.ts";
import type { ProcessorSettings } from "./processor.ts";

export interface RetrievalOptions extends WindOptions, StationOption {
  /**
   * A sonde's or a model's winds, from `readReference`. They settle what the radar cannot alone, such as a wind that
   * is aliased from the lowest gate, and never enter the result.
   */
  prior?: ReferenceWinds;
}

const priorSchema: Schema<ReferenceWinds> = v.object({
  datum: v.picklist(["site", "sea-level"]),
  altitude: v.optional(finite),
  profiles: v.array(
    v.object({
      start: v.nullable(timeSchema),
      end: v.nullable(timeSchema),
      levels: v.array(v.object({ height: finite, u: finite, v: finite })),
    }),
  ),
});

/** Checks the options, and fills in their defaults. */
export function processorSettings(options?: RetrievalOptions): ProcessorSettings {
  if (typeof options !== "object" || options === null) return windSettings(options);
  const { prior, ...others } = withStation(WIND_OPTIONS, options);
  const known = prior && parseWith(priorSchema, prior, "invalid-option", "prior");
  return { ...windSettings(others), prior: known, exclude: options.station?.exclude };
}
