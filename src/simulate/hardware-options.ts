// What can be wrong with the radar itself. The dwells' headers never tell of it.
import * as v from "valibot";
import type { OptionDefinitions } from "../options/definition.ts";
import { between, parseWith } from "../schema.ts";
import { decibels, readSwitch, switchOption, upTo } from "./fields.ts";

const FAULT_NAMES = ["dead", "noisy", "stuck", "mispointed", "reversed"] as const;
/** No echo; more noise; pointing at the zenith; pointing elsewhere; or Doppler shifts of the wrong sign. */
export type FaultName = (typeof FAULT_NAMES)[number];

/** A fault of one link. */
export interface FaultOptions {
  kind: FaultName;
  /** Minutes from the start at which it begins. Default: 0. */
  after?: number;
  /** dB by which a noisy link's noise rises. Default: 20. */
  noise?: number;
  /** Degrees by which a mispointed beam is turned clockwise. Default: 30, or 0 for a vertical beam. */
  turn?: number;
  /** Degrees by which a mispointed beam is too low. Default: 0, or 5 for a vertical beam. */
  tilt?: number;
}

/** The transmitter's signal, as a remote receiver hears it along the baseline. */
export interface DirectSignalOptions {
  /** dB, in a gate that is centred on it. Default: 60. */
  snr?: number;
}

/** Each is off by default, and for the Doppler technique only. A list has one value for each remote receiver. */
export interface HardwareOptions {
  fault?: FaultName | FaultOptions;
  /** The faulty link's place in the layout, from 0. Default: the first tilted one, or else the last. */
  faultyLink?: number;
  /** Gives each remote receiver gates before, on and after the direct signal. */
  directSignal?: boolean | DirectSignalOptions;
  /** Hz by which a remote receiver's Doppler frequencies are too high at the start. */
  frequencyOffset?: number | readonly number[];
  /** Hz that this offset gains in an hour. */
  frequencyDrift?: number | readonly number[];
  /** Seconds by which a remote receiver's signals seem late, which puts them at too great a range. */
  timeOffset?: number | readonly number[];
  /** Metres of range within which the transmitter's own receiver has not yet recovered from the pulse. */
  blindRange?: number;
}

/** The options that take more than one form, each in its full form. */
export interface Hardware {
  readonly fault: (FaultOptions & { after: number; noise: number }) | undefined;
  readonly directSignal: Required<DirectSignalOptions> | undefined;
  readonly frequencyOffset: readonly number[] | undefined;
  readonly frequencyDrift: readonly number[] | undefined;
  readonly timeOffset: readonly number[] | undefined;
}

const MOST_RECEIVERS = 64;
const GREATEST_OFFSETS = { frequencyOffset: 1e4, frequencyDrift: 1e4, timeOffset: 1e-3 };
export type OffsetName = keyof typeof GREATEST_OFFSETS;

const offsetOption = (name: OffsetName, summary: string) => {
  const most = GREATEST_OFFSETS[name];
  return { type: "numbers", least: -most, most, longest: MOST_RECEIVERS, summary } as const;
};

export const HARDWARE_OPTIONS: OptionDefinitions<HardwareOptions> = {
  fault: { type: "choice", choices: FAULT_NAMES, summary: "Give one link a fault." },
  faultyLink: {
    type: "integer",
    least: 0,
    most: 10_000,
    summary: "The faulty link, counted from 0; by default the first tilted one, or else the last.",
  },
  directSignal: switchOption("Give remote receivers the direct signal, and gates before it."),
  frequencyOffset: offsetOption("frequencyOffset", "Frequency error in Hz, of all remote receivers or of each."),
  frequencyDrift: offsetOption("frequencyDrift", "Drift of that error, in Hz per hour."),
  timeOffset: offsetOption("timeOffset", "Timing error in seconds, of all remote receivers or of each."),
  blindRange: { type: "number", least: 1, most: 1e6, summary: "Metres within which the receiver is still recovering." },
};

const faultNameSchema = v.picklist(FAULT_NAMES);
const faultSchema = v.strictObject({
  kind: faultNameSchema,
  after: upTo(44_640, 0),
  noise: upTo(100, 20),
  turn: v.optional(between(-360, 360)),
  tilt: v.optional(between(-90, 90)),
});
const directSignalSchema = v.strictObject({ snr: decibels(60) });

function faultOf({ fault }: HardwareOptions): Hardware["fault"] {
  if (fault === undefined) return undefined;
  const given =
    typeof fault === "object" ? fault : { kind: parseWith(faultNameSchema, fault, "invalid-option", "fault") };
  return parseWith(faultSchema, given, "invalid-option", "fault");
}

function offsetsOf(options: HardwareOptions, name: OffsetName): number[] | undefined {
  const given = options[name];
  if (given === undefined) return undefined;
  const one = between(-GREATEST_OFFSETS[name], GREATEST_OFFSETS[name]);
  if (Array.isArray(given)) return parseWith(v.array(one), given, "invalid-option", name);
  return [parseWith(one, given, "invalid-option", name)];
}

export function hardwareOf(options: HardwareOptions): Hardware {
  return {
    fault: faultOf(options),
    directSignal: readSwitch(options, "directSignal", directSignalSchema),
    frequencyOffset: offsetsOf(options, "frequencyOffset"),
    frequencyDrift: offsetsOf(options, "frequencyDrift"),
    timeOffset: offsetsOf(options, "timeOffset"),
  };
}
