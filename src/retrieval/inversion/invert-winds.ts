// Solves each level for the wind, and falls back step by step where the beams cannot give all of it.
import { isVertical } from "../../geometry/beams.ts";
import type { Vector } from "../../geometry/vector.ts";
import type { Kernels } from "../../kernel/load.ts";
import { InversionBatch } from "../../kernel/solver.ts";
import type { WindSettings } from "../../options/retrieval.ts";
import { FLAG_BITS } from "../../profile/flags.ts";
import { UNKNOWN_WIND, type WindEstimate } from "../../profile/level.ts";
import { correlatedCovariance } from "./correlation.ts";
import { checkMisfit } from "./misfit.ts";
import type { Sample, SampledLevel } from "./sampling.ts";

/** A weighted least-squares solution. */
export interface Solution {
  readonly wind: Vector;
  /** By rows. */
  readonly covariance: readonly [Vector, Vector, Vector];
  readonly chiSquare: number;
  readonly condition: number;
}

export interface InvertedLevel {
  readonly height: number;
  /** The beams that the wind rests on. */
  readonly samples: readonly Sample[];
  readonly wind: WindEstimate;
  /** As `FLAG_BITS`. */
  flags: number;
}

/** `prior` is the standard deviation about zero of u, v and w; infinite where nothing is assumed. */
interface Problem {
  readonly samples: readonly Sample[];
  readonly prior: Vector;
}

/** A level's reasoning. It yields each problem that it needs solved, so that all levels' go to the kernel together. */
type Reasoning<Result> = Generator<Problem, Result, Solution>;

const FREE = Number.POSITIVE_INFINITY;
const NOTHING_ASSUMED: Vector = [FREE, FREE, FREE];
/** m/s: the air's mean w, and that of precipitation, where no beam tells. */
const USUAL_W = 0.3;
const USUAL_FALL = 5;
/** m/s: any wind at all. A component whose error stays above a tenth of this is not given by the beams. */
const ANY_WIND = 30;
/** A geometry that magnifies radial errors more than this gives nothing of use. */
const MOST_MAGNIFICATION = 100;
/** Past this condition number, rounding spoils the normal equations. */
const WORST_CONDITION = 1e6;
/** Times the error limit by which leaving out w may move the wind, where the beams show that it does. */
const IGNORED_BIAS = 2;
/** At most this share of the beams can be dropped as outliers. */
const DROPPED_SHARE = 0.25;
/** Rows in one call of the kernel, which bounds the memory that a long profile takes. */
const ROWS_PER_BATCH = 1 << 16;

const AXES: readonly Vector[] = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
];

function isDetermined({ covariance, condition }: Solution, samples: readonly Sample[], floor = 0): boolean {
  const largest = samples.reduce((most, { variance }) => Math.max(most, variance), floor);
  const worst = Math.max(covariance[0][0], covariance[1][1], covariance[2][2]);
  return condition < WORST_CONDITION && worst > 0 && worst < MOST_MAGNIFICATION ** 2 * largest;
}

function estimateOf(solution: Solution, samples: readonly Sample[], inflation = 1): WindEstimate {
  const [u, v, w] = solution.wind;
  const [uu, vv, ww, uv] = correlatedCovariance(solution, samples);
  return {
    u,
    v,
    w,
    uVariance: inflation * uu,
    vVariance: inflation * vv,
    wVariance: inflation * ww,
    uvCovariance: inflation * uv,
  };
}

/** Solves with `prior`, dropping beams that are plainly the odd ones out. Undefined if the beams do not suffice. */
function* solveRobustly(
  all: readonly Sample[],
  prior: Vector,
  checks: boolean,
): Reasoning<Omit<InvertedLevel, "height"> | undefined> {
  const unknowns = prior[2] === FREE ? 3 : 2;
  if (all.length < unknowns) return undefined;
  let samples = all;
  let solution = yield { samples, prior };
  if (!isDetermined(solution, samples, prior[2] === FREE ? 0 : prior[2] ** 2)) return undefined;
  let misfit = checkMisfit(solution, samples, unknowns);
  const fewest = all.length - Math.floor(DROPPED_SHARE * (all.length - 1));
  while (checks && misfit.culprits.length > 0 && samples.length > fewest) {
    const dropped = new Set(misfit.culprits.slice(0, samples.length - fewest));
    samples = samples.filter((sample) => !dropped.has(sample));
    solution = yield { samples, prior };
    misfit = checkMisfit(solution, samples, unknowns);
  }
  const flags = (misfit.isTooLarge ? FLAG_BITS["beams-disagree"] : 0) | (samples === all ? 0 : FLAG_BITS.outlier);
  return { samples, wind: estimateOf(solution, samples, misfit.inflation), flags };
}

/** Whichever components the beams do give: w from a vertical beam, say, or u and w from an east-west pair. */
function* solvePartly(samples: readonly Sample[]): Reasoning<WindEstimate> {
  const solution = yield { samples, prior: [ANY_WIND, ANY_WIND, ANY_WIND] };
  const estimate = estimateOf(solution, samples);
  const [u, v, w] = solution.wind.map((value, axis) => {
    // The share of a component that the beams, not the prior, have fixed.
    const resolved = 1 - solution.covariance[axis][axis] / ANY_WIND ** 2;
    return resolved > 0.99 ? value / resolved : Number.NaN;
  });
  return { ...estimate, u, v, w };
}

