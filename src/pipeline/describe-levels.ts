// Makes the output levels: the wind and its flags, and what the echoes say of precipitation.

import { isVertical } from "../observation/beams.ts";
import { FLAG_BITS } from "../profile/flags.ts";
import { orNull, type Verdict, windLevel } from "../profile/level.ts";
import type { WindLevel } from "../profile/model.ts";
import { spectralVarianceOf } from "../retrieval/averaging/faint-echoes.ts";
import { aspectSensitivity } from "../retrieval/inversion/aspect.ts";
import { isLowCone } from "../retrieval/inversion/divergence.ts";
import { nearerGate } from "../retrieval/inversion/sampling.ts";
import { isStillTarget } from "../retrieval/peaks/gains.ts";
import type { BeamPeaks, Diagnosis, Radial, Sample, WindSolution } from "../retrieval/types.ts";
import { CERTAIN } from "../spectra/echoes.ts";
import { isLikely } from "../spectra/kinds.ts";
import { finiteMean, toDecibels } from "../statistics.ts";

const ABSENCE = FLAG_BITS["no-echo"] | FLAG_BITS["no-data"];

/** What a gate without a sample adds to a level's flags. A clear peak that was not taken is named by its kind. */
function flagsOfAbsent({ peaks, flags }: BeamPeaks, gate: number): number {
  let found = flags[gate] & FLAG_BITS["no-data"] ? flags[gate] : flags[gate] | FLAG_BITS["no-echo"];
  for (const peak of peaks[gate]) {
    if (peak.significance < CERTAIN) continue;
    const { carrier, bird } = peak.logLikelihood;
    if (isStillTarget(peak)) found |= FLAG_BITS.clutter;
    else found |= FLAG_BITS[isLikely(carrier) ? "interference" : isLikely(bird) ? "transient" : "outlier"];
  }
  return found;
}

/** What the stages found and removed at a level. */
function recordOf({ samples, absent, scatterer, flags: own }: WindSolution): number {
  let flags = own;
  for (const { beam, gate, isTaken } of absent) flags |= isTaken ? FLAG_BITS.rain : flagsOfAbsent(beam, gate);
  if (samples.length === 0) return (flags & ~ABSENCE) | (flags & FLAG_BITS["no-echo"] || FLAG_BITS["no-data"]);
  for (const sample of samples) {
    const { profile, radial } = sample;
    const gate = nearerGate(sample);
    const isBesideLine = profile.beam.peaks[gate].some(
      (peak) => isStillTarget(peak) && peak !== radial.echo.peak && peak !== profile.precipitation[gate]?.echo.peak,
    );
    flags |=
      radial.flags |
      profile.beam.flags[gate] |
      (profile.precipitation[gate] ? FLAG_BITS.rain : 0) |
      (isBesideLine ? FLAG_BITS.clutter : 0);
  }
  return (flags & ~ABSENCE & ~FLAG_BITS["direct-signal"]) | (scatterer === "air" ? 0 : FLAG_BITS["precipitation-only"]);
}

function addPrecipitation(output: WindLevel, { samples, scatterer, wind }: WindSolution): void {
  const precipitationOf = (sample: Sample): Radial | undefined => sample.profile.precipitation[nearerGate(sample)];
  const throughAir = (sample: Sample): number =>
    (sample.radial.velocity - (precipitationOf(sample)?.velocity ?? Number.NaN)) / sample.bragg[2];
  output.fallSpeed = orNull(scatterer === "air" ? finiteMean(samples, throughAir) : -wind.w);
  const snr = toDecibels(finiteMean(samples, (sample) => precipitationOf(sample)?.snr ?? Number.NaN));
  output.precipitationSnr = orNull(snr);
  if (output.quality === "missing" && output.fallSpeed !== null) output.quality = "suspect";
}

/** `verdicts` is [level]. */
export function describeLevels(
  levels: readonly WindSolution[],
  verdicts: readonly Verdict[],
  beams: readonly BeamPeaks[],
  faults: readonly Diagnosis[],
): WindLevel[] {
  const common = faults.length > 0 ? FLAG_BITS["faulty-beam"] : 0;
  // A radar that can give a field has it at every level, so that all its profiles have the same columns.
  const hasAspect = beams.some(({ header, points }) => aspectSensitivity(header, points[0].bragg) > 0);
  const hasDivergence = isLowCone(beams.map(({ points }) => points[0]));
  return levels.map((level, index) => {
    const { height, wind, samples, scatterer, aspectFactor, divergence } = level;
    const flags = recordOf(level) | verdicts[index].flags | (samples.length > 0 ? common : 0);
    const isWithheld = scatterer !== "air" || flags & FLAG_BITS["w-uncertain"];
    const output = windLevel(
      height,
      wind,
      { flags, confidence: verdicts[index].confidence },
      isWithheld ? Number.NaN : wind.w,
    );
    output.wDeviation = null;
    output.precipitationSnr = null;
    if (hasAspect) output.aspectFactor = aspectFactor ?? null;
    if (hasDivergence)
      [output.divergence, output.divergenceError] = [divergence?.value ?? null, divergence?.error ?? null];
    if (samples.length === 0) return output;
    output.snr = orNull(toDecibels(finiteMean(samples, ({ radial }) => radial.snr)));
    output.width = orNull(
      Math.sqrt(
        Math.max(
          finiteMean(samples, ({ radial }) => spectralVarianceOf(radial)),
          0,
        ),
      ),
    );
    if (flags & FLAG_BITS.rain) addPrecipitation(output, level);
    if (scatterer !== "air") return output;
    const wVariance = finiteMean(samples, ({ bragg, radial }) =>
      isVertical(bragg) && radial.used > 2 ? radial.gustVariance : Number.NaN,
    );
    if (wVariance >= 0) output.wDeviation = Math.sqrt(wVariance);
    return output;
  });
}
