// Briggs's full correlation analysis: one ellipsoidal correlation function of space and time, fitted to all receivers.
//
//   |correlation| = exp(-Q),   Q = a x² + b y² + 2 h x y + 2 f x t + 2 g y t + c t²
//
// Each receiver also has a level of its own, which takes up its noise.
import type { LagTerm } from "../../../kernel/correlation.ts";
import { type Fit, fitModel, linearSolver } from "../lag-domain/fit.ts";
import { baselineOf, type Offset } from "./array.ts";

/** The coefficients of Q, for metres between phase centres and lags in samples. */
export interface Pattern {
  readonly a: number;
  readonly b: number;
  readonly h: number;
  readonly f: number;
  readonly g: number;
  readonly c: number;
}

export interface PatternFit extends Fit {
  patternOf(parameters: Float64Array): Pattern;
  /** The squared correlation that two receivers would have without noise if they stood on one spot. */
  ceilingOf(first: number, second: number): number;
}

const COEFFICIENTS = 6;
/** The first guess uses the squared correlations above this share of the greatest. */
const GUESS_SHARE = 0.02;

/** Every pair of receivers at every lag up to `longest`. The zero lag holds noise, which receivers may share. */
export function termsOf(receivers: number, longest: number): LagTerm[] {
  const terms: LagTerm[] = [];
  for (let first = 0; first < receivers; first++) {
    for (let second = first; second < receivers; second++) {
      for (let lag = first === second ? 1 : -longest; lag <= longest; lag++)
        if (lag !== 0) terms.push({ first, second, lag });
    }
  }
  return terms;
}

/** [parameter][term]. The logarithm of a squared correlation is linear in the parameters. */
function designOf(
  terms: readonly LagTerm[],
  centres: readonly Offset[],
  metres: number,
  samples: number,
): Float64Array[] {
  const columns = Array.from({ length: COEFFICIENTS + centres.length }, () => new Float64Array(terms.length));
  terms.forEach(({ first, second, lag }, term) => {
    const [x, y] = baselineOf(centres, first, second).map((part) => part / metres);
    const t = lag / samples;
    for (const [i, power] of [x * x, y * y, 2 * x * y, 2 * x * t, 2 * y * t, t * t].entries())
      columns[i][term] = -2 * power;
    columns[COEFFICIENTS + first][term] += 1;
    columns[COEFFICIENTS + second][term] += 1;
  });
  return columns;
}

function firstGuess(design: readonly Float64Array[], squares: Float64Array): Float64Array {
  const least = GUESS_SHARE * squares.reduce((most, square) => Math.max(most, square));
  // Weights of the cube keep the chance bumps far from a peak from flattening the parabolas.
  const weights = squares.map((square) => (square > least ? square ** 1.5 : 0));
  const solve = linearSolver(design.map((column) => column.map((value, term) => value * weights[term])));
  return solve(squares.map((square, term) => (square > least ? weights[term] * Math.log(square) : 0)));
}

/** Undoes the widening in time by a mean over `variance` samples², which leaves each peak's lag and height alone. */
function unsmoothed({ a, b, h, f, g, c }: Pattern, variance: number): Pattern {
  const stretch = 1 / (1 - 2 * c * variance);
  const gain = (stretch - 1) / c;
  return {
    a: a + gain * f * f,
    b: b + gain * g * g,
    h: h + gain * f * g,
    f: stretch * f,
    g: stretch * g,
    c: stretch * c,
  };
}

/**
 * Fits `squares`, the squared correlations of `terms`. `halfLag` is their rough half width in samples, and `smoothing`
 * the variance, in samples², that integration has added to them.
 */
export function fitPattern(
  terms: readonly LagTerm[],
  squares: Float64Array,
  centres: readonly Offset[],
  { halfLag, smoothing }: { halfLag: number; smoothing: number },
): PatternFit {
  const metres = Math.max(...centres.map((_, i) => Math.hypot(...baselineOf(centres, 0, i))));
  const design = designOf(terms, centres, metres, halfLag);
  const model = (parameters: Float64Array): Float64Array => {
    const values = new Float64Array(terms.length);
    for (const [i, column] of design.entries())
      for (let term = 0; term < values.length; term++) values[term] += parameters[i] * column[term];
    for (let term = 0; term < values.length; term++) values[term] = Math.exp(values[term]);
    return values;
  };
  const fit = fitModel(model, squares, firstGuess(design, squares));
  const [area, mixed] = [metres * metres, metres * halfLag];
  return {
    ...fit,
    patternOf: ([a, b, h, f, g, c]) =>
      unsmoothed({ a: a / area, b: b / area, h: h / area, f: f / mixed, g: g / mixed, c: c / halfLag ** 2 }, smoothing),
    ceilingOf: (first, second) =>
      Math.exp(fit.parameters[COEFFICIENTS + first] + fit.parameters[COEFFICIENTS + second]),
  };
}

/** Metres per sample: the drift of an observer for whom the pattern changes most slowly. */
export function trueVelocity({ a, b, h, f, g }: Pattern): Offset {
  const determinant = a * b - h * h;
  return [(h * g - b * f) / determinant, (h * f - a * g) / determinant];
}

/** Metres per sample: the velocity of straight, frozen fronts that would give the same delays. */
export function apparentVelocity({ f, g, c }: Pattern): Offset {
  return [(-f * c) / (f * f + g * g), (-g * c) / (f * f + g * g)];
}

/** The distances between phase centres in which the correlation halves, along the pattern's two axes. NaN if it has none. */
export function patternAxes({ a, b, h }: Pattern): { long: number; short: number } {
  const spread = Math.hypot((a - b) / 2, h);
  return { long: Math.sqrt(Math.LN2 / ((a + b) / 2 - spread)), short: Math.sqrt(Math.LN2 / ((a + b) / 2 + spread)) };
}
