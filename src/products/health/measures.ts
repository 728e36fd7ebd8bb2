// What one period shows of one beam.

import { dot } from "../../geometry/vector.ts";
import { FLAG_BITS } from "../../profile/flags.ts";
import type { BeamMeasures } from "../../profile/health.ts";
import { summariseReception } from "../../profile/reception.ts";
import type { DopplerResult } from "../../retrieval/doppler.ts";
import { isPlain } from "../../retrieval/peaks/gains.ts";
import type { BeamPeaks, Peak, WindSolution } from "../../retrieval/types.ts";
import { isLikely } from "../../spectra/kinds.ts";
import { median, nearestAlias, toDecibels } from "../../statistics.ts";

/** Gates in a row that need an echo for the highest to count. */
const UNBROKEN = 4;

/** A gate's echo. `snr` is linear, and NaN where it is not known. */
export type GateEcho = Pick<Peak, "velocity" | "variance" | "snr">;

export function meanOf(values: readonly (number | null)[]): number | null {
  const known = values.filter((value): value is number => Number.isFinite(value));
  return known.length > 0 ? known.reduce((sum, value) => sum + value) / known.length : null;
}

export function medianOf(values: readonly (number | null)[]): number | null {
  const known = values.filter((value): value is number => Number.isFinite(value));
  return known.length > 0 ? median(known) : null;
}

/** [gate]: the echo that the retrieval took. A beam that it left out has its strongest clear peak. */
export function echoesOf(beam: BeamPeaks, { radials }: DopplerResult): (GateEcho | undefined)[] {
  const profile = radials.find((each) => each.beam === beam);
  return beam.peaks.map((peaks, gate) =>
    profile ? (profile.air[gate] ?? profile.precipitation[gate]) : peaks.find(isPlain),
  );
}

function residualAt(
  { height, wind, samples, freedom }: WindSolution,
  beam: BeamPeaks,
  leftOut: readonly (GateEcho | undefined)[] | undefined,
): number | null {
  const motion = [wind.u, wind.v, wind.w || 0] as const;
  if (!leftOut) {
    const sample = freedom > 0 ? samples.find(({ profile }) => profile.beam === beam) : undefined;
    return sample ? sample.velocity - dot(sample.bragg, motion) : null;
  }
  const { points, span } = beam;
  const reach = (points[points.length - 1].height - points[0].height) / (2 * points.length);
  const gate = points.findIndex((point) => Math.abs(point.height - height) <= reach);
  const echo = leftOut[gate];
  return echo ? nearestAlias(echo.velocity - dot(points[gate].bragg, motion), span) : null;
}

/** The highest echo with echoes in the gates below it, since noise and interference give stray ones far above the air's. */
function topGateOf(echoes: readonly (GateEcho | undefined)[]): number {
  const top = echoes.findLastIndex(
    (_, gate) => gate >= UNBROKEN - 1 && echoes.slice(gate - UNBROKEN + 1, gate + 1).every(Boolean),
  );
  return top < 0 ? echoes.findLastIndex(Boolean) : top;
}

export function measureBeam(
  beam: BeamPeaks,
  echoes: readonly (GateEcho | undefined)[],
  { winds, faults }: DopplerResult,
): BeamMeasures {
  const { flags, peaks, points, noise, offsets } = beam;
  const gates = flags.filter((bits) => !(bits & FLAG_BITS["direct-signal"])).length || 1;
  const disturbed = peaks.filter(
    (found, gate) =>
      flags[gate] & FLAG_BITS.interference || found.some(({ logLikelihood }) => isLikely(logLikelihood.carrier)),
  );
  const isLeftOut = faults.some((fault) => fault.beam === beam && fault.isLeftOut);
  return {
    noise: noise && Number.isFinite(noise) ? toDecibels(noise) : null,
    echoShare: echoes.filter(Boolean).length / gates,
    greatestHeight: points[topGateOf(echoes)]?.height ?? null,
    meanResidual: meanOf(winds.map((level) => residualAt(level, beam, isLeftOut ? echoes : undefined))),
    interferenceShare: disturbed.length / gates,
    frequencyOffset: offsets?.frequencyOffset ?? null,
    timeOffset: offsets?.timeOffset ?? null,
    ...(beam.receptions && { reception: summariseReception(beam.receptions) }),
  };
}
