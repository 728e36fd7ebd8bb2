// What redundant beams say about each other.
import { dot } from "../../geometry/vector.ts";
import type { Solution } from "./invert-winds.ts";
import type { Sample } from "./sampling.ts";

export interface Misfit {
  /** The factor by which the covariance must grow to cover the disagreement. */
  readonly inflation: number;
  readonly isTooLarge: boolean;
  /** The beams that the others single out, the worst first. */
  readonly culprits: readonly Sample[];
}

const AGREEMENT: Misfit = { inflation: 1, isTooLarge: false, culprits: [] };
/** m/s. Beams look at different air, so however precise they are, a misfit that blurs the wind less is no fault. */
const HARMLESS_ERROR = 0.5;
/** The culprit must explain this much more of chi-square than any other beam. Of two opposite beams, neither does. */
const CULPRIT_LEAD = 6;

/** Among many beams, all within this factor of the worst are blamed at once. */
const CULPRIT_RANGE = 3;

/** The value that chi-square exceeds as rarely as a Gaussian exceeds `deviations` (Wilson and Hilferty 1931). */
function chiSquareLimit(freedom: number, deviations: number): number {
  const variance = 2 / (9 * freedom);
  return freedom * (1 - variance + deviations * Math.sqrt(variance)) ** 3;
}

export function checkMisfit(
  { wind, covariance, chiSquare }: Solution,
  samples: readonly Sample[],
  unknowns: number,
): Misfit {
  const freedom = samples.length - unknowns;
  const usual = freedom > 0 ? chiSquareLimit(freedom, 1.5) : Number.POSITIVE_INFINITY;
  if (chiSquare <= usual) return AGREEMENT;
  const inflation = chiSquare / usual;

  const isTooLarge =
    chiSquare > chiSquareLimit(freedom, 3.5) &&
    ((covariance[0][0] + covariance[1][1]) * chiSquare) / freedom > HARMLESS_ERROR ** 2;
  if (!isTooLarge || freedom < 2) return { inflation, isTooLarge, culprits: [] };

  // How far chi-square would fall without each beam.
  const falls = samples.map(({ bragg, velocity, variance }) => {
    const free =
      variance - dot(bragg, [dot(covariance[0], bragg), dot(covariance[1], bragg), dot(covariance[2], bragg)]);
    return free > 1e-6 * variance ? (velocity - dot(bragg, wind)) ** 2 / free : 0;
  });
  const [worst, next] = falls.toSorted((a, b) => b - a);
  // Among many beams, two bad ones can hide each other, but neither can be mistaken for a good one.
  const least =
    freedom > 2 * unknowns ? worst / CULPRIT_RANGE : worst - next > CULPRIT_LEAD ? worst : Number.POSITIVE_INFINITY;
  const blamed = [...falls.keys()].filter((i) => falls[i] >= least).sort((a, b) => falls[b] - falls[a]);
  return { inflation, isTooLarge, culprits: blamed.map((i) => samples[i]) };
}
