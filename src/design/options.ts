// The options of the planning functions.
import type { OptionDefinition, OptionDefinitions } from "../options/definition.ts";
import { DEFAULT_RECEIVER_TEMPERATURE } from "./atmosphere.ts";

/** Each ratio is the bistatic radar's quantity over the monostatic radar's, and is 1 by default. */
export interface CompareOptions {
  /** Degrees, with 180 for backscatter. Default: 60. */
  scatterAngle?: number;
  wavelengthRatio?: number;
  pulseRatio?: number;
  /** Of the transmitters' peak powers. */
  powerRatio?: number;
  /** Of the antennas' sizes in the vertical plane of the path. */
  apertureXRatio?: number;
  /** Of the antennas' sizes across the path. */
  apertureYRatio?: number;
  /** Of the monostatic radar, in Hz. It sets the sky's noise. Default: 50e6. */
  frequency?: number;
  /** Of both receivers, in K and without the sky. Default: 200. */
  receiverTemperature?: number;
}

interface Target {
  /** A height is in reach if its horizontal error is at most this, in m/s. Default: 1. */
  target?: number;
}

export interface EvaluateOptions extends Target {
  /** The resolution for which the needed dwell is given, in m/s. Default: 0.1. */
  velocityResolution?: number;
}

/** Which of a layout's heights count: all by default. */
export interface HeightRange {
  /** Metres. */
  lowest?: number;
  highest?: number;
}

export interface OptimizeOptions extends HeightRange, Target {
  /**
   * The greatest distance from a transmitter to a receiver, in metres. Default: twice the highest height, or the
   * longest baseline of the layout if that is more.
   */
  maxBaseline?: number;
}

export interface MapOptions extends HeightRange, Target {
  /** The name of the site to move. Default: the first remote receiver. */
  receiver?: string;
  /** Metres from the transmitter to each edge of the map. By default it holds all sites, with a margin. */
  extent?: number;
  /** Along each side. Default: 31. */
  points?: number;
}

function ratio(of: string): OptionDefinition {
  return { type: "number", least: 1e-6, most: 1e6, default: 1, summary: `Bistatic over monostatic ${of}.` };
}

export const COMPARE_OPTIONS: OptionDefinitions<CompareOptions> = {
  scatterAngle: {
    type: "number",
    least: 0.1,
    most: 180,
    default: 60,
    summary: "Scatter angle in degrees; 180 is backscatter.",
  },
  wavelengthRatio: ratio("wavelength"),
  pulseRatio: ratio("pulse length"),
  powerRatio: ratio("transmitter power"),
  apertureXRatio: ratio("antenna size in the vertical plane of the path"),
  apertureYRatio: ratio("antenna size across the path"),
  frequency: {
    type: "number",
    least: 1e7,
    most: 1e11,
    default: 50e6,
    summary: "Frequency of the monostatic radar in Hz, which sets the sky's noise.",
  },
  receiverTemperature: {
    type: "number",
    least: 0,
    most: 1e6,
    default: DEFAULT_RECEIVER_TEMPERATURE,
    summary: "Noise of both receivers in K, without the sky.",
  },
};

export const DEFAULT_TARGET = 1;

const TARGET: OptionDefinitions<Target> = {
  target: {
    type: "number",
    least: 0.001,
    most: 100,
    default: DEFAULT_TARGET,
    summary: "Greatest horizontal error of a height that counts as reached, in m/s.",
  },
};

export const EVALUATE_OPTIONS: OptionDefinitions<EvaluateOptions> = {
  ...TARGET,
  velocityResolution: {
    type: "number",
    least: 0.001,
    most: 100,
    default: 0.1,
    summary: "Velocity resolution for which the needed dwell is given, in m/s.",
  },
};

const HEIGHT_RANGE: OptionDefinitions<HeightRange> = {
  lowest: { type: "number", least: 0, most: 1e5, summary: "Leave out the layout's heights below this, in metres." },
  highest: { type: "number", least: 0, most: 1e5, summary: "Leave out the layout's heights above this, in metres." },
};

export const OPTIMIZE_OPTIONS: OptionDefinitions<OptimizeOptions> = {
  maxBaseline: {
    type: "number",
    least: 1,
    most: 5e5,
    summary:
      "Greatest distance from transmitter to receiver in metres; by default twice the highest height, or as given if more.",
  },
  ...TARGET,
  ...HEIGHT_RANGE,
};

export const MAP_OPTIONS: OptionDefinitions<MapOptions> = {
  receiver: { type: "text", longest: 100, summary: "The site to move; by default the first remote receiver." },
  extent: { type: "number", least: 1, most: 1e7, summary: "Metres from the transmitter to each edge of the map." },
  points: { type: "integer", least: 2, most: 61, default: 31, summary: "Points along each side of the map." },
  ...TARGET,
  ...HEIGHT_RANGE,
};
