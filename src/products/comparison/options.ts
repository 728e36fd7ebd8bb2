import type { OptionDefinitions } from "../../options/definition.ts";

/** Which levels are compared, and with what. */
export interface ComparisonOptions {
  /** Minutes by which a reference may miss a period that has none inside it. Default: 15. */
  maxTimeDifference?: number;
  /** m/s: the standard error of each component of a reference that states none. Default: 0. */
  referenceError?: number;
  /** Compare suspect levels as well as good ones. */
  includeSuspect?: boolean;
  /** Compare only this mode of the radar. */
  mode?: string;
  /** Metres above the site. Lower levels are left out. */
  lowest?: number;
  /** Metres above the site. Higher levels are left out. */
  highest?: number;
  /** Metres. Gives the statistics by layers of this depth, and not by level. */
  layerDepth?: number;
  /** Replaces the altitude of the radar's site, in metres. */
  altitude?: number;
}

export const COMPARISON_OPTIONS: OptionDefinitions<ComparisonOptions> = {
  maxTimeDifference: {
    type: "number",
    least: 0,
    most: 1440,
    default: 15,
    summary: "Minutes by which a reference may miss a period that has none inside it.",
  },
  referenceError: {
    type: "number",
    least: 0,
    most: 100,
    default: 0,
    summary: "Standard error of the reference's u and v in m/s, where it states none.",
  },
  includeSuspect: { type: "boolean", summary: "Compare suspect levels as well as good ones." },
  mode: { type: "text", longest: 200, summary: "Compare only this mode of the radar." },
  lowest: { type: "number", least: -1e4, most: 1e6, summary: "Leave out levels below this height, in metres." },
  highest: { type: "number", least: -1e4, most: 1e6, summary: "Leave out levels above this height, in metres." },
  layerDepth: { type: "number", least: 1, most: 1e6, summary: "Give statistics by layers of this many metres." },
  altitude: {
    type: "number",
    least: -1e4,
    most: 1e5,
    summary: "The radar's altitude in metres, in place of the file's.",
  },
};
