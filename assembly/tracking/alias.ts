// What a peak measures if it is a given alias. Coherent integration weights an echo by (sin φ / φ)², with
// φ = π velocity / span, and so draws a wide echo away from the nulls at whole spans. See src/spectra/integration.ts.
import { at, clamp, logarithm, square } from "../shared/lanes";
import { Peak } from "./records";

/** Aliases are tried up to this many standard deviations from the prediction, and this many to each side. */
const REACH: f32 = 5;
const MOST_FOLDS: f32 = 3;
/** Within this many widths of a null, an echo is split in two and its centre is lost. */
const NULL_CLEARANCE: f32 = 2;
const MOST_COST: f32 = 6;

// The results of `unfold`.
export let velocity: f32 = 0;
export let variance: f32 = 0;
let cost: f32 = 0;

// The results of `findFolds`: the first and the last alias worth trying.
export let lowestFold = 0;
export let highestFold = 0;

/** For a prediction that has the variance `uncertainty`. */
export function findFolds(peak: usize, predicted: f32, uncertainty: f32, span: f32): void {
  const offset = predicted - at(peak, Peak.Velocity);
  const reach = REACH * Mathf.sqrt(uncertainty + at(peak, Peak.Variance) + at(peak, Peak.Weighted) / 2);
  if (abs(offset) + reach < span) {
    // Most peaks have no alias within reach but their own velocity. Without a span that is always tried.
    lowestFold = 0;
    highestFold = abs(offset) <= reach || span === Infinity ? 0 : -1;
    return;
  }
  // Bounded, so that an absurd span cannot overflow a loop's counter.
  const nearestFold = clamp(nearest(offset / span), -1e6, 1e6);
  lowestFold = <i32>max(Mathf.ceil((offset - reach) / span), nearestFold - MOST_FOLDS);
  highestFold = <i32>min(Mathf.floor((offset + reach) / span), nearestFold + MOST_FOLDS);
}

/** Sets the true `velocity`, its `variance`, and the `cost` of an alias that the echo is too strong for. */
export function unfold(peak: usize, folds: f32, span: f32): void {
  velocity = at(peak, Peak.Velocity) + (folds === 0 ? 0 : folds * span);
  variance = at(peak, Peak.Variance);
  cost = 0;
  const spread = at(peak, Peak.Weighted);
  // A narrow echo within the first half span moves by less than a tenth of a m/s.
  if (!(spread > 0) || (spread * abs(velocity) < 0.01 * span * span && abs(velocity) < span / 2)) return;
  const turns = velocity / span;
  const toNull = abs(turns - Mathf.sign(turns) * max<f32>(1, abs(nearest(turns)))) * span;
  const phase: f32 = Mathf.PI * turns;
  const sine = Mathf.sin(phase);
  // A wide echo's flanks pass even where its centre lies on a null.
  const response: f32 = (square(sine) + square(Mathf.PI / span) * spread) / square(phase);
  cost = min(square(max<f32>(-Mathf.log(response) - at(peak, Peak.MostLoss), 0)) / 2, MOST_COST);
  if (square(toNull) < square(NULL_CLEARANCE) * spread) {
    variance += 4 * spread;
    return;
  }
  const widening: f32 = 1 / max<f32>(1 - (2 * spread) / square(toNull), 0.5);
  const cotangent = Mathf.cos(phase) / sine;
  const shift: f32 = ((2 * Mathf.PI) / span) * (1 / phase - cotangent) * spread * widening;
  velocity += shift;
  variance += square(shift / 4);
}

/**
 * The logarithm of the likelihood of the alias just unfolded, without its constant. Its wider error excuses a miss, but
 * neither wins nor loses by being wide: that would add up over all gates, and choose the alias of the whole profile.
 */
export function logLikelihood(peak: usize, predicted: f32, uncertainty: f32): f32 {
  const plain = uncertainty + at(peak, Peak.Variance);
  const squared = square(velocity - predicted);
  const widened = squared / (uncertainty + variance);
  const capped: f32 = squared < plain ? squared / plain : 1;
  return -0.5 * ((widened < capped ? capped : widened) + logarithm(plain)) - cost;
}
