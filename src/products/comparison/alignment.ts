// Fits the turn and the scale between two sets of winds. A misaligned antenna turns every wind by one angle, and a
// wrong tilt or wavelength scales every speed by one ratio.
import { median, sum } from "d3-array";
import { degrees } from "../../geometry/vector.ts";
import { groupBy } from "../../group.ts";
import type { Alignment } from "../../profile/comparison.ts";
import type { Pair, Wind } from "./pairs.ts";

/** Tukey's biweight gives no weight beyond this many median residuals, which is 4.7 standard deviations. */
const CUTOFF = 4;
const ITERATIONS = 20;
/** m/s. Differences below this are rounding, and mark no outlier. */
const LEAST_RESIDUAL = 0.01;
/** m/s. A wind below this has no direction to speak of. */
const CALM = 0.1;
/** Periods, or levels, that an estimate of the fit's own error needs. */
const FEWEST_GROUPS = 3;

interface Fit {
  /** Radians by which the radar's winds must turn clockwise. */
  readonly angle: number;
  readonly ratio: number;
}

const dot = (a: Wind, b: Wind): number => a.u * b.u + a.v * b.v;
/** Positive where `b` points clockwise of `a`. */
const cross = (a: Wind, b: Wind): number => a.v * b.u - a.u * b.v;

function corrected({ u, v }: Wind, { angle, ratio }: Fit): Wind {
  const [cosine, sine] = [Math.cos(angle) / ratio, Math.sin(angle) / ratio];
  return { u: u * cosine + v * sine, v: v * cosine - u * sine };
}

/** Medians, so that the iteration starts among the sound pairs. */
function roughFit(pairs: readonly Pair[]): Fit {
  const angles = pairs.map(({ radar, reference }) => Math.atan2(cross(radar, reference), dot(radar, reference)));
  const ratios = pairs.map(({ radar, reference }) => Math.sqrt(dot(radar, radar) / dot(reference, reference)));
  return {
    angle: Math.atan2(median(angles, Math.sin) ?? 0, median(angles, Math.cos) ?? 1),
    ratio: median(ratios) ?? 1,
  };
}

function weightsFor(pairs: readonly Pair[], fit: Fit): number[] {
  const residuals = pairs.map(({ radar, reference }) => {
    const { u, v } = corrected(radar, fit);
    return Math.hypot(u - reference.u, v - reference.v);
  });
  const cutoff = CUTOFF * Math.max(LEAST_RESIDUAL, median(residuals) ?? 0);
  return residuals.map((residual) => Math.max(0, 1 - (residual / cutoff) ** 2) ** 2);
}

/** The ratio is of the two rms speeds. A regression of one side on the other would be pulled low by noise. */
function weightedFit(pairs: readonly Pair[], weights: readonly number[]): Fit {
  const total = (term: (radar: Wind, reference: Wind) => number): number =>
    sum(pairs, ({ radar, reference }, i) => weights[i] * term(radar, reference));
  return {
    angle: Math.atan2(total(cross), total(dot)),
    ratio: Math.sqrt(total((radar) => dot(radar, radar)) / total((_, reference) => dot(reference, reference))),
  };
}

/** How many of the periods hold each moment of their time, on average. Sliding means use each dwell several times. */
function overlapOf(pairs: readonly Pair[]): number {
  const spans = groupBy(pairs, ({ profile }) => profile.start)
    .map(([{ profile }]) => profile)
    .map(({ start, end }) => [Date.parse(start), Date.parse(end)])
    .sort(([a], [b]) => a - b);
  let covered = 0;
  let last = Number.NEGATIVE_INFINITY;
  for (const [start, end] of spans) {
    covered += Math.max(end - Math.max(start, last), 0);
    last = Math.max(last, end);
  }
  return sum(spans, ([start, end]) => end - start) / covered || 1;
}

/**
 * The standard error of a fit from the pull of each pair on it. The levels of one period err together, so their pulls
 * are added first: the cluster-robust estimate of Liang and Zeger (1986). With few periods, the levels count alone.
 */
function standardError(pairs: readonly Pair[], pulls: readonly number[]): number | null {
  const periods = groupBy([...pairs.keys()], (i) => pairs[i].profile.start).map((same) => sum(same, (i) => pulls[i]));
  const estimates = [pulls, periods]
    .filter(({ length }) => length >= FEWEST_GROUPS)
    .map((groups) => Math.sqrt((sum(groups, (pull) => pull ** 2) * groups.length) / (groups.length - 1)));
  return estimates.length > 0 ? Math.max(...estimates) * Math.sqrt(overlapOf(pairs)) : null;
}

export function alignmentOf(all: readonly Pair[]): Alignment {
  const pairs = all.filter(
    ({ radar, reference }) => Math.min(dot(radar, radar), dot(reference, reference)) > CALM ** 2,
  );
  if (pairs.length === 0)
    return { azimuthOffset: null, azimuthOffsetError: null, speedRatio: null, speedRatioError: null };
  let fit = roughFit(pairs);
  for (let i = 0; i < ITERATIONS; i++) fit = weightedFit(pairs, weightsFor(pairs, fit));

  const weights = weightsFor(pairs, fit);
  const turned = pairs.map(({ radar }) => corrected(radar, fit));
  // The slope of the biweight's influence, averaged over the direction of a residual, is 3 w - 2 sqrt(w).
  const leverage = sum(
    pairs,
    ({ reference }, i) => (3 * weights[i] - 2 * Math.sqrt(weights[i])) * dot(turned[i], reference),
  );
  const errorOf = (pull: (radar: Wind, reference: Wind) => number): number | null => {
    const pulls = pairs.map(({ reference }, i) => (weights[i] * pull(turned[i], reference)) / leverage);
    return leverage > 0 ? standardError(pairs, pulls) : null;
  };
  const angleError = errorOf(cross);
  const relativeError = errorOf((radar, reference) => (dot(radar, radar) - dot(reference, reference)) / 2);
  return {
    azimuthOffset: degrees(fit.angle),
    azimuthOffsetError: angleError && degrees(angleError),
    speedRatio: fit.ratio,
    speedRatioError: relativeError && fit.ratio * relativeError,
  };
}
