// The options of `estimateMoments` and `retrieveWinds`.
import { fieldError } from "../errors.ts";
import { FEWEST_BINS } from "../observation/header.ts";
import { DEFAULT_LIMITS } from "../observation/limits.ts";
import { WINDOWS, type WindowName } from "../observation/model.ts";
import { DEFAULT_MINUTES, parseTimeOrDate, type Timing } from "../observation/periods.ts";
import { clip } from "../schema.ts";
import { type OptionDefinitions, optionsSchema, resolveOptions } from "./definition.ts";

/** How IQ becomes spectra. */
export interface SpectraOptions {
  /** Transform length. By default the dwell's `bins`, or else one that suits the radar. */
  bins?: number;
  /** Default: `hann`. */
  window?: WindowName;
  /** Share of each segment that the next one repeats, from 0 to 0.75. Default: 0.5. */
  overlap?: number;
  /** Subtract each series' mean. Default: true. */
  dcRemoval?: boolean;
  /** Remove birds and aircraft, within a dwell of IQ and across dwells. Default: true. */
  transientFilter?: boolean;
}

/** How echoes are found. Every cleaning step is on by default. */
export interface MomentOptions extends SpectraOptions {
  /** `classic` takes each spectrum's strongest peak, then a consensus, and cleans nothing. The default is `tracking`, also called `late`. */
  chain?: "tracking" | "late" | "classic";
  clutterFilter?: boolean;
  interferenceFilter?: boolean;
  /** Tell precipitation from the air. */
  rainSeparation?: boolean;
}

export interface WindOptions extends MomentOptions {
  /** Minutes in a period, aligned on the clock. Default: 30, but blocks that the instrument averaged stay apart. */
  average?: number;
  /** Minutes from one period's start to the next one's, for sliding means. Default: `average`. */
  step?: number;
  /** Leave out dwells that start before this time: ISO 8601, in UTC unless it has a zone. A date is its midnight. */
  from?: string;
  /** Leave out dwells that start at or after this time. */
  to?: string;
  /** Give one profile a period, named `merged`, from all the radar's modes. Default: false. */
  mergeModes?: boolean;
  /** Default: `doppler`. */
  technique?: "doppler" | "spaced-antenna" | "transverse-beam";
  /** If false, w is taken as zero in solving for u and v, and vertical beams are left out of that. Default: true. */
  verticalCorrection?: boolean;
  /** Metres above the site. Default: the gates of the most oblique beam. */
  heights?: readonly number[];
  /** Unfold velocities beyond the Nyquist interval. Default: true. */
  unfolding?: boolean;
  /** Let the last good winds guide the choice among echoes and aliases, and confirm or doubt levels. Default: true. */
  continuity?: boolean;
  /** Leave out gates nearer than this, in metres: an instrument's blind zone. */
  minRange?: number;
  /** Hz that each remote receiver adds to its Doppler shifts, in order of first appearance. Default: as measured. */
  frequencyOffsets?: readonly number[];
  /** Microseconds by which each remote receiver's echoes seem late, in the same order. Default: as measured. */
  timeOffsets?: readonly number[];
  /** Check continuity, steadiness and the agreement of beams. Default: true. */
  qualityControl?: boolean;
  /** The largest standard error of the horizontal wind vector at a good level, in m/s. Default: 1.5. */
  maxError?: number;
  /** The same for scattered detections, and for any level above 50 km. Default: `maxError` if that is given, and otherwise 15. */
  maxDetectionError?: number;
  /** Metres of height whose scattered detections make one level. Default: the spacing of `heights`, or else 2000. */
  layerDepth?: number;
  /** Leave out echoes below this signal-to-noise ratio, in dB. */
  minSnr?: number;
  /** The classic chain's consensus window, in m/s. Default: 2. */
  consensusWindow?: number;
  /** The share of a beam's dwells that the classic chain's consensus needs. Default: 0.4. */
  consensusShare?: number;
}

type WithDefaults<Options, Open extends keyof Options> = Required<Omit<Options, Open>> & Pick<Options, Open>;
export type SpectraSettings = WithDefaults<SpectraOptions, "bins">;
export type MomentSettings = WithDefaults<MomentOptions, "bins">;
export type WindSettings = WithDefaults<
  WindOptions,
  | keyof Timing
  | "mergeModes"
  | "bins"
  | "heights"
  | "layerDepth"
  | "minSnr"
  | "minRange"
  | "frequencyOffsets"
  | "timeOffsets"
>;

export const MOMENT_OPTIONS: OptionDefinitions<MomentOptions> = {
  chain: {
    type: "choice",
    choices: ["tracking", "classic"],
    formerNames: ["late"],
    default: "tracking",
    summary: "Follow all peaks through height (tracking), or take the strongest peak and then a consensus (classic).",
  },
  clutterFilter: { type: "boolean", default: true, summary: "Remove ground clutter." },
  interferenceFilter: { type: "boolean", default: true, summary: "Remove radio interference." },
  transientFilter: { type: "boolean", default: true, summary: "Remove birds and aircraft." },
  rainSeparation: { type: "boolean", default: true, summary: "Tell precipitation from the air." },
  bins: {
    type: "integer",
    least: FEWEST_BINS,
    most: DEFAULT_LIMITS.bins,
    summary: "Transform length for IQ; by default the dwell's own.",
  },
  window: { type: "choice", choices: WINDOWS, default: "hann", summary: "Taper for IQ." },
  overlap: { type: "number", least: 0, most: 0.75, default: 0.5, summary: "Share by which IQ segments overlap." },
  dcRemoval: { type: "boolean", default: true, summary: "Subtract the mean of each IQ series." },
};

