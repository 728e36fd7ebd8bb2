// Adds the measures of turbulence and of reflectivity to a period's levels.
import { FEWEST_DWELLS } from "../../geometry/stress.ts";
import { FLAG_BITS } from "../../profile/flags.ts";
import { DOUBTS } from "../../profile/level.ts";
import type { WindLevel } from "../../profile/model.ts";
import { shearAt } from "../../retrieval/inversion/air-errors.ts";
import type { PeriodPeaks, WindSolution } from "../../retrieval/types.ts";
import { presenceAt } from "../../spectra/kinds.ts";
import { addEchoFields, addPrecipitationReflectivity } from "./echo-fields.ts";
import { addStress, clearStress } from "./stress.ts";

/** These say that something other than eddies moves the echo. The other doubts are of the geometry or of the mean alone. */
const NOT_EDDIES =
  (DOUBTS & ~(FLAG_BITS["too-few-beams"] | FLAG_BITS["poor-geometry"] | FLAG_BITS["large-error"])) | FLAG_BITS.rain;
/** The shares of an echo that birds may have touched, and that the cleaning may have refilled. */
const MOST_SPOILT = { birds: 0.25, refilled: 0.5 };
/** m/s. Air seldom sinks so fast for a whole period, and an echo that is mostly snow's does. */
const SNOWY_SINKING = 0.5;

function mayHoldSnow({ samples, wind, height, isAboveRain }: WindSolution): boolean {
  return (
    presenceAt(samples[0].profile.beam.header, height).snow === 0 && (isAboveRain === true || wind.w < -SNOWY_SINKING)
  );
}

function isUndisturbed({ flags }: WindLevel, { samples }: WindSolution): boolean {
  return (
    flags.every((flag) => (FLAG_BITS[flag] & NOT_EDDIES) === 0) &&
    samples.every(
      ({ radial: { echo } }) => echo.peak.birdShare <= MOST_SPOILT.birds && echo.peak.refilled <= MOST_SPOILT.refilled,
    )
  );
}

/** Changes `levels` in place. A radar that can give a field has it at every level, so that its profiles have the same columns. */
export function addTurbulence(
  levels: readonly WindLevel[],
  solutions: readonly WindSolution[],
  { beams, start, end }: PeriodPeaks,
): void {
  const hasPulse = beams.some(({ header }) => header.pulseWidth !== undefined);
  const isCalibrated = hasPulse && beams.some(({ header }) => header.calibration);
  const hasSeries = beams.some(({ times }) => times.length >= FEWEST_DWELLS);
  const timing = { start, length: Math.max(end - start, 1) };
  for (let index = 0; index < levels.length && (hasPulse || hasSeries); index++) {
    const level = levels[index];
    const solution = solutions[index];
    if (hasPulse) level.dissipationRateError = level.dissipationRateLimit = null;
    if (isCalibrated) level.cn2Error = level.reflectivity = level.precipitationReflectivity = null;
    if (hasSeries) clearStress(level);
    if (solution.samples.length === 0) continue;
    if (isCalibrated && level.precipitationSnr !== null) addPrecipitationReflectivity(level, solution);
    if (solution.scatterer !== "air") continue;
    const isSnowy = mayHoldSnow(solution);
    if (hasPulse) addEchoFields(level, solution, shearAt(solutions, index), isSnowy);
    if (hasSeries && !isSnowy && isUndisturbed(level, solution)) addStress(level, solution.samples, timing);
  }
}
