// The bins at zero Doppler that an instrument spoils: with a spike from its own offset, or with a hole from removing it.
import {
  around,
  averages,
  dwells,
  gates,
  isUsable,
  recordRemoval,
  spectrumOf,
  windowVariance,
  zeroBin,
} from "../shared/batch";
import { refill } from "./refill";

/** Without a hole, the zero bin has at least half of the sum of itself and the lower of two bins beside it. */
const HOLE: f32 = 0.42;
/** That share scatters by at most this between spectra. */
const SCATTER: f32 = 0.3;

/** Refills `count` bins about zero Doppler in every spectrum. */
export function refillZeroBins(count: i32): void {
  const first = <i32>Mathf.round(zeroBin) - (count >> 1);
  for (let gate = 0; gate < gates; gate++) {
    for (let dwell = 0; dwell < dwells; dwell++)
      refill(spectrumOf(dwell, gate), first, first + count - 1, averages, true);
    recordRemoval(gate, first, first + count - 1, 0, 1);
  }
}

/** How many bins a hole at zero takes, or 0 if there is none. A taper spreads it to the bins on either side. */
export function holeAtZero(): i32 {
  const centre = <i32>Mathf.round(zeroBin);
  let shares: f32 = 0;
  let count: f32 = 0;
  for (let dwell = 0; dwell < dwells; dwell++) {
    for (let gate = 0; gate < gates; gate++) {
      const row = spectrumOf(dwell, gate);
      const beside = min(around(row, centre - 2), around(row, centre + 2));
      if (!isUsable(dwell, gate) || !(beside > 0)) continue;
      shares += around(row, centre) / (around(row, centre) + beside);
      count += 1;
    }
  }
  const isHole = shares < HOLE * count && shares < 0.5 * count - 3 * SCATTER * Mathf.sqrt(count);
  return isHole ? (windowVariance > 0.2 ? 3 : 1) : 0;
}
