// The candidate echoes of one beam, in physical units.
import { ECHO, MOST_PEAKS, SIGHTING } from "../kernel/spectra-batch.ts";
import type { CleanSpectra } from "./clean.ts";

/** A peak that a run of dwells shows in one gate. It may yet prove to be noise. */
export interface SpectralEcho {
  /** Radial, in m/s, and possibly aliased. */
  readonly velocity: number;
  /** Of the velocity, from noise alone. */
  readonly variance: number;
  /** Standard deviations above the noise. No one dwell counts for much, so this also measures persistence. */
  readonly significance: number;
  /** Linear, against the noise of the whole spectrum. */
  readonly snr: number;
  /** The spectral variance in m²/s². Near zero, or below, if the bins do not resolve the echo. */
  readonly spectralVariance: number;
  /** The share of the echo that lies on refilled bins. */
  readonly refilled: number;
  /** The share of the dwells in which birds were taken out of it. */
  readonly touched: number;
  /** The bins that belong to this peak and no other. They may lie beyond the spectrum's ends. */
  readonly firstBin: number;
  readonly lastBin: number;
  /** Where its dwells start in `SpectralEchoes.sightings`. */
  readonly offset: number;
}

export interface SpectralEchoes {
  /** [gate], the strongest first; undefined where no dwell is usable. */
  readonly gates: readonly (readonly SpectralEcho[] | undefined)[];
  readonly dwells: number;
  /** From an echo's `offset`: [dwell][SIGHTING.size], in bins. It lasts until the batch is next used. */
  readonly sightings: Float32Array;
}

/** An echo this many standard deviations above the noise is real: noise reaches it in about 1 gate of 1000. */
export const CERTAIN = 4.5;

/** Searches `count` dwells from `first` together. */
export function findEchoes(
  { batch, axis }: CleanSpectra,
  first: number,
  count: number,
  rejectsTransients: boolean,
): SpectralEchoes {
  const { counts, echoes, sightings } = batch.findPeaks(first, count, rejectsTransients);
  const { bins, zeroBin, step } = axis;
  const gates: (SpectralEcho[] | undefined)[] = [];
  for (let gate = 0; gate < counts.length; gate++) {
    const list: SpectralEcho[] = [];
    for (let slot = gate * MOST_PEAKS; slot < gate * MOST_PEAKS + counts[gate]; slot++) {
      const at = slot * ECHO.size;
      if (!(echoes[at + ECHO.power] > 0 && Number.isFinite(echoes[at + ECHO.position]))) continue;
      list.push({
        velocity: (zeroBin - echoes[at + ECHO.position]) * step,
        variance: echoes[at + ECHO.variance] * step * step,
        significance: echoes[at + ECHO.significance],
        snr: echoes[at + ECHO.power] / bins,
        spectralVariance: echoes[at + ECHO.spread] * step * step,
        refilled: echoes[at + ECHO.refilled],
        touched: echoes[at + ECHO.touched],
        firstBin: echoes[at + ECHO.first] | 0,
        lastBin: echoes[at + ECHO.last] | 0,
        offset: slot * count * SIGHTING.size,
      });
    }
    gates.push(counts[gate] < 0 ? undefined : list);
  }
  return { gates, dwells: count, sightings };
}
