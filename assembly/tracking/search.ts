// Multiple-hypothesis tracking (Reid 1979) from the lowest layer to the highest. Of all the ways to pick echoes and
// aliases in every gate of every beam, it finds the one that a single wind profile explains best.
import { at, clamp, logarithm, rowOf, square } from "../shared/lanes";
import { copyHypothesis, HYPOTHESIS_BYTES, LOOKS, predict, REGIME, SCORE, scoreOf, windVariance } from "./filter";
import { applyPicks, noPick, openPeaks, proposePicks } from "./gate";
import { EXIT_BYTES, PICKS_BYTES, recordExit, recordPicks, traceBack } from "./history";
import { Gate, Layer, Model, Regime, Transition } from "./records";
import {
  clearShortlist,
  ENTRY_BYTES,
  entryAt,
  FIRST,
  listed,
  openShortlist,
  PARENT,
  propose,
  SECOND,
} from "./shortlist";

// The hypotheses that are alive, the best first, and room for the next ones.
let alive: usize = 0;
let spare: usize = 0;
let count = 0;
let nextPicks: usize = 0;

function hypothesisAt(list: usize, index: i32): usize {
  return list + <usize>index * HYPOTHESIS_BYTES;
}

/** A copy of the parent of an entry of the shortlist, with the entry's score. */
function childOf(index: i32): usize {
  const child = hypothesisAt(spare, index);
  copyHypothesis(child, load<usize>(entryAt(index), PARENT));
  store<f64>(child, load<f64>(entryAt(index)), SCORE);
  return child;
}

function adoptChildren(): void {
  const children = spare;
  spare = alive;
  alive = children;
  count = listed;
}

function enterLayer(transitions: usize, transitionCount: i32): void {
  clearShortlist();
  for (let i = 0; i < count; i++) {
    const hypothesis = hypothesisAt(alive, i);
    const regime = load<i32>(hypothesis, REGIME);
    for (let t = 0; t < transitionCount; t++) {
      const transition = rowOf(transitions, t, Transition.Size);
      if (!(<i32>at(transition, Transition.From) & regime) || <f32>i >= at(transition, Transition.Takers)) continue;
      propose(scoreOf(hypothesis) - at(transition, Transition.Cost), hypothesis, i32x4.splat(t), noPick());
    }
  }
  for (let i = 0; i < listed; i++) {
    const child = childOf(i);
    const transition = rowOf(transitions, load<i32>(entryAt(i), FIRST), Transition.Size);
    predict(child, transition);
    store<i32>(child, <i32>at(transition, Transition.To), REGIME);
  }
  adoptChildren();
}

function crossGate(gates: usize, index: i32): void {
  const gate = rowOf(gates, index, Gate.Size);
  clearShortlist();
  for (let i = 0; i < count; i++) proposePicks(hypothesisAt(alive, i), gate);
  for (let i = 0; i < listed; i++) {
    const child = childOf(i);
    const air = v128.load(entryAt(i), FIRST);
    const falling = v128.load(entryAt(i), SECOND);
    if (f32x4.extract_lane(air, 0) < 0 && f32x4.extract_lane(falling, 0) < 0) continue;
    applyPicks(child, gate, air, falling);
    recordPicks(nextPicks, child, index, air, falling);
    nextPicks += PICKS_BYTES;
  }
  adoptChildren();
}

/** The wind's departure from the prior has Student's t with 4 degrees of freedom, so a real change costs little. */
function priorCost(hypothesis: usize, layer: usize): f32 {
  const squared =
    square(at(hypothesis, 0) - at(layer, Layer.PriorU)) + square(at(hypothesis, 1) - at(layer, Layer.PriorV));
  const variance = at(layer, Layer.PriorVariance) + windVariance(hypothesis);
  // The bounds keep a hypothesis alive whose state has overflowed.
  return clamp(3 * at(layer, Layer.PriorWeight) * logarithm(1 + squared / (4 * variance)), 0, 1e3);
}

function leaveLayer(layer: usize, exits: usize): void {
  clearShortlist();
  for (let i = 0; i < count; i++) {
    const hypothesis = hypothesisAt(alive, i);
    const isHeld = at(layer, Layer.PriorWeight) > 0 && load<i32>(hypothesis, REGIME) !== Regime.NoEchoYet;
    propose(scoreOf(hypothesis) - (isHeld ? priorCost(hypothesis, layer) : 0), hypothesis, noPick(), noPick());
  }
  let kept = 0;
  for (let i = 0; i < listed; i++) {
    const child = childOf(i);
    if (recordExit(exits + <usize>i * EXIT_BYTES, exits, child)) copyHypothesis(hypothesisAt(spare, kept++), child);
  }
  adoptChildren();
  count = kept;
}

/** The working space that a search with at most `most` hypotheses needs. */
export function searchBytes(layers: i32, gates: i32, most: i32): f64 {
  const each =
    <f64>(2 * HYPOTHESIS_BYTES + ENTRY_BYTES) + <f64>layers * <f64>EXIT_BYTES + <f64>gates * <f64>PICKS_BYTES;
  return <f64>(most + 1) * each;
}

/**
 * The layers' gates and transitions follow each other in `gates` and `transitions`. Writes `picks`
 * [gate][2][Pick.Size], which must be filled with -1, and `rivals` [layer].
 */
export function searchPath(
  model: usize,
  layers: usize,
  layerCount: i32,
  transitions: usize,
  gates: usize,
  peaks: usize,
  most: i32,
  space: usize,
  picks: usize,
  rivals: usize,
): void {
  alive = space;
  spare = hypothesisAt(alive, most);
  const shortlist = hypothesisAt(spare, most);
  const exits = shortlist + <usize>most * ENTRY_BYTES;
  const stride = <usize>(most + 1) * EXIT_BYTES;
  nextPicks = exits + <usize>layerCount * stride;
  openShortlist(shortlist, most);
  openPeaks(model, peaks);

  count = 1;
  memory.fill(alive, 0, HYPOTHESIS_BYTES);
  v128.store(alive, f32x4.splat(NaN), LOOKS);
  store<i32>(alive, Regime.NoEchoYet, REGIME);
  for (let index = 0, gate = 0, transition = 0; index < layerCount; index++) {
    const layer = rowOf(layers, index, Layer.Size);
    const transitionCount = <i32>at(layer, Layer.Transitions);
    enterLayer(rowOf(transitions, transition, Transition.Size), transitionCount);
    transition += transitionCount;
    for (const end = gate + <i32>at(layer, Layer.Gates); gate < end; gate++) crossGate(gates, gate);
    leaveLayer(layer, exits + <usize>index * stride);
  }
  traceBack(exits, stride, layerCount, at(model, Model.RivalWind), picks, rivals);
}
