// The candidate echoes in a beam's spectra: multiple-peak picking on the evidence of the whole period.

import { HIGHEST } from "../../atmosphere.ts";
import type { Kernels } from "../../kernel/load.ts";
import { SIGHTING } from "../../kernel/spectra-batch.ts";
import { type Beam, isVertical } from "../../observation/beams.ts";
import type { VelocityAxis } from "../../observation/dwell.ts";
import type { WindSettings } from "../../options/retrieval.ts";
import { FLAG_BITS } from "../../profile/flags.ts";
import { shareTouched } from "../../spectra/bursts.ts";
import { type CleaningSettings, type CleanSpectra, type SpectralBeam, withCleanSpectra } from "../../spectra/clean.ts";
import { CERTAIN, findEchoes, type SpectralEcho, type SpectralEchoes } from "../../spectra/echoes.ts";
import { PLAIN, plainLikelihoods, STRAY } from "../../spectra/kinds.ts";
import { finiteMean, fromDecibels, median, relativeVariance } from "../../statistics.ts";
import type { DwellSeries, Peak } from "../types.ts";
import type { GatePeaks } from "./consensus.ts";
import { flickersOf, isSporadic } from "./flicker.ts";

/** Arrays are [gate][bin], in the bins' own order. */
export interface SpectraSnapshot {
  readonly axis: VelocityAxis;
  /** Before cleaning, in units of the noise. */
  readonly original: Float32Array;
  readonly marks: Uint8Array;
}

export interface FoundPeaks extends GatePeaks {
  readonly carriers?: readonly number[];
  readonly noise?: number;
  readonly noiseRises?: readonly number[];
  readonly snapshot?: SpectraSnapshot;
}

type Settings = WindSettings & CleaningSettings;
/** [dwell]: what a remote receiver's oscillator adds. */
type Offsets = readonly number[] | undefined;

export type FrontEnd = (kernels: Kernels, beam: Beam, velocityOffsets: Offsets, settings: Settings) => FoundPeaks;
export type Search = (
  spectra: CleanSpectra,
  beam: SpectralBeam,
  velocityOffsets: Offsets,
  settings: Settings,
) => GatePeaks;

/** The odds lost by not knowing the echo's power and width in advance. */
const OCCAM = 1.5;
/** Standard deviations at which noise so often draws a peak far off that the variance of its position doubles. */
const HEAVY_TAILS = 2.5;
/** The error of a velocity on refilled bins: a share of the echo's width, and of a bin where bins are that wide. */
const REFILL_ERROR = { ofWidth: 0.1, ofBin: 0.5 };
/**
 * The share of the cleaned gates in which clutter leaves a peak, how many bins that lies from zero, and the power by
 * which that share falls as less of the peak lies on refilled bins.
 */
const REMAINS = { share: 0.1, offset: 0.2, steepness: 8 };
/** Of a carrier, for each peak of a beam that is the same in every gate. That is one sign, which all its gates share. */
const EVEN_IN_RANGE = -4;
/** Bins. A narrower peak is as narrow as clutter, for all that they can tell. */
const UNRESOLVED = 0.7;

function evidenceOf({ significance, spectralVariance }: SpectralEcho, step: number): number {
  const capped = Math.min(significance, CERTAIN);
  // The share of the velocity axis that noise had for making this peak is settled when a wind predicts it.
  const precision = (Math.SQRT2 * Math.sqrt(Math.max(spectralVariance, 0) + step * step)) / capped;
  return (capped * capped) / 2 + Math.log((significance / capped) ** 2 * precision) - OCCAM;
}

/** What the clutter filter has left, or made up, lies on its own bins and at zero Doppler. */
function likelihoodOfRemains({ velocity, refilled, variance, spectralVariance }: SpectralEcho, step: number): number {
  const spread = variance + (REMAINS.offset * step) ** 2;
  const isLine = spectralVariance < (UNRESOLVED * step) ** 2;
  const density = -(velocity ** 2) / (2 * spread) - Math.log(2 * Math.PI * spread) / 2;
  return Math.max(Math.log(REMAINS.share * (isLine ? 1 : refilled ** REMAINS.steepness)) + density, STRAY);
}

