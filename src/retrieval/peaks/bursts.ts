// Birds and aircraft in spectra: a burst of power in one dwell and a gate or two. A shower is as sudden, but fills
// many gates, and so does the air's fading.

import { FLAG_BITS } from "../../profile/flags.ts";
import type { CleanSpectra } from "../../spectra/clean.ts";
import { sortedMedian } from "../../statistics.ts";

/** 7 dB: the ratio by which a burst exceeds the gate's quiet dwells, and by which it does so more than nearby gates. */
const BURST = 5;
/** A gate's quiet level is this quantile of its dwells, so it holds even when most have a bird in them. */
const QUIET_QUANTILE = 0.2;
/** Fewer dwells have no quiet level to compare with. */
const FEWEST_DWELLS = 3;
/** Gates on each side in which a point target may show too. */
const REACH = 2;
/** Where a larger share of spectra holds bursts, the rest probably hold weaker ones. */
const CROWDED = 0.4;

/** Divides each power by its gate's quiet level. `powers` is [dwell][gate]. */
function relateToQuiet(powers: Float32Array, gates: number, floor: number): void {
  const column = new Float64Array(powers.length / gates);
  for (let gate = 0; gate < gates; gate++) {
    let count = 0;
    let least = Number.POSITIVE_INFINITY;
    let most = 0;
    for (let at = gate; at < powers.length; at += gates) {
      if (Number.isNaN(powers[at])) continue;
      column[count++] = powers[at];
      if (powers[at] < least) least = powers[at];
      if (powers[at] > most) most = powers[at];
    }
    // Most gates hold no burst, and their least power serves as well as the quantile.
    const isCalm = most < BURST * Math.max(least, floor);
    if (!isCalm) sortedMedian(column, count);
    const quiet = Math.max(isCalm ? least : column[Math.floor(QUIET_QUANTILE * count)], floor);
    for (let at = gate; at < powers.length; at += gates) powers[at] = Math.max(powers[at] / quiet, 1);
  }
}

function isBurst(ratios: Float32Array, at: number, gates: number, burst: number): boolean {
  const gate = at % gates;
  let fallsBelow = gate === 0;
  let fallsAbove = gate === gates - 1;
  for (let distance = 1; distance <= REACH; distance++) {
    fallsBelow ||= gate >= distance && ratios[at] > burst * ratios[at - distance];
    fallsAbove ||= gate + distance < gates && ratios[at] > burst * ratios[at + distance];
  }
  return fallsBelow && fallsAbove;
}

/** Takes the spectra that hold a burst out of the batch, and adds to each gate's `flags`. */
export function dropTransients({ batch, axis, averages }: CleanSpectra, flags: Uint32Array): void {
  const gates = flags.length;
  const dwells = batch.noises.length / gates;
  if (dwells < FEWEST_DWELLS) return;
  const ratios = batch.echoPowers();
  // No quiet level is lower than the scatter of the noise's own total.
  relateToQuiet(ratios, gates, Math.sqrt((2 * axis.bins) / averages));
  // With few averages, a narrow echo's own power scatters widely.
  const burst = BURST * (1 + 2 / averages);
  const dropped = new Int32Array(gates);
  for (let at = 0; at < ratios.length; at++) {
    if (!(ratios[at] > burst && isBurst(ratios, at, gates, burst))) continue;
    batch.discard(at);
    dropped[at % gates]++;
    flags[at % gates] |= FLAG_BITS.transient;
  }
  if (dropped.every((count) => count === 0)) return;
  for (let gate = 0; gate < gates; gate++) {
    const near = dropped.subarray(Math.max(0, gate - REACH), gate + REACH + 1);
    if (near.reduce((sum, count) => sum + count) > CROWDED * near.length * dwells)
      flags[gate] |= FLAG_BITS["point-targets"];
  }
}