/** u and v with w taken as exactly zero, beside whatever the beams say of w. */
function* solveWithoutW(
  level: SampledLevel,
  { qualityControl, maxError }: WindSettings,
): Reasoning<Omit<InvertedLevel, "height"> | undefined> {
  const oblique = level.samples.filter(({ bragg }) => !isVertical(bragg));
  const flattened = oblique.map((sample): Sample => ({ ...sample, bragg: [sample.bragg[0], sample.bragg[1], 0] }));
  const horizontal = yield* solveRobustly(flattened, [FREE, FREE, USUAL_W], qualityControl);
  if (!horizontal) return undefined;
  const { u, v, w, wVariance } = yield* solvePartly(level.samples);
  // Ignoring w is the user's choice, but not to the point of passing off the fall of rain as a wind.
  const isFarOff = Math.hypot(horizontal.wind.u - u, horizontal.wind.v - v) > IGNORED_BIAS * maxError;
  const flags = horizontal.flags | FLAG_BITS["w-assumed"] | (isFarOff ? FLAG_BITS["large-error"] : 0);
  return { ...horizontal, wind: { ...horizontal.wind, w, wVariance }, flags };
}

function* reasonAbout(level: SampledLevel, settings: WindSettings): Reasoning<InvertedLevel> {
  const { height, samples, flags } = level;
  if (samples.length === 0) return { height, samples, wind: UNKNOWN_WIND, flags };
  const checks = settings.qualityControl;
  const full = yield* settings.verticalCorrection
    ? solveRobustly(samples, NOTHING_ASSUMED, checks)
    : solveWithoutW(level, settings);
  if (full) return { height, samples: full.samples, wind: full.wind, flags: flags | full.flags };

  const usual = flags & FLAG_BITS["precipitation-only"] ? USUAL_FALL : USUAL_W;
  const partial = yield* solvePartly(samples);
  const horizontal =
    Number.isNaN(partial.w) && settings.verticalCorrection
      ? yield* solveRobustly(samples, [FREE, FREE, usual], checks)
      : undefined;
  if (horizontal) {
    const wind = { ...horizontal.wind, w: Number.NaN };
    return { height, samples: horizontal.samples, wind, flags: flags | horizontal.flags | FLAG_BITS["w-assumed"] };
  }
  const reason = samples.length < level.beams ? "too-few-beams" : "poor-geometry";
  return { height, samples, wind: partial, flags: flags | FLAG_BITS[reason] };
}

function solveAll(kernels: Kernels, problems: readonly Problem[]): Solution[] {
  const rows = problems.reduce(
    (most, { samples, prior }) => Math.max(most, samples.length + (prior === NOTHING_ASSUMED ? 0 : 3)),
    0,
  );
  const batch = new InversionBatch(problems.length, rows);
  problems.forEach(({ samples, prior }, i) => {
    let row = 0;
    for (const { bragg, velocity, variance } of samples) batch.set(i, row++, bragg, velocity, variance);
    if (prior !== NOTHING_ASSUMED)
      for (let axis = 0; axis < 3; axis++) batch.set(i, row++, AXES[axis], 0, prior[axis] ** 2);
  });
  const { u, v, w, uu, vv, ww, uv, uw, vw, chiSquare, condition } = batch.solve(kernels);
  return problems.map((_, i) => ({
    wind: [u[i], v[i], w[i]],
    covariance: [
      [uu[i], uv[i], uw[i]],
      [uv[i], vv[i], vw[i]],
      [uw[i], vw[i], ww[i]],
    ],
    chiSquare: chiSquare[i],
    condition: condition[i],
  }));
}

/** Runs every level's reasoning, one batch of problems for each round. */
function invertBatch(kernels: Kernels, levels: readonly SampledLevel[], settings: WindSettings): InvertedLevel[] {
  const reasonings = levels.map((level) => reasonAbout(level, settings));
  const steps = reasonings.map((reasoning) => reasoning.next());
  for (
    let open = steps.flatMap((step, i) => (step.done ? [] : i));
    open.length > 0;
    open = open.filter((i) => !steps[i].done)
  ) {
    const solutions = solveAll(
      kernels,
      open.map((i) => steps[i].value as Problem),
    );
    open.forEach((level, i) => {
      steps[level] = reasonings[level].next(solutions[i]);
    });
  }
  return steps.map((step) => step.value as InvertedLevel);
}

export function invertLevels(
  kernels: Kernels,
  levels: readonly SampledLevel[],
  settings: WindSettings,
): InvertedLevel[] {
  const most = levels.reduce((count, { samples }) => Math.max(count, samples.length), 1);
  const size = Math.ceil(ROWS_PER_BATCH / most);
  const inverted: InvertedLevel[] = [];
  for (let first = 0; first < levels.length; first += size) {
    for (const level of invertBatch(kernels, levels.slice(first, first + size), settings)) inverted.push(level);
  }
  return inverted;
}
