// The options of figures. This module loads no drawing code, so a command can list them cheaply.
import type { Site } from "../observation/model.ts";
import type { OptionDefinitions } from "../options/definition.ts";

/** How a figure looks. */
export interface StyleOptions {
  /** By default the site's name and what the figure shows. */
  title?: string;
  /** Default: `light`. */
  theme?: "light" | "dark";
  /** Pixels. Each figure has its own default, lays itself out for the width, and sets its own height. */
  width?: number;
}

/** What every figure takes. */
export interface FigureOptions extends StyleOptions {
  /** Gives the title its name, and barbs their hemisphere: the northern one if there is no latitude. */
  site?: Site;
  /** A height to mark, in metres. */
  markedHeight?: number;
}

/** What a time-height image shows. */
export interface FieldOptions {
  /**
   * The fields from the top down, such as `snr,w:-1:1`, where `:-1:1` sets the ends of a scale. They are `speed`,
   * `direction`, `u`, `v`, `w`, `snr`, `width`, `fall-speed`, `shear`, `dissipation-rate`, `cn2` and `precipitation`.
   * Default: speed, direction, w and SNR; for a vertical beam alone, SNR, fall speed, w and width.
   */
  field?: string;
  /** Draw the good winds as barbs over the first field. */
  barbs?: boolean;
}

/** Which figure `plotWinds` draws, and of what. */
export interface PlotOptions extends StyleOptions, FieldOptions {
  /**
   * Default: `auto`, which is barbs for several periods, and profiles with a hodograph for one. It is `time-height`
   * with `field` or `barbs`, and for several periods of a vertical beam alone.
   */
  plot?: "auto" | "barbs" | "time-height" | "profile" | "hodograph" | "spectra";
  /** ISO 8601. Figures of one period show the period nearest to it; by default the last. */
  plotTime?: string;
  /** Show only this mode. */
  plotMode?: string;
  /** Leave out what lies above this height, in metres. By default, what lies far above the bulk of the data. */
  plotTop?: number;
}

/** Metres: above any level. */
export const HIGHEST_TOP = 1e6;

export const STYLE_OPTIONS: OptionDefinitions<StyleOptions> = {
  title: { type: "text", longest: 200, summary: "Title of the figure; by default from the site's name." },
  theme: { type: "choice", choices: ["light", "dark"], default: "light", summary: "Colours of the figure." },
  width: { type: "integer", least: 280, most: 4000, summary: "Width of the figure in pixels." },
};

export const FIELD_OPTIONS: OptionDefinitions<FieldOptions> = {
  field: {
    type: "text",
    longest: 400,
    isList: true,
    summary:
      "Time-height images, such as snr,w:-1:1, of speed, direction, u, v, w, snr, width, fall-speed, shear, " +
      "precipitation, precipitation-reflectivity, reflectivity, cn2, dissipation-rate, tke, u-variance, v-variance, " +
      "w-variance, uv-covariance, uw-covariance, vw-covariance or w-skewness. Repeat it to add a field.",
  },
  barbs: { type: "boolean", summary: "Draw barbs over the first field." },
};

export const PLOT_OPTIONS: OptionDefinitions<PlotOptions> = {
  plot: {
    type: "choice",
    choices: ["auto", "barbs", "time-height", "profile", "hodograph", "spectra"],
    default: "auto",
    summary: "The figure; auto is barbs for several periods, and profiles with a hodograph for one.",
  },
  ...FIELD_OPTIONS,
  plotTime: { type: "text", longest: 40, summary: "Draw the period nearest to this UTC time; by default the last." },
  plotMode: { type: "text", longest: 200, summary: "Draw only this mode." },
  plotTop: { type: "number", least: -1e4, most: HIGHEST_TOP, summary: "Draw nothing above this height, in metres." },
  ...STYLE_OPTIONS,
};
