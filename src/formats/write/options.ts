// The options of the writers.
import type { OptionDefinition, OptionDefinitions } from "../../options/definition.ts";
import { PLOT_OPTIONS, type PlotOptions } from "../../plot/options.ts";
import { BUFR_OPTIONS, type BufrOptions } from "./bufr/options.ts";

/** The formats that each kind of result can take. */
export const PROFILE_FORMATS = ["table", "json", "csv", "netcdf", "bufr", "svg", "png"] as const;
export const MOMENT_FORMATS = ["table", "json", "csv", "netcdf"] as const;
export const OBSERVATION_FORMATS = ["json", "netcdf"] as const;

export interface ProfileWriteOptions extends BufrOptions, PlotOptions {
  /** Default: `json`. */
  format?: (typeof PROFILE_FORMATS)[number];
}

/** What a CSV file of profiles holds beside the winds. */
export interface CsvOptions {
  /** End each row with the site's name, latitude, longitude and altitude, so that sites can share a table. */
  siteColumns?: boolean;
}

export const CSV_OPTIONS: OptionDefinitions<CsvOptions> = {
  siteColumns: { type: "boolean", summary: "CSV: give each row the site's name and position." },
};

export interface MomentWriteOptions {
  /** Default: `json`. */
  format?: (typeof MOMENT_FORMATS)[number];
}

export interface ObservationWriteOptions {
  /** Default: `json`. */
  format?: (typeof OBSERVATION_FORMATS)[number];
}

/** It has no default here, since the command's follows the output's name, and the endpoint's the Accept header. */
function formatOption(choices: readonly string[]): OptionDefinition {
  return { type: "choice", choices, summary: "Format of the result." };
}

export const PROFILE_WRITE_OPTIONS: OptionDefinitions<ProfileWriteOptions & CsvOptions> = {
  format: formatOption(PROFILE_FORMATS),
  ...CSV_OPTIONS,
  ...BUFR_OPTIONS,
  ...PLOT_OPTIONS,
};
export const MOMENT_WRITE_OPTIONS: OptionDefinitions<MomentWriteOptions> = { format: formatOption(MOMENT_FORMATS) };
export const OBSERVATION_WRITE_OPTIONS: OptionDefinitions<ObservationWriteOptions> = {
  format: formatOption(OBSERVATION_FORMATS),
};
