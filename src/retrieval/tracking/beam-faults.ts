// Finds a beam that is dead, or that does not point as the file says. Such a beam misfits at every height at once, so
// it is judged over the whole profile, before the tracker can mistake it for the wind.
import { horizontalGain, isVertical } from "../../geometry/beams.ts";
import type { ScatterPoint } from "../../geometry/link.ts";
import { add, dot, length, radians, scale, type Vector } from "../../geometry/vector.ts";
import type { Kernels } from "../../kernel/load.ts";
import { linkOf } from "../../observation/dwell.ts";
import { CERTAIN } from "../../spectra/echoes.ts";
import { nearestAlias, sortedMedian } from "../../statistics.ts";
import { LEE_WAVE_LENGTH } from "../atmosphere.ts";
import type { Layer } from "../layers.ts";
import { covarianceAlong, type Fit, fitWinds, type Row } from "../least-squares.ts";
import { departureCost, expectedAt } from "../prior.ts";
import type { BeamPeaks, Diagnosis, Peak, WindPrior } from "../types.ts";
import { departureVariance } from "./scores.ts";

/** Fewer layers say nothing of a beam as a whole. */
const FEWEST_LAYERS = 6;
/** A dense scan loses little to one bad ray. */
const MOST_BEAMS = 12;
/** A dead beam has an echo in less than this share of the gates that the usual beam has. */
const DEAD_SHARE = 0.1;
/** A layer's chi-square counts up to this, since its strongest peaks may be different kinds of echo. */
const MOST_CHI_SQUARE = 9;
/** Neighbouring layers share their gusts, so only one in so many counts. */
const LAYERS_PER_SAMPLE = 2;
/** Minus the logarithm of the probability that a given beam has a given fault. */
const FAULT_COST = 8;
/** The usual size of an error of pointing, and the least that is called a fault. */
const MISPOINTING = { usual: radians(5), least: radians(2) };
/** m/s of w in a lee wave that must not be taken for a fault. */
const WAVE_AMPLITUDE = 1.5;
/** m/s. An echo that coherent integration may have moved further says nothing of its beam. */
const MOST_SHIFT = 0.7;
/** A beam is left out if the fault is its own with this probability. */
const SURE = 0.99;

interface Reading extends Row {
  readonly beam: number;
}

/** One layer's reading of a beam, and the wind that the other beams give there. */
interface Check {
  readonly height: number;
  readonly own: Reading;
  readonly others: Fit;
}

interface Explanation {
  readonly beam: number;
  readonly fault: Diagnosis["fault"];
  /** Against a sound radar. */
  readonly odds: number;
}

function isPlain({ significance, suspicion }: Peak): boolean {
  return !suspicion && !(significance < CERTAIN);
}

function deadBeams(beams: readonly BeamPeaks[]): BeamPeaks[] {
  const counts = beams.map(
    ({ peaks }) => peaks.filter((found) => found.some(({ significance }) => !(significance < CERTAIN))).length,
  );
  const usual = sortedMedian(Float64Array.from(counts));
  return beams.filter(
    ({ points }, i) => usual >= FEWEST_LAYERS && points.length >= usual && counts[i] < DEAD_SHARE * usual,
  );
}

/** m/s. A lee wave's w is curved, so that of a tilted beam and its opposite differs from the w between them. */
function waveMisfit({ fromNarrowEnd }: ScatterPoint): number {
  const phase = (2 * Math.PI * horizontalGain(fromNarrowEnd)) / LEE_WAVE_LENGTH;
  return WAVE_AMPLITUDE * Math.min((phase * phase) / 2, 1);
}

function readingsIn({ gates }: Layer, beams: readonly BeamPeaks[]): Reading[] {
  const readings: Reading[] = [];
  for (const { beam, gate } of gates) {
    const { peaks, points, times, pulses, span } = beams[beam];
    const peak = peaks[gate].find(isPlain);
    // Two sets of dwells of one size leave the gate's velocity open.
    if (!peak || (peak.consensus && peak.consensus.dwells === peaks[gate][1]?.consensus?.dwells)) continue;
    // Until its alias is known, the shift that coherent integration gives a wide echo is an error.
    const shift = pulses > 1 ? (2 * Math.PI * peak.spectralVariance) / span : 0;
    if (shift > MOST_SHIFT) continue;
    const variance =
      departureVariance(peak, points[gate], times.length) + shift * shift + waveMisfit(points[gate]) ** 2;
    readings.push({ beam, bragg: points[gate].bragg, velocity: peak.velocity, variance });
  }
  return readings;
}

/** A layer's chi-square if the beam truly looks along `bragg`. */
function chiSquareIf({ own, others }: Check, bragg: Vector, span: number): number {
  const residual = nearestAlias(own.velocity - dot(bragg, others.wind), span);
  const variance = own.variance + dot(bragg, covarianceAlong(others, bragg));
  return Math.min(others.chiSquare + residual ** 2 / variance, MOST_CHI_SQUARE);
}

/** The shift of the Bragg vector that fits best, and the cost of that freedom. It is linear in u and v. */
function fitPointing(kernels: Kernels, checks: readonly Check[]): { shift: Vector; cost: number } {
  const rows = checks.map(
    ({ own, others: { wind } }): Row => ({
      bragg: [wind[0], wind[1], 0],
      velocity: own.velocity - dot(own.bragg, wind),
      variance: 2 * LAYERS_PER_SAMPLE * own.variance,
    }),
  );
  const prior = [0, 1, 2].map(
    (axis): Row => ({
      bragg: [Number(axis === 0), Number(axis === 1), Number(axis === 2)],
      velocity: 0,
      variance: MISPOINTING.usual ** 2,
    }),
  );
  const [{ wind: shift, covariance: c }] = fitWinds(kernels, [[...rows, ...prior]]);
  const narrowing = MISPOINTING.usual ** 4 / (c[0][0] * c[1][1] - c[0][1] ** 2);
  return { shift, cost: (dot(shift, shift) / MISPOINTING.usual ** 2 + Math.log(narrowing)) / 2 };
}

