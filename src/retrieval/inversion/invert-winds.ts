// Stage 5: the wind at each height from the beams' mean radial velocities, with its covariance.
import type { Kernels } from "../../kernel/load.ts";
import type { WindSettings } from "../../options/retrieval.ts";
import type { RadialProfile, Scatterer, WindSolution } from "../types.ts";
import { addAirErrors } from "./air-errors.ts";
import { correctAspect } from "./aspect.ts";
import { coverMisfit } from "./misfit.ts";
import { sampleLevels } from "./sampling.ts";
import { allowForSnow } from "./snow.ts";
import { addError, type SolvedLevel, solveLevels } from "./solve.ts";

/** Standard errors by which the winds of the air and of precipitation differ by chance. */
const CHANCE = 1.5;

function varianceOf({ wind }: WindSolution): number {
  return Number.isNaN(wind.u + wind.v) ? Number.POSITIVE_INFINITY : wind.uVariance + wind.vVariance;
}

/** The air's echo gives w too, so it is preferred while its wind is good enough. The two are never mixed. */
function better(air: SolvedLevel, precipitation: SolvedLevel, maxError: number): SolvedLevel {
  if (air.samples.length === 0) return precipitation.samples.length > 0 ? precipitation : air;
  const isPoor = varianceOf(air) > Math.max((maxError / 2) ** 2, 2 * varianceOf(precipitation));
  const [chosen, other] = isPoor ? [precipitation, air] : [air, precipitation];
  // Precipitation drifts with the air. So where the two winds differ by more than chance, one has an error that is not stated.
  const [du, dv] = [other.wind.u - chosen.wind.u, other.wind.v - chosen.wind.v];
  const chance = (CHANCE ** 2 * (varianceOf(air) + varianceOf(precipitation))) / (du * du + dv * dv);
  const share = varianceOf(chosen) / (varianceOf(air) + varianceOf(precipitation));
  if (chance < 1) addError(chosen.wind, du, dv, 0, share * (1 - chance));
  return chosen;
}

export function invertWinds(
  kernels: Kernels,
  profiles: readonly RadialProfile[],
  heights: readonly number[],
  { verticalCorrection, maxError }: WindSettings,
): WindSolution[] {
  const solved = (scatterer: Scatterer): SolvedLevel[] => {
    const sampled = sampleLevels(profiles, heights, scatterer);
    const levels = solveLevels(kernels, scatterer === "air" ? correctAspect(sampled) : sampled, verticalCorrection);
    coverMisfit(levels);
    return levels;
  };
  const air = solved("air");
  const falling = profiles.some(({ precipitation }) => precipitation.some(Boolean)) && solved("precipitation");
  const levels = falling ? allowForSnow(air, falling).map((level, i) => better(level, falling[i], maxError)) : air;
  addAirErrors(levels);
  return levels;
}
