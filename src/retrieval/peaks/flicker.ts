// Birds and aircraft give themselves away by their power, which comes and goes from dwell to dwell and gate to gate.
import { SIGHTING } from "../../kernel/spectra-batch.ts";
import type { CleanSpectra } from "../../spectra/clean.ts";
import { CERTAIN, type SpectralEcho, type SpectralEchoes } from "../../spectra/echoes.ts";
import { aliasDistance, clamp, roomFor, sortedMedian } from "../../statistics.ts";
import { AIR_POWER } from "./gains.ts";

/** The scatter of the ratio of power between neighbouring gates, as a logarithm: at most 2.5 dB for air, and 5 dB for birds. */
const FLICKER = { air: AIR_POWER.fading, birds: 1.15 };
/** The fewest dwells from which a flicker can be measured. */
const FEWEST_FLICKERS = 5;
/** A variance is believed up to this share of the squared range of the middle three fifths, which is 0.35 if Gaussian. */
const MIDDLE_SHARE = 0.55;
/** The most of an echo that may lie on refilled bins, if its power is to be believed. */
const MOSTLY_MEASURED = 0.25;
/** An echo that is loud in a smaller share of the dwells, and absent from the rest, does not stand for the period. */
const FEW_SHARE = 0.4;
/** m/s within which echoes in neighbouring gates are taken to be of one kind. */
const SAME_ECHO = 1.5;

/** The scatter of the logarithm of the power ratio between two gates, less what estimation explains; NaN if unknown. */
function flickerBetween(
  echoes: SpectralEchoes,
  { averages, axis: { step } }: CleanSpectra,
  a: SpectralEcho,
  b: SpectralEcho,
  ratios: Float64Array,
): number {
  const { sightings, dwells } = echoes;
  let count = 0;
  for (let at = 0; at < dwells * SIGHTING.size; at += SIGHTING.size) {
    const here = a.offset + at;
    const there = b.offset + at;
    if (!(Math.min(sightings[here + SIGHTING.significance], sightings[there + SIGHTING.significance]) > CERTAIN))
      continue;
    ratios[count++] = sightings[here + SIGHTING.power] / sightings[there + SIGHTING.power];
  }
  if (count < FEWEST_FLICKERS) return Number.NaN;
  const independent = averages * Math.max(1, (2 * Math.sqrt(Math.max(a.spectralVariance, 0))) / step);
  let sum = 0;
  let squares = 0;
  for (let i = 0; i < count; i++) {
    ratios[i] = Math.log(ratios[i]);
    sum += ratios[i];
    squares += ratios[i] ** 2;
  }
  const variance = (squares - (sum * sum) / count) / (count - 1);
  if (variance < FLICKER.air ** 2) return variance - 3 / independent;
  sortedMedian(ratios, count);
  // A bird in a dwell or two is an outlier and spoils nothing, so the middle ratios must scatter too.
  const trimmed = Math.floor(count / 5);
  const range = ratios[count - 1 - trimmed] - ratios[trimmed];
  return Math.min(variance, MIDDLE_SHARE * range * range) - 3 / independent;
}

/** Whether an echo's power is measured well. A refilled one owes some of it to a fit, which flickers by itself. */
function isMeasured({ significance, refilled, touched }: SpectralEcho): boolean {
  return significance >= CERTAIN && refilled + touched <= MOSTLY_MEASURED;
}

/** How much an echo's power flickers against the gates below and above: from 0 for air to 1 for birds. */
export function flickersOf(echoes: SpectralEchoes, spectra: CleanSpectra): (echo: SpectralEcho) => number {
  const { gates, dwells, sightings } = echoes;
  const span = spectra.axis.bins * spectra.axis.step;
  const ratios = roomFor(dwells);
  const each = dwells * SIGHTING.size;
  const variances: number[] = new Array(sightings.length / each).fill(Number.NaN);
  for (let gate = 1; gate < gates.length; gate++) {
    for (const echo of gates[gate] ?? []) {
      if (!isMeasured(echo)) continue;
      const below = gates[gate - 1]?.find(
        (other) => isMeasured(other) && aliasDistance(other.velocity, echo.velocity, span) < SAME_ECHO,
      );
      const variance = below ? flickerBetween(echoes, spectra, echo, below, ratios) : Number.NaN;
      if (!below || Number.isNaN(variance)) continue;
      variances[echo.offset / each] = variance;
      variances[below.offset / each] = (variances[below.offset / each] + variance) / 2 || variance;
    }
  }
  return ({ offset }) =>
    clamp((Math.sqrt(variances[offset / each]) - FLICKER.air) / (FLICKER.birds - FLICKER.air), 0, 1) || 0;
}

/** Whether an echo is a run of passing targets, or a shower. */
export function isSporadic({ sightings, dwells }: SpectralEchoes, echo: SpectralEcho): boolean {
  let loud = 0;
  let others = 0;
  let rest = 0;
  for (let at = echo.offset; at < echo.offset + dwells * SIGHTING.size; at += SIGHTING.size) {
    const significance = sightings[at + SIGHTING.significance];
    if (significance > CERTAIN) loud++;
    else if (!Number.isNaN(significance)) {
      others++;
      rest += significance;
    }
  }
  // The rest hold no more than noise would give in one gate of fifty.
  return loud > 0 && loud < FEW_SHARE * (loud + others) && rest < 2 * Math.sqrt(others);
}
