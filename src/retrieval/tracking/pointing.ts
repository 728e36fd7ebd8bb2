// Weighs every way in which one beam could point otherwise than stated, against the wind that the other beams give.
import { horizontalGain, isBistatic, isVertical } from "../../geometry/beams.ts";
import { dot, length, radians, scale, type Vector } from "../../geometry/vector.ts";
import { nearestAlias } from "../../statistics.ts";
import { covarianceAlong, type Fit, type Row } from "../least-squares.ts";
import type { BeamPeaks, Diagnosis } from "../types.ts";
import { heightOdds } from "./gate-heights.ts";

/** A layer's chi-square counts up to this, since its strongest peaks may be different kinds of echo. */
export const MOST_CHI_SQUARE = 9;
/** The readings' variances suit rough air. In the smoothest, they are this share of that. */
const SMOOTHEST = 0.05;
/** The odds that a fault needs over the air's own explanation, once its way of pointing has been paid for. */
const FAULT_COST = 2;
/** Against any mispointing. Waves give tilted beams a w opposite to the vertical one's far more often than it is reversed. */
const PROBABILITY = { stuck: 0.1, reversed: 0.1, reversedUpright: 1e-4 };
/** The sizes at which the air's deep errors are tried, in standard deviations. */
const DEVIATIONS = Array.from({ length: 41 }, (_, i) => (i - 20) / 2);
/** Radians. An error of tilt or of azimuth has a Cauchy distribution of the `usual` width, and is as often absent. */
const TILT = { usual: radians(5), most: radians(20) };
const TURN = { usual: radians(20), mostWithTilt: radians(45) };
/** The least error of pointing that is called a fault, and the steps in which errors are tried. */
const LEAST_ERROR = radians(2);
const STEP = { coarse: radians(2), fine: radians(0.5) };

/** A beam's radial velocity in one layer. */
export interface Reading extends Row {
  readonly beam: number;
  /** m/s: standard errors that can have one sign at all heights, from deep gusts and from a wind that is not uniform. */
  readonly deepErrors: readonly [gusts: number, waves: number];
}

/** One layer's reading of a beam, and the wind that the other beams give there. */
export interface Check {
  readonly height: number;
  readonly own: Reading;
  readonly others: Fit;
  /** Of the layer's fit with all beams. */
  readonly freedom: number;
  /** The share of an independent sample that the layer is. */
  readonly weight: number;
}

/** A fault, and its odds against a sound radar. */
export interface Explanation {
  readonly fault: Diagnosis["fault"];
  readonly odds: number;
  /** Likewise, of deep errors that the air gives this beam. */
  readonly airOdds: number;
}

/** How badly the layers fit: their chi-squares' sum, and minus the logarithm of their likelihood. */
class Misfit {
  chiSquare = 0;
  cost = 0;

  /** A misfit below the expected one is held against the variance that it shows itself. */
  add(chiSquare: number, { freedom, weight }: Check): void {
    const counted = Math.min(chiSquare, MOST_CHI_SQUARE);
    const ratio = counted / freedom;
    const cost = (1 + SMOOTHEST) * Math.log1p(Math.min(ratio, 1) / SMOOTHEST) + Math.max(ratio - 1, 0);
    this.chiSquare += counted;
    this.cost += (weight * freedom * cost) / 2;
  }

  /** The odds of a fault that leaves only the misfit `left`. It must account for most, as waves and contamination do not. */
  oddsOf(left: Misfit): number {
    return left.chiSquare < this.chiSquare / 2 ? this.cost - left.cost - FAULT_COST : Number.NEGATIVE_INFINITY;
  }
}

/** `bragg`, tilted further from the zenith and then turned clockwise, by angles given as cosine and sine. */
function steered(bragg: Vector, [cosTilt, sinTilt]: readonly number[], [cosTurn, sinTurn]: readonly number[]): Vector {
  const level = horizontalGain(bragg);
  const [east, north] = level > 0 ? [bragg[0] / level, bragg[1] / level] : [0, 1];
  const reach = level * cosTilt + bragg[2] * sinTilt;
  return [
    reach * (east * cosTurn + north * sinTurn),
    reach * (north * cosTurn - east * sinTurn),
    bragg[2] * cosTilt - level * sinTilt,
  ];
}

function cauchy(angle: number, usual: number): number {
  return usual / (Math.PI * (usual ** 2 + angle ** 2));
}

