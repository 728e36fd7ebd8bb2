// Echoes and fronts lie in deep layers, so each gate's evidence counts for the gates beside it too. This is the
// forward-backward pass of a chain along height that has two states: a thing is there, or it is not.
import { clamp } from "../statistics.ts";

/** The probabilities that the thing begins, and that it ends, from one gate to the next. */
export interface Chain {
  readonly begins: number;
  readonly ends: number;
}

/** A real echo against noise. One that is beyond doubt lends a neighbour the odds of 3000 to 1. */
export const ECHO_LAYERS: Chain = { begins: Math.exp(-6), ends: Math.exp(-2) };

/** Keeps the ratios finite. */
const MOST_ODDS = 30;

/** For each gate, the odds that the thing is there, given every gate's own `odds`. It may be known to be there below. */
export function alongHeight(odds: readonly number[], { begins, ends }: Chain, isThereBelow = false): number[] {
  const usual = begins / ends;
  const carried = (ratio: number): number => (ratio * (1 - ends) + begins) / (ratio * ends + 1 - begins);
  const own = odds.map((value) => Math.exp(clamp(value, -MOST_ODDS, MOST_ODDS)));
  const ratios = own.slice();
  for (let gate = 0, ratio = isThereBelow ? (1 - ends) / ends : usual; gate < own.length; gate++) {
    ratios[gate] *= ratio;
    ratio = carried(ratios[gate]);
  }
  for (let gate = own.length - 1, ratio = usual; gate >= 0; gate--) {
    ratios[gate] = Math.log((ratios[gate] * ratio) / usual);
    ratio = carried(ratio * own[gate]);
  }
  return ratios;
}

export function probabilityOf(odds: number): number {
  return 1 / (1 + Math.exp(-odds));
}
