// Errors that come from how the air fills the beams. They are the same in every dwell, so no scatter shows them.
import { horizontalGain, isBistatic, isVertical } from "../../geometry/beams.ts";
import { add, dot, length, radians, scale, type Vector } from "../../geometry/vector.ts";
import { wideVolumeShift } from "../../geometry/wide-volume.ts";
import type { WindEstimate } from "../../profile/level.ts";
import { LEE_WAVE_LENGTH, VERTICAL_MOTION } from "../atmosphere.ts";
import { isFaint } from "../averaging/faint-echoes.ts";
import { covarianceAlong, type Fit } from "../least-squares.ts";
import { gateDepthOf, RANGE_DEVIATION } from "../peaks/direct-signal.ts";
import type { Sample, Scatterer, WindSolution } from "../types.ts";
import { nearerGate } from "./sampling.ts";
import { type SolvedLevel, withError } from "./solve.ts";

/** Gates on each side within which a thin layer's echo falls to that of the air around it. */
const LAYER_REACH = 3;
/** A wide volume's true shift is anything from none to 1.4 times that for even lighting, whose root mean square is this. */
const SHIFT_SHARE = 0.8;
/** A wave's w exceeds 0.95 of its amplitude over a fifth of its phase. */
const WAVE_QUANTILE = 0.8;

function hasWind({ wind }: WindSolution): boolean {
  return !Number.isNaN(wind.u + wind.v);
}

/** In 1/s, from the levels on either side that have a wind; zero if there is none. */
export function shearAt(levels: readonly WindSolution[], index: number): Vector {
  const below = index > 0 && hasWind(levels[index - 1]) ? levels[index - 1] : levels[index];
  const above = index + 1 < levels.length && hasWind(levels[index + 1]) ? levels[index + 1] : levels[index];
  const rise = above.height - below.height;
  return rise > 0 ? [(above.wind.u - below.wind.u) / rise, (above.wind.v - below.wind.v) / rise, 0] : [0, 0, 0];
}

/** What a bias in each beam's radial velocity does to the wind. */
function windBias(fit: Fit, samples: readonly Sample[], biasOf: (sample: Sample) => number): Vector {
  let sum: Vector = [0, 0, 0];
  for (const sample of samples) sum = add(sum, scale(sample.bragg, biasOf(sample) / sample.variance));
  return covarianceAlong(fit, sum);
}

/** The logarithm of the power so many gates above a sample's; NaN where there is no echo to measure it by. */
function powerNear(sample: Sample, scatterer: Scatterer, gates: number): number {
  const gate = nearerGate(sample) + gates;
  const radial = gate < 0 ? undefined : sample.profile[scatterer][gate];
  return radial && !isFaint(radial) ? Math.log(radial.snr) : Number.NaN;
}

/** [-LAYER_REACH … LAYER_REACH]: the tilted beams' mean profile of power about a level, as logarithms against the level's. */
function powersAbout({ samples, scatterer }: WindSolution): number[] {
  const [sums, counts] = [new Array(2 * LAYER_REACH + 1).fill(0), new Array(2 * LAYER_REACH + 1).fill(0)];
  for (const sample of samples) {
    const own = isVertical(sample.bragg) ? Number.NaN : powerNear(sample, scatterer, 0);
    for (let i = 0; i < sums.length && !Number.isNaN(own); i++) {
      const other = powerNear(sample, scatterer, i - LAYER_REACH);
      if (Number.isNaN(other)) continue;
      sums[i] += other - own;
      counts[i]++;
    }
  }
  return sums.map((sum, i) => sum / counts[i] || 0);
}

/** In 1/m. A layer between two gates shows on one side only, so the steeper side counts. */
function powerGradient(profile: readonly number[], spacing: number): number {
  return Math.max(Math.abs(profile[LAYER_REACH - 1]), Math.abs(profile[LAYER_REACH + 1])) / spacing || 0;
}

/** The share of a level's echo that stands above the air on both sides of it, and so is a thin layer's. */
function layerShare(profile: readonly number[], level: number = LAYER_REACH): number {
  return (
    1 - Math.exp(Math.max(Math.min(...profile.slice(0, level + 1)), Math.min(...profile.slice(level))) - profile[level])
  );
}

/** The gradient, as far as a thin layer in or beside the gate makes it. */
function layerGradient(profile: readonly number[], spacing: number): number {
  const share = Math.max(...[-1, 0, 1].map((way) => layerShare(profile, LAYER_REACH + way)));
  return share * powerGradient(profile, spacing);
}

/**
 * Metres by which the echo may be drawn from its gate's height. A Gaussian weighting of variance σ² is shifted by
 * σ² d(ln P)/dz. An echo that stands above the air on both sides is a thin layer's, which may lie anywhere in the gate.
 */
function layerShift(profile: readonly number[], spacing: number, depth: number): number {
  const shift = (RANGE_DEVIATION * depth) ** 2 * powerGradient(profile, spacing);
  return Math.min(Math.max(shift, (layerShare(profile) ** 2 * depth) / 2), depth / 2) || 0;
}

