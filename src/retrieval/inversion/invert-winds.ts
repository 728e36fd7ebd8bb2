// Stage 4: the wind at each height from the beams' mean radial velocities, with its covariance.
import type { Kernels } from "../../kernel/load.ts";
import type { WindSettings } from "../../options/retrieval.ts";
import type { RadialProfile, Scatterer, WindSolution } from "../types.ts";
import { withAirErrors } from "./air-errors.ts";
import { type AspectLevel, correctAspect } from "./aspect.ts";
import { coverMisfit } from "./misfit.ts";
import { sampleLevel } from "./sampling.ts";
import { type SolvedLevel, solveLevels } from "./solve.ts";

function varianceOf({ wind }: WindSolution): number {
  return Number.isNaN(wind.u + wind.v) ? Number.POSITIVE_INFINITY : wind.uVariance + wind.vVariance;
}

/** The air's echo gives w too, so it is preferred while its wind is good enough. The two are never mixed. */
function better(air: SolvedLevel, precipitation: SolvedLevel, maxError: number): SolvedLevel {
  if (air.samples.length === 0) return precipitation.samples.length > 0 ? precipitation : air;
  return varianceOf(air) > Math.max((maxError / 2) ** 2, 2 * varianceOf(precipitation)) ? precipitation : air;
}

export function invertWinds(
  kernels: Kernels,
  profiles: readonly RadialProfile[],
  heights: readonly number[],
  { verticalCorrection, maxError }: WindSettings,
): WindSolution[] {
  const sampled = (scatterer: Scatterer): AspectLevel[] =>
    heights.map((height) => sampleLevel(profiles, height, scatterer));
  const solved = (levels: readonly AspectLevel[]): SolvedLevel[] =>
    coverMisfit(solveLevels(kernels, levels, verticalCorrection));
  const air = solved(correctAspect(sampled("air")));
  if (!profiles.some(({ precipitation }) => precipitation.some(Boolean))) return withAirErrors(air);
  const precipitation = solved(sampled("precipitation"));
  return withAirErrors(air.map((level, i) => better(level, precipitation[i], maxError)));
}
