// Fits the spectrum about zero Doppler with noise, a Gaussian echo, and perhaps a narrower Gaussian at exactly zero.
// The fit is to the logarithm of power, whose scatter is alike in all bins, by the method of Levenberg and Marquardt.
import { around, leakageAt, step, windowVariance, zeroBin } from "../shared/batch";
import { at, clamp, logarithm, put, square } from "../shared/lanes";

/** Heights are logarithms of power over the noise, and variances logarithms of bins². */
export enum Parameter {
  EchoHeight = 0,
  EchoCentre = 1,
  EchoVariance = 2,
  ClutterHeight = 3,
  ClutterVariance = 4,
  Size = 5,
}

/** m/s. Beam broadening alone keeps the air's echo wider than this. */
export const NARROWEST_AIR: f32 = 0.17;
/** m/s: swaying trees, and the air in a storm. */
export const WIDEST_CLUTTER: f32 = 0.3;
const WIDEST_AIR: f32 = 3;
const ITERATIONS = 12;
/** The fit has settled when a step gains less than this share of the misfit. */
const SETTLED: f32 = 0.01;

const SIZE = <i32>Parameter.Size;
/** The normal equations, with their right-hand side as a last column. */
const normal = memory.data(4 * SIZE * (SIZE + 1));
const slopes = memory.data(4 * (SIZE + 1));
const trial = memory.data(4 * SIZE);

/** In bins², as the window shows a line that is `width` m/s wide. */
export function varianceOf(width: f32): f32 {
  return windowVariance + square(width / step);
}

function gaussian(height: f32, offset: f32, variance: f32): f32 {
  return Mathf.exp(max<f32>(height - square(offset) / (2 * variance), -30));
}

/** `offset` is in bins from zero Doppler. */
export function echoAt(fit: usize, offset: f32): f32 {
  const variance = Mathf.exp(at(fit, Parameter.EchoVariance));
  return gaussian(at(fit, Parameter.EchoHeight), offset - at(fit, Parameter.EchoCentre), variance);
}

export function clutterCoreAt(fit: usize, offset: f32): f32 {
  return gaussian(at(fit, Parameter.ClutterHeight), offset, Mathf.exp(at(fit, Parameter.ClutterVariance)));
}

/** Clutter is spread over frequency, so it meets the mean of the window's sidelobes, which is half their peak. */
export function clutterLeakAt(fit: usize, offset: f32): f32 {
  return abs(offset) < 2 ? 0 : (Mathf.exp(at(fit, Parameter.ClutterHeight)) * leakageAt(abs(offset))) / 2;
}

/** Returns the sum of the squared residuals, and sets up the normal equations for the first `free` parameters. */
function linearise(spectrum: usize, reach: i32, fit: usize, free: i32): f32 {
  const centre = <i32>Mathf.round(zeroBin);
  const echoVariance = Mathf.exp(at(fit, Parameter.EchoVariance));
  const clutterVariance = Mathf.exp(at(fit, Parameter.ClutterVariance));
  let squares: f32 = 0;
  memory.fill(normal, 0, 4 * SIZE * (SIZE + 1));
  for (let bin = centre - reach; bin <= centre + reach; bin++) {
    const offset = <f32>bin - zeroBin;
    const distance = offset - at(fit, Parameter.EchoCentre);
    const echo = gaussian(at(fit, Parameter.EchoHeight), distance, echoVariance);
    const core: f32 = free === SIZE ? gaussian(at(fit, Parameter.ClutterHeight), offset, clutterVariance) : 0;
    const model: f32 = 1 + echo + core;
    const residual = logarithm(max<f32>(around(spectrum, bin), 0.1) / model);
    squares += square(residual);
    put(slopes, Parameter.EchoHeight, echo / model);
    put(slopes, Parameter.EchoCentre, (echo * distance) / (model * echoVariance));
    put(slopes, Parameter.EchoVariance, (echo * square(distance)) / (2 * model * echoVariance));
    put(slopes, Parameter.ClutterHeight, core / model);
    put(slopes, Parameter.ClutterVariance, (core * square(offset)) / (2 * model * clutterVariance));
    put(slopes, SIZE, residual);
    for (let i = 0; i < free; i++) {
      for (let j = i; j <= SIZE; j++)
        put(normal, i * (SIZE + 1) + j, at(normal, i * (SIZE + 1) + j) + at(slopes, i) * at(slopes, j));
    }
  }
  return squares;
}

/** Solves the damped normal equations by elimination, and writes `fit` moved by that step to `trial`. */
function takeStep(fit: usize, free: i32, damping: f32, reach: i32): void {
  const width = SIZE + 1;
  for (let i = 0; i < free; i++) put(normal, i * width + i, at(normal, i * width + i) * (1 + damping) + damping / 10);
  for (let i = 0; i < free; i++) {
    for (let row = i + 1; row < free; row++) {
      const factor = at(normal, i * width + row) / at(normal, i * width + i);
      for (let j = row; j < width; j++)
        put(normal, row * width + j, at(normal, row * width + j) - factor * at(normal, i * width + j));
    }
  }
  memory.copy(trial, fit, 4 * SIZE);
  for (let i = free - 1; i >= 0; i--) {
    let sum = at(normal, i * width + SIZE);
    for (let j = i + 1; j < free; j++) sum -= at(normal, i * width + j) * at(slopes, j);
    put(slopes, i, sum / at(normal, i * width + i));
    put(trial, i, at(fit, i) + clamp(at(slopes, i), -3, 3));
  }
  bound(Parameter.EchoCentre, -2 * <f32>reach, 2 * <f32>reach);
  bound(Parameter.EchoVariance, logarithm(varianceOf(NARROWEST_AIR)), logarithm(varianceOf(WIDEST_AIR)));
  bound(Parameter.ClutterVariance, logarithm(windowVariance / 2 + 0.01), logarithm(varianceOf(WIDEST_CLUTTER)));
}

function bound(parameter: i32, least: f32, most: f32): void {
  put(trial, parameter, clamp(at(trial, parameter), least, most));
}

/** Improves `fit`, which holds a first guess, over `reach` bins on each side. Returns the sum of the squared residuals. */
export function fitAboutZero(spectrum: usize, reach: i32, fit: usize, hasClutter: bool): f32 {
  const free = hasClutter ? SIZE : <i32>Parameter.ClutterHeight;
  let damping: f32 = 0.03;
  let squares = linearise(spectrum, reach, fit, free);
  for (let iteration = 0; iteration < ITERATIONS; iteration++) {
    takeStep(fit, free, damping, reach);
    const next = linearise(spectrum, reach, trial, free);
    if (next < squares) {
      const isSettled = squares - next < SETTLED * squares;
      memory.copy(fit, trial, 4 * SIZE);
      squares = next;
      damping /= 3;
      if (isSettled) break;
    } else {
      damping *= 10;
      linearise(spectrum, reach, fit, free);
    }
  }
  return squares;
}
