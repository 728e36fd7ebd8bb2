// Errors that come from how the air fills the beams. They are the same in every dwell, so no scatter shows them.

import { horizontalGain, isBistatic } from "../../geometry/beams.ts";
import { add, dot, length, radians, scale, type Vector } from "../../geometry/vector.ts";
import { wideVolumeShift } from "../../geometry/wide-volume.ts";
import type { WindEstimate } from "../../profile/level.ts";
import { hypot } from "../../statistics.ts";
import { LEE_WAVE_LENGTH, VERTICAL_MOTION } from "../atmosphere.ts";
import { covarianceAlong, type Fit } from "../least-squares.ts";
import type { Sample, WindSolution } from "../types.ts";
import { type SolvedLevel, withError } from "./solve.ts";
import { layeringAt } from "./thin-layers.ts";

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

/** Adds the error of a shift in height. Gates that see one layer hide the shear between them, so that of several counts. */
function withShiftError(
  wind: WindEstimate,
  levels: readonly WindSolution[],
  index: number,
  shift: number,
): WindEstimate {
  const steps: Vector[] = [];
  for (let i = Math.max(index - 2, 0); i < index + 2 && i + 1 < levels.length; i++) {
    const below = levels[i];
    const above = levels[i + 1];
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
    const bias = hypot(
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
    const { shift, gradient } = layeringAt(level);
    let wind = withShiftError(level.wind, levels, index, shift);
    wind = withWideVolumeError(wind, fit, samples, shearAt(levels, index), gradient);
    if (amplitude > 0) wind = withWaveError(wind, fit, samples, amplitude);
    if (aspectError) wind = withError(wind, [wind.u, wind.v, 0], aspectError ** 2);
    return { ...level, wind };
  });
}
