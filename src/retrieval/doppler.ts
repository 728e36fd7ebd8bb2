// The Doppler technique, from a period's peaks to its levels. Each stage is a function from plain data to plain data.
import type { Kernels } from "../kernel/load.ts";
import type { WindSettings } from "../options/retrieval.ts";
import type { WindLevel } from "../profile/model.ts";
import { averageRadials } from "./averaging/average-radials.ts";
import { describeLevels } from "./describe-levels.ts";
import { invertWinds } from "./inversion/invert-winds.ts";
import { controlQuality, type LevelVerdict } from "./quality/control-quality.ts";
import { trackEchoes } from "./tracking/track-echoes.ts";
import type { Diagnosis, PeriodPeaks, RadialProfile, WindPrior, WindSolution } from "./types.ts";

/** A period's levels, and the stages' records behind them. */
export interface DopplerResult {
  readonly levels: WindLevel[];
  readonly faults: readonly Diagnosis[];
  readonly radials: readonly RadialProfile[];
  readonly winds: readonly WindSolution[];
  readonly verdicts: readonly LevelVerdict[];
}

export function retrieveLevels(
  kernels: Kernels,
  peaks: PeriodPeaks,
  heights: readonly number[],
  prior: WindPrior,
  settings: WindSettings,
): DopplerResult {
  const echoes = trackEchoes(kernels, peaks, prior, settings);
  const radials = averageRadials(echoes, peaks);
  const winds = invertWinds(kernels, radials, heights, settings);
  const verdicts = controlQuality(winds, echoes.faults, prior, settings);
  const levels = describeLevels(winds, verdicts, peaks.beams, echoes.faults);
  return { levels, faults: echoes.faults, radials, winds, verdicts };
}
