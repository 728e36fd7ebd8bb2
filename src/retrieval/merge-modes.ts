// One profile from the modes of a period, weighted by their errors and their resolution.

import { W_DIFFUSION, WIND_DIFFUSION } from "../atmosphere.ts";
import { formatTime } from "../observation/time.ts";
import type { WindSettings } from "../options/retrieval.ts";
import { errorLimitAt, judgeChecked } from "../profile/confidence.ts";
import { FLAG_BITS } from "../profile/flags.ts";
import { emptyLevel, type WindEstimate, windLevel } from "../profile/level.ts";
import type { WindLevel, WindProfile } from "../profile/model.ts";
import { noteOn } from "../profile/note.ts";

/** Chi-square with two degrees of freedom, which modes that see one wind pass once in a thousand levels. */
const DISAGREEMENT = 13.8;
/** The modes share the antenna and the period's eddies, so their errors are taken as correlated by this much. */
const ERROR_CORRELATION = 0.5;
/** Metres within which two heights are one. */
const SAME_HEIGHT = 0.5;

interface Mode {
  readonly profile: WindProfile;
  /** Metres of height over which a level averages. */
  readonly depth: number;
}

/** A value, and the variance of its error. Both are NaN where it is not known. */
interface Component {
  readonly value: number;
  readonly variance: number;
}

/** What one mode says of one height. */
interface Estimate {
  /** The mode's nearest level. */
  readonly level: WindLevel;
  readonly isGood: boolean;
  readonly flags: number;
  readonly confidence: number;
  readonly u: Component;
  readonly v: Component;
  readonly w: Component;
}

/** The finest mode's heights, continued down and up by those of the coarser ones. */
function heightsOf(modes: readonly Mode[]): number[] {
  const heights: number[] = [];
  for (const { profile } of modes) {
    const [lowest = Number.POSITIVE_INFINITY, second = lowest] = heights;
    const margin = Math.max((second - lowest) / 2 || 0, SAME_HEIGHT);
    const highest = heights.at(-1) ?? lowest;
    const own = profile.levels.map(({ height }) => height);
    heights.unshift(...own.filter((height) => height < lowest - margin));
    heights.push(...own.filter((height) => height > highest + margin));
  }
  return heights;
}

/**
 * Interpolated between the mode's two levels about `height`. For a wind that wanders with height as a random walk,
 * the mean over a depth D differs from that over a depth d by the variance diffusion * (D - d)² / 12 D.
 */
function estimateAt({ profile: { levels }, depth }: Mode, height: number, finest: number): Estimate | undefined {
  const index = levels.findIndex((level) => level.height >= height - SAME_HEIGHT);
  const above: WindLevel | undefined = levels[index];
  const below = above && above.height <= height + SAME_HEIGHT ? above : levels[index - 1];
  if (!above || !below) return undefined;
  const share = above === below ? 0 : (height - below.height) / (above.height - below.height);
  const coarseness = depth > finest ? (depth - finest) ** 2 / (12 * depth) : 0;
  const between = (name: "u" | "v" | "w" | `${"u" | "v" | "w"}Error`): number =>
    (1 - share) * (below[name] ?? Number.NaN) + share * (above[name] ?? Number.NaN);
  const component = (name: "u" | "v" | "w", diffusion: number): Component => ({
    value: between(name),
    variance: between(`${name}Error`) ** 2 + diffusion * coarseness,
  });
  return {
    level: share < 0.5 ? below : above,
    isGood: below.quality === "good" && above.quality === "good",
    flags: [...below.flags, ...above.flags].reduce((bits, flag) => bits | FLAG_BITS[flag], 0),
    confidence: Math.min(below.confidence ?? 0, above.confidence ?? 0),
    u: component("u", WIND_DIFFUSION),
    v: component("v", WIND_DIFFUSION),
    w: component("w", W_DIFFUSION),
  };
}

/** By inverse variance. */
function weightedMean(all: readonly Component[]): Component {
  const parts = all.filter(({ value, variance }) => !Number.isNaN(value) && variance > 0);
  if (parts.length < 2) return parts[0] ?? all[0];
  const total = parts.reduce((sum, { variance }) => sum + 1 / variance, 0);
  const correlated = (parts.reduce((sum, { variance }) => sum + variance ** -0.5, 0) / total) ** 2;
  return {
    value: parts.reduce((sum, { value, variance }) => sum + value / variance, 0) / total,
    variance: (1 - ERROR_CORRELATION) / total + ERROR_CORRELATION * correlated,
  };
}

function disagree(a: Estimate, b: Estimate): boolean {
  const term = (name: "u" | "v"): number =>
    (a[name].value - b[name].value) ** 2 / (a[name].variance + b[name].variance);
  return term("u") + term("v") > DISAGREEMENT;
}

