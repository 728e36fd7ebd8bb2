// How health reports and comparisons are written.
import type { OptionDefinitions } from "../../options/definition.ts";
import { STYLE_OPTIONS, type StyleOptions } from "../../plot/options.ts";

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

export const COMPARISON_FORMATS = ["table", "json", "csv", "svg", "png"] as const;

/** The format of a comparison, and the look of its figure. */
export interface ComparisonWriteOptions extends StyleOptions {
  /** Default: `json`. */
  format?: (typeof COMPARISON_FORMATS)[number];
}

export const COMPARISON_WRITE_OPTIONS: OptionDefinitions<ComparisonWriteOptions> = {
  format: { type: "choice", choices: COMPARISON_FORMATS, summary: "Format of the result." },
  ...STYLE_OPTIONS,
};
