// What each hypothesis may take in one gate: nothing, one alias of a peak as the air's echo, one as the
// precipitation's, or both. A pick is a vector of the fields of `Pick`.
import { at, four, rowOf, square } from "../shared/lanes";
import {
  variance as aliasVariance,
  velocity as aliasVelocity,
  findFolds,
  highestFold,
  logLikelihood,
  lowestFold,
  unfold,
} from "./alias";
import { covarianceWith, dot, LOOKS, REGIME, scoreOf, stateOf, update } from "./filter";
import { Gate, Model, Peak, Regime } from "./records";
import { propose, threshold } from "./shortlist";

/** A pick that loses more than this cannot be repaid by the gates after it. */
const LEAST_GAIN: f32 = -2;
/** Usual differences of power by which the air's echo must exceed the precipitation's for that to go unseen. */
const OUTSHINES: f32 = 1;

let model: usize = 0;
let peaks: usize = 0;

export function openPeaks(modelPointer: usize, peaksPointer: usize): void {
  model = modelPointer;
  peaks = peaksPointer;
}

export function noPick(): v128 {
  return f32x4(-1, 0, 0, 0);
}

/** The air moves with (u, v, w), and precipitation falls through it. */
function projectionOf(gate: usize, isFalling: bool): v128 {
  return f32x4.replace_lane(four(gate, Gate.East), 3, isFalling ? -at(gate, Gate.Up) : 0);
}

function squareOrZero(difference: f32): f32 {
  return Number.isNaN(difference) ? 0 : square(difference);
}

/** `looks` holds the power and width of the echoes of this kind so far. */
function unlikeness(peak: usize, looks: usize): f32 {
  const squares = squareOrZero(at(peak, Peak.Power) - at(looks, 0)) + squareOrZero(at(peak, Peak.Width) - at(looks, 1));
  return squares < 2 * at(model, Model.UnlikeCost) ? squares / 2 : at(model, Model.UnlikeCost);
}

/** `state` and `shared`, its covariance with the precipitation's radial velocity, are those after the pick `air`. */
function proposePrecipitation(hypothesis: usize, gate: usize, score: f64, air: v128, state: v128, shared: v128): void {
  const projection = projectionOf(gate, true);
  const predicted = dot(state, projection);
  const uncertainty = max<f32>(dot(shared, projection), 0);
  const span = at(gate, Gate.Span);
  const first = <i32>at(gate, Gate.FirstPeak);
  for (let index = first, end = first + <i32>at(gate, Gate.Peaks); index < end; index++) {
    const peak = rowOf(peaks, index, Peak.Size);
    const isSecond = f32x4.extract_lane(air, 0) >= 0;
    const missesAir = !isSecond && at(hypothesis + LOOKS, 0) > at(peak, Peak.Power);
    const own =
      at(peak, Peak.PrecipitationScore) -
      unlikeness(peak, hypothesis + LOOKS + 8) -
      (missesAir ? at(model, Model.MissedEchoCost) : 0);
    // Beside the air's echo, only a peak whose shape was measured counts as a second echo.
    if (
      <f32>index === f32x4.extract_lane(air, 0) ||
      own === -Infinity ||
      (isSecond && Number.isNaN(at(peak, Peak.Width)))
    )
      continue;
    findFolds(peak, predicted, uncertainty, span);
    for (let fold = lowestFold, last = highestFold; fold <= last; fold++) {
      const folds = <f32>fold;
      unfold(peak, folds, span);
      const surprise = aliasVelocity - predicted;
      const variance = uncertainty + aliasVariance;
      const gain = own + logLikelihood(peak, predicted, uncertainty);
      const fall = f32x4.extract_lane(state, 3) + (f32x4.extract_lane(shared, 3) * surprise) / variance;
      // Without the air's echo beside it, nothing shows a fall but its own sinking.
      const w = f32x4.extract_lane(state, 2) + (f32x4.extract_lane(shared, 2) * surprise) / variance;
      const shown = isSecond ? fall : min(fall, fall - w);
      if (gain > LEAST_GAIN && shown >= at(model, Model.SlowestFall) && fall <= at(model, Model.FastestFall))
        propose(score + gain, hypothesis, air, f32x4(<f32>index, folds, gain, 0));
    }
  }
}

