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

/**
 * For each gate, the odds that the thing is there, given every gate's own `odds`. It may be known to be there below.
 * `endsAt` is [gate], where the probability of an end between that gate and the one below is not the chain's usual one.
 */
export function alongHeight(
  odds: readonly number[],
  { begins, ends }: Chain,
  isThereBelow = false,
  endsAt: readonly number[] = [],
): number[] {
  const own = odds.map((value) => Math.exp(clamp(value, -MOST_ODDS, MOST_ODDS)));
  const ratios = own.slice();
  for (let gate = 0, ratio = isThereBelow ? 1 / (endsAt[0] ?? ends) - 1 : begins / ends; gate < own.length; gate++) {
    ratios[gate] *= ratio;
    const end = endsAt[gate + 1] ?? ends;
    ratio = (ratios[gate] * (1 - end) + begins) / (ratios[gate] * end + 1 - begins);
  }
  for (let gate = own.length - 1, above = 1; gate >= 0; gate--) {
    ratios[gate] = Math.log(ratios[gate] * above);
    const end = endsAt[gate] ?? ends;
    above = (above * own[gate] * (1 - end) + end) / (above * own[gate] * begins + 1 - begins);
  }
  return ratios;
}

export function probabilityOf(odds: number): number {
  return 1 / (1 + Math.exp(-odds));
}
