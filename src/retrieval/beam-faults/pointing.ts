// Weighs the ways in which one beam could point otherwise than stated, against the wind that the other beams give.
// A small error of pointing changes the radial velocity in proportion to the wind, so each way is a linear fit.

import { add, dot, length, radians, scale, type Vector } from "../../geometry/vector.ts";
import { horizontalGain, isBistatic, isVertical } from "../../observation/beams.ts";
import { hypot } from "../../statistics.ts";
import type { BeamPeaks, Diagnosis } from "../types.ts";
import { heightOdds } from "./gate-heights.ts";
import { type Check, fitTerms, type Misfit, misfitOf, type Residuals, residualsOf, type Term } from "./misfit.ts";

/** The odds that a fault needs over the air's own explanation, once its way of pointing has been paid for. */
const FAULT_COST = 2;
/** Against any mispointing. Waves give tilted beams a w opposite to the vertical one's far more often than it is reversed. */
const PROBABILITY = { stuck: 0.1, reversed: 0.1, reversedUpright: 1e-4 };
/** Radians. Errors of tilt and of azimuth have Cauchy distributions of these widths. */
const USUAL = { tilt: radians(5), turn: radians(20) };
/** The least error of pointing that is called a fault. */
const LEAST_ERROR = radians(2);
/** A fault may leave this share of the misfit, as waves and contamination leave more. */
const LEFT = 0.5;
/** Degrees of freedom. Gusts are Gaussian, but the wind's gradients are now and then many times the usual ones. */
const TAILS = { gusts: 1000, waves: 1, pointing: 1 };

/** A fault, and its odds against a sound radar. */
export interface Explanation {
  readonly fault: Diagnosis["fault"];
  readonly odds: number;
  /** Likewise, of deep errors that the air gives this beam. */
  readonly airOdds: number;
}

interface Way {
  readonly fault: Diagnosis["fault"];
  readonly probability: number;
  readonly misfit: Misfit;
  /** Radians from the zenith at which the beam then points. */
  readonly zenith: number;
}

/** The cost of the likeliest deep error that the air may give a sound beam. */
function airCostOf(checks: readonly Check[], stated: Residuals): number {
  const costs = [TAILS.gusts, TAILS.waves].map((freedom, kind) => {
    // The other beams have the same kind of error, and add to it as their variances do.
    const effects = checks.map(({ own }, i) => own.deepErrors[kind] * Math.sqrt(stated.variances[i] / own.variance));
    return fitTerms(checks, stated, [{ effects, freedom }]).cost;
  });
  return Math.min(...costs);
}

/** [layer]: m/s by which the radial velocity grows with the logarithm of height. */
function liftsOf(checks: readonly Check[]): number[] {
  return checks.map((check, i) => {
    const [below, above] = [checks[Math.max(i - 1, 0)], checks[i + 1] ?? check];
    const change = add(above.others.wind, scale(below.others.wind, -1));
    return (check.height * dot(check.own.bragg, change)) / (above.height - below.height);
  });
}

/** An error of tilt, of azimuth, or of both. `stretches` says whether a tilt also moves the gates in height. */
function mispointings(checks: readonly Check[], stated: Residuals, zenith: number, stretches: boolean): Way[] {
  const termOf = (effect: (bragg: Vector, wind: Vector, layer: number) => number): Term => ({
    effects: checks.map(({ own, others }, i) => effect(own.bragg, others.wind, i)),
    freedom: TAILS.pointing,
  });
  const way = (probability: number, terms: Term[], errorOf: (sizes: readonly number[]) => number[]): Way[] => {
    const misfit = fitTerms(checks, stated, terms);
    const [tilt, aside] = errorOf(misfit.sizes);
    return hypot(tilt, aside) < LEAST_ERROR
      ? []
      : [{ fault: "mispointed", probability, misfit, zenith: zenith + tilt }];
  };
  if (zenith === 0) {
    const leans = [0, 1].map((axis) => termOf((bragg, wind) => USUAL.tilt * bragg[2] * wind[axis]));
    return way(1, leans, ([east, north]) => [USUAL.tilt * hypot(east, north), 0]);
  }
  const along = (bragg: Vector, wind: Vector): number => bragg[0] * wind[0] + bragg[1] * wind[1];
  const lifts = liftsOf(checks).map((lift) => (stretches ? lift * Math.tan(zenith) : 0));
  const tilt = termOf((bragg, wind, i) => {
    const level = horizontalGain(bragg);
    return USUAL.tilt * ((bragg[2] * along(bragg, wind)) / level - level * wind[2] - lifts[i]);
  });
  const turn = termOf((bragg, wind) => USUAL.turn * (bragg[1] * wind[0] - bragg[0] * wind[1]));
  // A wide turn also shortens the beam's reach along its stated azimuth.
  const shortening = termOf((bragg, wind) => (USUAL.turn ** 2 / 2) * along(bragg, wind));
  const aside = USUAL.turn * Math.sin(zenith);
  return [
    ...way(1 / 3, [tilt], ([tilted]) => [USUAL.tilt * tilted, 0]),
    ...way(1 / 3, [turn, shortening], ([turned, short]) => [0, aside * hypot(turned, (USUAL.turn * short) / 2)]),
    ...way(1 / 3, [tilt, turn], ([tilted, turned]) => [USUAL.tilt * tilted, aside * turned]),
  ];
}

/** The faults of `beam` that would account for the layers' misfit. A mispointing comes once for each way to point. */
export function explainPointing(checks: readonly Check[], beam: BeamPeaks, beams: readonly BeamPeaks[]): Explanation[] {
  const stated = residualsOf(checks, beam.span, (bragg) => bragg);
  const sound = fitTerms(checks, stated, []);
  const limit = LEFT * sound.chiSquare;
  // No way of pointing leaves less misfit than the other beams have among themselves.
  const zeros = checks.map(() => 0);
  if (!(misfitOf(checks, zeros).chiSquare < limit)) return [];

  const nominal = checks[checks.length >> 1].own.bragg;
  const zenith = isVertical(nominal) ? 0 : Math.atan2(horizontalGain(nominal), nominal[2]);
  const stretches = !isBistatic(beam.header);
  const stretchTo = (actual: number): number => (stretches ? Math.cos(actual) / Math.cos(zenith) : 1);
  const ways = mispointings(checks, stated, zenith, stretches);
  const reversed = residualsOf(checks, beam.span, (bragg) => scale(bragg, -1));
  const probability = PROBABILITY[zenith === 0 ? "reversedUpright" : "reversed"];
  ways.push({ fault: "reversed", probability, misfit: fitTerms(checks, reversed, []), zenith });
  if (zenith > 0) {
    const upright = residualsOf(checks, beam.span, (bragg) => [0, 0, length(bragg)]);
    ways.push({ fault: "stuck", probability: PROBABILITY.stuck, misfit: fitTerms(checks, upright, []), zenith: 0 });
  }
  const found = ways.filter(({ misfit }) => misfit.chiSquare < limit);
  if (found.length === 0) return [];

  const airOdds = sound.cost - airCostOf(checks, stated);
  const oddsOfHeights = heightOdds(beam, beams);
  return found.map((way) => ({
    fault: way.fault,
    odds: sound.cost - way.misfit.cost - FAULT_COST + Math.log(way.probability) + oddsOfHeights(stretchTo(way.zenith)),
    airOdds,
  }));
}
