// The spaced-antenna technique. The air's diffraction pattern drifts over the receivers at twice the wind's speed, and
// changes as it goes. The correlations of a whole period are pooled, and then one pattern is fitted to them.

import { add, scale, type Vector } from "../../../geometry/vector.ts";
import type { Kernels } from "../../../kernel/load.ts";
import type { IqDwell, Site } from "../../../observation/model.ts";
import type { Period } from "../../../observation/periods.ts";
import type { WindSettings } from "../../../options/retrieval.ts";
import { FLAG_BITS } from "../../../profile/flags.ts";
import { DOUBTS, directionOf } from "../../../profile/level.ts";
import type { WindLevel } from "../../../profile/model.ts";
import { median } from "../../../statistics.ts";
import { levelsOf, type Measurement, type Projection, projectionOf, unseenGusts } from "../lag-domain/levels.ts";
import { type BlockEstimates, meanOf, scatterOf, squaredCorrelations } from "../lag-domain/products.ts";
import { type Echo, echoFinder, iqDwellsOf, type Recording, radialEstimates } from "../lag-domain/recordings.ts";
import { mixedDown, smoothingOf } from "../lag-domain/series.ts";
import { type ArrayView, arraysOf, type Offset, TECHNIQUE, viewOf } from "./array.ts";
import { doubtsOf } from "./criteria.ts";
import {
  apparentVelocity,
  fitPattern,
  type Pattern,
  type PatternFit,
  patternAxes,
  termsOf,
  trueVelocity,
} from "./pattern.ts";
import { type Drift, driftOf, expectedShape, shapeOf } from "./shape.ts";

/** Samples are summed until the correlation halves in 4 to 8 of them. That sheds noise and saves work. */
const WANTED_HALF_LAG = 4;
/** Lags reach this many half widths, which holds every cross-correlation's peak that is high enough to use. */
const REACH = 4;
/** A dwell needs this many fading times, or its blocks are not independent and its mean is not the echo's. */
const FEWEST_FADES = 16;
/** Derivatives are taken over this share of the way from the pooled fit to one block's. */
const LINEAR_STEP = 1e-3;

