// Birds lie in different bins from dwell to dwell, and the air does not. So a low quantile of each bin over the period
// shows the air, much as Merritt's (1995) statistical averaging does within a dwell.
import { averages, dwells, isUsable, refillsOf, spectrumOf, stride } from "../shared/batch";
import { four, putFour } from "../shared/lanes";

/** A bin holds a bird if it is this many times the lowest of its dwells: 7 dB, which the air's fading seldom passes. */
const BURST: f32 = 5;

/** Replaces the bins of a gate that hold a bird by the second lowest of their dwells, and records them as refilled. */
export function clipBursts(gate: i32): void {
  // With few averages a bin's own values scatter widely.
  const limit = f32x4.splat(BURST * (1 + 4 / averages));
  const share = f32x4.splat(1 / <f32>dwells);
  for (let k = 0, end = stride; k < end; k += 4) {
    let lowest = f32x4.splat(Infinity);
    let second = lowest;
    for (let dwell = 0; dwell < dwells; dwell++) {
      if (!isUsable(dwell, gate)) continue;
      const values = four(spectrumOf(dwell, gate), k);
      second = f32x4.pmin(second, f32x4.pmax(lowest, values));
      lowest = f32x4.pmin(lowest, values);
    }
    const most = f32x4.mul(limit, f32x4.pmax(lowest, f32x4.splat(1)));
    const quiet = f32x4.pmax(second, f32x4.splat(1));
    let clipped = four(refillsOf(gate), k);
    for (let dwell = 0; dwell < dwells; dwell++) {
      const row = spectrumOf(dwell, gate);
      const isBurst = f32x4.gt(four(row, k), most);
      putFour(row, k, v128.bitselect(quiet, four(row, k), isBurst));
      clipped = f32x4.add(clipped, v128.and(share, isBurst));
    }
    putFour(refillsOf(gate), k, clipped);
  }
}
