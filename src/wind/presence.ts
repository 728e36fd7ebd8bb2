// Notices an echo that was there for only a part of the period. When a front passes, each beam shows two peaks, one
// from before and one from after, and neither is the period's mean.
import { SIGHTING } from "../kernel/spectra-batch.ts";
import type { BeamEchoes, Echo } from "../spectra/echoes.ts";

/** Standard deviations at which an echo is plainly there in a dwell; more says nothing further. */
const PRESENT = 4;
/** The echo is gone from a part of the period if it has less than this share of its strength in the rest. */
const GONE = 0.3;
/** The logarithm of the odds for "gone" that is needed. */
const NEEDED_ODDS = 6;
/** Gates on each side whose dwells are counted too, since a weak echo says little in one gate. */
const NEIGHBOURS = 2;
/** Absence for so long a share of the period is enough by itself. */
const LONG_SHARE = 0.4;
/** A shorter absence, down to this share, counts only if another echo took the place: echoes also fade. */
const SHORT_SHARE = 0.14;

/** Running sums over the dwells of an echo's capped significance, and of the dwells that could have shown it. */
function addPresence({ sightings, dwells }: BeamEchoes, echo: Echo, sums: Float64Array, counts: Float64Array): void {
  let [sum, count] = [0, 0];
  for (let dwell = 0; dwell < dwells; dwell++) {
    const significance = sightings[echo.offset + dwell * SIGHTING.size + SIGHTING.significance];
    if (!Number.isNaN(significance)) {
      sum += Math.min(significance, PRESENT);
      count++;
    }
    sums[dwell + 1] += sum;
    counts[dwell + 1] += count;
  }
}

function isReplaced(echoes: BeamEchoes, gate: number, chosen: Echo, first: number, end: number): boolean {
  return (echoes.gates[gate] ?? []).some((other) => {
    let sum = 0;
    for (let dwell = first; dwell < end; dwell++) {
      sum += Math.min(echoes.sightings[other.offset + dwell * SIGHTING.size + SIGHTING.significance], PRESENT) || 0;
    }
    return other !== chosen && sum > (PRESENT / 2) * (end - first);
  });
}

/** For each gate, whether its chosen echo is absent from the start or the end of the period. */
export function findPartialEchoes(echoes: BeamEchoes, chosen: readonly (Echo | undefined)[]): boolean[] {
  const { dwells } = echoes;
  const sums = new Float64Array(dwells + 1);
  const counts = new Float64Array(dwells + 1);

  const isGone = (gate: number, echo: Echo, first: number, end: number): boolean => {
    const count = counts[end] - counts[first];
    const inside = (sums[end] - sums[first]) / count;
    const outside = (sums[dwells] - sums[end] + sums[first]) / (counts[dwells] - count);
    if (!(inside < GONE * outside && count * outside * (outside / 2 - inside) > NEEDED_ODDS)) return false;
    return end - first >= LONG_SHARE * dwells || isReplaced(echoes, gate, echo, first, end);
  };

  return chosen.map((echo, gate) => {
    if (!echo) return false;
    sums.fill(0);
    counts.fill(0);
    addPresence(echoes, echo, sums, counts);
    const reach = sums[dwells] > (PRESENT / 2) * counts[dwells] ? 0 : NEIGHBOURS;
    for (let near = gate - reach; near <= gate + reach; near++) {
      const other = near >= 0 && near !== gate ? chosen[near] : undefined;
      if (other) addPresence(echoes, other, sums, counts);
    }
    for (let length = Math.ceil(SHORT_SHARE * dwells); length < dwells; length++) {
      if (isGone(gate, echo, 0, length) || isGone(gate, echo, dwells - length, dwells)) return true;
    }
    return false;
  });
}
