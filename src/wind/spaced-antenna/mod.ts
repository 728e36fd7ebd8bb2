// The spaced-antenna technique. The air's diffraction pattern drifts over the receivers at twice the wind's speed, and
// changes as it goes. The correlations of a whole period are pooled, and then one pattern is fitted to them.
import { add, scale, type Vector } from "../../geometry/vector.ts";
import type { Kernels } from "../../kernel/load.ts";
import type { IqDwell, Site } from "../../observation/model.ts";
import type { WindSettings } from "../../options/retrieval.ts";
import { FLAG_BITS } from "../../profile/flags.ts";
import { directionOf } from "../../profile/level.ts";
import type { WindLevel } from "../../profile/model.ts";
import { levelsOf, type Measurement, type Projection, projectionOf, unseenGusts } from "../lag-domain/levels.ts";
import { type BlockEstimates, meanOf, scatterOf, squaredCorrelations } from "../lag-domain/products.ts";
import {
  type Echo,
  echoFinder,
  type GateEchoes,
  iqDwellsOf,
  median,
  radialEstimates,
} from "../lag-domain/recordings.ts";
import { mixedDown, smoothingOf } from "../lag-domain/series.ts";
import type { Period } from "../periods.ts";
import { type ArrayView, arraysOf, type Offset, TECHNIQUE, viewOf } from "./array.ts";
import { doubtsOf } from "./criteria.ts";
import { apparentVelocity, fitPattern, type Pattern, patternAxes, termsOf, trueVelocity } from "./pattern.ts";

/** Samples are summed until the correlation halves in 4 to 8 of them. That sheds noise and saves work. */
const WANTED_HALF_LAG = 4;
/** Lags reach this many half widths, which holds every cross-correlation's peak that is high enough to use. */
const REACH = 4;
/** A dwell needs this many fading times, or its blocks are not independent and its mean is not the echo's. */
const FEWEST_FADES = 16;
/** Pooled correlations are good to a few per cent of the way to one block's, so that step is linear. */
const LINEAR_STEP = 1e-3;

const NO_FIELDS = {
  apparentSpeed: Number.NaN,
  apparentDirection: Number.NaN,
  patternScale: Number.NaN,
  axialRatio: Number.NaN,
  fadingTime: Number.NaN,
};

function inSpace({ axes }: ArrayView, [x, y]: Offset): Vector {
  return add(scale(axes[0], x), scale(axes[1], y));
}

/** The velocity along the two axes of its error ellipse, where its errors are independent. */
function acrossBeam(view: ArrayView, [x, y]: Offset, estimates: BlockEstimates): Projection[] {
  const { ii, jj, ij } = scatterOf(estimates, 0, 1);
  const angle = Math.atan2(2 * ij, ii - jj) / 2;
  return [angle, angle + Math.PI / 2].map((turn) => {
    const [cos, sin] = [Math.cos(turn), Math.sin(turn)];
    const variance = ii * cos * cos + 2 * ij * cos * sin + jj * sin * sin;
    const direction = inSpace(view, [cos, sin]);
    return { direction, value: x * cos + y * sin, variance: variance + unseenGusts(direction, estimates.length) };
  });
}

function fieldsOf(view: ArrayView, pattern: Pattern, interval: number): Measurement["fields"] {
  const [east, north] = scale(inSpace(view, apparentVelocity(pattern)), 1 / interval);
  const { long, short } = patternAxes(pattern);
  return {
    apparentSpeed: Math.hypot(east, north),
    apparentDirection: directionOf(east, north),
    // Receivers are twice as far apart as their phase centres.
    patternScale: 2 * Math.sqrt(long * short),
    axialRatio: long / short,
    fadingTime: interval * Math.sqrt(Math.LN2 / pattern.c),
  };
}

/** The wind across the beam, from echoes whose correlation halves in `halfLag` samples. */
function analyse(
  kernels: Kernels,
  echoes: readonly Echo[],
  halfLag: number,
  view: ArrayView,
  dwell: IqDwell,
): Pick<Measurement, "projections" | "flags" | "fields"> {
  const factor = Math.max(1, Math.floor(halfLag / WANTED_HALF_LAG));
  const interval = factor * dwell.sampleInterval;
  const terms = termsOf(view.centres.length, Math.ceil((REACH * halfLag) / factor));
  const blocks = echoes.map(({ series, frequency }) =>
    squaredCorrelations(
      kernels,
      series.map((one) => mixedDown(one, frequency, factor)),
      terms,
    ),
  );
  const squares = meanOf(blocks.flat());
  const smoothing = smoothingOf(factor * (dwell.coherentIntegrations ?? 1));
  const fit = fitPattern(terms, squares, view.centres, { halfLag: halfLag / factor, smoothing });
  const pattern = fit.patternOf(fit.parameters);

  const velocityOf = (parameters: Float64Array): Offset => {
    const [x, y] = trueVelocity(fit.patternOf(parameters));
    return [x / interval, y / interval];
  };
  const velocity = velocityOf(fit.parameters);
  const changeBy = (block: Float64Array): Float64Array => {
    const near = fit.refit(block).map((value, i) => fit.parameters[i] + LINEAR_STEP * (value - fit.parameters[i]));
    return Float64Array.from(velocityOf(near), (value, i) => (value - velocity[i]) / LINEAR_STEP);
  };
  const projections = acrossBeam(
    view,
    velocity,
    blocks.map((ofDwell) => ofDwell.map(changeBy)),
  );
  const error = interval * Math.sqrt(projections[0].variance + projections[1].variance);
  const flags = doubtsOf({ terms, squares, blocks, centres: view.centres, fit, pattern, error });
  // Without an ellipse there is no true velocity at all, not even a doubtful one.
  const hasVelocity = Number.isFinite(error + patternAxes(pattern).long) && !(flags & FLAG_BITS["low-correlation"]);
  if (!hasVelocity) return { projections: [], flags: flags || FLAG_BITS["poor-fit"], fields: NO_FIELDS };
  return { projections, flags, fields: fieldsOf(view, pattern, interval) };
}

function measure(kernels: Kernels, { echoes, flags, snr }: GateEchoes, view: ArrayView, dwell: IqDwell): Measurement {
  const bare = { height: view.height, projections: [], flags, snr, fields: NO_FIELDS };
  if (echoes.length === 0) return bare;
  const radial = projectionOf(view.bragg, radialEstimates(echoes, dwell));
  const halfLag = median(echoes.map((echo) => echo.halfLag));
  const longest = Math.min(...echoes.map(({ series }) => series[0].length / 2)) / FEWEST_FADES;
  const doubt = !view.isCompact ? FLAG_BITS["poor-geometry"] : halfLag > longest ? FLAG_BITS["poor-fit"] : 0;
  if (doubt) return { ...bare, projections: [radial], flags: flags | doubt };
  const across = analyse(kernels, echoes, halfLag, view, dwell);
  return { ...bare, projections: [radial, ...across.projections], flags: flags | across.flags, fields: across.fields };
}

/**
 * A period's winds by full correlation analysis.
 *
 * @throws {BraggwindError} unless the period has IQ from three or more receivers that recorded together.
 */
export function spacedAntennaLevels(kernels: Kernels, period: Period, site: Site, settings: WindSettings): WindLevel[] {
  const columns = arraysOf(iqDwellsOf(period.dwells, TECHNIQUE), site).map((recordings) => {
    const echoesIn = echoFinder(kernels, recordings, settings);
    const [first] = recordings;
    return first[0].ranges.map((_, gate) => measure(kernels, echoesIn(gate), viewOf(first, site, gate), first[0]));
  });
  return levelsOf(kernels, columns, settings);
}
