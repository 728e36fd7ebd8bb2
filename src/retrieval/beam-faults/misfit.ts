// How badly one beam's readings fit the wind of the other beams, once a linear model of its error is taken out.
import { dot, type Vector } from "../../geometry/vector.ts";
import { nearestAlias } from "../../statistics.ts";
import { covarianceAlong, type Fit, type Row } from "../least-squares.ts";

/** A layer's chi-square counts up to this, since its strongest peaks may be different kinds of echo. */
export const MOST_CHI_SQUARE = 9;
/** The readings' variances suit rough air. In the smoothest, they are this share of that. */
const SMOOTHEST = 0.05;
/** Of the fit, each with less weight on the layers that the last one left far off. */
const ROUNDS = 6;

/** A beam's radial velocity in one layer. */
export interface Reading extends Row {
  readonly beam: number;
  /** m/s: standard errors that can have one sign at all heights, from deep gusts and from a wind that is not uniform. */
  readonly deepErrors: readonly [gusts: number, waves: number];
}

/** One layer's reading of a beam, and the wind that the other beams give there. */
export interface Check {
  readonly height: number;
  readonly own: Reading;
  readonly others: Fit;
  /** Both of the layer's fit with all beams. */
  readonly chiSquare: number;
  readonly freedom: number;
  /** The share of an independent sample that the layer is. */
  readonly weight: number;
}

/** [layer]: a reading less what the other beams expect of it, and the variance of that. */
export interface Residuals {
  readonly values: readonly number[];
  readonly variances: readonly number[];
}

/** One unknown of a beam's error. Its size, in units of the usual one, has Student's t with `freedom`. */
export interface Term {
  /** [layer]: the m/s that an error of the usual size adds. */
  readonly effects: readonly number[];
  readonly freedom: number;
}

export interface Misfit {
  /** The sum over the layers. */
  readonly chiSquare: number;
  /** Minus the logarithm of the likelihood, with the terms' sizes integrated out. */
  readonly cost: number;
  /** [term] */
  readonly sizes: readonly number[];
}

/** If the beam has these Bragg vectors. */
export function residualsOf(checks: readonly Check[], span: number, braggOf: (stated: Vector) => Vector): Residuals {
  const braggs = checks.map(({ own }) => braggOf(own.bragg));
  return {
    values: checks.map(({ own, others }, i) => nearestAlias(own.velocity - dot(braggs[i], others.wind), span)),
    variances: checks.map(({ own, others }, i) => own.variance + dot(braggs[i], covarianceAlong(others, braggs[i]))),
  };
}

/** `squares` is [layer]: what the beam adds to the chi-square of the others. */
export function misfitOf(checks: readonly Check[], squares: readonly number[]): Misfit {
  let chiSquare = 0;
  let cost = 0;
  checks.forEach(({ others, freedom, weight }, i) => {
    const counted = Math.min(others.chiSquare + squares[i], MOST_CHI_SQUARE);
    // A misfit below the expected one is held against the variance that it shows itself.
    const ratio = counted / freedom;
    const each = (1 + SMOOTHEST) * Math.log1p(Math.min(ratio, 1) / SMOOTHEST) + Math.max(ratio - 1, 0);
    chiSquare += counted;
    cost += (weight * freedom * each) / 2;
  });
  return { chiSquare, cost, sizes: [] };
}

/** Fits at most two terms by reweighted least squares. Their sizes are integrated out by Laplace's method. */
export function fitTerms(checks: readonly Check[], { values, variances }: Residuals, terms: readonly Term[]): Misfit {
  const none: Term = { effects: values.map(() => 0), freedom: 1 };
  const [first = none, second = none] = terms;
  let sizes = [0, 0];
  let squares = values.map((value, i) => (value * value) / variances[i]);
  let narrowing = 1;
  for (let round = 0; round < ROUNDS && terms.length > 0; round++) {
    // The weights are the slopes of the costs, so each round lowers their sum.
    const [priorA, priorB] = [first, second].map(({ freedom }, k) => (freedom + 1) / (freedom + sizes[k] ** 2));
    let [aa, bb, ab, ra, rb] = [priorA, priorB, 0, 0, 0];
    checks.forEach(({ others, freedom, weight }, i) => {
      const own = weight / (variances[i] * (SMOOTHEST + (others.chiSquare + squares[i]) / freedom));
      const [a, b] = [first.effects[i], second.effects[i]];
      aa += own * a * a;
      bb += own * b * b;
      ab += own * a * b;
      ra += own * a * values[i];
      rb += own * b * values[i];
    });
    const determinant = aa * bb - ab * ab;
    sizes = [(bb * ra - ab * rb) / determinant, (aa * rb - ab * ra) / determinant];
    narrowing = determinant / (terms.length > 1 ? 1 : priorB);
    squares = values.map(
      (value, i) => (value - sizes[0] * first.effects[i] - sizes[1] * second.effects[i]) ** 2 / variances[i],
    );
  }
  const { chiSquare, cost } = misfitOf(checks, squares);
  const rarity = terms.reduce((sum, { freedom }, k) => sum + (freedom + 1) * Math.log1p(sizes[k] ** 2 / freedom), 0);
  return { chiSquare, cost: cost + (rarity + Math.log(narrowing)) / 2, sizes };
}