function systematicVariance(
  { spectralVariance, refilled, variance, significance }: SpectralEcho,
  step: number,
): number {
  const width = Math.sqrt(Math.max(spectralVariance, 0));
  const coarseness = Math.min(1, (step / width) ** 2);
  const refillError = refilled * (REFILL_ERROR.ofWidth * width + REFILL_ERROR.ofBin * step * coarseness);
  // A faint peak's position has heavier tails than its curvature tells.
  return refillError ** 2 + variance * (HEAVY_TAILS ** 2 / significance ** 2) ** 2;
}

/** Writes an echo's dwells to `series` from `offset`, and returns what their scatter adds to its variance, beyond noise. */
function copyDwells(
  { sightings }: SpectralEchoes,
  echo: SpectralEcho,
  { zeroBin, step }: VelocityAxis,
  drifts: readonly number[],
  series: DwellSeries,
  offset: number,
): number {
  const spread = Math.abs(echo.spectralVariance);
  let weights = 0;
  let squares = 0;
  for (let dwell = 0, from = echo.offset; dwell < drifts.length; dwell++, from += SIGHTING.size) {
    const velocity = (zeroBin - sightings[from + SIGHTING.position]) * step - drifts[dwell];
    const variance = sightings[from + SIGHTING.variance] * step * step;
    series.velocity[offset + dwell] = velocity;
    series.variance[offset + dwell] = variance;
    series.significance[offset + dwell] = sightings[from + SIGHTING.significance];
    const excess = (velocity - echo.velocity) ** 2 - variance;
    if (Number.isNaN(excess)) continue;
    const weight = 1 / (variance + spread) ** 2;
    weights += weight;
    squares += weight * excess;
  }
  return Math.max(squares / (weights * drifts.length), 0) || 0;
}

function peaksOf(
  spectra: CleanSpectra,
  { points }: SpectralBeam,
  echoes: SpectralEchoes,
  velocityOffsets: Offsets,
  settings: Settings,
): Pick<FoundPeaks, "peaks" | "series"> {
  const { axis, bursts } = spectra;
  const { dwells, gates } = echoes;
  const leastSnr = fromDecibels(settings.minSnr ?? Number.NEGATIVE_INFINITY);
  const isKept = ({ significance, snr }: SpectralEcho): boolean => significance >= 1 && snr >= leastSnr;
  let length = 0;
  for (const found of gates) for (const echo of found ?? []) if (isKept(echo)) length += dwells;
  // One buffer serves all three, since making a buffer takes longer than filling it.
  const all = new Float64Array(3 * length);
  const series = {
    velocity: all.subarray(0, length),
    variance: all.subarray(length, 2 * length),
    significance: all.subarray(2 * length),
  };
  const drifts: number[] = [];
  for (let dwell = 0; dwell < dwells; dwell++) drifts.push((velocityOffsets?.[dwell] ?? 0) - spectra.velocityOffset);
  const flickerOf = settings.transientFilter ? flickersOf(echoes, spectra) : undefined;
  const peaks: Peak[][] = [];
  for (let gate = 0, offset = 0; gate < gates.length; gate++) {
    const inGate: Peak[] = [];
    // On a vertical beam the air lies at zero too.
    const mayBeRemains = spectra.flags[gate] & FLAG_BITS.clutter && !isVertical(points[gate].bragg);
    // What is left of birds is as broad as rain, and lies beside the air's echo.
    const mayPassForRain = bursts && gate < bursts.clipped && Number(gates[gate]?.[1]?.significance) > CERTAIN;
    const mayBeBird = points[gate].height < HIGHEST.birds;
    for (const echo of gates[gate] ?? []) {
      if (!isKept(echo)) continue;
      const flicker = mayBeBird ? (flickerOf?.(echo) ?? 0) : 0;
      const birdShare = Math.max(flicker, bursts && mayBeBird ? shareTouched(bursts, gate, echo, axis) : 0);
      const logLikelihood = plainLikelihoods(evidenceOf(echo, axis.step));
      logLikelihood.bird += (PLAIN - STRAY) * birdShare ** 2;
      if (mayBeRemains) logLikelihood.stillTarget = likelihoodOfRemains(echo, axis.step);
      if (spectra.isEven) logLikelihood.carrier = EVEN_IN_RANGE;
      if (mayPassForRain) logLikelihood.precipitation = STRAY * birdShare;
      if (isSporadic(echoes, echo)) Object.assign(logLikelihood, { air: STRAY, bird: PLAIN });
      inGate.push({
        velocity: echo.velocity,
        variance: echo.variance + copyDwells(echoes, echo, axis, drifts, series, offset),
        systematic: systematicVariance(echo, axis.step),
        snr: echo.snr,
        powerScatter: relativeVariance(
          dwells,
          (dwell) => echoes.sightings[echo.offset + dwell * SIGHTING.size + SIGHTING.power],
        ),
        spectralVariance: echo.spectralVariance,
        significance: echo.significance,
        logLikelihood,
        consensus: undefined,
        refilled: echo.refilled,
        birdShare,
        offset,
      });
      offset += dwells;
    }
    peaks.push(inGate);
  }
  return { peaks, series };
}

