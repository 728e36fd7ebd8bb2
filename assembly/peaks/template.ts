// Moments of a spectrum under a Gaussian template. For a Gaussian echo in weak signal this is the matched filter,
// and it shuts out the noise far from the peak, which ruins plain moments.
import { bins } from "../shared/batch";
import { addProduct, around4, exponential, laneSum, ramp } from "../shared/lanes";

/** The template is cut off at this many of its standard deviations. */
const REACH: f32 = 3.5;

// The results of `weigh`: sums over the bins of T, T y, T y t and T y t², where T is the template,
// y the power above the noise and t the distance from the template's centre.
export let area: f32 = 0;
export let zeroth: f32 = 0;
export let first: f32 = 0;
export let second: f32 = 0;

/** Weighs the bins from `lowest` to `highest`, which may lie beyond the row's ends. `width` is in bins. */
export function weigh(row: usize, noise: f32, centre: f32, width: f32, lowest: f32, highest: f32): void {
  const start = <i32>Mathf.ceil(max(lowest, centre - REACH * width));
  const end = <i32>Mathf.floor(min(highest, centre + REACH * width));
  const steepness = f32x4.splat(-0.5 / (width * width));
  const noises = f32x4.splat(noise);
  const edge = f32x4.splat(<f32>end + 0.5 - centre);
  const length = bins;
  let distances = ramp(<f32>start - centre);
  let areas = f32x4.splat(0);
  let zeroths = areas;
  let firsts = areas;
  let seconds = areas;
  for (let bin = start; bin <= end; bin += 4) {
    const squares = f32x4.mul(distances, distances);
    const template = v128.and(exponential(f32x4.mul(steepness, squares)), f32x4.lt(distances, edge));
    const weighted = f32x4.mul(template, f32x4.sub(around4(row, bin, length), noises));
    areas = f32x4.add(areas, template);
    zeroths = f32x4.add(zeroths, weighted);
    firsts = addProduct(firsts, weighted, distances);
    seconds = addProduct(seconds, weighted, squares);
    distances = f32x4.add(distances, f32x4.splat(4));
  }
  area = laneSum(areas);
  zeroth = laneSum(zeroths);
  first = laneSum(firsts);
  second = laneSum(seconds);
}
