// Parts times where a gap is far too long for one set of data, as when a radar's clock has been reset to 1970.

/** Milliseconds. A year's gap may lie between two campaigns, so a longer one is needed. */
const LONGEST_GAP = 400 * 86_400_000;

/** The items in runs without such a gap, each in order of time. The longest comes first, and of two alike the later. */
export function stretchesOf<Item>(items: readonly Item[], timeOf: (item: Item) => number): Item[][] {
  const timed = items.map((item) => ({ item, time: timeOf(item) })).sort((a, b) => a.time - b.time);
  const stretches: Item[][] = [];
  timed.forEach(({ item, time }, i) => {
    if (i === 0 || time - timed[i - 1].time > LONGEST_GAP) stretches.unshift([]);
    stretches[0].push(item);
  });
  return stretches.sort((a, b) => b.length - a.length);
}
