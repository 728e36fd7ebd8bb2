import { showStatus } from "../messages.ts";

/** Milliseconds between redraws, which is as fast as anyone reads. */
const INTERVAL = 100;
/** Milliseconds before the pace so far says anything about the rest. */
const SETTLING = 2000;
const BAR_WIDTH = 20;

function timeLeft(seconds: number): string {
  return seconds < 90 ? `, ${Math.ceil(seconds)} s left` : `, ${Math.round(seconds / 60)} min left`;
}

/** A counter to call once for each of `total` things done. It draws a bar on a terminal, and nothing elsewhere. */
export function progress(total: number, things: string): () => void {
  const start = performance.now();
  let [done, drawn] = [0, Number.NEGATIVE_INFINITY];
  return () => {
    done++;
    const elapsed = performance.now() - start;
    if (elapsed - drawn < INTERVAL) return;
    drawn = elapsed;
    const bar = "#".repeat((BAR_WIDTH * done) / total).padEnd(BAR_WIDTH, ".");
    const left = elapsed < SETTLING ? "" : timeLeft(((elapsed / 1000) * (total - done)) / done);
    showStatus(`[${bar}] ${done} of ${total} ${things}${left}`);
  };
}