/** What the correlations of one gate gave. `doubts` are flags. */
interface Findings {
  /** Absent where they gave no velocity. */
  readonly estimates?: BlockEstimates;
  readonly doubts: number;
  readonly fields: Measurement["fields"];
}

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
function acrossBeam(
  view: ArrayView,
  { velocity: [x, y], covariance: { ii, jj, ij } }: Drift,
  dwells: number,
): Projection[] {
  const angle = Math.atan2(2 * ij, ii - jj) / 2;
  return [angle, angle + Math.PI / 2].map((turn) => {
    const [cos, sin] = [Math.cos(turn), Math.sin(turn)];
    const direction = inSpace(view, [cos, sin]);
    const variance = ii * cos * cos + 2 * ij * cos * sin + jj * sin * sin + unseenGusts(direction, dwells);
    return { direction, value: x * cos + y * sin, variance };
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

/** The velocity in m/s and the ellipse's a, b and h from each block, as jackknife values. */
function blockEstimates(fit: PatternFit, blocks: BlockEstimates, interval: number): BlockEstimates {
  const quantitiesOf = (parameters: Float64Array): Float64Array => {
    const pattern = fit.patternOf(parameters);
    return Float64Array.of(...trueVelocity(pattern).map((part) => part / interval), pattern.a, pattern.b, pattern.h);
  };
  const pooled = quantitiesOf(fit.parameters);
  const fromBlock = (block: Float64Array): Float64Array => {
    const near = fit.refit(block).map((value, i) => fit.parameters[i] + LINEAR_STEP * (value - fit.parameters[i]));
    return quantitiesOf(near).map((value, i) => pooled[i] + (value - pooled[i]) / LINEAR_STEP);
  };
  return blocks.map((ofDwell) => ofDwell.map(fromBlock));
}

/** Fits the pattern to echoes whose correlation halves in `halfLag` samples. */
function analyse(
  kernels: Kernels,
  echoes: readonly Echo[],
  halfLag: number,
  view: ArrayView,
  dwell: IqDwell,
): Findings {
  const factor = Math.max(1, Math.floor(halfLag / WANTED_HALF_LAG));
  const interval = factor * dwell.sampleInterval;
  const terms = termsOf(view.centres.length, Math.ceil((REACH * halfLag) / factor));
  const blocks = echoes.map(({ series, frequency }) => {
    const summed = series.map((one) => mixedDown(one, frequency, factor));
    return squaredCorrelations(kernels, summed, terms);
  });
  const squares = meanOf(blocks.flat());
  const smoothing = smoothingOf(factor * (dwell.coherentIntegrations ?? 1));
  const fit = fitPattern(terms, squares, view.centres, { halfLag: halfLag / factor, smoothing });
  const pattern = fit.patternOf(fit.parameters);
  const estimates = blockEstimates(fit, blocks, interval);
  const { ii, jj } = scatterOf(estimates, 0, 1);
  const error = interval * Math.sqrt(ii + jj);
  const doubts = doubtsOf({ terms, squares, blocks, centres: view.centres, fit, pattern, error });
  // Without an ellipse there is no true velocity at all, not even a doubtful one.
  const hasVelocity = Number.isFinite(error + patternAxes(pattern).long) && !(doubts & FLAG_BITS["low-correlation"]);
  if (!hasVelocity) return { doubts: doubts || FLAG_BITS["poor-fit"], fields: NO_FIELDS };
  return { estimates, doubts, fields: fieldsOf(view, pattern, interval) };
}

function examine(kernels: Kernels, echoes: readonly Echo[], view: ArrayView, dwell: IqDwell): Findings {
  if (echoes.length === 0) return { doubts: 0, fields: NO_FIELDS };
  if (!view.isCompact) return { doubts: FLAG_BITS["poor-geometry"], fields: NO_FIELDS };
  const halfLag = median(echoes.map((echo) => echo.halfLag));
  const samples = Math.min(...echoes.map(({ series }) => series[0].length / 2));
  if (halfLag > samples / FEWEST_FADES) return { doubts: FLAG_BITS["poor-fit"], fields: NO_FIELDS };
  return analyse(kernels, echoes, halfLag, view, dwell);
}

/** What one array measured in each of its gates. */
function measure(
  kernels: Kernels,
  recordings: readonly Recording[],
  site: Site,
  settings: WindSettings,
): Measurement[] {
  const echoesIn = echoFinder(kernels, recordings, settings);
  const [[dwell]] = recordings;
  const gates = dwell.ranges.map((_, gate) => {
    const { echoes, flags, snr } = echoesIn(gate);
    const view = viewOf(recordings[0], site, gate);
    const radial = echoes.length > 0 ? [projectionOf(view.bragg, radialEstimates(echoes, dwell))] : [];
    const { estimates, doubts, fields } = examine(kernels, echoes, view, dwell);
    return { view, radial, estimates, flags: flags | doubts, snr, fields };
  });
  gates.sort((a, b) => a.view.height - b.view.height);
  const shapes = gates.map(({ estimates, flags }) => (estimates && !(flags & DOUBTS) ? shapeOf(estimates) : undefined));
  return gates.map(({ view, radial, estimates, ...rest }, gate) => {
    const across = estimates ? acrossBeam(view, driftOf(estimates, expectedShape(shapes, gate)), estimates.length) : [];
    return { ...rest, height: view.height, projections: [...radial, ...across] };
  });
}

/**
 * A period's winds by full correlation analysis.
 *
 * @throws {BraggwindError} unless the period has IQ from three or more receivers that recorded together.
 */
export function spacedAntennaLevels(kernels: Kernels, period: Period, site: Site, settings: WindSettings): WindLevel[] {
  const arrays = arraysOf(iqDwellsOf(period.dwells, TECHNIQUE), site);
  const columns = arrays.map((recordings) => measure(kernels, recordings, site, settings));
  return levelsOf(kernels, columns, period.dwells[0], settings);
}
