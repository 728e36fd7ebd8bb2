// The one measure of a layout: the heights at which its horizontal error stays under a target, and the error there.
import { max, mean } from "d3-array";
import type { ExpectedErrors, HeightSpan, Reach } from "./evaluation.ts";

export type HorizontalLevel = Pick<ExpectedErrors, "height" | "horizontalError">;

export function isInReach({ horizontalError }: HorizontalLevel, target: number): boolean {
  return horizontalError !== null && horizontalError <= target;
}

/** The runs of neighbouring heights that are chosen. */
export function spansOf(heights: readonly number[], isChosen: readonly boolean[]): HeightSpan[] {
  return heights.flatMap((from, first) => {
    if (!isChosen[first] || isChosen[first - 1]) return [];
    const end = isChosen.indexOf(false, first);
    return { from, to: heights[(end < 0 ? heights.length : end) - 1] };
  });
}

export function reachOf(levels: readonly HorizontalLevel[], target: number): Reach {
  const isReached = levels.map((level) => isInReach(level, target));
  const reached = levels.filter((_, i) => isReached[i]);
  const meanSquare = mean(reached, ({ horizontalError }) => (horizontalError ?? 0) ** 2);
  const lost = levels.length - reached.length;
  return {
    target,
    spans: spansOf(
      levels.map(({ height }) => height),
      isReached,
    ),
    highest: max(reached, ({ height }) => height) ?? null,
    ...(isReached.at(-1) && { goesHigher: true as const }),
    count: reached.length,
    total: levels.length,
    error: meanSquare === undefined ? null : Math.sqrt(meanSquare),
    // The first term is at most target², so one more lost height outweighs any change of the errors.
    score: Math.sqrt(((meanSquare ?? 0) * reached.length) / levels.length + lost * target * target),
  };
}
