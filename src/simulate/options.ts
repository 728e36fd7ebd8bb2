// The options of `simulate`. Those that the command offers are data; some also take a function or an object.
import * as v from "valibot";
import { fieldError } from "../errors.ts";
import { FRINGE_ENDS, type Fringes } from "../observation/fringes.ts";
import { FEWEST_BINS, timeSchema } from "../observation/header.ts";
import { type OptionDefinitions, optionsSchema, resolveOptions } from "../options/definition.ts";
import type { WindOptions } from "../options/retrieval.ts";
import { parseWith } from "../schema.ts";
import { AIR_OPTIONS, type AirOptions, type AirStructures, airStructuresOf } from "./air-options.ts";
import {
  CONTAMINATION_OPTIONS,
  type Contamination,
  type ContaminationOptions,
  contaminationOf,
} from "./contamination-options.ts";
import { switchOption } from "./fields.ts";
import { HARDWARE_OPTIONS, type Hardware, type HardwareOptions, hardwareOf } from "./hardware-options.ts";
import { WIND_NAMES, type WindField, type WindName } from "./winds.ts";

const LEVELS = ["iq", "spectra", "velocities"] as const;

/** What to simulate. Speeds are in m/s. Where no default is given, the layout's value is used. */
export interface SimulationOptions extends ContaminationOptions, AirOptions, HardwareOptions {
  /** The same seed and options give the same data. Default: 1. */
  seed?: number;
  /** Default: `spectra` for the Doppler technique. The other two need `iq`. */
  level?: (typeof LEVELS)[number];
  /** The technique that the data are for. Default: `doppler`. */
  technique?: WindOptions["technique"];
  /** ISO 8601. Default: 2026-01-01T00:00:00Z. */
  start?: string;
  /** The length of the simulation. Default: one averaging period. */
  minutes?: number;
  /** Dwells of each link, spread evenly over the simulation. Default: as many as fit, but for IQ six in a period. */
  cycles?: number;
  /** Default: `jet`, or `uniform` if a speed or a direction is given. */
  wind?: WindName | WindField;
  /** Of the uniform wind. Default: 10. */
  speed?: number;
  /** Where the uniform wind comes from, in degrees. Default: 240. */
  direction?: number;
  /** dB against the noise of the whole spectrum, or a function of height in metres. Default: the link budget. */
  snr?: number | ((height: number) => number);
  /** Standard deviation of each wind component within a volume. Beam and shear broadening add to it. */
  turbulence?: number;
  /** The whole spectral width of the air's echo, in place of turbulence and broadening. */
  width?: number;
  /** Standard deviation of u and of v from dwell to dwell. */
  gusts?: number;
  /** Standard deviation of w from dwell to dwell. */
  verticalGusts?: number;
  /** Seconds in which gusts and fading lose all but 1/e of their correlation. Default: 0, new in every dwell. */
  gustTime?: number;
  /** Standard deviation of the echo's power from dwell to dwell, in dB. Default: 2. */
  fading?: number;
  bins?: number;
  /** Independent periodograms in a spectrum. A time series has `bins * averages` samples. */
  averages?: number;
  /** The least Nyquist velocity wanted. Faster radial velocities are aliased. */
  nyquistVelocity?: number;
  /** Sample every link at the ranges of the most oblique one, as beam-swinging radars do. Default: false. */
  commonRanges?: boolean;
  /** Metres between the transverse beam's apertures. Default: 300. */
  fringeSeparation?: number;
  /** Directions of the pairs of apertures, which take turns, in degrees. Default: 90 and 0. */
  fringeAzimuths?: readonly number[];
  /** Default: `transmitter`. */
  fringeEnds?: Fringes["ends"];
  /** Hz between the apertures. Default: a quarter of the sampling rate. */
  fringeOffset?: number;
}

type Given = "seed" | "level" | "technique" | "gustTime" | "fading" | "commonRanges" | "wind" | "speed" | "direction";
type GivenFringes = "fringeSeparation" | "fringeAzimuths" | "fringeEnds";

/** Checked options, with the defaults that do not depend on the layout. */
export type SimulationSettings = Omit<
  SimulationOptions,
  keyof (ContaminationOptions & AirStructures & Hardware) | "start"
> &
  Required<Pick<SimulationOptions, Given | GivenFringes>> &
  Contamination &
  AirStructures &
  Hardware & { /** Milliseconds since 1970. */ start: number };

const speedOption = (summary: string, most: number) => ({ type: "number", least: 0, most, summary }) as const;

