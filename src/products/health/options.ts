import type { OptionDefinitions } from "../../options/definition.ts";
import { WIND_OPTIONS, type WindOptions } from "../../options/retrieval.ts";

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
