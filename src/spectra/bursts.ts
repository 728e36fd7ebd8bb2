// Birds and aircraft in spectra: a burst of power in one dwell and a gate or two. A shower is as sudden, but fills
// many gates, and so does the air's fading.

import type { SpectraBatch } from "../kernel/spectra-batch.ts";
import type { VelocityAxis } from "../observation/dwell.ts";
import { roomFor, sortedMedian } from "../statistics.ts";
import type { SpectralEcho } from "./echoes.ts";

/** 7 dB: the ratio by which a burst exceeds the gate's quiet dwells, and by which it does so more than nearby gates. */
const BURST = 5;
/** A gate's quiet level is this quantile of its dwells, so it holds even when most have a bird in them. */
const QUIET_QUANTILE = 0.2;
/** Fewer dwells have no quiet level to compare with. */
const FEWEST_DWELLS = 3;
/** Gates on each side in which a point target may show too. */
const REACH = 2;
/** Where a larger share of spectra holds bursts, the rest hold weaker ones, so all are cleaned bin by bin. */
const CROWDED = 0.05;
const FEWEST_FOR_QUANTILE = 6;
/** For each bird that makes a burst, about this many pass through the beam's edge and leave a faint echo. */
const REMAINS = 2.5;

/** [gate]: the power of its quiet dwells, and at least `floor`. `powers` is [dwell][gate]. */
function quietLevels(powers: Float32Array, gates: number, floor: number): number[] {
  const column = roomFor(powers.length / gates);
  const levels: number[] = [];
  for (let gate = 0; gate < gates; gate++) {
    let count = 0;
    let least = Number.POSITIVE_INFINITY;
    let most = 0;
    for (let at = gate; at < powers.length; at += gates) {
      if (Number.isNaN(powers[at])) continue;
      column[count++] = powers[at];
      least = Math.min(least, powers[at]);
      most = Math.max(most, powers[at]);
    }
    // Most gates hold no burst, and their least power serves as well as the quantile.
    const isCalm = most < BURST * Math.max(least, floor);
    if (!isCalm) sortedMedian(column, count);
    levels.push(Math.max(isCalm ? least : column[Math.floor(QUIET_QUANTILE * count)], floor));
  }
  return levels;
}

/** Whether the power at `at` stands out from its gate's quiet level by `burst` times more than on each side. */
function isBurst(powers: Float32Array, quiet: readonly number[], at: number, burst: number): boolean {
  const gate = at % quiet.length;
  const ratioAt = (offset: number): number => Math.max(powers[at + offset] / quiet[gate + offset], 1);
  let fallsBelow = gate === 0;
  let fallsAbove = gate === quiet.length - 1;
  for (let distance = 1; distance <= REACH; distance++) {
    fallsBelow ||= gate >= distance && ratioAt(0) > burst * ratioAt(-distance);
    fallsAbove ||= gate + distance < quiet.length && ratioAt(0) > burst * ratioAt(distance);
  }
  return fallsBelow && fallsAbove;
}

function meanShare(shares: Float64Array, first: number, end: number): number {
  let sum = 0;
  for (let gate = first; gate < end; gate++) sum += shares[gate];
  return sum / (end - first);
}

function meanShareNear(shares: Float64Array, gate: number): number {
  return meanShare(shares, Math.max(gate - REACH, 0), Math.min(gate + REACH + 1, shares.length));
}

export interface Bursts {
  /** [gate]: the share of its spectra that held one. */
  readonly shares: Float64Array;
  /** So many of the lowest gates were cleaned bin by bin. Above them, the spectra with a burst were dropped whole. */
  readonly clipped: number;
}

/** Removes the bursts that show now, and adds them to those that were removed `before`. Undefined if there are none. */
export function removeBursts(batch: SpectraBatch, averages: number, before?: Bursts): Bursts | undefined {
  const { dwells, gates, bins } = batch;
  if (dwells < FEWEST_DWELLS) return undefined;
  const powers = batch.echoPowers();
  // No quiet level is lower than the scatter of the noise's own total.
  const quiet = quietLevels(powers, gates, Math.sqrt((2 * bins) / averages));
  // With few averages, a narrow echo's own power scatters widely.
  const burst = BURST * (1 + 2 / averages);
  const bursts: number[] = [];
  for (let gate = 0; gate < gates; gate++) {
    const limit = burst * quiet[gate];
    for (let at = gate; at < powers.length; at += gates)
      if (powers[at] > limit && isBurst(powers, quiet, at, burst)) bursts.push(at);
  }
  if (bursts.length === 0) return before;
  const shares = before?.shares ?? new Float64Array(gates);
  for (const at of bursts) shares[at % gates] += 1 / dwells;
  // Birds fly at every height below the highest. Where all dwells hold some, none stands out as a burst.
  // One aircraft crowds its own gates, but not all those below it.
  const isCrowded = (_: number, gate: number): boolean =>
    Math.min(meanShareNear(shares, gate), meanShare(shares, 0, gate + 1)) > CROWDED;
  const clipped = dwells >= FEWEST_FOR_QUANTILE ? shares.findLastIndex(isCrowded) + 1 : 0;
  for (const at of bursts) if (at % gates >= clipped) batch.discard(at);
  for (let gate = before?.clipped ?? 0; gate < clipped; gate++) batch.clipBursts(gate);
  return { shares, clipped };
}

/** The share of an echo that birds have touched. One that is too faint to be told from their remains may be all bird. */
export function shareTouched(
  { shares, clipped }: Bursts,
  gate: number,
  echo: SpectralEcho,
  axis: VelocityAxis,
): number {
  const near = meanShareNear(shares, gate);
  const width = Math.max(Math.sqrt(echo.spectralVariance) || 0, axis.step);
  const isFaint = (echo.snr * axis.bins * axis.step) / (Math.sqrt(2 * Math.PI) * width) < BURST;
  return Math.max(gate < clipped ? echo.touched : shares[gate], isFaint ? Math.min(REMAINS * near, 1) : 0);
}
