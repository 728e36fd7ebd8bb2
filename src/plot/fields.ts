// The quantities that a time-height image can show.

import { fieldError } from "../errors.ts";
import { FLAG_BITS } from "../profile/flags.ts";
import { DOUBTS } from "../profile/level.ts";
import type { WindLevel } from "../profile/model.ts";
import type { StressFields } from "../profile/turbulence-fields.ts";
import { clip } from "../schema.ts";
import type { Range } from "./axis.ts";
import { hasHorizontalWind, isGood, isOnlyVertical } from "./levels.ts";
import { RAMPS, type Ramp } from "./ramps.ts";
import { SPEED_UNIT } from "./text.ts";

export interface Field {
  readonly caption: string;
  /** With the unit, for a colour bar or an axis. */
  readonly title: string;
  /** `magnitude` starts at zero, and `diverging` is centred on it. */
  readonly scale: "linear" | "magnitude" | "diverging" | "logarithmic" | "cyclic" | "phase";
  readonly ramp: Ramp;
  /** The least span of a scale that is fitted to the data, so that a field without features looks so. */
  readonly leastSpan?: number;
  /** Whether the scale must also hold the values of levels without a good wind. */
  readonly isOfEveryEcho?: boolean;
  /** Whether it is of the horizontal wind, in which a jet shows. */
  readonly showsJet?: boolean;
  /** The ends of the scale, where the user gave them. */
  readonly limits?: Range;
  /** `levels` are the profile's, of which `level` is the one at `index`. */
  valueOf(level: WindLevel, index: number, levels: readonly WindLevel[]): number | null;
  isTrusted(level: WindLevel): boolean;
}

/** A vertical beam alone gives a sound w, though it cannot give every component. */
const W_DOUBTS = DOUBTS & ~FLAG_BITS["poor-geometry"];
/** Of the levels that have a fall speed. Precipitation hides the air's echo, and a few stray values fill no panel. */
const LEAST_AIR_SHARE = 0.2;
/** These doubt that the echo is the weather's. */
const ECHO_DOUBTS = FLAG_BITS["weak-echo"] | FLAG_BITS["point-targets"] | FLAG_BITS.ambiguous;

function lacking(doubts: number): Field["isTrusted"] {
  return (level) => isGood(level) || level.flags.every((flag) => (FLAG_BITS[flag] & doubts) === 0);
}

/** The stored shear, or else the difference between the good winds next above and below. */
function shearOf(level: WindLevel, index: number, levels: readonly WindLevel[]): number | null {
  if (level.shear !== undefined) return level.shear;
  if (!isGood(level) || !hasHorizontalWind(level)) return null;
  const [below, above] = [levels[index - 1], levels[index + 1]].map((other) =>
    other && isGood(other) && hasHorizontalWind(other) ? other : level,
  );
  const depth = above.height - below.height;
  return depth > 0 ? Math.hypot(above.u - below.u, above.v - below.v) / depth : null;
}

/** A variance that comes out below zero within its error takes the lowest colour. */
function secondMoment(name: keyof StressFields, caption: string, symbol: string): Field {
  const isSigned = name.endsWith("Covariance");
  return {
    caption,
    title: `${symbol} (m²/s²)`,
    scale: isSigned ? "diverging" : "magnitude",
    ramp: isSigned ? RAMPS.diverging : RAMPS.turbulence,
    leastSpan: 0.1,
    isOfEveryEcho: true,
    valueOf: (level) => level[name] ?? null,
    isTrusted: () => true,
  };
}

export const PHASES = ["rain", "snow"] as const;

