// Turns a wind's errors and the doubts about it into one probability, and decides by that whether it is good.
import { MESOSPHERE } from "../atmosphere.ts";
import { FLAG_BITS } from "./flags.ts";
import { DOUBTS, type Verdict, type WindEstimate } from "./level.ts";

/** The least confidence of a good level. */
export const GOOD_CONFIDENCE = 0.9;
/** m/s within which a wind is right. Where errors of over half of that are allowed, so many of them count as well. */
const TOLERANCE = { speed: 3, errors: 3 };
/** Errors follow Student's t with so few degrees of freedom, since they rest on a few dwells and on guessed biases. */
const FREEDOM = 3;
/** Of a level that is not good, the doubts are flagged that have this share of the largest risk. */
const NOTABLE = 0.2;
/** The risk of a failed check that has no measure of its own. */
const EVEN_RISK = 0.5;

/** A flag as `FLAG_BITS`, and the probability that what it names has made the wind wrong. */
export type Doubt = readonly [flag: number, risk: number];

export interface ErrorLimits {
  readonly maxError: number;
  readonly maxDetectionError: number;
}

/** The largest standard error of a good level, in m/s. Waves make the wind of the mesosphere far rougher. */
export function errorLimitAt(height: number, { maxError, maxDetectionError }: ErrorLimits): number {
  return height < MESOSPHERE.base ? maxError : maxDetectionError;
}

/** The probability that an error whose variance in u and v together is `variance` makes a wind wrong. */
export function riskOfError(variance: number, maxError: number): number {
  const allowed = maxError > TOLERANCE.speed / 2 ? TOLERANCE.errors ** 2 * variance : 0;
  const squared = (2 * Math.max(TOLERANCE.speed ** 2, allowed)) / variance;
  return (1 + squared / (FREEDOM - 2)) ** (-FREEDOM / 2);
}

/** The doubts are taken to be independent. */
export function judgeWind(wind: WindEstimate, doubts: readonly Doubt[], maxError: number): Verdict {
  if (Number.isNaN(wind.u + wind.v)) return { confidence: Number.NaN, flags: 0 };
  const variance = wind.uVariance + wind.vVariance;
  const ofError = variance < Number.POSITIVE_INFINITY ? riskOfError(variance, maxError) : 1;
  let confidence = 1 - ofError;
  let largest = ofError;
  for (const [, risk] of doubts) {
    confidence *= 1 - risk;
    largest = Math.max(largest, risk);
  }
  let flags = variance <= maxError ** 2 ? 0 : FLAG_BITS["large-error"];
  if (confidence >= GOOD_CONFIDENCE) return { confidence, flags };
  const notable = Math.min(NOTABLE * largest, 1 - GOOD_CONFIDENCE);
  if (ofError >= notable) flags |= FLAG_BITS["large-error"];
  for (const [flag, risk] of doubts) if (risk >= notable) flags |= flag;
  return { confidence, flags };
}

/** For a technique whose checks either pass or fail. `flags` are those of the failed ones, and any others. */
export function judgeChecked(wind: WindEstimate, flags: number, maxError: number): Verdict {
  const doubts: Doubt[] = [];
  for (let rest = flags & DOUBTS & ~FLAG_BITS["large-error"]; rest !== 0; rest &= rest - 1)
    doubts.push([rest & -rest, EVEN_RISK]);
  const verdict = judgeWind(wind, doubts, maxError);
  return { confidence: verdict.confidence, flags: flags | verdict.flags };
}
