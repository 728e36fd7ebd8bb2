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

/** Which figure `plotWinds` draws, and of what. */
export interface PlotOptions extends StyleOptions {
  /** Default: `auto`, which is barbs for several periods, and profiles with a hodograph for one. */
  plot?: "auto" | "barbs" | "profile" | "hodograph" | "spectra";
  /** ISO 8601. Figures of one period show the period nearest to it; by default the last. */
  plotTime?: string;
  /** Show only this mode. */
  plotMode?: string;
  /** Leave out what lies above this height, in metres. By default, only a long run of levels above all good ones. */
  plotTop?: number;
}

/** Metres: above any level. */
export const HIGHEST_TOP = 1e6;

export const STYLE_OPTIONS: OptionDefinitions<StyleOptions> = {
  title: { type: "text", longest: 200, summary: "Title of the figure; by default from the site's name." },
  theme: { type: "choice", choices: ["light", "dark"], default: "light", summary: "Colours of the figure." },
  width: { type: "integer", least: 280, most: 4000, summary: "Width of the figure in pixels." },
};

export const PLOT_OPTIONS: OptionDefinitions<PlotOptions> = {
  plot: {
    type: "choice",
    choices: ["auto", "barbs", "profile", "hodograph", "spectra"],
    default: "auto",
    summary: "The figure; auto is barbs for several periods, and profiles with a hodograph for one.",
  },
  plotTime: { type: "text", longest: 40, summary: "Draw the period nearest to this UTC time; by default the last." },
  plotMode: { type: "text", longest: 200, summary: "Draw only this mode." },
  plotTop: { type: "number", least: -1e4, most: HIGHEST_TOP, summary: "Draw nothing above this height, in metres." },
  ...STYLE_OPTIONS,
};
