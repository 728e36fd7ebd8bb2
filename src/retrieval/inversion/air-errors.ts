// Errors that come from how the air fills the beams. They are the same in every dwell, so no scatter shows them.

import { LEE_WAVE_LENGTH, VERTICAL_MOTION } from "../../atmosphere.ts";
import { add, dot, length, radians, scale, type Vector } from "../../geometry/vector.ts";
import { wideVolumeShift } from "../../geometry/wide-volume.ts";
import { horizontalGain, isBistatic } from "../../observation/beams.ts";
import { hypot } from "../../statistics.ts";
import { covarianceAlong, type Fit } from "../least-squares.ts";
import type { Sample, WindSolution } from "../types.ts";
import { addError, type SolvedLevel } from "./solve.ts";
import { layeringAt } from "./thin-layers.ts";

/** A wide volume's true shift is anything from none to 1.4 times that for even lighting, whose root mean square is this. */
const SHIFT_SHARE = 0.8;
/** A wave's w exceeds 0.95 of its amplitude over a fifth of its phase. */
const WAVE_QUANTILE = 0.8;

export function hasWind({ wind }: WindSolution): boolean {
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
function addShiftError(levels: readonly WindSolution[], index: number, shift: number): void {
  const first = Math.max(index - 2, 0);
  const end = Math.min(index + 2, levels.length - 1);
  let steps = 0;
  for (let i = first; i < end; i++) if (hasWind(levels[i]) && hasWind(levels[i + 1])) steps++;
  for (let i = first; i < end; i++) {
    const below = levels[i];
    const above = levels[i + 1];
    if (!hasWind(below) || !hasWind(above)) continue;
    const weight = (shift / (above.height - below.height)) ** 2 / steps;
    addError(levels[index].wind, above.wind.u - below.wind.u, above.wind.v - below.wind.v, 0, weight);
  }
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
function addWaveError({ wind, samples }: WindSolution, fit: Fit, amplitude: number): void {
  // The wave's phase and direction are unknown, and each halves the mean square.
  const meanSquare = ((2 * Math.PI * amplitude) / LEE_WAVE_LENGTH) ** 2 / 4;
  for (const axis of [0, 1]) {
    const [east, north] = windBias(fit, samples, ({ bragg, point }) => bragg[2] * point.fromNarrowEnd[axis]);
    addError(wind, east, north, 0, meanSquare);
  }
}

/** The remote antenna's pattern and the air's layers shift the Bragg vector as much again, so this is not a correction. */
function addWideVolumeError({ wind, samples }: WindSolution, fit: Fit, shear: Vector, gradient: number): void {
  for (const own of samples) {
    const { header } = own.profile.beam;
    if (!isBistatic(header) || header.beamWidth === undefined) continue;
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
    addError(wind, ...covarianceAlong(fit, scale(own.bragg, bias / own.variance)));
  }
}

/** Changes the levels' errors in place. */
export function addAirErrors(levels: readonly SolvedLevel[]): void {
  const amplitude = waveAmplitude(levels);
  for (let index = 0; index < levels.length; index++) {
    const level = levels[index];
    const { fit, wind, aspectError } = level;
    if (!fit) continue;
    const { shift, gradient } = layeringAt(level);
    addShiftError(levels, index, shift);
    addWideVolumeError(level, fit, shearAt(levels, index), gradient);
    if (amplitude > 0) addWaveError(level, fit, amplitude);
    if (aspectError) addError(wind, wind.u, wind.v, 0, aspectError ** 2);
  }
}