export const WIND_OPTIONS: OptionDefinitions<WindOptions> = {
  average: {
    type: "number",
    least: 0.01,
    most: 1440,
    summary: "Minutes in an averaging period; by default 30, or the instrument's own blocks.",
  },
  step: {
    type: "number",
    least: 0.01,
    most: 1440,
    summary: "Minutes from one period's start to the next, for sliding means; by default the period's length.",
  },
  from: { type: "text", longest: 40, summary: "Leave out dwells before this UTC date or time, as 2026-03-01T06:00." },
  to: { type: "text", longest: 40, summary: "Leave out dwells from this UTC date or time on." },
  mergeModes: { type: "boolean", summary: "Merge the radar's modes into one profile a period." },
  technique: {
    type: "choice",
    choices: ["doppler", "spaced-antenna", "transverse-beam"],
    default: "doppler",
    summary: "How the wind is measured.",
  },
  verticalCorrection: { type: "boolean", default: true, summary: "Allow for vertical motion in solving for u and v." },
  heights: {
    type: "numbers",
    least: -1e4,
    most: 1e6,
    longest: 2000,
    summary:
      "Heights of the levels in metres, as a list or FIRST:LAST:STEP; by default the gates of the most oblique beam.",
  },
  ...MOMENT_OPTIONS,
  unfolding: { type: "boolean", default: true, summary: "Unfold velocities beyond the Nyquist interval." },
  continuity: {
    type: "boolean",
    default: true,
    summary: "Let earlier periods guide the choice of echoes and aliases.",
  },
  minRange: { type: "number", least: 0, most: 1e6, summary: "Leave out gates nearer than this range, in metres." },
  frequencyOffsets: {
    type: "numbers",
    least: -1e5,
    most: 1e5,
    longest: 64,
    summary: "Hz that each remote receiver adds to its Doppler shifts; by default measured from the direct signal.",
  },
  timeOffsets: {
    type: "numbers",
    least: -1e4,
    most: 1e4,
    longest: 64,
    summary: "Microseconds by which each remote receiver's echoes seem late; by default measured likewise.",
  },
  qualityControl: {
    type: "boolean",
    default: true,
    summary: "Check continuity, steadiness and the agreement of beams.",
  },
  maxError: {
    type: "number",
    least: 0.01,
    most: 100,
    default: 1.5,
    summary: "Largest standard error of the horizontal wind vector at a good level, in m/s.",
  },
  maxDetectionError: {
    type: "number",
    least: 0.01,
    most: 100,
    summary: "The same for scattered detections and above 50 km; by default --max-error if that is given, or else 15.",
  },
  layerDepth: {
    type: "number",
    least: 1,
    most: 1e6,
    summary: "Metres of height whose scattered detections make one level; by default the heights' spacing, or 2000.",
  },
  minSnr: { type: "number", least: -100, most: 100, summary: "Leave out echoes below this SNR, in dB." },
  consensusWindow: {
    type: "number",
    least: 0.01,
    most: 100,
    default: 2,
    summary: "Width of the classic chain's consensus window, in m/s.",
  },
  consensusShare: {
    type: "number",
    least: 0,
    most: 1,
    default: 0.4,
    summary: "Share of a beam's dwells that the classic chain's consensus needs.",
  },
};

const momentSchema = optionsSchema(MOMENT_OPTIONS);
const windSchema = optionsSchema(WIND_OPTIONS);

export function momentSettings(options?: MomentOptions): MomentSettings {
  return resolveOptions(momentSchema, options) as MomentSettings;
}

/** Each dwell is worked on once for each period that holds it. This allows a day's mean every five minutes. */
const MOST_STEPS_IN_PERIOD = 288;

function checkTiming(timing: Timing): void {
  const [from, to] = (["from", "to"] as const).map((name) => {
    const text = timing[name];
    const time = text === undefined ? undefined : parseTimeOrDate(text);
    if (!Number.isNaN(time)) return time;
    throw fieldError("invalid-option", name, `expected a time such as 2026-03-01T06:00, found "${clip(text ?? "")}"`);
  });
  if (Number(to) <= Number(from)) {
    throw fieldError("invalid-option", "to", `expected a time after ${timing.from}, found ${timing.to}`);
  }
  const { average = DEFAULT_MINUTES, step = average } = timing;
  if (average > MOST_STEPS_IN_PERIOD * step) {
    const problem = `a period of ${average} minutes may have at most ${MOST_STEPS_IN_PERIOD} steps, found ${step}`;
    throw fieldError("invalid-option", "step", problem);
  }
}

/** m/s. Near 90 km winds are several times the troposphere's, and waves scatter the echoes by tens of m/s. */
const MESOSPHERE_MAX_ERROR = 15;

export function windSettings(options?: WindOptions): WindSettings {
  const settings = resolveOptions(windSchema, options) as WindSettings;
  checkTiming(settings);
  settings.maxDetectionError ??= options?.maxError ?? MESOSPHERE_MAX_ERROR;
  return settings;
}
