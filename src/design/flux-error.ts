// The error that a planned radar's momentum flux will have, by the retrieval's own estimator.

import { linearGains, momentRow, STRESS_QUANTITIES } from "../geometry/stress.ts";
import { dot, type Vector } from "../geometry/vector.ts";
import type { Channel } from "./precision.ts";
import { covarianceOf } from "./precision.ts";

/**
 * m²/s²: of the vector of u′w′ and v′w′, for Gaussian gusts that are new in each of `cycles` dwells. It is null if the
 * channels cannot give both. `gusts` are the standard deviations of u, v and w.
 */
export function fluxErrorOf(channels: readonly Channel[], gusts: Vector, cycles: number): number | null {
  const covariance = (a: Channel, b: Channel): number => covarianceOf(a, b, gusts);
  const pairs = channels.flatMap((a, i) =>
    channels.slice(i).flatMap((b) => (a.turn === b.turn ? [[a, b] as const] : [])),
  );
  // Isserlis's theorem, less the two dwells that the mean and the trend take up.
  const together = ([a, b]: readonly Channel[], [c, d]: readonly Channel[]): number =>
    (covariance(a, c) * covariance(b, d) + covariance(a, d) * covariance(b, c)) / (cycles - 2);
  if (pairs.length === 0) return null;
  const scale =
    channels.reduce((sum, each) => sum + covariance(each, each) / dot(each.bragg, each.bragg), 0) / channels.length;
  const allGains = linearGains(
    pairs.map(([a, b]) => momentRow(a.bragg, b.bragg)),
    pairs.map((pair) => together(pair, pair)),
    scale,
    [STRESS_QUANTITIES.uwCovariance, STRESS_QUANTITIES.vwCovariance],
  );
  let variance = 0;
  for (const gains of allGains) {
    if (!gains) return null;
    for (const [k, first] of pairs.entries())
      for (const [l, second] of pairs.entries()) variance += gains[k] * gains[l] * together(first, second);
  }
  return Math.sqrt(Math.max(variance, 0));
}
