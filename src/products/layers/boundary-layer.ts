// The top of the convective boundary layer: a peak of reflectivity (Angevine, White and Avery 1994) at which the
// turbulence below ends (Heo et al. 2003; Bianco, Wilczak and White 2008), followed in time (Philibert et al. 2024).
import type { BoundaryLayerReason } from "../../profile/layer-fields.ts";
import type { WindLevel } from "../../profile/model.ts";
import { DEVIATIONS_PER_MAD, toDecibels } from "../../statistics.ts";
import {
  type EarlierLayer,
  heightError,
  isContinuous,
  type LayerHeight,
  localMaxima,
  median,
  type Point,
  rangeCorrected,
  vertexOf,
} from "./search.ts";

/** Metres. */
const HIGHEST_TOP = 4500;
/** Metres. Levels that begin higher leave too much of the layer unseen. */
const HIGHEST_FIRST_LEVEL = 1000;
/** dB by which a peak must exceed the least reflectivity on each side of it. */
const LEAST_PROMINENCE = 2;
/** How far those sides reach: a share of the height, and at least so many metres. */
const SIDE = { share: 0.3, least: 300 };
/** m²/s² by which the variance of w in the layer must exceed that above it. */
const LEAST_EXCESS = 0.1;
/** The peak and the excess must also be so many times the scatter between levels, which few dwells make large. */
const SIGNIFICANCE = 3;
/** Levels on each side of a peak that show the scatter of the reflectivity. */
const FLANK = 8;
/** Peaks are ranked by reflectivity over this power of the standard deviation of w, as Philibert et al. do. */
const TURBULENCE_POWER = 3;
/** m²/s². Lesser variances cannot be told apart. */
const LEAST_VARIANCE = 0.01;

/** The value is the reflectivity in dB. */
interface AirLevel extends Point {
  /** Of w: between the dwells and within the volume, as far as the radar gives each. */
  readonly variance: number;
}

/** Undefined if the radar gives no measure of turbulence. */
function airLevelsOf(levels: readonly WindLevel[]): AirLevel[] | undefined {
  const hasDeviation = levels.some(({ wDeviation }) => typeof wDeviation === "number");
  const hasWidth = levels.some(({ turbulentWidth }) => turbulentWidth !== null);
  const air: AirLevel[] = [];
  for (const { height, snr, wDeviation, turbulentWidth, flags } of levels) {
    if (height > 2 * HIGHEST_TOP) break;
    // An echo too faint to have a width has a doubtful power too.
    const variance =
      (hasDeviation ? (wDeviation ?? Number.NaN) ** 2 : 0) + (hasWidth ? (turbulentWidth ?? Number.NaN) ** 2 : 0);
    if (snr === null || height <= 0 || Number.isNaN(variance) || flags.includes("point-targets")) continue;
    air.push({ height, value: rangeCorrected(snr, height), variance });
  }
  return hasDeviation || hasWidth || air.length === 0 ? air : undefined;
}

/** The standard deviation of runs of values about smooth curves, from their second differences; 0 without any. */
function scatterOf(...runs: number[][]): number {
  const bends: number[] = [];
  for (const run of runs) {
    for (let i = 2; i < run.length; i++) bends.push(Math.abs(run[i] - 2 * run[i - 1] + run[i - 2]));
  }
  return (DEVIATIONS_PER_MAD * median(bends)) / Math.sqrt(6) || 0;
}

/** The variance of w below and above a level, if it falls there as it does at the top of a convective layer. */
function convectionUnder(air: readonly AirLevel[], top: number, ceiling: number): [number, number] | undefined {
  const between = (from: number, to: number): number[] =>
    air.filter(({ height }) => height > from && height <= to).map(({ variance }) => variance);
  const middle = Math.max(top / 2, air[0].height);
  const [lower, upper, above] = [between(0, middle), between(middle, top), between(top, ceiling)];
  const error = scatterOf([...upper, ...above]) * Math.sqrt(1 / upper.length + 1 / above.length);
  // Both halves must be turbulent: the lower one alone is so under a residual layer, and the upper one in a cloud.
  const [inside, outside] = [Math.min(median(lower), median(upper)), median(above)];
  const isConvective = above.length > 1 && inside - outside > Math.max(LEAST_EXCESS, SIGNIFICANCE * error);
  return isConvective ? [inside, Math.max(outside, LEAST_VARIANCE)] : undefined;
}

/** dB. The nearest level always counts. */
function dropFrom(air: readonly AirLevel[], peak: number, step: number, reach: number): number {
  let least = air[peak + step].value;
  for (let i = peak + step; air[i] && Math.abs(air[i].height - air[peak].height) <= reach; i += step) {
    least = Math.min(least, air[i].value);
  }
  return air[peak].value - least;
}

export function findBoundaryLayer(
  levels: readonly WindLevel[],
  earlier?: EarlierLayer,
): LayerHeight | BoundaryLayerReason {
  const rainBase = levels.find(
    ({ fallSpeed }, i) => fallSpeed !== null && (levels[i + 1]?.fallSpeed ?? null) !== null,
  )?.height;
  const ceiling = Math.min(HIGHEST_TOP, rainBase ?? HIGHEST_TOP);
  if (ceiling <= HIGHEST_FIRST_LEVEL) return "precipitation";
  const air = airLevelsOf(levels);
  if (!air) return "turbulence-unknown";
  if (air.length < 4 || air[0].height > HIGHEST_FIRST_LEVEL) return "too-few-levels";

  let [best, bestScore]: [LayerHeight | BoundaryLayerReason, number] = ["no-peak", 0];
  for (const i of localMaxima(air)) {
    const level = air[i].height;
    const reach = Math.max(SIDE.share * level, SIDE.least);
    const prominence = Math.min(dropFrom(air, i, -1, reach), dropFrom(air, i, 1, reach));
    if (level >= ceiling || prominence < LEAST_PROMINENCE) continue;
    // The peak's own levels would pass for scatter.
    const flanks = [air.slice(Math.max(i - 1 - FLANK, 0), i - 1), air.slice(i + 2, i + 2 + FLANK)];
    const scatter = scatterOf(...flanks.map((flank) => flank.map(({ value }) => value)));
    if (prominence < SIGNIFICANCE * Math.SQRT2 * scatter) continue;
    if (best === "no-peak") best = "no-convection";
    const { height, curvature, spacing } = vertexOf(air[i - 1], air[i], air[i + 1]);
    const variances = convectionUnder(air, level, level + Math.max(2 * reach, 3 * spacing));
    if (!variances) continue;
    if (best === "no-convection") best = "discontinuous";
    if (!isContinuous(height, earlier)) continue;
    const score = prominence + (TURBULENCE_POWER / 2) * toDecibels(variances[0] / variances[1]);
    // The standard deviation of the Gaussian peak that has this curvature in dB.
    const thickness = Math.min(Math.sqrt(10 / Math.LN10 / curvature), reach);
    if (score > bestScore) [best, bestScore] = [{ height, error: heightError(thickness / 2, spacing) }, score];
  }
  return best;
}
