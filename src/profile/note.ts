import { FLAG_BITS, FLAG_MEANINGS, type Flag } from "./flags.ts";
import { DOUBTS } from "./level.ts";
import type { WindLevel } from "./model.ts";

const REASONS = DOUBTS | FLAG_BITS["no-echo"] | FLAG_BITS["no-data"] | FLAG_BITS.excluded;

/** The reasons that are named, at most. */
const NAMED = 2;

/** The options that can empty a result. */
interface Limits {
  readonly minSnr?: number;
  readonly minRange?: number;
}

/** Why no level is good, from the commonest reasons; null if some level is good. */
export function noteOn(levels: readonly WindLevel[], limits: Limits = {}): string | null {
  if (levels.some(({ quality }) => quality === "good")) return null;
  const counts = new Map<Flag, number>();
  for (const { flags } of levels) {
    for (const flag of flags) if (FLAG_BITS[flag] & REASONS) counts.set(flag, (counts.get(flag) ?? 0) + 1);
  }
  const reasons = [...counts]
    .sort((a, b) => b[1] - a[1])
    .slice(0, NAMED)
    .map(([flag, count]) => `At ${count} of ${levels.length} levels: ${FLAG_MEANINGS[flag]}`);
  const { minSnr, minRange } = limits;
  if (minSnr !== undefined && (counts.has("no-echo") || counts.has("too-few-beams")))
    reasons.push(`Echoes below ${minSnr} dB were left out, as minSnr (--min-snr) asks.`);
  if (minRange !== undefined && counts.has("no-data"))
    reasons.push(`Gates nearer than ${minRange} m were left out, as minRange (--min-range) asks.`);
  return ["No level is good.", ...reasons].join(" ");
}
