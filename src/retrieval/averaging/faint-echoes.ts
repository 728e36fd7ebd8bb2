// A faint echo's velocity is noisier than the wind changes from gate to gate, so the gates beside it know something
// about it. They are given that much say and no more: an echo that is not faint is never smoothed.

import { W_DIFFUSION, WIND_DIFFUSION } from "../../atmosphere.ts";
import type { ScatterPoint } from "../../geometry/link.ts";
import { horizontalGain } from "../../observation/beams.ts";
import type { Radial } from "../types.ts";

/** Standard deviations beyond which a gate differs from its neighbours for real, and keeps its own value. */
const AGREEMENT = 2.5;
/** An echo is faint under this many standard deviations in the whole period. */
const FAINT = 6;

export function isFaint({ echo }: Radial): boolean {
  return echo.peak.significance < FAINT;
}

/** A faint echo's width is mostly the one that was looked for. */
export function spectralVarianceOf(radial: Radial): number {
  return isFaint(radial) ? Number.NaN : radial.spectralVariance;
}

/** Changes the faint `radials` in place. Each is held against its neighbours as they were. */
export function steadyFaintEchoes(radials: readonly (Radial | undefined)[], points: readonly ScatterPoint[]): void {
  const changes: { radial: Radial; share: number; difference: number }[] = [];
  for (let gate = 0; gate < radials.length; gate++) {
    const radial = radials[gate];
    if (!radial || !isFaint(radial)) continue;
    const { bragg, height } = points[gate];
    const diffusion = WIND_DIFFUSION * horizontalGain(bragg) ** 2 + W_DIFFUSION * bragg[2] ** 2;
    let weight = 0;
    let sum = 0;
    for (let near = gate > 0 ? gate - 1 : 1; near <= gate + 1 && near < radials.length; near += 2) {
      const other = radials[near];
      if (!other) continue;
      const own = 1 / (other.variance + diffusion * Math.abs(points[near].height - height));
      weight += own;
      sum += own * (other.velocity - radial.velocity);
    }
    const difference = sum / weight;
    const together = radial.variance + 1 / weight;
    if (difference ** 2 < AGREEMENT ** 2 * together)
      changes.push({ radial, share: radial.variance / together, difference });
  }
  for (const { radial, share, difference } of changes) {
    radial.velocity += share * difference;
    radial.variance *= 1 - share;
  }
}