const TABLE = {
  speed: {
    showsJet: true,
    caption: "Wind speed",
    title: `Speed (${SPEED_UNIT})`,
    scale: "magnitude",
    ramp: RAMPS.speed,
    leastSpan: 2,
    valueOf: ({ speed }) => speed,
    isTrusted: isGood,
  },
  direction: {
    showsJet: true,
    caption: "Wind direction",
    title: "Wind from",
    scale: "cyclic",
    ramp: RAMPS.cyclic,
    // A direction of 0 means calm, and not north.
    valueOf: ({ direction }) => direction || null,
    isTrusted: isGood,
  },
  u: {
    showsJet: true,
    caption: "Eastward wind",
    title: `u (${SPEED_UNIT})`,
    scale: "diverging",
    ramp: RAMPS.diverging,
    leastSpan: 2,
    valueOf: ({ u }) => u,
    isTrusted: isGood,
  },
  v: {
    showsJet: true,
    caption: "Northward wind",
    title: `v (${SPEED_UNIT})`,
    scale: "diverging",
    ramp: RAMPS.diverging,
    leastSpan: 2,
    valueOf: ({ v }) => v,
    isTrusted: isGood,
  },
  w: {
    caption: "Vertical velocity of the air, positive upward",
    title: `w (${SPEED_UNIT})`,
    scale: "diverging",
    ramp: RAMPS.diverging,
    leastSpan: 0.4,
    valueOf: ({ w }) => w,
    isTrusted: lacking(W_DOUBTS),
  },
  snr: {
    caption: "Signal-to-noise ratio",
    title: "SNR (dB)",
    scale: "linear",
    ramp: RAMPS.power,
    leastSpan: 10,
    isOfEveryEcho: true,
    valueOf: ({ snr }) => snr,
    isTrusted: () => true,
  },
  width: {
    caption: "Spectral width",
    title: `Width (${SPEED_UNIT})`,
    scale: "magnitude",
    ramp: RAMPS.turbulence,
    leastSpan: 0.2,
    valueOf: ({ width }) => width,
    isTrusted: lacking(ECHO_DOUBTS),
  },
  "fall-speed": {
    caption: "Fall speed of precipitation",
    title: `Fall speed (${SPEED_UNIT})`,
    scale: "magnitude",
    ramp: RAMPS.speed,
    leastSpan: 2,
    isOfEveryEcho: true,
    valueOf: ({ fallSpeed }) => fallSpeed,
    isTrusted: lacking(ECHO_DOUBTS),
  },
  shear: {
    showsJet: true,
    caption: "Vertical wind shear",
    title: "Shear (1/s)",
    scale: "magnitude",
    ramp: RAMPS.turbulence,
    leastSpan: 0.004,
    valueOf: shearOf,
    isTrusted: isGood,
  },
  "dissipation-rate": {
    caption: "Dissipation rate of turbulent kinetic energy",
    title: "ε (m²/s³)",
    scale: "logarithmic",
    ramp: RAMPS.turbulence,
    valueOf: ({ dissipationRate }) => dissipationRate,
    isTrusted: lacking(ECHO_DOUBTS),
  },
  cn2: {
    caption: "Structure parameter of the refractive index",
    title: "Cn² (m⁻²⁄³)",
    scale: "logarithmic",
    ramp: RAMPS.power,
    isOfEveryEcho: true,
    valueOf: ({ cn2 }) => cn2,
    isTrusted: lacking(ECHO_DOUBTS),
  },
  precipitation: {
    caption: "Precipitation",
    title: "",
    scale: "phase",
    ramp: RAMPS.phase,
    valueOf: ({ precipitation }) => (precipitation ? PHASES.indexOf(precipitation) + 0.5 : null),
    isTrusted: () => true,
  },
  tke: secondMoment("tke", "Turbulent kinetic energy", "TKE"),
  "u-variance": secondMoment("uVariance", "Variance of the eastward wind", "u′u′"),
  "v-variance": secondMoment("vVariance", "Variance of the northward wind", "v′v′"),
  "w-variance": secondMoment("wVariance", "Variance of the vertical velocity", "w′w′"),
  "uv-covariance": secondMoment("uvCovariance", "Covariance of u and v", "u′v′"),
  "uw-covariance": secondMoment("uwCovariance", "Upward flux of eastward momentum", "u′w′"),
  "vw-covariance": secondMoment("vwCovariance", "Upward flux of northward momentum", "v′w′"),
  "w-skewness": {
    caption: "Skewness of the vertical velocity",
    title: "Skewness",
    scale: "diverging",
    ramp: RAMPS.diverging,
    leastSpan: 1,
    valueOf: ({ wSkewness = null }) => wSkewness,
    isTrusted: () => true,
  },
  reflectivity: {
    caption: "Reflectivity of the air",
    title: "η (1/m)",
    scale: "logarithmic",
    ramp: RAMPS.power,
    isOfEveryEcho: true,
    valueOf: ({ reflectivity = null }) => reflectivity,
    isTrusted: lacking(ECHO_DOUBTS),
  },
  "precipitation-reflectivity": {
    caption: "Reflectivity factor of precipitation",
    title: "Z (dBZ)",
    scale: "linear",
    ramp: RAMPS.power,
    leastSpan: 10,
    isOfEveryEcho: true,
    valueOf: ({ precipitationReflectivity = null }) => precipitationReflectivity,
    isTrusted: lacking(ECHO_DOUBTS),
  },
} satisfies Record<string, Field>;

export type FieldName = keyof typeof TABLE;

export const FIELDS: Readonly<Record<FieldName, Field>> = TABLE;
export const FIELD_NAMES = Object.keys(FIELDS) as FieldName[];

/** What tells most about these levels, of the fields that they have. */
export function defaultFields(levels: readonly WindLevel[]): FieldName[] {
  const countOf = (name: FieldName): number =>
    levels.reduce((count, level, i) => count + Number(FIELDS[name].valueOf(level, i, levels) !== null), 0);
  const isVertical = isOnlyVertical(levels);
  const wanted: FieldName[] = isVertical ? ["snr", "fall-speed", "w", "width"] : ["speed", "direction", "w", "snr"];
  const fewest = isVertical ? LEAST_AIR_SHARE * countOf("fall-speed") : 0;
  const present = wanted.filter((name) => countOf(name) > fewest);
  return present.length > 0 ? present : ["speed"];
}

function refuse(problem: string): never {
  throw fieldError("invalid-option", "field", problem);
}

function parseField(text: string): Field {
  const [given, ...ends] = text.split(":").map((part) => part.trim());
  const plain = (name: string): string => name.toLowerCase().replace(/[-_ ]/g, "");
  const name = FIELD_NAMES.find((known) => plain(known) === plain(given));
  if (!name) return refuse(`"${clip(given)}" is not a field. Choose from ${FIELD_NAMES.join(", ")}.`);
  const field = FIELDS[name];
  if (ends.length === 0) return field;
  if (field.scale === "cyclic" || field.scale === "phase") refuse(`the scale of ${name} is fixed, and takes no ends`);
  const [least, most] = ends.map((end) => (end === "" ? Number.NaN : Number(end.replace("−", "-"))));
  if (ends.length !== 2 || !(least < most && Number.isFinite(most - least))) {
    refuse(`expected a name with the lower and the upper end of its scale, such as w:-1:1, found "${clip(text)}"`);
  }
  if (field.scale === "logarithmic" && least <= 0) refuse(`the scale of ${name} is logarithmic, so it must be above 0`);
  return { ...field, limits: [least, most] };
}

/** Reads a list such as `snr,w:-1:1`. */
export function parseFields(list: string): Field[] {
  const parts = list.split(",");
  if (parts.length > FIELD_NAMES.length) refuse(`expected at most ${FIELD_NAMES.length} fields, found ${parts.length}`);
  return parts.map(parseField);
}
