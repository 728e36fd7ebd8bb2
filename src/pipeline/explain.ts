// A beam's mean spectra as a picture needs them: velocities rising, power in dB, and what was chosen and rejected.
import { linkOf } from "../observation/dwell.ts";
import { type BeamSpectra, BIN_MARKS, type ExplainedProfile } from "../profile/model.ts";
import type { FinishedPeriod } from "../retrieval/doppler.ts";
import { isStillTarget } from "../retrieval/peaks/gains.ts";
import type { SpectraSnapshot } from "../retrieval/peaks/spectral-peaks.ts";
import type { BeamPeaks, Peak, RadialProfile } from "../retrieval/types.ts";
import { toDecibels, wrapBin } from "../statistics.ts";

/** Widths on each side of its centre over which an echo is marked. */
const MARKED_WIDTHS = 2.5;
/** dB. Blanked bins are drawn at this, not at minus infinity. */
const LOWEST_POWER = -30;

/** `profile` is undefined for a beam that was left out. */
function spectraOf(beam: BeamPeaks, snapshot: SpectraSnapshot, profile: RadialProfile | undefined): BeamSpectra {
  const { bins, zeroBin, step } = snapshot.axis;
  const power = snapshot.original.map((value) => Math.max(toDecibels(value), LOWEST_POWER));
  const marks = snapshot.marks.slice();
  const mark = (gate: number, { velocity, spectralVariance }: Peak, bit: number): void => {
    const centre = zeroBin - velocity / step;
    const reach = Math.min(Math.max((MARKED_WIDTHS * Math.sqrt(Math.max(spectralVariance, 0))) / step, 1), bins / 2);
    for (let bin = Math.ceil(centre - reach); bin <= centre + reach; bin++)
      marks[gate * bins + wrapBin(bin, bins)] |= bit;
  };
  const chosen = beam.peaks.map((peaks, gate) => {
    const [air, precipitation] = [profile?.air[gate], profile?.precipitation[gate]];
    if (air && precipitation) mark(gate, precipitation.echo.peak, BIN_MARKS.rain);
    for (const peak of peaks) {
      const isTaken = peak === air?.echo.peak || peak === precipitation?.echo.peak;
      if (isStillTarget(peak) && !isTaken) mark(gate, peak, BIN_MARKS.clutter);
    }
    return (air ?? precipitation)?.velocity ?? null;
  });
  // Frequency rises with the bin, and so velocity falls.
  for (let start = 0; start < power.length; start += bins) {
    power.subarray(start, start + bins).reverse();
    marks.subarray(start, start + bins).reverse();
  }
  return {
    ...linkOf(beam.header),
    heights: beam.points.map(({ height }) => height),
    velocities: Array.from({ length: bins }, (_, i) => (zeroBin - (bins - 1 - i)) * step),
    power,
    marks,
    chosen,
  };
}

function explained({ profile, stages }: FinishedPeriod): ExplainedProfile {
  const beams = stages?.peaks.beams.flatMap((beam, i) => {
    const snapshot = stages.peaks.snapshots[i];
    return snapshot
      ? spectraOf(
          beam,
          snapshot,
          stages.radials.find((radial) => radial.beam === beam),
        )
      : [];
  });
  return { profile, beams: beams ?? [] };
}

/** A merged profile is explained by the beams of all its modes. */
export function explainedModes(period: FinishedPeriod): ExplainedProfile {
  return { profile: period.profile, beams: (period.modes ?? [period]).flatMap((mode) => explained(mode).beams) };
}
