// The Doppler technique, from a period's peaks to its levels. Each stage is a function from plain data to plain data.

import type { Kernels } from "../kernel/load.ts";
import type { Link } from "../observation/model.ts";
import type { WindSettings } from "../options/retrieval.ts";
import type { Verdict } from "../profile/level.ts";
import type { WindProfile } from "../profile/model.ts";
import { averageRadials } from "./averaging/average-radials.ts";
import { diagnoseBeams } from "./beam-faults/diagnose-beams.ts";
import { invertWinds } from "./inversion/invert-winds.ts";
import { layersOf } from "./layers.ts";
import type { DetectedPeriod } from "./peaks/detect-peaks.ts";
import { controlQuality } from "./quality/control-quality.ts";
import { trackEchoes } from "./tracking/track-echoes.ts";
import type { BeamEchoes, BeamPeaks, Diagnosis, PeriodPeaks, RadialProfile, WindPrior, WindSolution } from "./types.ts";

/** The stages' records of a period. */
export interface DopplerResult {
  readonly faults: readonly Diagnosis[];
  readonly radials: readonly RadialProfile[];
  readonly winds: readonly WindSolution[];
  readonly verdicts: readonly Verdict[];
}

/** A profile, with the records behind it. */
export interface FinishedPeriod {
  readonly profile: WindProfile;
  /** Of the Doppler technique. */
  readonly stages?: DopplerResult & { readonly peaks: DetectedPeriod };
  /** The beams that the station file leaves out, for all or a part of the period. */
  readonly excluded?: readonly Link[];
  /** Of a merged profile: the period of each mode. */
  readonly modes?: readonly FinishedPeriod[];
}

/** The classic chain has one consensus in each gate, and takes it as it stands. */
function takeConsensus(beam: BeamPeaks): BeamEchoes {
  const lead = Number.POSITIVE_INFINITY;
  const air = beam.peaks.map(
    ([peak]) => peak && { peak, velocity: peak.velocity, evidence: -peak.logLikelihood.noise, lead },
  );
  return { beam, air, precipitation: air.map(() => undefined) };
}

export function retrieveLevels(
  kernels: Kernels,
  peaks: PeriodPeaks,
  heights: readonly number[],
  prior: WindPrior,
  settings: WindSettings,
): DopplerResult {
  const isClassic = settings.chain === "classic";
  const layers = layersOf(peaks.beams);
  const faults = isClassic ? [] : diagnoseBeams(kernels, peaks.beams, prior, layers);
  const sound = peaks.beams.filter((beam) => !faults.some((fault) => fault.isLeftOut && fault.beam === beam));
  const echoes = isClassic
    ? sound.map(takeConsensus)
    : trackEchoes(kernels, sound, prior, settings, sound.length === peaks.beams.length ? layers : undefined);
  const radials = averageRadials(echoes, peaks);
  const winds = invertWinds(kernels, radials, heights, settings);
  const verdicts = controlQuality(winds, faults, prior, settings);
  return { faults, radials, winds, verdicts };
}
