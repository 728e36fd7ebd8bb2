import type { OptionDefinitions } from "../../options/definition.ts";
import { WIND_OPTIONS, type WindOptions } from "../../options/retrieval.ts";
import { STYLE_OPTIONS, type StyleOptions } from "../../plot/options.ts";

const NAMES = [
  "average",
  "from",
  "to",
  "minRange",
  "minSnr",
  "frequencyOffsets",
  "timeOffsets",
  "clutterFilter",
  "interferenceFilter",
  "transientFilter",
  "rainSeparation",
  "bins",
  "window",
  "overlap",
  "dcRemoval",
] as const;

/** The options of `retrieveWinds` that choose the periods and say how echoes are found. */
export type HealthOptions = Pick<WindOptions, (typeof NAMES)[number]>;

export const HEALTH_OPTIONS = Object.fromEntries(
  NAMES.map((name) => [name, WIND_OPTIONS[name]]),
) as OptionDefinitions<HealthOptions>;

export const HEALTH_FORMATS = ["table", "json", "csv", "svg", "png"] as const;

/** The format of a health report, and the look of its figure. */
export interface HealthWriteOptions extends StyleOptions {
  /** Default: `json`. */
  format?: (typeof HEALTH_FORMATS)[number];
  /** List every period in the table too. The other formats always have them. */
  byPeriod?: boolean;
}

export const HEALTH_WRITE_OPTIONS: OptionDefinitions<HealthWriteOptions> = {
  format: { type: "choice", choices: HEALTH_FORMATS, summary: "Format of the result." },
  byPeriod: { type: "boolean", summary: "List every period in the table too; the other formats always have them." },
  ...STYLE_OPTIONS,
};
