// What the hypotheses took on their way up, and the walk back down that finds the best path and its rivals.
import { at, put, putFour, rowOf, square } from "../shared/lanes";
import { BELOW, PICKS, REGIME, scoreOf, stateOf } from "./filter";
import { Pick } from "./records";

// The picks of one gate, by offsets in bytes. The last lanes hold the gate's number and the address of the picks before.
const GATE: usize = 12;
const BEFORE: usize = 28;
export const PICKS_BYTES: usize = 32;

// A hypothesis as it left a layer, by offsets in bytes. Its state comes first.
const TOTAL: usize = 16;
/** f64: by how much the best whole path through it scores less than the best of all. */
const DEFICIT: usize = 24;
const LAST_PICKS: usize = 32;
const EARLIER: usize = 36;
/** The address of a better exit with the same wind, which went on in its place; or 0. */
const MERGED: usize = 40;
/** 0 in the place after a layer's last exit. */
const EXIT_REGIME: usize = 44;
export const EXIT_BYTES: usize = 48;

/** Hypotheses closer than this have the same future: m/s in u and v, and in w and the fall speed. */
const SAME_WIND: f32 = 1.5;
const SAME_W: f32 = 0.5;
/** A rival counts in full from this many times the least distance. */
const FAR_RIVAL: f32 = 3;

export function recordPicks(record: usize, hypothesis: usize, gate: i32, air: v128, falling: v128): void {
  v128.store(record, air);
  v128.store(record, falling, 16);
  store<i32>(record, gate, GATE);
  store<usize>(record, load<usize>(hypothesis, PICKS), BEFORE);
  store<usize>(hypothesis, record, PICKS);
}

function squaredDistance(a: usize, b: usize): f32 {
  return square(at(a, 0) - at(b, 0)) + square(at(a, 1) - at(b, 1));
}

function isExit(exit: usize): bool {
  return load<i32>(exit, EXIT_REGIME) !== 0;
}

function areAlike(a: usize, b: usize): bool {
  const isSameRegime = load<i32>(a, EXIT_REGIME) === load<i32>(b, EXIT_REGIME);
  const vertical = max(abs(at(a, 2) - at(b, 2)), abs(at(a, 3) - at(b, 3)));
  return isSameRegime && vertical < SAME_W && squaredDistance(a, b) < square(SAME_WIND);
}

/** Notes how a hypothesis leaves a layer whose exits start at `exits`. Returns whether it goes on. */
export function recordExit(exit: usize, exits: usize, hypothesis: usize): bool {
  v128.store(exit, stateOf(hypothesis));
  store<f64>(exit, scoreOf(hypothesis), TOTAL);
  store<usize>(exit, load<usize>(hypothesis, PICKS), LAST_PICKS);
  store<usize>(exit, load<usize>(hypothesis, BELOW), EARLIER);
  store<usize>(exit, 0, MERGED);
  store<i32>(exit, load<i32>(hypothesis, REGIME), EXIT_REGIME);
  store<i32>(exit + EXIT_BYTES, 0, EXIT_REGIME);
  store<usize>(hypothesis, exit, BELOW);
  store<usize>(hypothesis, 0, PICKS);
  for (let other = exits; other < exit; other += EXIT_BYTES) {
    if (load<usize>(other, MERGED) !== 0 || !areAlike(other, exit)) continue;
    store<usize>(exit, other, MERGED);
    return false;
  }
  return true;
}

/** `chosenAbove` is where the best path leaves the layer above, whose exits start at `above`. */
function passDeficitsDown(exits: usize, above: usize, chosenAbove: usize): void {
  // A hypothesis that was dropped could at worst have missed the whole next layer, and rejoined the best path there.
  for (let exit = exits; isExit(exit); exit += EXIT_BYTES)
    store<f64>(exit, max(0, load<f64>(chosenAbove, TOTAL) - load<f64>(exit, TOTAL)), DEFICIT);
  for (let exit = above; above !== exits && isExit(exit); exit += EXIT_BYTES) {
    const earlier = load<usize>(exit, EARLIER);
    store<f64>(earlier, min(load<f64>(earlier, DEFICIT), load<f64>(exit, DEFICIT)), DEFICIT);
  }
  for (let exit = exits; isExit(exit); exit += EXIT_BYTES) {
    const merged = load<usize>(exit, MERGED);
    if (merged === 0) continue;
    store<f64>(exit, load<f64>(merged, DEFICIT) + load<f64>(merged, TOTAL) - load<f64>(exit, TOTAL), DEFICIT);
  }
}

function differs(pick: usize, chosen: usize): bool {
  const isSame = at(pick, Pick.Peak) === at(chosen, Pick.Peak) && at(pick, Pick.Folds) === at(chosen, Pick.Folds);
  return at(pick, Pick.Peak) >= 0 && !isSame;
}

/** A rival must rest on an echo or alias that the best path did not take, and not only on having missed one. */
function tookOtherPicks(exit: usize, picks: usize): bool {
  for (let record = load<usize>(exit, LAST_PICKS); record !== 0; record = load<usize>(record, BEFORE)) {
    const chosen = rowOf(picks, load<i32>(record, GATE), 2 * Pick.Size);
    if (differs(record, chosen) || differs(record + 16, chosen + 4 * Pick.Size)) return true;
  }
  return false;
}

/** Writes the best path's `picks` [gate][2][Pick.Size], and for each layer the deficit of its nearest rival. */
export function traceBack(exits: usize, stride: usize, layers: i32, rivalWind: f32, picks: usize, rivals: usize): void {
  let above = exits + <usize>(layers - 1) * stride;
  let chosen = above;
  for (let exit = above; isExit(exit); exit += EXIT_BYTES)
    if (load<f64>(exit, TOTAL) > load<f64>(chosen, TOTAL)) chosen = exit;
  for (let layer = layers - 1; layer >= 0; layer--) {
    const here = exits + <usize>layer * stride;
    passDeficitsDown(here, above, chosen);
    if (here !== above) chosen = load<usize>(chosen, EARLIER);
    for (let record = load<usize>(chosen, LAST_PICKS); record !== 0; record = load<usize>(record, BEFORE)) {
      const target = rowOf(picks, load<i32>(record, GATE), 2 * Pick.Size);
      putFour(target, 0, v128.load(record));
      for (let field = 0; field < Pick.Size; field++) put(target, Pick.Size + field, at(record + 16, field));
    }
    let least: f64 = Infinity;
    for (let exit = here; isExit(exit); exit += EXIT_BYTES) {
      const squared = squaredDistance(exit, chosen) / square(rivalWind);
      if (!(squared > 1)) continue;
      // A near rival would do less harm, in proportion to its squared distance.
      const deficit = load<f64>(exit, DEFICIT) + max<f32>(Mathf.log(square(FAR_RIVAL) / squared), 0);
      if (deficit < least && tookOtherPicks(exit, picks)) least = deficit;
    }
    put(rivals, layer, <f32>least);
    above = here;
  }
}