function pickPeaks(spectra: CleanSpectra, beam: SpectralBeam, velocityOffsets: Offsets, settings: Settings): GatePeaks {
  const { bursts } = spectra;
  const echoes = findEchoes(spectra, 0, beam.dwells.length, settings.transientFilter);
  const flags = spectra.flags.map(
    (cleaned, gate) =>
      cleaned |
      (echoes.gates[gate] ? 0 : FLAG_BITS["no-data"]) |
      (bursts && (bursts.shares[gate] || gate < bursts.clipped) ? FLAG_BITS.transient : 0),
  );
  const { peaks, series } = peaksOf(spectra, beam, echoes, velocityOffsets, settings);
  return { peaks, series, flags, binWidth: spectra.axis.step };
}

/** The median over the dwells of the noise in the farthest gate, where echoes disturb it least. */
function noiseOf({ batch, powerUnits, flags }: CleanSpectra): number {
  const farthest = powerUnits.map((unit, dwell) => unit * batch.noises[(dwell + 1) * flags.length - 1]);
  return median(farthest.filter(Number.isFinite));
}

function noiseRisesOf({ batch: { noises, dwells, gates } }: CleanSpectra): number[] {
  const riseAt = (gate: number, dwell: number): number =>
    noises[dwell * gates + gate] / noises[(dwell + 1) * gates - 1];
  return Array.from({ length: gates }, (_, gate) =>
    finiteMean([...Array(dwells).keys()], (dwell) => riseAt(gate, dwell)),
  );
}

/** The beam's dwells hold IQ or spectra. */
export function spectralPeaks(
  kernels: Kernels,
  given: Beam,
  velocityOffsets: Offsets,
  settings: Settings,
  search: Search = pickPeaks,
): FoundPeaks {
  const beam = given as SpectralBeam;
  const velocityOffset = velocityOffsets && median(velocityOffsets);
  const removesBursts = settings.transientFilter && settings.chain !== "classic";
  return withCleanSpectra(kernels, beam, settings, { velocityOffset, removesBursts }, (spectra) => {
    const { axis, original, marks } = spectra;
    const snapshot = original && { axis, original, marks };
    const noiseRises = spectra.window === "rectangular" ? noiseRisesOf(spectra) : undefined;
    const { peaks, series, flags, binWidth } = search(spectra, beam, velocityOffsets, settings);
    return {
      peaks,
      series,
      flags,
      binWidth,
      carriers: spectra.carriers,
      noise: noiseOf(spectra),
      noiseRises,
      snapshot,
    };
  });
}
