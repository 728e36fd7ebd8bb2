// Chooses which of many symbols to draw, so that none touches another.
import { bisectLeft, median, pairs } from "d3-array";

/** The usual distance between neighbouring positions; infinite for fewer than two. */
export function usualSpacing(positions: readonly number[]): number {
  const sorted = [...new Set(positions)].sort((a, b) => a - b);
  return median(pairs(sorted, (a, b) => b - a)) ?? Number.POSITIVE_INFINITY;
}

/** Keeps each item that lies at least `spacing` from those kept before it, so the most wanted must come first. */
export function keepApart<Item>(items: Iterable<Item>, positionOf: (item: Item) => number, spacing: number): Item[] {
  const taken: number[] = [];
  const kept: Item[] = [];
  for (const item of items) {
    const position = positionOf(item);
    const index = bisectLeft(taken, position);
    if (position - taken[index - 1] < spacing || taken[index] - position < spacing) continue;
    taken.splice(index, 0, position);
    kept.push(item);
  }
  return kept;
}
