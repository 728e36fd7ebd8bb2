import { FLAG_BITS, FLAG_MEANINGS, type Flag } from "./flags.ts";
import { DOUBTS } from "./level.ts";
import type { WindLevel } from "./model.ts";

const REASONS = DOUBTS | FLAG_BITS["no-echo"] | FLAG_BITS["no-data"] | FLAG_BITS["precipitation-only"];

/** Why no level is good, from the commonest reason among the levels that came closest; null if some level is good. */
export function noteOn(levels: readonly WindLevel[]): string | null {
  if (levels.some(({ quality }) => quality === "good")) return null;
  const suspect = levels.filter(({ quality }) => quality === "suspect");
  const counts = new Map<Flag, number>();
  for (const { flags } of suspect.length > 0 ? suspect : levels) {
    for (const flag of flags) if (FLAG_BITS[flag] & REASONS) counts.set(flag, (counts.get(flag) ?? 0) + 1);
  }
  const [commonest] = [...counts].sort((a, b) => b[1] - a[1]);
  if (!commonest) return "No level is good.";
  return `No level is good. At ${commonest[1]} of ${levels.length} levels: ${FLAG_MEANINGS[commonest[0]]}`;
}
