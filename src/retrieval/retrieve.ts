import { type Kernels, loadKernels } from "../kernel/load.ts";
import type { Observation, Site } from "../observation/model.ts";
import { type Period, splitIntoPeriods } from "../observation/periods.ts";
import { formatTime } from "../observation/time.ts";
import { validateObservation } from "../observation/validate.ts";
import { type WindOptions, windSettings } from "../options/retrieval.ts";
import type { BeamSpectra, ExplainedProfile, WindLevel, WindProfile } from "../profile/model.ts";
import { noteOn } from "../profile/note.ts";
import { type DopplerSettings, dopplerLevels } from "./doppler.ts";

type Technique = (
  kernels: Kernels,
  period: Period,
  site: Site,
  settings: DopplerSettings,
) => { levels: WindLevel[]; beams: BeamSpectra[] };

/** The other two techniques are seldom used, so they load on demand. They have no spectra to show. */
async function loadTechnique(name: DopplerSettings["technique"]): Promise<Technique> {
  if (name === "doppler") return dopplerLevels;
  const levelsOf =
    name === "spaced-antenna"
      ? (await import("./techniques/spaced-antenna/mod.ts")).spacedAntennaLevels
      : (await import("./techniques/transverse-beam/mod.ts")).transverseBeamLevels;
  return (...given) => ({ levels: levelsOf(...given), beams: [] });
}

async function retrieve(input: Observation, settings: DopplerSettings): Promise<ExplainedProfile[]> {
  const { site, dwells } = validateObservation(input);
  const [kernels, technique] = await Promise.all([loadKernels(), loadTechnique(settings.technique)]);
  return splitIntoPeriods(dwells, settings.average).map((period) => {
    const { levels, beams } = technique(kernels, period, site, settings);
    const [start, end] = [formatTime(period.start), formatTime(period.end)];
    return { profile: { start, end, mode: period.mode, levels, note: noteOn(levels) }, beams };
  });
}

/**
 * The wind profiles of an observation, one for each averaging period and mode, in order of time.
 *
 * ```ts
 * const [profile] = await retrieveWinds(await readObservation(bytes), { average: 30 });
 * const trusted = profile.levels.filter((level) => level.quality === "good");
 * ```
 *
 * @throws {BraggwindError} if the observation or an option is not valid.
 */
export async function retrieveWinds(observation: Observation, options?: WindOptions): Promise<WindProfile[]> {
  return (await retrieve(observation, windSettings(options))).map(({ profile }) => profile);
}

/** The same profiles as `retrieveWinds`, each with its beams' mean spectra and what was chosen and rejected in them. */
export async function explainWinds(observation: Observation, options?: WindOptions): Promise<ExplainedProfile[]> {
  return await retrieve(observation, { ...windSettings(options), keepsOriginal: true });
}