/** Adds the error of a shift in height. Gates that see one layer hide the shear between them, so that of several counts. */
function withShiftError(
  wind: WindEstimate,
  levels: readonly WindSolution[],
  index: number,
  shift: number,
): WindEstimate {
  const steps: Vector[] = [];
  for (let i = Math.max(index - 2, 0); i < index + 2 && i + 1 < levels.length; i++) {
    const [below, above] = [levels[i], levels[i + 1]];
    if (hasWind(below) && hasWind(above))
      steps.push(
        scale([above.wind.u - below.wind.u, above.wind.v - below.wind.v, 0], shift / (above.height - below.height)),
      );
  }
  return steps.reduce((sum, step) => withError(sum, step, 1 / steps.length), wind);
}

/** m/s: the amplitude of a standing wave, from the w that is steady and beyond the usual. */
function waveAmplitude(levels: readonly WindSolution[]): number {
  const squares: number[] = [];
  for (const { wind, samples, scatterer } of levels) {
    if (scatterer !== "air" || !(wind.wVariance < VERTICAL_MOTION.deviation ** 2) || Number.isNaN(wind.w)) continue;
    // A dwell or two cannot show that w is steady.
    const lasts = samples.every(({ radial, profile }) => radial.used > 2 || profile.beam.isAveraged);
    if (!lasts) continue;
    const varying =
      samples.reduce((sum, { radial }) => sum + radial.gustVariance + radial.trend ** 2 / 12, 0) / samples.length;
    squares.push(wind.w ** 2 - wind.wVariance - varying);
  }
  const steady = squares.sort((a, b) => a - b)[Math.floor(WAVE_QUANTILE * (squares.length - 1))] ?? 0;
  return Math.sqrt(Math.max(steady - 1.5 * VERTICAL_MOTION.deviation ** 2, 0));
}

/** A steady gradient of w passes into u and v, since the beams look at different places. No set of beams can tell. */
function withWaveError(wind: WindEstimate, fit: Fit, samples: readonly Sample[], amplitude: number): WindEstimate {
  // The wave's phase and direction are unknown, and each halves the mean square.
  const meanSquare = ((2 * Math.PI * amplitude) / LEE_WAVE_LENGTH) ** 2 / 4;
  return [0, 1].reduce((sum, axis) => {
    const [east, north] = windBias(fit, samples, ({ bragg, point }) => bragg[2] * point.fromNarrowEnd[axis]);
    return withError(sum, [east, north, 0], meanSquare);
  }, wind);
}

/** The remote antenna's pattern and the air's layers shift the Bragg vector as much again, so this is not a correction. */
function withWideVolumeError(
  wind: WindEstimate,
  fit: Fit,
  samples: readonly Sample[],
  shear: Vector,
  gradient: number,
): WindEstimate {
  return samples.reduce((sum, own) => {
    const { header } = own.profile.beam;
    if (!isBistatic(header) || header.beamWidth === undefined) return sum;
    const shift = wideVolumeShift(own.point, radians(header.beamWidth));
    // The gate lies aslant, so a layer draws the echo to one side of the beam, where the ray leans along the wind.
    const { bragg, fromNarrowEnd } = own.point;
    const lean =
      ((radians(header.beamWidth) ** 2 / (8 * Math.LN2)) * length(fromNarrowEnd) * horizontalGain(bragg) * gradient) /
      length(bragg);
    const bias = Math.hypot(
      SHIFT_SHARE * dot(shift.bragg, fit.wind),
      SHIFT_SHARE * shift.height * dot(bragg, shear),
      (lean * horizontalGain(fit.wind)) / 2,
    );
    return withError(sum, covarianceAlong(fit, scale(own.bragg, bias / own.variance)));
  }, wind);
}

export function withAirErrors(levels: readonly SolvedLevel[]): WindSolution[] {
  const amplitude = waveAmplitude(levels);
  return levels.map((level, index) => {
    const { fit, samples, aspectError } = level;
    if (!fit) return level;
    const shear = shearAt(levels, index);
    const tilted = samples.find(({ bragg }) => !isVertical(bragg)) ?? samples[0];
    const { points, header } = tilted.profile.beam;
    const [low, high] = [points[tilted.gate], points[tilted.gate + 1] ?? points[tilted.gate - 1] ?? points[0]];
    const spacing = Math.abs(high.height - low.height);
    const depth = (gateDepthOf(header) * spacing) / Math.abs(high.range - low.range);
    const profile = powersAbout(level);
    let wind = withShiftError(level.wind, levels, index, layerShift(profile, spacing, depth));
    wind = withWideVolumeError(wind, fit, samples, shear, layerGradient(profile, spacing));
    if (amplitude > 0) wind = withWaveError(wind, fit, samples, amplitude);
    if (aspectError) wind = withError(wind, [wind.u, wind.v, 0], aspectError ** 2);
    return { ...level, wind };
  });
}
