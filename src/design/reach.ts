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
    count: reached.length,
    total: levels.length,
    error: meanSquare === undefined ? null : Math.sqrt(meanSquare),
    // The first term is at most target², so one more lost height outweighs any change of the errors.
    score: Math.sqrt(((meanSquare ?? 0) * reached.length) / levels.length + lost * target * target),
  };
}

const metres = (height: number): string => Math.round(height).toLocaleString("en");

/** Such as "Under 1 m/s from 500 to 4,000 m (15 of 31 heights), with an rms error of 0.43 m/s". */
export function reachInWords({ target, spans, count, total, error }: Reach): string {
  if (error === null) return `Under ${target} m/s at no height`;
  const where = spans.map(({ from, to }) =>
    from === to ? `at ${metres(from)} m` : `from ${metres(from)} to ${metres(to)} m`,
  );
  const share = `${count} of ${total} ${total === 1 ? "height" : "heights"}`;
  const digits = error < 0.01 ? error.toPrecision(1) : error.toFixed(2);
  return `Under ${target} m/s ${where.join(" and ")} (${share}), with an rms error of ${digits} m/s`;
}
