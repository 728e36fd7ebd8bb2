// Receivers pass some frequencies better than others, so real noise has a shape. Added up over a period, its hump
// would pass for a broad echo in every gate. It is told from one by being broader, and the same in all quiet gates.

import { copyRow, paddedRow, passesFor, smooth } from "../peaks/evidence";
import { bins, dwells, gates, spectrumOf, stride } from "../shared/batch";
import { addScaled, at, clamp, fill, four, laneSum, put, putFour, rowOf, square } from "../shared/lanes";
import { periodScatter } from "./floor";

/** The shape is smoothed over this share of the spectrum, which is wider than an echo of the air. */
const SMOOTHING: f32 = 0.08;
/** Times that narrow peaks are cut down to the smoothed shape. */
const CUTS = 3;
/** The most by which noise varies over the spectrum, and the least standard deviation that matters. */
const DEEPEST: f32 = 4;
const SHALLOWEST: f32 = 0.01;
/** The share of the shape's variance that may be lost in smoothing, or differ between the two quiet quarters. */
const MISFIT: f32 = 0.25;

/** Writes two rows to `quiet`: the mean of the quietest quarter of the gates, and that of the next quarter. */
function averageQuietGates(means: usize, quiet: usize): void {
  const loudness = rowOf(quiet, 2, stride);
  for (let gate = 0; gate < gates; gate++) {
    let sums = f32x4.splat(0);
    for (let k = 0; k < stride; k += 4) sums = f32x4.add(sums, f32x4.sqrt(four(rowOf(means, gate, stride), k)));
    put(loudness, gate, clamp(laneSum(sums), 0, Infinity));
  }
  const quarter = gates >> 2;
  fill(quiet, 2 * stride, 0);
  for (let gate = 0; gate < gates; gate++) {
    const own = at(loudness, gate);
    let rank = 0;
    for (let other = 0; other < gates; other++) {
      rank += <i32>(other < gate ? at(loudness, other) <= own : at(loudness, other) < own);
    }
    if (rank < 2 * quarter)
      addScaled(rowOf(quiet, rank / quarter, stride), rowOf(means, gate, stride), stride, 1 / <f32>quarter);
  }
}

/** Writes the broad shape of `mean` to `shape`, and returns the variance that smoothing lost. */
function broadShape(mean: usize, error: f32, shape: usize, work: usize): f32 {
  const passes = passesFor(SMOOTHING * <f32>bins);
  const allowance = f32x4.splat(1 + 3 * error);
  let smoothed = mean;
  copyRow(shape, mean);
  for (let cut = 0; cut < CUTS; cut++) {
    copyRow(paddedRow(work, 0), shape);
    smoothed = smooth(paddedRow(work, 0), paddedRow(work, 1), 0, passes);
    for (let k = 0; k < stride; k += 4)
      putFour(shape, k, f32x4.pmin(four(shape, k), f32x4.mul(allowance, four(smoothed, k))));
  }
  let lost: f32 = 0;
  for (let k = 0; k < bins; k++) lost += square(at(shape, k) - at(smoothed, k));
  copyRow(shape, smoothed);
  return lost / <f32>bins - square(error);
}

/**
 * Divides the noise's shape out of every spectrum, if it has one. `means` is [gate][stride]. `work` holds four padded
 * rows, and `quiet` two rows and a value for each gate.
 */
export function whiten(means: usize, work: usize, quiet: usize): bool {
  const error = periodScatter() / Mathf.sqrt(<f32>(gates >> 2));
  const shape = paddedRow(work, 2);
  const other = paddedRow(work, 3);
  averageQuietGates(means, quiet);
  const lost = broadShape(quiet, error, shape, work);
  broadShape(rowOf(quiet, 1, stride), error, other, work);
  let count: f32 = 0;
  let sum: f32 = 0;
  let squares: f32 = 0;
  let differences: f32 = 0;
  let squaredDifferences: f32 = 0;
  for (let k = 0; k < bins; k++) {
    const value = at(shape, k);
    if (!(value < DEEPEST && value * DEEPEST > 1)) return false;
    differences += at(other, k) - value;
    squaredDifferences += square(at(other, k) - value);
    // A peak that was cut down leaves a hump, so only the bins beside it show whether the noise has a shape.
    if (at(quiet, k) > value * (1 + 3 * error)) continue;
    count++;
    sum += at(quiet, k) - 1;
    squares += square(at(quiet, k) - 1);
  }
  const variance = squares / count - square(sum / count) - square(error);
  const unlike = squaredDifferences / <f32>bins - square(differences / <f32>bins);
  if (variance < square(max(SHALLOWEST, error)) || !(max(lost, unlike) <= MISFIT * variance)) return false;

  for (let k = 0; k < stride; k++) put(shape, k, k < bins ? 1 / at(shape, k) : 1);
  for (let dwell = 0; dwell < dwells; dwell++) {
    for (let gate = 0; gate < gates; gate++) {
      const row = spectrumOf(dwell, gate);
      for (let k = 0, end = stride; k < end; k += 4) putFour(row, k, f32x4.mul(four(row, k), four(shape, k)));
    }
  }
  return true;
}