function explain(kernels: Kernels, checks: readonly Check[], { span }: BeamPeaks, prior: WindPrior): Explanation[] {
  if (checks.length < FEWEST_LAYERS) return [];
  const { beam, bragg: nominal } = checks[0].own;
  const mean = (read: (check: Check) => number): number =>
    checks.reduce((sum, check) => sum + read(check), 0) / checks.length;
  const sound = mean((check) => chiSquareIf(check, check.own.bragg, span));
  // Of two opposite beams that disagree, the sound one keeps the wind of earlier periods.
  const departure = mean(({ height, others: { wind, covariance } }) => {
    const expected = expectedAt(prior, height);
    return expected ? departureCost(wind[0], wind[1], (covariance[0][0] + covariance[1][1]) / 2, expected) : 0;
  });
  const { shift, cost } = fitPointing(kernels, checks);
  const faults: [Diagnosis["fault"], (bragg: Vector) => Vector, number][] = [
    ["reversed", (bragg) => scale(bragg, -1), 0],
  ];
  if (!isVertical(nominal)) faults.push(["stuck", (bragg) => [0, 0, length(bragg)], 0]);
  if (length(shift) > MISPOINTING.least) faults.push(["mispointed", (bragg) => add(bragg, shift), cost]);
  return faults.flatMap(([fault, trueBragg, extraCost]) => {
    const left = mean((check) => chiSquareIf(check, trueBragg(check.own.bragg), span));
    const odds = ((sound - left) * checks.length) / (2 * LAYERS_PER_SAMPLE) - FAULT_COST - extraCost;
    // A fault accounts for most of the misfit, as waves and contamination do not.
    return odds > 0 && left < sound / 2 ? { beam, fault, odds: odds - 2 * departure } : [];
  });
}

/** Whether the readings agree once one or two of them are dealiased, as a strong wind or rain may need. */
function agreeIfUnfolded(kernels: Kernels, readings: readonly Reading[], beams: readonly BeamPeaks[]): boolean {
  const unfoldings = (rows: readonly Reading[], from: number): [Reading[], number][] =>
    rows
      .slice(from)
      .flatMap((row, i) =>
        [-1, 1].map((way): [Reading[], number] => [
          rows.with(from + i, { ...row, velocity: row.velocity + way * beams[row.beam].span }),
          from + i + 1,
        ]),
      );
  const once = unfoldings(readings, 0);
  const twice = once.flatMap(([rows, from]) => unfoldings(rows, from));
  return fitWinds(
    kernels,
    [...once, ...twice].map(([rows]) => rows),
  ).some(({ chiSquare }) => chiSquare < MOST_CHI_SQUARE / 2);
}

function explainMisfit(
  kernels: Kernels,
  beams: readonly BeamPeaks[],
  layers: readonly Layer[],
  prior: WindPrior,
): Explanation[] {
  const redundant = layers
    .map((layer) => ({ height: layer.height, readings: readingsIn(layer, beams) }))
    .filter(({ readings }) => readings.length > 3);
  // No fault could repay its cost from a smaller misfit, and most periods end here.
  const fits = fitWinds(
    kernels,
    redundant.map(({ readings }) => readings),
  );
  const excess = fits.reduce((sum, { chiSquare }) => sum + (Math.min(chiSquare, MOST_CHI_SQUARE) || 0), 0);
  if (excess < Math.max(2 * LAYERS_PER_SAMPLE * FAULT_COST, 2 * fits.length)) return [];
  const canFold = beams.some(({ span }) => Number.isFinite(span));
  const telling = redundant.filter(
    ({ readings }, i) =>
      !(canFold && fits[i].chiSquare > MOST_CHI_SQUARE / 2 && agreeIfUnfolded(kernels, readings, beams)),
  );
  return beams.flatMap((peaks, beam) => {
    const seen = telling.flatMap(({ height, readings }) => {
      const own = readings.find((reading) => reading.beam === beam);
      return own ? { height, own, rows: readings.filter((reading) => reading !== own) } : [];
    });
    const others = fitWinds(
      kernels,
      seen.map(({ rows }) => rows),
    );
    const checks = seen.flatMap(({ height, own }, i) =>
      others[i].isDetermined ? { height, own, others: others[i] } : [],
    );
    return explain(kernels, checks, peaks, prior);
  });
}

export function diagnoseBeams(
  kernels: Kernels,
  beams: readonly BeamPeaks[],
  layers: readonly Layer[],
  prior: WindPrior,
): Diagnosis[] {
  if (beams.length < 3 || beams.length > MOST_BEAMS) return [];
  const faults = deadBeams(beams).map(
    (beam): Diagnosis => ({ ...linkOf(beam.header), fault: "dead", probability: 1, beam, isLeftOut: true }),
  );
  const explanations = explainMisfit(kernels, beams, layers, prior).sort((a, b) => b.odds - a.odds);
  if (explanations.length === 0) return faults;

  const [best] = explanations;
  const weightOf = (some: readonly Explanation[]): number =>
    some.reduce((sum, { odds }) => sum + Math.exp(odds - best.odds), 0);
  const probabilityOf = (beam: number): number =>
    weightOf(explanations.filter((other) => other.beam === beam)) / weightOf(explanations);
  const [beam, probability] = [beams[best.beam], probabilityOf(best.beam)];
  return [...faults, { ...linkOf(beam.header), fault: best.fault, probability, beam, isLeftOut: probability >= SURE }];
}
