// What the air's w may be at a level whose beams do not give it, or give it badly.
import { VERTICAL_MOTION } from "../../atmosphere.ts";
import { DEVIATIONS_PER_MAD, hypot, median } from "../../statistics.ts";
import type { Fit } from "../least-squares.ts";

/** m/s: the air's mean w over a period where no beam tells, and the least that is assumed from the levels around. */
export const USUAL_W = 0.3;
export const LEAST_W = 0.15;
/** The fewest levels whose w says what another's may be. */
const W_LEVELS = 5;

export type UsualW = readonly [deviation: number, mean: number];

/** Whether a fit gives w better than it could be guessed. */
function givesW({ isDetermined, covariance }: Fit): boolean {
  return isDetermined && covariance[2][2] < VERTICAL_MOTION.deviation ** 2;
}

/** The robust mean and standard deviation of some levels' w. Both are NaN if the levels are too few. */
export function summaryOfW(values: readonly number[]): { mean: number; spread: number } {
  if (values.length < W_LEVELS) return { mean: Number.NaN, spread: Number.NaN };
  const mean = median(values);
  return { mean, spread: DEVIATIONS_PER_MAD * median(values.map((w) => Math.abs(w - mean))) };
}

/** What the air's w may be at a level: as it is at the nearest levels that have one. Undefined if too few do. */
export function wAround(fits: readonly Fit[], index: number): UsualW | undefined {
  const near: number[] = [];
  for (let i = 1; i < 2 * fits.length && near.length < 2 * W_LEVELS && i < 20 * W_LEVELS; i++) {
    const fit = fits[index + (i % 2 ? -1 : 1) * Math.ceil(i / 2)];
    if (fit && givesW(fit)) near.push(fit.wind[2]);
  }
  const { mean, spread } = summaryOfW(near);
  if (Number.isNaN(mean)) return undefined;
  // It may as well have died away by this level as not.
  return [hypot(hypot(spread, mean / 2), LEAST_W), mean];
}

export function usualW(fits: readonly Fit[], index: number): UsualW {
  return wAround(fits, index) ?? [USUAL_W, 0];
}