/** Lists the ways in which a hypothesis can cross a gate. */
export function proposePicks(hypothesis: usize, gate: usize): void {
  const score = scoreOf(hypothesis);
  const regime = load<i32>(hypothesis, REGIME);
  if (regime === Regime.NoEchoYet) {
    propose(score, hypothesis, noPick(), noPick());
    return;
  }
  const isWet = regime === Regime.Precipitation;
  const state = stateOf(hypothesis);
  const projection = projectionOf(gate, false);
  const shared = covarianceWith(hypothesis, projection);
  const sharedFalling = isWet ? covarianceWith(hypothesis, projectionOf(gate, true)) : shared;
  const predicted = dot(state, projection);
  const uncertainty = max<f32>(dot(shared, projection), 0);
  const span = at(gate, Gate.Span);
  const first = <i32>at(gate, Gate.FirstPeak);
  for (let index = first, end = first + <i32>at(gate, Gate.Peaks); index < end; index++) {
    const peak = rowOf(peaks, index, Peak.Size);
    const own = at(peak, Peak.AirScore) - unlikeness(peak, hypothesis + LOOKS);
    findFolds(peak, predicted, uncertainty, span);
    for (let fold = lowestFold, last = highestFold; fold <= last; fold++) {
      const folds = <f32>fold;
      unfold(peak, folds, span);
      const surprise = aliasVelocity - predicted;
      const variance = uncertainty + aliasVariance;
      const gain = own + logLikelihood(peak, predicted, uncertainty);
      if (!(gain > LEAST_GAIN)) continue;
      const air = f32x4(<f32>index, folds, gain, 0);
      const isMissing = isWet && !(at(peak, Peak.Power) > at(hypothesis + LOOKS, 2) + OUTSHINES);
      propose(score + gain - (isMissing ? at(model, Model.MissedEchoCost) : 0), hypothesis, air, noPick());
      if (!isWet) continue;
      const weights = f32x4.mul(shared, f32x4.splat(1 / variance));
      const updated = f32x4.add(state, f32x4.mul(weights, f32x4.splat(surprise)));
      const left = f32x4.sub(sharedFalling, f32x4.mul(weights, f32x4.splat(dot(sharedFalling, projection))));
      proposePrecipitation(hypothesis, gate, score + gain, air, updated, left);
    }
  }
  if (isWet)
    proposePrecipitation(hypothesis, gate, score - at(model, Model.MissedAirCost), noPick(), state, sharedFalling);
  if (score > threshold) propose(score, hypothesis, noPick(), noPick());
}

/** Moves half way to a new value, so that one odd echo does not make the next look odd. */
function remember(address: usize, value: f32): void {
  const last = load<f32>(address);
  if (!Number.isNaN(value)) store<f32>(address, Number.isNaN(last) ? value : (last + value) / 2);
}

function applyPick(hypothesis: usize, gate: usize, pick: v128, isFalling: bool): void {
  const index = <i32>f32x4.extract_lane(pick, 0);
  if (index < 0) return;
  const peak = rowOf(peaks, index, Peak.Size);
  unfold(peak, f32x4.extract_lane(pick, 1), at(gate, Gate.Span));
  update(hypothesis, projectionOf(gate, isFalling), aliasVelocity, aliasVariance);
  const looks = hypothesis + LOOKS + (isFalling ? 8 : 0);
  remember(looks, at(peak, Peak.Power));
  remember(looks + 4, at(peak, Peak.Width));
}

export function applyPicks(hypothesis: usize, gate: usize, air: v128, falling: v128): void {
  applyPick(hypothesis, gate, air, false);
  applyPick(hypothesis, gate, falling, true);
  // An air's echo that does not show beside precipitation has faded.
  if (f32x4.extract_lane(air, 0) < 0) store<f32>(hypothesis + LOOKS, NaN);
}
