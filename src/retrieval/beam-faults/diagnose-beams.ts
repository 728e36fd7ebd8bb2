// Stage 2: finds a beam that is dead, or that does not point as the file says. Such a beam misfits at every height at
// once, so it is judged over the whole profile, before the tracker can mistake it for the wind.

import { GUST_PER_WIDTH, HORIZONTAL_GRADIENT, LEE_WAVE_LENGTH, USUAL_GUST } from "../../atmosphere.ts";
import type { ScatterPoint } from "../../geometry/link.ts";
import { dot } from "../../geometry/vector.ts";
import { groupBy } from "../../group.ts";
import type { Kernels } from "../../kernel/load.ts";
import { horizontalGain, MOST_SWUNG_BEAMS } from "../../observation/beams.ts";
import { linkOf } from "../../observation/dwell.ts";
import { hypot, median } from "../../statistics.ts";
import { type Layer, layersOf } from "../layers.ts";
import { type Fit, fitWinds } from "../least-squares.ts";
import { isPlain } from "../peaks/gains.ts";
import { SAME_SHIFT } from "../peaks/sidelobes.ts";
import { departureCost, expectedAt } from "../prior.ts";
import type { BeamPeaks, Diagnosis, Peak, WindPrior } from "../types.ts";
import { type Check, MOST_CHI_SQUARE, type Reading } from "./misfit.ts";
import { type Explanation, explainPointing } from "./pointing.ts";

/** Fewer layers say nothing of a beam as a whole. */
const FEWEST_LAYERS = 6;
/** A dead beam has an echo in less than this share of the gates that the usual beam has. */
const DEAD_SHARE = 0.1;
/** A mean chi-square below this is harmless, whatever its cause. */
const LEAST_MISFIT = 0.4;
/** A fault makes at least half of the misfit, so residuals this many layers apart are correlated by well over this. */
const DEEP = { layers: 4, correlation: 0.25 };
/** m/s by which sound beams may differ for reasons that are not modelled. */
const LEAST_ERROR = 0.05;
/** m/s of w in a lee wave that must not be taken for a fault. */
const WAVE_AMPLITUDE = 1.5;
/** m/s. An echo that coherent integration may have moved further says nothing of its beam. */
const MOST_SHIFT = 0.7;
/** A beam is left out if the fault is its own with this probability. */
export const SURE = 0.99;
/** Otherwise every beam is named that has the fault with this probability. */
const SUSPECT = 1 - SURE;

/** A beam that could be at fault, with its likeliest fault and the odds of any. */
interface Suspect extends Explanation {
  readonly beam: BeamPeaks;
  /** From the wind of earlier periods, which tells between suspects but raises no suspicion itself. */
  readonly departure: number;
}

/** A dead receiver still picks up a road or a transmitter, which the other beams have beside the air's echo. */
function deadBeams(beams: readonly BeamPeaks[]): BeamPeaks[] {
  const counts = beams.map(({ peaks }) => peaks.filter((inGate) => inGate.some(isPlain)).length);
  const usual = median(counts);
  return beams.filter((beam, i) => {
    if (usual < FEWEST_LAYERS || beam.points.length < usual || counts[i] > usual / 2) return false;
    const paired = beams
      .flatMap((other) => (other === beam ? [] : other.peaks.map((inGate) => inGate.filter(isPlain))))
      .flatMap((inGate) => (inGate.length > 1 ? inGate : []));
    const isOwn = (peak: Peak): boolean =>
      isPlain(peak) && !paired.some(({ velocity }) => Math.abs(velocity - peak.velocity) < SAME_SHIFT);
    return beam.peaks.filter((inGate) => inGate.some(isOwn)).length < DEAD_SHARE * usual;
  });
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
    // The shift vanishes at zero velocity, and an alias there would lie in the filter's null.
    const error = (2 * shift * peak.velocity) / span;
    const { bragg, fromNarrowEnd } = points[gate];
    // The scatter between dwells is in the peak's variance. The usual gusts stand in where there are few dwells.
    const gusts =
      peak.variance +
      (USUAL_GUST ** 2 + (GUST_PER_WIDTH ** 2 * (Math.max(peak.spectralVariance, 0) || 0)) / times.length) /
        times.length;
    const waves = hypot(
      waveMisfit(points[gate]),
      HORIZONTAL_GRADIENT * horizontalGain(fromNarrowEnd) * horizontalGain(bragg),
    );
    const variance = gusts + waves ** 2 + peak.systematic + error ** 2 + LEAST_ERROR ** 2;
    readings.push({ beam, bragg, velocity: peak.velocity, variance, deepErrors: [Math.sqrt(gusts), waves] });
  }
  return readings;
}

/** Layers share their gusts. Eddies make beams differ if they fit between them, and those are about as deep. */
function weightOf({ gates }: Layer, beams: readonly BeamPeaks[]): number {
  const { beam, gate } = gates[gates.length - 1];
  const { points } = beams[beam];
  const spacing = Math.abs((points[gate - 1] ?? points[1])?.height - points[gate].height);
  return 1 / hypot(1, horizontalGain(points[gate].fromNarrowEnd) / spacing || 0);
}

