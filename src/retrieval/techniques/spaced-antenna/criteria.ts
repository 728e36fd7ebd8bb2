// The rejection criteria of full correlation analysis, after Briggs (1984).

import { radians } from "../../../geometry/vector.ts";
import { groupBy } from "../../../group.ts";
import type { LagTerm } from "../../../kernel/correlation.ts";
import { FLAG_BITS } from "../../../profile/flags.ts";
import { type BlockEstimates, explains, meanOf, scatterOf } from "../lag-domain/products.ts";
import { baselineOf, type Offset, spansEllipse } from "./array.ts";
import { apparentVelocity, type Pattern, type PatternFit, patternAxes, trueVelocity } from "./pattern.ts";

/** A gate's correlations and their fit. */
export interface Analysis {
  readonly terms: readonly LagTerm[];
  /** [term], the squared correlations. */
  readonly squares: Float64Array;
  /** The same from each block. */
  readonly blocks: BlockEstimates;
  readonly centres: readonly Offset[];
  readonly fit: PatternFit;
  readonly pattern: Pattern;
  /** One standard error of the true velocity vector, in metres per sample. */
  readonly error: number;
}

/** The greatest cross-correlation of a pair of receivers, without noise, below which it tells nothing. */
const LEAST_CORRELATION = 0.2;
/** Samples. Faster fading leaves too few lags to fit. */
const SHORTEST_HALF_LAG = 1.2;
/** The most by which the pairs' delays may miss a plane front: the sum of the misses over that of the delays. */
const GREATEST_DISCREPANCY = 0.35;
/** Beyond this many half widths the air's autocorrelation is gone. What is left is clutter or a carrier. */
const TAIL_START = 2.5;
/** A pedestal of this share of the echo lowers the wind by about as much. It must show by this many standard errors. */
const PEDESTAL = { share: 0.1, errors: 3 };
const GREATEST_AXIAL_RATIO = 5;
/** The drift alone may seem to fade the signal this much faster than it does fade, for errors of the estimate. */
const FROZEN_TOLERANCE = 1.15;
/** The most that the correction may turn the apparent velocity. */
const GREATEST_TURN = radians(40);
/** A wind of fewer standard errors than this has too loose a direction for that test. */
const DIRECTED_ERRORS = 10;

/** The peak of each pair's cross-correlation. */
function peaksOf({ terms, squares, centres, fit }: Analysis): { baseline: Offset; lag: number; correlation: number }[] {
  const crossed = terms
    .map((term, i) => ({ ...term, square: squares[i] }))
    .filter(({ first, second }) => first !== second);
  return groupBy(crossed, ({ first, second }) => `${first} ${second}`).map((pair) => {
    const { first, second, lag, square } = pair.reduce((best, term) => (term.square > best.square ? term : best));
    return {
      baseline: baselineOf(centres, first, second),
      lag,
      correlation: Math.sqrt(square / fit.ceilingOf(first, second)),
    };
  });
}

/** Delays shorter than the fading time count as that long, since a broad peak's place is loosely known. */
function timeDiscrepancy(peaks: readonly { baseline: Offset; lag: number }[], { f, g, c }: Pattern): number {
  let [missed, delays] = [0, 0];
  for (const {
    baseline: [x, y],
    lag,
  } of peaks) {
    missed += Math.abs(lag + (f * x + g * y) / c);
    delays += Math.max(Math.abs(lag), Math.sqrt(Math.LN2 / c));
  }
  return missed / delays;
}

/** Whether Q is a positive form, as any correlation's is: an ellipse, not a hyperbola, and no imaginary random change. */
function isPhysical(pattern: Pattern): boolean {
  const [x, y] = trueVelocity(pattern);
  const { long, short } = patternAxes(pattern);
  return long <= GREATEST_AXIAL_RATIO * short && -(pattern.f * x + pattern.g * y) <= FROZEN_TOLERANCE * pattern.c;
}

/** Whether the autocorrelations fail to die away. */
function hasPedestal({ terms, blocks, fit, pattern }: Analysis): boolean {
  const start = TAIL_START * Math.sqrt(Math.LN2 / pattern.c);
  const tail = terms.flatMap(({ first, second, lag }, term) =>
    first === second && lag >= start ? [{ term, ceiling: fit.ceilingOf(first, first) }] : [],
  );
  const levels = blocks.map((ofDwell) =>
    ofDwell.map((block) =>
      Float64Array.of(tail.reduce((sum, { term, ceiling }) => sum + block[term] / ceiling, 0) / tail.length),
    ),
  );
  const [level] = meanOf(levels.flat());
  // A pedestal that makes the fit so broad that it has no tail leaves NaN here, and counts.
  return !(level < Math.max(PEDESTAL.share ** 2, PEDESTAL.errors * Math.sqrt(scatterOf(levels, 0).ii)));
}

function turnsTooFar({ pattern, error }: Analysis): boolean {
  const [real, apparent] = [trueVelocity(pattern), apparentVelocity(pattern)];
  const speed = Math.hypot(...real);
  const cosine = (real[0] * apparent[0] + real[1] * apparent[1]) / (speed * Math.hypot(...apparent));
  return speed > DIRECTED_ERRORS * error && cosine < Math.cos(GREATEST_TURN);
}

/** The flags of the criteria that an analysis fails. */
export function doubtsOf(analysis: Analysis): number {
  const { blocks, fit, pattern } = analysis;
  const peaks = peaksOf(analysis).filter(({ correlation }) => correlation >= LEAST_CORRELATION);
  const isSampled = Math.sqrt(Math.LN2 / pattern.c) >= SHORTEST_HALF_LAG;
  if (!isSampled || !spansEllipse(peaks.map(({ baseline }) => baseline))) return FLAG_BITS["low-correlation"];
  const fits =
    explains(fit.misfit, blocks) &&
    !hasPedestal(analysis) &&
    timeDiscrepancy(peaks, pattern) <= GREATEST_DISCREPANCY &&
    isPhysical(pattern) &&
    !turnsTooFar(analysis);
  return fits ? 0 : FLAG_BITS["poor-fit"];
}
