// Finds the separate peaks of one gate's evidence. The field is a padded row, in standard deviations above its baseline.
import { bins, stride } from "../shared/batch";
import { at, four, put, rowOf, square } from "../shared/lanes";

/** Lower peaks are as likely to be noise as not, even just where an echo is expected. */
const LOWEST_PEAK: f32 = 1.8;
/** Beside a strong echo a peak must be higher, since nearly all lower ones are noise, and following them takes time. */
const LOWEST_BESIDE_STRONG: f32 = 2.8;
/** Two peaks are separate if the lower stands this many standard deviations above the pass between them. */
const PROMINENCE: f32 = 3.5;
/** A peak has ended where the field is down to this. */
const GROUND: f32 = 0.75;

export const MOST_PEAKS = 4;

/** The fields of a peak, all in bins but its height. `First` and `Last` bound the bins that belong to no other. */
export enum Peak {
  Height = 0,
  Centre = 1,
  First = 2,
  Last = 3,
  /** The standard deviation of a Gaussian with the same width at half power. */
  Width = 4,
  Size = 5,
}

const NOT_SEPARATE = -1;

/** One standard deviation of the field as a share of its baseline. Scatter grows in step with the level. */
let deviation: f32 = 0;

function standsAbove(high: f32, low: f32): bool {
  return high - low > PROMINENCE * (1 + deviation * low);
}

/** How far a peak reaches in one direction: to the pass before the next peak, or `margin` bins past its foot. */
function reachOf(field: usize, peak: i32, direction: i32, margin: i32): i32 {
  const height = at(field, peak);
  let lowest = height;
  let pass = 0;
  let farthest = (bins - 1) >> 1;
  let hasEnded = false;
  for (let distance = 1; distance <= farthest; distance++) {
    const value = at(field, peak + direction * distance);
    if (value < lowest) {
      lowest = value;
      pass = distance;
      if (!hasEnded && value < GROUND) {
        hasEnded = true;
        farthest = min(farthest, distance + margin);
      }
    } else if (!hasEnded && value > height && !standsAbove(height, lowest)) {
      return NOT_SEPARATE;
    } else if (standsAbove(value, max(lowest, 0))) {
      return pass;
    }
  }
  return farthest;
}

/** Where the power above noise has fallen to half, in bins from the peak. */
function halfPowerDistance(field: usize, peak: i32, direction: i32, reach: i32): f32 {
  const power = square(square(1 + deviation * at(field, peak)));
  const half = (Mathf.sqrt(Mathf.sqrt((power + 1) / 2)) - 1) / deviation;
  for (let distance = 1; distance <= reach; distance++) {
    const value = at(field, peak + direction * distance);
    const before = at(field, peak + direction * (distance - 1));
    if (value < half) return <f32>distance - (half - value) / (before - value);
  }
  return <f32>reach;
}

/** Inserts a peak into the list, which is in order of falling height. Returns the new length. */
function consider(field: usize, bin: i32, margin: i32, peaks: usize, count: i32): i32 {
  const height = at(field, bin);
  if (count === MOST_PEAKS && height <= at(rowOf(peaks, count - 1, Peak.Size), Peak.Height)) return count;
  const before = reachOf(field, bin, -1, margin);
  if (before === NOT_SEPARATE) return count;
  const after = reachOf(field, bin, 1, margin);
  if (after === NOT_SEPARATE) return count;

  let place = min(count, MOST_PEAKS - 1);
  for (; place > 0 && at(rowOf(peaks, place - 1, Peak.Size), Peak.Height) < height; place--) {
    const slot = rowOf(peaks, place, Peak.Size);
    for (let i = 0; i < Peak.Size; i++) put(slot, i, at(slot, i - Peak.Size));
  }
  const below = halfPowerDistance(field, bin, -1, before);
  const above = halfPowerDistance(field, bin, 1, after);
  const peak = rowOf(peaks, place, Peak.Size);
  put(peak, Peak.Height, height);
  put(peak, Peak.Centre, <f32>bin + (above - below) / 2);
  put(peak, Peak.First, <f32>(bin - before));
  put(peak, Peak.Last, <f32>(bin + after));
  put(peak, Peak.Width, (below + above) / 2.355);
  return min(count + 1, MOST_PEAKS);
}

/** Writes up to `MOST_PEAKS` peaks, highest first, and returns their number. */
export function findPeaks(field: usize, relativeDeviation: f32, margin: i32, isStrong: bool, peaks: usize): i32 {
  const lowest = f32x4.splat(isStrong ? LOWEST_BESIDE_STRONG : LOWEST_PEAK);
  deviation = relativeDeviation;
  let count = 0;
  for (let k = 0, end = stride; k < end; k += 4) {
    const values = four(field, k);
    const isTop = v128.and(f32x4.gt(values, four(field, k - 1)), f32x4.ge(values, four(field, k + 1)));
    let lanes = i32x4.bitmask(v128.and(isTop, f32x4.gt(values, lowest)));
    for (; lanes !== 0; lanes &= lanes - 1) {
      const bin = k + ctz(lanes);
      if (bin < bins) count = consider(field, bin, margin, peaks, count);
    }
  }
  return count;
}
