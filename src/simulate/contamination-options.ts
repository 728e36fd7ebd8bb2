// What else a spectrum can hold. Heights are in metres, speeds in m/s, and an SNR is in dB against the whole noise.

import * as v from "valibot";
import { fieldError } from "../errors.ts";
import type { OptionDefinitions } from "../options/definition.ts";
import { between, parseWith, type Schema } from "../schema.ts";
import { angle, decibels, metres, readSwitch, switchOption, upTo, velocity } from "./fields.ts";
import { MELTING_DEPTH } from "./precipitation.ts";
import type { SeaClutterOptions, TrafficOptions, TurbineOptions } from "./surface-options.ts";
import { seaClutterSchema, trafficSchema, turbineSchema } from "./surface-options.ts";

/** Fixed ground, and vegetation that sways. */
export interface ClutterOptions {
  /** At the ground. It falls evenly, in dB, to 0 dB at `top`. Default: 40. */
  snr?: number;
  /** Default: 1500. */
  top?: number;
  /** Spectral width of the quarter of the power that sways. Default: 0.05. */
  width?: number;
}

/** A carrier, which has one frequency and one power in every gate of a dwell. */
export interface CarrierOptions {
  /** Default: 0. */
  snr?: number;
  /** The radial velocity at which it appears. Default: -4. */
  velocity?: number;
  /** Standard deviation of that velocity from dwell to dwell. Default: 0. */
  wander?: number;
  /** Its change within one dwell. Default: 0. */
  drift?: number;
}

/** Drops that drift with the air and fall through it. */
export interface RainOptions {
  /** Default: 2000, or 3000 above a melting layer. */
  top?: number;
  /** dB above the air's mean echo. Default: 10, or 20 with a melting layer. */
  overAir?: number;
  /** Default: 6. It varies by 5% from dwell to dwell. */
  fallSpeed?: number;
  /** Standard deviation of the fall speeds. Default: 1. */
  width?: number;
  /**
   * The share of the time for which it rains, in showers a quarter of an hour apart: 1 is steady.
   * Default: 0.6, or 1 with a melting layer.
   */
  share?: number;
}

/** Migrants that cross the beam. */
export interface BirdOptions {
  /** Default: 500. */
  bottom?: number;
  /** Default: 2500. */
  top?: number;
  /** The mean number in one gate of one dwell. Default: 1. */
  count?: number;
  /** dB by which a bird at its nearest outshines the air's mean echo, give or take 5 dB. Default: 22. */
  overAir?: number;
  /** Default: 10. */
  airspeed?: number;
  /** Where they fly to, in degrees from north. Default: 160. */
  heading?: number;
}

/** Aircraft that cross the beam on any heading, and spill into the gates nearby. */
export interface AircraftOptions {
  /** The mean number in one dwell. Default: 0.3. */
  count?: number;
  /** At its nearest. Default: 45. */
  snr?: number;
  /** Default: 70. */
  speed?: number;
}

/** A layer beyond the unambiguous range, such as a cloud, which moves with the wind of its true height. */
export interface SecondTripOptions {
  /** Default: 15. */
  snr?: number;
  /** The true height of its middle. Default: the one that folds to two thirds of the way up the first link's gates. */
  height?: number;
  /** Default: 600. */
  depth?: number;
}

/** Each kind is off by default. `true` switches it on with its defaults. */
export interface ContaminationOptions {
  clutter?: boolean | ClutterOptions;
  /** `true` gives a steady carrier and a weaker one that wanders. */
  interference?: boolean | readonly CarrierOptions[];
  rain?: boolean | RainOptions;
  /** The height of the middle of a melting layer, with snow above it. It switches `rain` on. */
  meltingLayer?: number;
  birds?: boolean | BirdOptions;
  /** Short for `birds: { count }`. 0.2 is light migration. */
  birdCount?: number;
  aircraft?: boolean | AircraftOptions;
  seaClutter?: boolean | SeaClutterOptions;
  turbines?: boolean | TurbineOptions;
  traffic?: boolean | TrafficOptions;
  secondTrip?: boolean | SecondTripOptions;
}

export interface Contamination {
  readonly clutter: Required<ClutterOptions> | undefined;
  readonly interference: readonly Required<CarrierOptions>[] | undefined;
  readonly rain: Required<RainOptions> | undefined;
  readonly birds: Required<BirdOptions> | undefined;
  readonly aircraft: Required<AircraftOptions> | undefined;
  readonly meltingLayer: number | undefined;
  readonly seaClutter: Required<SeaClutterOptions> | undefined;
  readonly turbines: Required<TurbineOptions> | undefined;
  readonly traffic: Required<TrafficOptions> | undefined;
  readonly secondTrip: (SecondTripOptions & { snr: number; depth: number }) | undefined;
}

