import { type Beam, groupIntoBeams } from "../geometry/beams.ts";
import { loadKernels } from "../kernel/load.ts";
import { linkOf } from "../observation/dwell.ts";
import type { Dwell, Observation } from "../observation/model.ts";
import { splitIntoPeriods } from "../observation/periods.ts";
import { validateObservation } from "../observation/validate.ts";
import { type MomentOptions, momentSettings } from "../options/retrieval.ts";
import { flagsOf } from "../profile/flags.ts";
import { orNull } from "../profile/level.ts";
import type { DwellMoments, GateMoments } from "../profile/model.ts";
import { toDecibels } from "../statistics.ts";
import { type SpectralBeam, withCleanSpectra } from "./clean.ts";
import { type BeamMoments, holdsVelocities, momentsOfSpectra, momentsOfVelocities } from "./moments.ts";

function reportOn(beam: Beam, moments: BeamMoments, index: number): DwellMoments {
  const dwell = beam.dwells[index];
  const gates = new Array<GateMoments>(beam.order.length);
  beam.order.forEach((place, gate) => {
    const at = gate * beam.dwells.length + index;
    gates[place] = {
      range: dwell.ranges[place],
      height: beam.points[gate].height,
      noise: orNull(moments.noise[at]),
      snr: orNull(toDecibels(moments.snr[at])),
      velocity: orNull(moments.velocity[at]),
      velocityError: orNull(Math.sqrt(moments.variance[at])),
      width: orNull(Math.sqrt(Math.max(moments.spread[at], 0))),
      flags: flagsOf(moments.flags[at]),
    };
  });
  return { time: dwell.time, mode: dwell.mode ?? null, ...linkOf(dwell), gates };
}

/**
 * The noise, SNR, radial velocity and width in every gate of every dwell, in the observation's order. Each spectrum
 * is judged alone, so velocities are not unfolded; only the cleaning looks at the beam's other dwells of the half hour.
 *
 * @throws {BraggwindError} if the observation or an option is not valid.
 */
export async function estimateMoments(observation: Observation, options?: MomentOptions): Promise<DwellMoments[]> {
  const settings = momentSettings(options);
  const { site, dwells } = validateObservation(observation);
  const kernels = await loadKernels();
  const reports = new Map<Dwell, DwellMoments>();
  for (const beam of splitIntoPeriods(dwells).flatMap((period) => groupIntoBeams(period.dwells, site))) {
    const spectral = beam as SpectralBeam;
    const moments = holdsVelocities(beam)
      ? momentsOfVelocities(beam)
      : withCleanSpectra(kernels, spectral, settings, (spectra) => momentsOfSpectra(spectra, spectral, settings));
    for (const [index, dwell] of beam.dwells.entries()) reports.set(dwell, reportOn(beam, moments, index));
  }
  return dwells.map((dwell) => reports.get(dwell) as DwellMoments);
}
