// Birds lie in different bins from dwell to dwell, and the air does not. So the dwells in which a bin is quietest show
// the air, much as Merritt's (1995) statistical averaging does within a dwell.
import {
  averages,
  bins,
  birdSharesOf,
  dwells,
  isUsable,
  scratch,
  spectrumOf,
  step,
  stride,
  wrap,
} from "../shared/batch";
import { around4, at, fill, four, put, putFour, rowOf } from "../shared/lanes";

/** 5 dB. The air's fading seldom raises a bin by more than this over its quietest dwell. */
const FADING: f32 = 3;
/** m/s by which gusts move the air's echo from dwell to dwell. */
const GUST: f32 = 0.2;
/** A skirt ends where it has risen again by so many standard deviations, since another echo begins there. */
const RISE: f32 = 3;
/** It also ends where it adds less than the quietest dwell holds. */
const FAINTEST_SKIRT: f32 = 2;

/** How much of a bird a bin of one dwell holds. */
const CLEAR: f32 = 0;
const SKIRT: f32 = 0.5;
const CORE: f32 = 1;

/** For each bin, the least over the dwells of the highest value within a gust of it, and at least the noise. */
function findQuietest(gate: i32, quietest: usize): void {
  const reach = min(<i32>Mathf.round(GUST / step), bins / 2);
  fill(quietest, stride, Infinity);
  for (let dwell = 0; dwell < dwells; dwell++) {
    if (!isUsable(dwell, gate)) continue;
    for (let k = 0; k < stride; k += 4) {
      let most = f32x4.splat(1);
      for (let near = k - reach; near <= k + reach; near++)
        most = f32x4.pmax(most, around4(spectrumOf(dwell, gate), near, bins));
      putFour(quietest, k, f32x4.pmin(four(quietest, k), most));
    }
  }
}

/** Marks the bins that fall away from a bird's core on one side. Left in, they would pass for the air's echo. */
function markSkirt(row: usize, quietest: usize, marks: usize, core: i32, direction: i32): void {
  const deviation: f32 = 1 / Mathf.sqrt(averages);
  let least = at(row, core);
  for (let k = wrap(core + direction); at(marks, k) === CLEAR; k = wrap(k + direction)) {
    const value = at(row, k);
    const faintest: f32 = (1 + deviation) * (1 + FAINTEST_SKIRT * (at(quietest, k) - 1));
    if (value > (1 + RISE * deviation) * least || value < faintest) return;
    least = min(least, value);
    put(marks, k, SKIRT);
  }
}

/** Replaces the bins of a gate that hold a bird by their mean over the other dwells, and records how many held one. */
export function clipBursts(gate: i32): void {
  const quietest = scratch;
  const marks = rowOf(quietest, 1, stride);
  // With few averages a bin's own values scatter widely.
  const limit = FADING * (1 + 4 / averages);
  findQuietest(gate, quietest);
  for (let dwell = 0; dwell < dwells; dwell++) {
    const row = spectrumOf(dwell, gate);
    const own = rowOf(marks, dwell, stride);
    for (let k = 0; k < bins; k++) put(own, k, at(row, k) > limit * at(quietest, k) ? CORE : CLEAR);
    for (let k = 0; k < bins; k++) {
      if (at(own, k) !== CORE) continue;
      markSkirt(row, quietest, own, k, -1);
      markSkirt(row, quietest, own, k, 1);
    }
  }
  for (let k = 0; k < bins; k++) {
    let sum: f32 = 0;
    let clear: f32 = 0;
    let cores: f32 = 0;
    for (let dwell = 0; dwell < dwells; dwell++) {
      const mark = at(rowOf(marks, dwell, stride), k);
      // A spectrum that was dropped held a burst.
      if (mark === CORE || !isUsable(dwell, gate)) cores++;
      else if (mark === CLEAR) {
        sum += at(spectrumOf(dwell, gate), k);
        clear++;
      }
    }
    const quiet = clear > 0 ? sum / clear : at(quietest, k);
    for (let dwell = 0; dwell < dwells; dwell++)
      if (at(rowOf(marks, dwell, stride), k) !== CLEAR) put(spectrumOf(dwell, gate), k, quiet);
    put(birdSharesOf(gate), k, cores / <f32>dwells);
  }
}
