// The Doppler technique, from one period's dwells to its levels. `retrieve` reads as the method.
import { type Beam, groupIntoBeams } from "../geometry/beams.ts";
import type { Kernels } from "../kernel/load.ts";
import type { Site } from "../observation/model.ts";
import type { Period } from "../observation/periods.ts";
import type { WindSettings } from "../options/retrieval.ts";
import type { BeamSpectra, WindLevel } from "../profile/model.ts";
import { type SpectralBeam, withCleanSpectra } from "../spectra/clean.ts";
import { type Echo, findEchoes } from "../spectra/echoes.ts";
import { holdsVelocities, momentsOfSpectra, momentsOfVelocities } from "../spectra/moments.ts";
import { acceptUnfiltered, didFilterTakeAll } from "../wind/lone-lines.ts";
import { flagSinkingEchoes } from "../wind/sinking.ts";
import { averageDwells } from "./averaging/average-radials.ts";
import { steadyFaintGates } from "./averaging/faint-echoes.ts";
import { rejectOutliers } from "./averaging/stray-dwells.ts";
import { describeLevels } from "./describe-levels.ts";
import { type SpectraSnapshot, viewOf } from "./explain.ts";
import { recordTogether } from "./inversion/correlation.ts";
import { type InvertedLevel, invertLevels } from "./inversion/invert-winds.ts";
import { defaultHeights, sampleLevel } from "./inversion/sampling.ts";
import { dropTransients } from "./peaks/bursts.ts";
import { seriesOfMoments } from "./peaks/consensus.ts";
import { judgeLevels } from "./quality/control-quality.ts";
import { decideLate, type LateBeam } from "./tracking/track-echoes.ts";
import type { RadialProfile, VelocitySeries } from "./types.ts";

/** `keepsOriginal` asks for the spectra behind the levels too. */
export type DopplerSettings = WindSettings & { readonly keepsOriginal?: boolean };

interface ChosenEchoes {
  readonly series: VelocitySeries;
  readonly snapshot?: SpectraSnapshot;
  readonly rain?: readonly (Echo | undefined)[];
}

/** One radial velocity for each gate of each dwell, from whatever the beams hold. */
function chooseEchoes(kernels: Kernels, beams: readonly Beam[], settings: DopplerSettings): ChosenEchoes[] {
  const chosen: ChosenEchoes[] = [];
  const undecided: (LateBeam & Pick<ChosenEchoes, "snapshot">)[] = [];
  for (const beam of beams) {
    if (holdsVelocities(beam)) {
      chosen.push({ series: seriesOfMoments(beam, momentsOfVelocities(beam), settings) });
      continue;
    }
    withCleanSpectra(kernels, beam as SpectralBeam, settings, (spectra) => {
      const { axis, original, marks, averages, pulses, flags } = spectra;
      const snapshot = original && { axis, original, marks };
      if (settings.chain === "classic") {
        const moments = momentsOfSpectra(spectra, beam as SpectralBeam, settings);
        chosen.push({ series: seriesOfMoments(beam, moments, settings), snapshot });
        return;
      }
      if (settings.transientFilter) dropTransients(spectra, flags);
      const echoes = findEchoes(spectra, 0, beam.dwells.length, settings.transientFilter);
      const { zeroBin, step, bins } = axis;
      undecided.push({ beam, echoes, zeroBin, step, span: bins * step, averages, pulses, flags, snapshot });
    });
  }
  const decided = decideLate(undecided, settings).map((result, i) => ({ ...result, snapshot: undecided[i].snapshot }));
  return [...chosen, ...decided];
}

interface Retrieval {
  readonly chosen: readonly ChosenEchoes[];
  readonly radials: readonly RadialProfile[];
  readonly levels: readonly InvertedLevel[];
}

function retrieve(kernels: Kernels, beams: readonly Beam[], period: Period, settings: DopplerSettings): Retrieval {
  const isLate = settings.chain === "late";
  const chosen = chooseEchoes(kernels, beams, settings);
  if (isLate) for (const { series } of chosen) rejectOutliers(series);
  const isCorrelated = recordTogether(beams);
  const radials = chosen.map(({ series }) => steadyFaintGates(averageDwells(series, period, isCorrelated)));

  const heights = settings.heights ? [...new Set(settings.heights)].sort((a, b) => a - b) : defaultHeights(beams);
  const sampled = heights.map((height) => sampleLevel(radials, height));
  const levels = invertLevels(kernels, sampled, settings);
  if (isLate && settings.rainSeparation) flagSinkingEchoes(levels);
  judgeLevels(levels, settings);
  return { chosen, radials, levels };
}

export function dopplerLevels(
  kernels: Kernels,
  period: Period,
  site: Site,
  settings: DopplerSettings,
): { levels: WindLevel[]; beams: BeamSpectra[] } {
  const beams = groupIntoBeams(period.dwells, site);
  let retrieval = retrieve(kernels, beams, period, settings);
  if (didFilterTakeAll(retrieval.levels)) {
    const unfiltered = retrieve(kernels, beams, period, { ...settings, interferenceFilter: false });
    if (acceptUnfiltered(unfiltered.levels)) retrieval = unfiltered;
  }
  const { chosen, radials, levels } = retrieval;
  return {
    levels: describeLevels(levels),
    beams: chosen.flatMap(({ snapshot, rain = [] }, i) => (snapshot ? viewOf(radials[i], snapshot, rain) : [])),
  };
}
