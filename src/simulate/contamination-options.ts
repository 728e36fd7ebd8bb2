// What else a spectrum can hold. Heights are in metres, speeds in m/s, and an SNR is in dB against the whole noise.
import * as v from "valibot";
import { between, parseWith, type Schema } from "../schema.ts";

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
  /** Default: 2000. */
  top?: number;
  /** dB above the air's mean echo. Default: 10. */
  overAir?: number;
  /** Default: 6. It varies by 5% from dwell to dwell. */
  fallSpeed?: number;
  /** Standard deviation of the fall speeds. Default: 1. */
  width?: number;
  /** The share of the time for which it rains, in showers a quarter of an hour apart: 1 is steady. Default: 0.6. */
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

/** Each kind is off by default. `true` switches it on with its defaults. */
export interface ContaminationOptions {
  clutter?: boolean | ClutterOptions;
  /** `true` gives a steady carrier and a weaker one that wanders. */
  interference?: boolean | readonly CarrierOptions[];
  rain?: boolean | RainOptions;
  birds?: boolean | BirdOptions;
  aircraft?: boolean | AircraftOptions;
}

export interface Contamination {
  readonly clutter: Required<ClutterOptions> | undefined;
  readonly interference: readonly Required<CarrierOptions>[] | undefined;
  readonly rain: Required<RainOptions> | undefined;
  readonly birds: Required<BirdOptions> | undefined;
  readonly aircraft: Required<AircraftOptions> | undefined;
}

const decibels = (fallback: number) => v.optional(between(-100, 100), fallback);
const height = (fallback: number) => v.optional(between(0, 1e6), fallback);
const upTo = (most: number, fallback: number) => v.optional(between(0, most), fallback);
const velocity = (fallback: number) => v.optional(between(-1000, 1000), fallback);

const MOST_CARRIERS = 16;
const USUAL_CARRIERS: CarrierOptions[] = [{}, { snr: -5, velocity: 2, wander: 4, drift: 0.2 }];

const clutterSchema = v.strictObject({ snr: decibels(40), top: height(1500), width: upTo(2, 0.05) });
const carrierSchema = v.strictObject({
  snr: decibels(0),
  velocity: velocity(-4),
  wander: upTo(1000, 0),
  drift: velocity(0),
});
const carriersSchema = v.pipe(v.array(carrierSchema), v.maxLength(MOST_CARRIERS));
const rainSchema = v.strictObject({
  top: height(2000),
  overAir: decibels(10),
  fallSpeed: upTo(30, 6),
  width: upTo(10, 1),
  share: upTo(1, 0.6),
});
const birdSchema = v.strictObject({
  bottom: height(500),
  top: height(2500),
  count: upTo(20, 1),
  overAir: decibels(22),
  airspeed: upTo(50, 10),
  heading: v.optional(between(-360, 360), 160),
});
const aircraftSchema = v.strictObject({ count: upTo(10, 0.3), snr: decibels(45), speed: upTo(400, 70) });

export function contaminationOf(options: ContaminationOptions): Contamination {
  const read = <T>(name: keyof Contamination, schema: Schema<T>, usual: object = {}): T | undefined => {
    const given = options[name] ?? false;
    return given === false ? undefined : parseWith(schema, given === true ? usual : given, "invalid-option", name);
  };
  return {
    clutter: read("clutter", clutterSchema),
    interference: read("interference", carriersSchema, USUAL_CARRIERS),
    rain: read("rain", rainSchema),
    birds: read("birds", birdSchema),
    aircraft: read("aircraft", aircraftSchema),
  };
}