/** Good before suspect, then by error. A level without a wind comes last. */
function byMerit(a: Estimate, b: Estimate): number {
  const variance = ({ u, v }: Estimate): number => (Number.isNaN(u.value) ? Number.MAX_VALUE : u.variance + v.variance);
  return Number(b.isGood) - Number(a.isGood) || variance(a) - variance(b);
}

/** The correlation of the errors of u and v, which a level holds in the error of its speed. */
function correlationOf({ u, v, uError, vError, speed, speedError }: WindLevel): number {
  if (!u || !v || !uError || !vError) return 0;
  const cross = (Number(speed) * Number(speedError)) ** 2 - (u * uError) ** 2 - (v * vError) ** 2;
  return Math.max(-1, Math.min(cross / (2 * u * v * uError * vError), 1));
}

function mergeLevel(modes: readonly Mode[], height: number, settings: WindSettings): WindLevel {
  const finest = modes.find((mode) => estimateAt(mode, height, 0))?.depth ?? 0;
  const estimates = modes.flatMap((mode) => estimateAt(mode, height, finest) ?? []).sort(byMerit);
  const [best] = estimates;
  if (!best) return emptyLevel(height, FLAG_BITS["no-data"]);
  const good = estimates.filter(({ isGood }) => isGood);
  const isDisputed = settings.qualityControl && good.some((a) => good.some((b) => disagree(a, b)));
  // The mean of two different winds is neither of them.
  const used = good.length === 0 || isDisputed ? [best] : good;
  const [u, v, w] = (["u", "v", "w"] as const).map((name) => weightedMean(used.map((estimate) => estimate[name])));
  const wind: WindEstimate = {
    u: u.value,
    v: v.value,
    w: w.value,
    uVariance: u.variance,
    vVariance: v.variance,
    wVariance: w.variance,
    uvCovariance: correlationOf(best.level) * Math.sqrt(u.variance * v.variance),
  };
  let flags = used.reduce((bits, estimate) => bits | estimate.flags, 0);
  if (!Number.isNaN(w.value)) flags &= ~(FLAG_BITS["w-uncertain"] | FLAG_BITS["precipitation-only"]);
  const judged = judgeChecked(wind, isDisputed ? FLAG_BITS["beams-disagree"] : 0, errorLimitAt(height, settings));
  // The modes share their doubts, so a mean is no surer than its surest part.
  const own = Math.max(...used.map((estimate) => estimate.confidence));
  const verdict = { flags: flags | judged.flags, confidence: Math.min(own, judged.confidence) };
  const { snr, fallSpeed, width, turbulentWidth, dissipationRate, cn2, ...merged } = windLevel(height, wind, verdict);
  // What is not wind, such as the SNR, depends on the mode's pulse, and so is the best mode's alone.
  return { ...best.level, ...merged };
}

/** One profile, named `merged`. Its layers are those of the finest mode that found them. */
export function mergeModes(results: readonly WindProfile[], settings: WindSettings): WindProfile {
  const modes = results
    .map((profile): Mode => ({ profile, depth: profile.radar?.verticalResolution ?? 0 }))
    .sort((a, b) => a.depth - b.depth);
  const profiles = modes.map(({ profile }) => profile);
  if (profiles.length === 1) return { ...profiles[0], mode: "merged" };
  const levels = heightsOf(modes).map((height) => mergeLevel(modes, height, settings));
  const found = profiles
    .toReversed()
    .flatMap((profile) => Object.entries(profile).filter(([, value]) => value !== null));
  const merged: WindProfile = {
    ...profiles[0],
    ...Object.fromEntries(found),
    start: formatTime(Math.min(...profiles.map(({ start }) => Date.parse(start)))),
    end: formatTime(Math.max(...profiles.map(({ end }) => Date.parse(end)))),
    mode: "merged",
    levels,
    note: noteOn(levels, settings),
    radar: {
      ...profiles[0].radar,
      dwellCount: profiles.reduce((sum, { radar }) => sum + (radar?.dwellCount ?? 0), 0),
      modes: modes.map(({ depth, profile: { levels } }) => ({
        verticalResolution: depth,
        lowest: levels[0]?.height ?? 0,
        highest: levels.at(-1)?.height ?? 0,
      })),
    },
  };
  for (const layer of ["boundaryLayer", "meltingLayer", "jet"] as const) {
    if (typeof merged[`${layer}Height`] === "number") merged[`${layer}Reason`] = null;
  }
  for (const list of ["receivers", "uncheckedReceivers", "faults"] as const) {
    if (merged[list]) Object.assign(merged, { [list]: profiles.flatMap((profile): object[] => profile[list] ?? []) });
  }
  return merged;
}
