// Redundant beams show errors that their own scatter does not, such as eddies that stay in one beam for the whole
// period. The stated errors grow to cover them.
import { chiSquareLimit } from "../../statistics.ts";
import type { SolvedLevel } from "./solve.ts";

/** A level's own misfit, or that of the levels around, counts from this many standard deviations. */
const USUAL = 1.5;
/** Levels on each side that are pooled. None adds more than this many standard deviations, lest one spoil the rest. */
const REACH = 4;
const MOST = 2.5;

/** Changes the levels' errors in place. */
export function coverMisfit(levels: readonly SolvedLevel[]): void {
  const capped = levels.map(({ chiSquare, freedom }) =>
    freedom > 0 ? Math.min(chiSquare, chiSquareLimit(freedom, MOST)) : 0,
  );
  for (let i = 0; i < levels.length; i++) {
    const { wind, chiSquare, freedom } = levels[i];
    if (!(freedom > 0)) continue;
    let sum = 0;
    let pooledFreedom = 0;
    for (let near = Math.max(i - REACH, 0); near <= i + REACH && near < levels.length; near++) {
      sum += capped[near];
      pooledFreedom += Math.max(levels[near].freedom, 0);
    }
    // Neighbouring levels share their eddies, so they count as half as many.
    const factor = Math.max(
      chiSquare / chiSquareLimit(freedom, USUAL),
      sum / (2 * chiSquareLimit(pooledFreedom / 2, USUAL)),
    );
    if (!(factor > 1)) continue;
    wind.uVariance *= factor;
    wind.vVariance *= factor;
    wind.wVariance *= factor;
    wind.uvCovariance *= factor;
  }
}