const MELTING_LAYER = { least: 0, most: 10_000 };
const BIRD_COUNT = { least: 0, most: 20 };

export const CONTAMINATION_OPTIONS: OptionDefinitions<ContaminationOptions> = {
  clutter: switchOption("Add ground clutter."),
  interference: switchOption("Add a steady and a wandering carrier."),
  rain: switchOption("Add showers."),
  meltingLayer: { ...MELTING_LAYER, type: "number", summary: "Add steady rain, and snow above this height in metres." },
  birds: switchOption("Add migrating birds."),
  birdCount: {
    ...BIRD_COUNT,
    type: "number",
    summary: "Add this many birds to a gate of a dwell; 0.2 is light migration.",
  },
  aircraft: switchOption("Add aircraft."),
  seaClutter: switchOption("Add sea clutter."),
  turbines: switchOption("Add wind turbines."),
  traffic: switchOption("Add road traffic."),
  secondTrip: switchOption("Add a layer beyond the unambiguous range."),
};

const SHOWERS = { top: 2000, overAir: 10, share: 0.6 };
/** Metres of snow above a melting layer, unless the rain's `top` is given. */
const SNOW_DEPTH = 3000;
const MOST_CARRIERS = 16;
const USUAL_CARRIERS: CarrierOptions[] = [{}, { snr: -5, velocity: 2, wander: 4, drift: 0.2 }];

const clutterSchema = v.strictObject({ snr: decibels(40), top: metres(1500), width: upTo(2, 0.05) });
const carrierSchema = v.strictObject({
  snr: decibels(0),
  velocity: velocity(-4),
  wander: upTo(1000, 0),
  drift: velocity(0),
});
const carriersSchema = v.pipe(v.array(carrierSchema), v.maxLength(MOST_CARRIERS));
const rainSchema = ({ top, overAir, share }: typeof SHOWERS) =>
  v.strictObject({
    top: metres(top),
    overAir: decibels(overAir),
    fallSpeed: upTo(30, 6),
    width: upTo(10, 1),
    share: upTo(1, share),
  });
const birdSchema = (count: number) =>
  v.strictObject({
    bottom: metres(500),
    top: metres(2500),
    count: upTo(BIRD_COUNT.most, count),
    overAir: decibels(22),
    airspeed: upTo(50, 10),
    heading: angle(160),
  });
const secondTripSchema = v.strictObject({ snr: decibels(15), height: v.optional(between(0, 1e6)), depth: metres(600) });
const aircraftSchema = v.strictObject({ count: upTo(10, 0.3), snr: decibels(45), speed: upTo(400, 70) });

function readNumber(
  options: ContaminationOptions,
  name: "meltingLayer" | "birdCount",
  { least, most }: typeof BIRD_COUNT,
) {
  const schema: Schema<number | undefined> = v.optional(between(least, most));
  return parseWith(schema, options[name], "invalid-option", name);
}

function rainOf(options: ContaminationOptions, meltingLayer: number | undefined): Contamination["rain"] {
  if (meltingLayer === undefined) return readSwitch(options, "rain", rainSchema(SHOWERS));
  const stratiform = { top: meltingLayer + SNOW_DEPTH, overAir: 20, share: 1 };
  const rain = readSwitch({ rain: options.rain || true }, "rain", rainSchema(stratiform));
  const least = meltingLayer + MELTING_DEPTH / 2;
  if (rain && rain.top >= least) return rain;
  throw fieldError("invalid-option", "rain.top", `must be above the melting layer, which reaches ${least} m`);
}

function birdsOf(options: ContaminationOptions): Contamination["birds"] {
  const count = readNumber(options, "birdCount", BIRD_COUNT);
  if (count === undefined) return readSwitch(options, "birds", birdSchema(1));
  const birds = readSwitch({ birds: options.birds || true }, "birds", birdSchema(count));
  if (birds?.count === count) return birds;
  throw fieldError("invalid-option", "birdCount", "differs from birds.count");
}

export function contaminationOf(options: ContaminationOptions): Contamination {
  const meltingLayer = readNumber(options, "meltingLayer", MELTING_LAYER);
  return {
    clutter: readSwitch(options, "clutter", clutterSchema),
    interference: readSwitch(options, "interference", carriersSchema, USUAL_CARRIERS),
    rain: rainOf(options, meltingLayer),
    meltingLayer,
    birds: birdsOf(options),
    aircraft: readSwitch(options, "aircraft", aircraftSchema),
    seaClutter: readSwitch(options, "seaClutter", seaClutterSchema),
    turbines: readSwitch(options, "turbines", turbineSchema),
    traffic: readSwitch(options, "traffic", trafficSchema),
    secondTrip: readSwitch(options, "secondTrip", secondTripSchema),
  };
}
