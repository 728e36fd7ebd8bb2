// What a beam's gates have in common. Echoes change with range, but noise and interference do not, so in each bin the
// quietest gates agree on a floor.
import { averages, dwells, gates, isUsable, spectrumOf, stride } from "../shared/batch";
import { addProduct, addScaled, at, fill, four, putFour, rowOf } from "../shared/lanes";

/** A gate lies on the floor within this many standard deviations, and this share of what the floor adds to the noise. */
const DEVIATIONS: f32 = 2.5;
const UNEVENNESS: f32 = 0.15;
const PASSES = 3;

/** The rows of a floor, each f32 [stride]. */
export enum Floor {
  Level = 0,
  /** How far from the level a gate's mean may lie. */
  Tolerance = 1,
  /** How many gates lie on it. */
  Members = 2,
  Size = 3,
}

/** The relative standard deviation of a bin's mean over the period. */
export function periodScatter(): f32 {
  return 1 / Mathf.sqrt(averages * <f32>dwells);
}

/** Writes f32 [gate][stride]: each gate's mean spectrum, which is infinite where no dwell is usable. */
export function averageDwells(means: usize): void {
  for (let gate = 0; gate < gates; gate++) {
    let usable = 0;
    for (let dwell = 0; dwell < dwells; dwell++) usable += <i32>isUsable(dwell, gate);
    const mean = rowOf(means, gate, stride);
    fill(mean, stride, usable > 0 ? 0 : Infinity);
    for (let dwell = 0; dwell < dwells; dwell++) {
      if (isUsable(dwell, gate)) addScaled(mean, spectrumOf(dwell, gate), stride, 1 / <f32>usable);
    }
  }
}

export function liesOnFloor(mean: usize, floor: usize, k: i32): bool {
  return abs(at(mean, k) - at(floor, k)) <= at(rowOf(floor, Floor.Tolerance, stride), k);
}

/** The lowest two may be blanked gates. */
function thirdLowest(means: usize, k: i32): v128 {
  let first = f32x4.splat(Infinity);
  let second = first;
  let third = first;
  for (let gate = 0; gate < gates; gate++) {
    const values = four(rowOf(means, gate, stride), k);
    third = f32x4.pmin(third, f32x4.pmax(second, values));
    second = f32x4.pmin(second, f32x4.pmax(first, values));
    first = f32x4.pmin(first, values);
  }
  return third;
}

export function findFloor(means: usize, floor: usize): void {
  const one = f32x4.splat(1);
  const scatter = f32x4.splat(DEVIATIONS * periodScatter());
  for (let k = 0; k < stride; k += 4) {
    let level = thirdLowest(means, k);
    for (let pass = 0; pass < PASSES; pass++) {
      const added = f32x4.pmax(f32x4.sub(level, one), f32x4.splat(0));
      const tolerance = addProduct(f32x4.mul(level, scatter), added, f32x4.splat(UNEVENNESS));
      putFour(floor, k, level);
      putFour(rowOf(floor, Floor.Tolerance, stride), k, tolerance);
      let sums = f32x4.splat(0);
      let members = sums;
      for (let gate = 0; gate < gates; gate++) {
        const values = four(rowOf(means, gate, stride), k);
        const isMember = f32x4.le(f32x4.abs(f32x4.sub(values, level)), tolerance);
        sums = f32x4.add(sums, v128.and(values, isMember));
        members = f32x4.add(members, v128.and(one, isMember));
      }
      putFour(rowOf(floor, Floor.Members, stride), k, members);
      level = f32x4.div(sums, f32x4.pmax(members, one));
    }
  }
}