/** Calls `visit` with each error of a beam that is stated to be `zenith` from the vertical, and with its probability. */
function eachError(
  zenith: number,
  isUpright: boolean,
  step: number,
  visit: (tilt: number, turn: number, probability: number) => void,
): void {
  const rows = Math.round(TILT.most / step);
  for (let row = -rows; row <= rows; row++) {
    const tilt = row * step;
    if (zenith + tilt < LEAST_ERROR || zenith + tilt > Math.PI / 2 - LEAST_ERROR) continue;
    const columns = Math.ceil((Math.PI * Math.sin(zenith + tilt)) / step);
    for (let column = 1 - columns; column <= columns; column++) {
      const turn = (Math.PI * column) / columns;
      const isTooFar = row !== 0 && !isUpright && Math.abs(turn) > TURN.mostWithTilt;
      if (isTooFar || Math.hypot(tilt, turn * Math.sin(zenith)) < LEAST_ERROR) continue;
      const ofTilt = Number(row === 0) + step * cauchy(tilt, TILT.usual);
      const ofTurn = isUpright ? 2 / columns : Number(column === 0) + (Math.PI / columns) * cauchy(turn, TURN.usual);
      visit(tilt, turn, (ofTilt * ofTurn) / 3);
    }
  }
}

/** The faults of `beam` that would account for the layers' misfit. A mispointing comes once for each way to point. */
export function explainPointing(checks: readonly Check[], beam: BeamPeaks, beams: readonly BeamPeaks[]): Explanation[] {
  const count = checks.length;
  const shears = checks.map((_, i) => {
    const [low, high] = [checks[Math.max(i - 1, 0)], checks[Math.min(i + 1, count - 1)]];
    return high.others.wind.map(
      (value, axis) => (value - low.others.wind[axis]) / (high.height - low.height),
    ) as unknown as Vector;
  });
  /** If the beam truly looks along `trueBragg`, at `stretch` times the stated heights, with so much of a deep error. */
  const misfitIf = (trueBragg: (bragg: Vector) => Vector, stretch = 1, error = 0, deviations = 0): Misfit => {
    const misfit = new Misfit();
    checks.forEach(({ height, own, others }, i) => {
      const bragg = trueBragg(own.bragg);
      const expected = dot(bragg, others.wind) + (stretch - 1) * height * dot(bragg, shears[i]);
      const variance = own.variance + dot(bragg, covarianceAlong(others, bragg));
      // The other beams have the same kind of error, and add to it as their variances do.
      const bias = deviations && deviations * own.deepErrors[error] * Math.sqrt(variance / own.variance);
      misfit.add(others.chiSquare + nearestAlias(own.velocity - expected - bias, beam.span) ** 2 / variance, checks[i]);
    });
    return misfit;
  };
  const [sound, without] = [misfitIf((bragg) => bragg), new Misfit()];
  for (const check of checks) without.add(check.others.chiSquare, check);
  if (sound.oddsOf(without) < 0) return [];
  // Gusts are Gaussian, but the wind's gradients are now and then many times the usual ones.
  const airExplanations = DEVIATIONS.flatMap((size) => [
    sound.cost - misfitIf((bragg) => bragg, 1, 0, size).cost - size ** 2 / 2,
    sound.cost - misfitIf((bragg) => bragg, 1, 1, size).cost - Math.log1p(size ** 2),
  ]);
  const airOdds = Math.max(...airExplanations);
  if (sound.oddsOf(without) < airOdds) return [];

  const nominal = checks[count >> 1].own.bragg;
  const [zenith, isUpright] = [Math.atan2(horizontalGain(nominal), nominal[2]), isVertical(nominal)];
  const stretchBy = (tilt: number): number =>
    isBistatic(beam.header) ? 1 : Math.cos(zenith + tilt) / Math.cos(zenith);
  const misfitBy = (tilt: number, turn: number): Misfit => {
    const [tilting, turning] = [tilt, turn].map((angle) => [Math.cos(angle), Math.sin(angle)]);
    return misfitIf((bragg) => steered(bragg, tilting, turning), stretchBy(tilt));
  };
  const explanations: Explanation[] = [];
  const oddsOfHeights = heightOdds(beam, beams);
  const byTilt = new Map([[0, 0]]);
  const weigh = (fault: Diagnosis["fault"], left: Misfit, tilt: number, probability: number): void => {
    if (sound.oddsOf(left) < 0) return;
    if (!byTilt.has(tilt)) byTilt.set(tilt, oddsOfHeights(stretchBy(tilt)));
    const odds = sound.oddsOf(left) + Number(byTilt.get(tilt)) + Math.log(probability);
    explanations.push({ fault, odds, airOdds });
  };
  weigh(
    "reversed",
    misfitIf((bragg) => scale(bragg, -1)),
    0,
    PROBABILITY[isUpright ? "reversedUpright" : "reversed"],
  );
  if (!isUpright)
    weigh(
      "stuck",
      misfitIf((bragg) => [0, 0, length(bragg)], stretchBy(-zenith)),
      -zenith,
      PROBABILITY.stuck,
    );
  // The fine search is slow, and most misfits are no fault.
  let least = sound.chiSquare;
  eachError(zenith, isUpright, STEP.coarse, (tilt, turn) => {
    least = Math.min(least, misfitBy(tilt, turn).chiSquare);
  });
  if (least < 0.75 * sound.chiSquare)
    eachError(zenith, isUpright, STEP.fine, (tilt, turn, probability) =>
      weigh("mispointed", misfitBy(tilt, turn), tilt, probability),
    );
  return explanations;
}
