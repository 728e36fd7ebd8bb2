import { loadKernels } from "../kernel/load.ts";
import { type Beam, groupIntoBeams, placeGates } from "../observation/beams.ts";
import { linkOf } from "../observation/dwell.ts";
import type { Dwell, Observation, Site } from "../observation/model.ts";
import { splitIntoPeriods } from "../observation/periods.ts";
import { validateObservation } from "../observation/validate.ts";
import { MOMENT_OPTIONS, type MomentOptions, momentSettings } from "../options/retrieval.ts";
import { type StationOption, withStation } from "../options/station.ts";
import { FLAG_BITS, flagsOf } from "../profile/flags.ts";
import { orNull } from "../profile/level.ts";
import type { DwellMoments, GateMoments } from "../profile/model.ts";
import { toDecibels } from "../statistics.ts";
import { type SpectralBeam, withCleanSpectra } from "./clean.ts";
import { estimateSpectra } from "./estimate.ts";
import { type BeamMoments, holdsVelocities, momentsOfSpectra, momentsOfVelocities } from "./moments.ts";

/** A gate whose path is no longer than the baseline has no place. */
function gateBeforeDirectSignal(range: number): GateMoments {
  const flags = flagsOf(FLAG_BITS["no-data"] | FLAG_BITS["direct-signal"]);
  return { range, height: 0, noise: null, snr: null, velocity: null, velocityError: null, width: null, flags };
}

function reportOn(beam: Beam, moments: BeamMoments, index: number, site: Site): DwellMoments {
  const dwell = beam.dwells[index];
  const gates = dwell.ranges.map(gateBeforeDirectSignal);
  // The beam's gates lie at its mean pointing, and this dwell's at its own.
  const own = placeGates(dwell, site);
  const heights = new Map(own.order.map((place, gate) => [place, own.points[gate].height]));
  beam.order.forEach((place, gate) => {
    const height = heights.get(place);
    if (height === undefined) return;
    const at = gate * beam.dwells.length + index;
    gates[place] = {
      range: dwell.ranges[place],
      height,
      noise: orNull(moments.noise[at]),
      snr: orNull(toDecibels(moments.snr[at])),
      velocity: orNull(moments.velocity[at]),
      velocityError: orNull(Math.sqrt(moments.variance[at])),
      width: orNull(Math.sqrt(Math.max(moments.spectralVariance[at], 0))),
      flags: flagsOf(moments.flags[at]),
    };
  });
  return { time: dwell.time, mode: dwell.mode ?? null, ...linkOf(dwell), gates };
}

export async function reportMoments(
  observation: Observation,
  options?: MomentOptions & StationOption,
): Promise<DwellMoments[]> {
  const settings = { ...momentSettings(withStation(MOMENT_OPTIONS, options ?? {})), estimate: estimateSpectra };
  const { site, dwells } = validateObservation(observation);
  const kernels = await loadKernels();
  const reports = new Map<Dwell, DwellMoments>();
  for (const beam of splitIntoPeriods(dwells).flatMap((period) => groupIntoBeams(period.dwells, site))) {
    const spectral = beam as SpectralBeam;
    const moments = holdsVelocities(beam)
      ? momentsOfVelocities(beam)
      : withCleanSpectra(kernels, spectral, settings, {}, (spectra) => momentsOfSpectra(spectra, spectral, settings));
    for (const [index, dwell] of beam.dwells.entries()) reports.set(dwell, reportOn(beam, moments, index, site));
  }
  return dwells.map((dwell) => reports.get(dwell) as DwellMoments);
}
