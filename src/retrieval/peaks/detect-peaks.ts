// Stage 1: from a period's dwells to each beam's candidate echoes. It chooses nothing, and needs no other period.

import type { Kernels } from "../../kernel/load.ts";
import { groupIntoBeams } from "../../observation/beams.ts";
import { durationOf, nyquistVelocityOf } from "../../observation/dwell.ts";
import type { Site } from "../../observation/model.ts";
import type { Period } from "../../observation/periods.ts";
import { millisecondsOf } from "../../observation/time.ts";
import type { WindSettings } from "../../options/retrieval.ts";
import { FLAG_BITS } from "../../profile/flags.ts";
import type { CleaningSettings } from "../../spectra/clean.ts";
import type { BeamPeaks, PeriodPeaks } from "../types.ts";
import { hasDoubtfulCarrier, withoutCarriers } from "./carriers.ts";
import { isFromSpectra } from "./gains.ts";
import type { correctReceivers, ReceiverCorrection } from "./receiver-offsets.ts";
import { weighSidelobes } from "./sidelobes.ts";
import { type FoundPeaks, type FrontEnd, type SpectraSnapshot, spectralPeaks } from "./spectral-peaks.ts";

export interface DetectedPeriod extends PeriodPeaks {
  /** [beam]: the mean spectra, where they were asked for and the beam has any. */
  readonly snapshots: readonly (SpectraSnapshot | undefined)[];
}

/** Empties the gates that cannot hold the air. */
function withoutBlindGates(found: FoundPeaks, { beam, firstClearRange }: ReceiverCorrection, minRange = 0): FoundPeaks {
  if (minRange === 0 && firstClearRange === 0) return found;
  const flags = found.flags.slice();
  const peaks = beam.points.map(({ range }, gate) => {
    if (range >= minRange && range >= firstClearRange) return found.peaks[gate];
    flags[gate] = FLAG_BITS["no-data"] | (range < firstClearRange ? FLAG_BITS["direct-signal"] : 0);
    return [];
  });
  return { ...found, peaks, flags };
}

function describeBeam(found: FoundPeaks, { beam, offsets, isUnchecked, varianceAt }: ReceiverCorrection): BeamPeaks {
  const { header, points, dwells } = beam;
  const [first] = dwells;
  if (varianceAt) {
    for (const [gate, peaks] of found.peaks.entries())
      for (const peak of peaks) peak.systematic += varianceAt(gate, peak.velocity);
  }
  return {
    header,
    points,
    times: dwells.map((dwell) => millisecondsOf(dwell.time) + 500 * durationOf(dwell)),
    duration: durationOf(first),
    isAveraged: "averaged" in first && first.averaged === true,
    span: 2 * nyquistVelocityOf(first) || Number.POSITIVE_INFINITY,
    pulses: isFromSpectra(found) ? (header.coherentIntegrations ?? 1) : 1,
    binWidth: found.binWidth,
    peaks: found.peaks,
    series: found.series,
    flags: found.flags,
    carriers: found.carriers ?? [],
    noise: found.noise,
    noiseRises: found.noiseRises,
    offsets,
    isUnchecked,
    receptions: header.reception && dwells.map(({ time, reception }) => ({ time, reception })),
  };
}

/** Velocities and the classic chain need `chosenPeaks` as `frontEnd`, and a bistatic radar `correctReceivers` as `correct`. */
export function detectPeaks(
  kernels: Kernels,
  { mode, start, end, dwells }: Period,
  site: Site,
  settings: WindSettings & CleaningSettings,
  frontEnd: FrontEnd = spectralPeaks,
  correct: typeof correctReceivers = (_, beams) => beams.map((beam) => ({ beam, firstClearRange: 0 })),
): DetectedPeriod {
  const snapshots: (SpectraSnapshot | undefined)[] = [];
  const placed = correct(kernels, groupIntoBeams(dwells, site), site, settings).filter(
    ({ beam }) => beam.points.length > 0,
  );
  const detect = (index: number, own: typeof settings): BeamPeaks => {
    const correction = placed[index];
    const found = frontEnd(kernels, correction.beam, correction.velocityOffsets, own);
    snapshots[index] = found.snapshot;
    return describeBeam(withoutBlindGates(found, correction, settings.minRange), correction);
  };
  const beams = placed
    .map((_, index) => detect(index, settings))
    .map((beam, index, all) =>
      hasDoubtfulCarrier(beam, all) ? detect(index, { ...settings, doubtsCarriers: true }) : beam,
    );
  if (settings.chain !== "classic" && settings.clutterFilter) weighSidelobes(beams);
  return { mode, start, end, site, beams: withoutCarriers(beams), snapshots };
}