/** The odds that any one of several explanations holds. */
function anyOf(explanations: readonly Pick<Explanation, "odds">[]): number {
  const best = explanations.reduce((most, { odds }) => Math.max(most, odds), Number.NEGATIVE_INFINITY);
  return best + Math.log(explanations.reduce((sum, { odds }) => sum + Math.exp(odds - best), 0));
}

function suspectOf(
  checks: readonly Check[],
  beam: BeamPeaks,
  beams: readonly BeamPeaks[],
  prior: WindPrior,
): Suspect[] {
  const explanations = checks.length < FEWEST_LAYERS ? [] : explainPointing(checks, beam, beams);
  if (explanations.length === 0) return [];
  const [[likeliest]] = groupBy(explanations, ({ fault }) => fault).sort((a, b) => anyOf(b) - anyOf(a));
  // Of two opposite beams that disagree, the sound one keeps the wind of earlier periods. That errs alike over much of
  // a profile, so it counts as one layer.
  const departure = checks.reduce((sum, { height, others: { wind, covariance } }) => {
    const expected = expectedAt(prior, height);
    const variance = (covariance[0][0] + covariance[1][1]) / 2;
    return sum + (expected ? departureCost(wind[0], wind[1], variance, expected) / checks.length : 0);
  }, 0);
  return [{ ...likeliest, beam, odds: anyOf(explanations), departure }];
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

/** Whether the layers misfit enough to matter, and each much as those well below it, as a fault makes them and gusts do not. */
function isMisfitDeep(
  layers: readonly { readings: readonly Reading[] }[],
  fits: readonly Fit[],
  beams: number,
): boolean {
  const lag = Math.min(DEEP.layers, Math.ceil(fits.length / DEEP.layers));
  const residuals = new Float64Array((lag + fits.length) * beams);
  let squares = 0;
  let products = 0;
  fits.forEach(({ wind, chiSquare }, i) => {
    const share = Math.min(MOST_CHI_SQUARE / chiSquare, 1);
    for (const { beam, bragg, velocity, variance } of layers[i].readings) {
      const residual = (velocity - dot(bragg, wind)) * Math.sqrt(share / variance) || 0;
      squares += residual * residual;
      products += residual * residuals[i * beams + beam];
      residuals[(i + lag) * beams + beam] = residual;
    }
  });
  return squares > LEAST_MISFIT * fits.length && products > DEEP.correlation * squares * (1 - lag / fits.length);
}

function suspectsOf(
  kernels: Kernels,
  beams: readonly BeamPeaks[],
  prior: WindPrior,
  layers: readonly Layer[],
): Suspect[] {
  if (beams.length < 4) return [];
  const redundant = layers
    .map((layer) => ({ height: layer.height, weight: weightOf(layer, beams), readings: readingsIn(layer, beams) }))
    .filter(({ readings }) => readings.length > 3);
  const fits = fitWinds(
    kernels,
    redundant.map(({ readings }) => readings),
  );
  // Most periods end here.
  if (!isMisfitDeep(redundant, fits, beams.length)) return [];
  const canFold = beams.some(({ span }) => Number.isFinite(span));
  const telling = redundant
    .map(({ height, weight, readings }, i) => ({ height, weight, readings, chiSquare: fits[i].chiSquare }))
    .filter(
      ({ readings, chiSquare }) =>
        !(canFold && chiSquare > MOST_CHI_SQUARE / 2 && agreeIfUnfolded(kernels, readings, beams)),
    );
  const problems: Reading[][] = [];
  for (const { readings } of telling) for (const own of readings) problems.push(readings.filter((one) => one !== own));
  const fitsWithout = fitWinds(kernels, problems);
  const checks = beams.map((): Check[] => []);
  let next = 0;
  for (const { height, weight, readings, chiSquare } of telling) {
    for (const own of readings) {
      const others = fitsWithout[next++];
      if (others.isDetermined)
        checks[own.beam].push({ height, weight, own, others, chiSquare, freedom: readings.length - 3 });
    }
  }
  return beams.flatMap((peaks, beam) => suspectOf(checks[beam], peaks, beams, prior));
}

export function diagnoseBeams(
  kernels: Kernels,
  beams: readonly BeamPeaks[],
  prior: WindPrior,
  layers: readonly Layer[] = layersOf(beams),
): Diagnosis[] {
  // A dense scan loses little to one bad ray.
  if (beams.length < 3 || beams.length > MOST_SWUNG_BEAMS) return [];
  const faults = deadBeams(beams).map(
    (beam): Diagnosis => ({ ...linkOf(beam.header), fault: "dead", probability: 1, beam, isLeftOut: true }),
  );
  const suspects = suspectsOf(kernels, beams, prior, layers);
  // A fault must explain more than the air itself can.
  if (!(anyOf(suspects) > Math.max(...suspects.map(({ airOdds }) => airOdds)))) return faults;
  const weighed = suspects.map((suspect) => ({ ...suspect, odds: suspect.odds - suspect.departure }));
  for (const { beam, fault, odds } of weighed.sort((a, b) => b.odds - a.odds)) {
    const probability = Math.exp(odds - anyOf(weighed));
    if (probability > SUSPECT)
      faults.push({ ...linkOf(beam.header), fault, probability, beam, isLeftOut: probability >= SURE });
  }
  return faults;
}
