// Birds and aircraft in spectra: a burst of power in one dwell and a gate or two. A shower is as sudden, but fills
// many gates, and so does the air's fading.

import type { CleanSpectra } from "../../spectra/clean.ts";
import type { SpectralEcho } from "../../spectra/echoes.ts";
import { sortedMedian } from "../../statistics.ts";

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
  const column = new Float64Array(powers.length / gates);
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

function meanShareNear(shares: Float64Array, gate: number): number {
  const first = Math.max(gate - REACH, 0);
  const end = Math.min(gate + REACH + 1, shares.length);
  let sum = 0;
  for (let near = first; near < end; near++) sum += shares[near];
  return sum / (end - first);
}

/** Both are [gate]. */
export interface Bursts {
  /** Of the spectra that held one. */
  readonly shares: Float64Array;
  /** Whether the gate was cleaned bin by bin. Otherwise the spectra with a burst were dropped whole. */
  readonly isClipped: readonly boolean[];
}

/** Undefined if there are none. */
export function removeBursts({ batch, axis, averages, flags }: CleanSpectra): Bursts | undefined {
  const gates = flags.length;
  const dwells = batch.noises.length / gates;
  if (dwells < FEWEST_DWELLS) return undefined;
  const powers = batch.echoPowers();
  // No quiet level is lower than the scatter of the noise's own total.
  const quiet = quietLevels(powers, gates, Math.sqrt((2 * axis.bins) / averages));
  // With few averages, a narrow echo's own power scatters widely.
  const burst = BURST * (1 + 2 / averages);
  const bursts: number[] = [];
  for (let gate = 0; gate < gates; gate++) {
    const limit = burst * quiet[gate];
    for (let at = gate; at < powers.length; at += gates)
      if (powers[at] > limit && isBurst(powers, quiet, at, burst)) bursts.push(at);
  }
  if (bursts.length === 0) return undefined;
  const shares = new Float64Array(gates);
  for (const at of bursts) shares[at % gates] += 1 / dwells;
  const isCrowded = Array.from(
    shares,
    (_, gate) => dwells >= FEWEST_FOR_QUANTILE && meanShareNear(shares, gate) > CROWDED,
  );
  for (const at of bursts) if (!isCrowded[at % gates]) batch.discard(at);
  for (let gate = 0; gate < gates; gate++) if (isCrowded[gate]) batch.clipBursts(gate);
  return { shares, isClipped: isCrowded };
}

/** The share of an echo that birds have touched. One that is too faint to be told from their remains may be all bird. */
export function shareTouched(
  { shares, isClipped }: Bursts,
  gate: number,
  echo: SpectralEcho,
  { axis }: CleanSpectra,
): number {
  const near = meanShareNear(shares, gate);
  const width = Math.max(Math.sqrt(echo.spectralVariance) || 0, axis.step);
  const isFaint = (echo.snr * axis.bins * axis.step) / (Math.sqrt(2 * Math.PI) * width) < BURST;
  return Math.max(isClipped[gate] ? echo.refilled : shares[gate], isFaint ? Math.min(REMAINS * near, 1) : 0);
}
