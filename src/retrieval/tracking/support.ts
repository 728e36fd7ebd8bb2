// The path also picks its way through pure noise. A pick is kept only where its gain, and that of the gates beside it
// or of redundant beams, add up to more than noise can muster.
import type { LayerChoice } from "../../wind/path.ts";
import type { Pick } from "../../wind/track.ts";

/** What the path took in one gate of one beam. */
export interface Choice {
  readonly pick: Pick;
  readonly layer: LayerChoice;
}

/** As the gains, these are logarithms of odds. */
const NEEDED_SUPPORT = 8;
/** What noise gains at a pick, and so is not passed on; and what is lost across a gate without one. */
const TOLL = 1;
const GAP_TOLL = 2.5;
/** A strong echo vouches for its neighbours by no more than this. */
const MOST_LENT = 8;

/** For each gate, the support that the gates before it lend. */
function supportFrom(gains: readonly number[]): number[] {
  let carried = 0;
  return gains.map((gain) => {
    const lent = carried;
    carried = Math.min(Math.max(carried + (gain > 0 ? gain - TOLL : -GAP_TOLL), 0), MOST_LENT);
    return lent;
  });
}

/** What redundant beams add to a pick: the gains of all but the two strongest, which any u and v can fit. */
function supportAcross({ picks }: LayerChoice): number {
  if (picks.length <= 3) return 0;
  const gains = picks.map(({ gain }) => gain).sort((a, b) => b - a);
  return gains.slice(2).reduce((sum, gain) => sum + gain - TOLL, 0);
}

/** `choices` is one beam's, by gate. */
export function dropUnsupported(choices: readonly (Choice | undefined)[]): (Choice | undefined)[] {
  const gains = choices.map((choice) => choice?.pick.gain ?? 0);
  const below = supportFrom(gains);
  const above = supportFrom(gains.toReversed()).reverse();
  return choices.map((choice, gate) => {
    const along = gains[gate] + below[gate] + above[gate];
    return choice && (along >= NEEDED_SUPPORT || along + supportAcross(choice.layer) >= NEEDED_SUPPORT)
      ? choice
      : undefined;
  });
}