export const SIMULATION_OPTIONS: OptionDefinitions<SimulationOptions> = {
  level: {
    type: "choice",
    choices: LEVELS,
    summary: "Kind of data; by default spectra, or IQ if the technique needs it.",
  },
  technique: {
    type: "choice",
    choices: ["doppler", "spaced-antenna", "transverse-beam"],
    default: "doppler",
    summary: "The technique that the data are for.",
  },
  seed: { type: "integer", least: 0, most: 2 ** 32 - 1, default: 1, summary: "Seed of the random numbers." },
  start: { type: "text", longest: 40, default: "2026-01-01T00:00:00Z", summary: "Time of the first dwell." },
  minutes: { type: "number", least: 0.01, most: 44_640, summary: "Length of the simulation; by default one period." },
  cycles: {
    type: "integer",
    least: 1,
    most: 100_000,
    summary: "Dwells of each link, spread evenly; by default as many as fit, but for IQ six in a period.",
  },
  wind: {
    type: "choice",
    choices: WIND_NAMES,
    summary: "The wind; by default jet, or uniform if a speed or direction is given.",
  },
  speed: speedOption("Speed of the uniform wind, in m/s; by default 10.", 200),
  direction: { type: "number", least: 0, most: 360, summary: "Where the uniform wind comes from; by default 240°." },
  snr: { type: "number", least: -200, most: 100, summary: "SNR of every gate in dB; by default the link budget's." },
  turbulence: speedOption("Spread of the wind within a volume, in m/s; by default the layout's.", 10),
  width: speedOption("Whole spectral width in m/s, in place of turbulence and broadening.", 10),
  gusts: speedOption("Spread of u and v from dwell to dwell, in m/s; by default the layout's.", 20),
  verticalGusts: speedOption("Spread of w from dwell to dwell, in m/s; by default the layout's.", 20),
  gustTime: { type: "number", least: 0, most: 86_400, default: 0, summary: "Seconds for which gusts and fading last." },
  fading: { type: "number", least: 0, most: 20, default: 2, summary: "Spread of the echo's power, in dB." },
  bins: { type: "integer", least: FEWEST_BINS, most: 4096, summary: "Bins in a spectrum; by default the layout's." },
  averages: {
    type: "integer",
    least: 1,
    most: 1000,
    summary: "Periodograms in a spectrum; by default a dwell's worth.",
  },
  nyquistVelocity: {
    type: "number",
    least: 0.1,
    most: 1000,
    summary: "Least Nyquist velocity, in m/s; by default the layout's.",
  },
  commonRanges: switchOption("Sample every link at the ranges of the most oblique one."),
  ...CONTAMINATION_OPTIONS,
  ...AIR_OPTIONS,
  ...HARDWARE_OPTIONS,
  fringeSeparation: {
    type: "number",
    least: 0.01,
    most: 1e5,
    default: 300,
    summary: "Metres between the transverse beam's apertures.",
  },
  fringeAzimuths: {
    type: "numbers",
    least: -360,
    most: 360,
    longest: 8,
    default: [90, 0],
    summary: "Directions of the pairs of apertures, which take turns.",
  },
  fringeEnds: {
    type: "choice",
    choices: FRINGE_ENDS,
    default: "transmitter",
    summary: "Which ends have two apertures.",
  },
  fringeOffset: {
    type: "number",
    least: -1e6,
    most: 1e6,
    summary: "Hz between the apertures; by default a quarter of the sampling rate.",
  },
};

const plainSchema = optionsSchema(SIMULATION_OPTIONS);

function windOf({
  wind,
  speed,
  direction,
}: SimulationOptions): Pick<SimulationSettings, "wind" | "speed" | "direction"> {
  const isShaped = speed !== undefined || direction !== undefined;
  if (isShaped && wind !== undefined && wind !== "uniform") {
    throw fieldError("invalid-option", speed === undefined ? "direction" : "speed", "applies to the uniform wind only");
  }
  return { wind: wind ?? (isShaped ? "uniform" : "jet"), speed: speed ?? 10, direction: direction ?? 240 };
}

function levelOf({ level, technique }: SimulationOptions): SimulationSettings["level"] {
  if (technique === "doppler") return level ?? "spectra";
  if (level === undefined || level === "iq") return "iq";
  throw fieldError("invalid-option", "level", `the ${technique} technique needs iq, found ${level}`);
}

const DOPPLER_ONLY = new Set(["width", "secondTrip", ...Object.keys(AIR_OPTIONS), ...Object.keys(HARDWARE_OPTIONS)]);

/** An option that the technique has no use for would otherwise be passed over in silence. */
function checkUse(given: SimulationOptions, technique: SimulationOptions["technique"]): void {
  for (const [name, value] of Object.entries(given)) {
    const owner = DOPPLER_ONLY.has(name) ? "doppler" : name.startsWith("fringe") ? "transverse-beam" : technique;
    if (value !== undefined && value !== false && owner !== technique)
      throw fieldError("invalid-option", name, `applies to the ${owner} technique only`);
  }
}

export function simulationSettings(options: SimulationOptions | undefined): SimulationSettings {
  const given: SimulationOptions = parseWith(v.looseObject({}), options ?? {}, "invalid-option", "options");
  const troubles = { ...contaminationOf(given), ...airStructuresOf(given), ...hardwareOf(given) };
  const functions = Object.fromEntries(
    (["wind", "snr"] as const).filter((name) => typeof given[name] === "function").map((name) => [name, given[name]]),
  );
  const plain = Object.entries(given).filter(([name]) => !Object.hasOwn({ ...troubles, ...functions }, name));
  const checked = { ...resolveOptions(plainSchema, Object.fromEntries(plain)), ...functions };
  checkUse(given, checked.technique);
  const start = Date.parse(parseWith(timeSchema, checked.start, "invalid-option", "start"));
  return { ...checked, ...troubles, ...windOf(checked), level: levelOf(checked), start } as SimulationSettings;
}
