// How badly one beam's readings fit the wind of the other beams, if it points in a given way.
// A search tries thousands of ways, so each layer is reduced to a few numbers first, and a bad way is given up early.
import { horizontalGain } from "../../geometry/beams.ts";
import { dot, length, type Vector } from "../../geometry/vector.ts";
import { nearestAlias } from "../../statistics.ts";
import { covarianceAlong, type Fit, type Row } from "../least-squares.ts";

/** A layer's chi-square counts up to this, since its strongest peaks may be different kinds of echo. */
export const MOST_CHI_SQUARE = 9;
/** The readings' variances suit rough air. In the smoothest, they are this share of that. */
const SMOOTHEST = 0.05;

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
  /** Both of the layer's fit with all beams. */
  readonly chiSquare: number;
  readonly freedom: number;
  /** The share of an independent sample that the layer is. */
  readonly weight: number;
}

/** The sum of the layers' chi-squares, and minus the logarithm of their likelihood. */
export interface Misfit {
  readonly chiSquare: number;
  readonly cost: number;
}

/** A layer on the beam's own axes: `a` along its azimuth, `b` to the right of that, and `c` up. */
interface Projection {
  /** The Bragg vector's horizontal and vertical parts, and its length. */
  readonly level: number;
  readonly up: number;
  readonly size: number;
  readonly wind: Vector;
  /** The shear times the height. */
  readonly lift: Vector;
  readonly covariance: readonly [aa: number, bb: number, cc: number, ab: number, ac: number, bc: number];
}

const UP: Vector = [0, 0, 1];

function project({ height, own: { bragg }, others }: Check, below: Check, above: Check): Projection {
  const level = horizontalGain(bragg);
  const along: Vector = level > 0 ? [bragg[0] / level, bragg[1] / level, 0] : [0, 1, 0];
  const right: Vector = [along[1], -along[0], 0];
  const liftOn = (axis: Vector): number =>
    (height * (dot(axis, above.others.wind) - dot(axis, below.others.wind))) / (above.height - below.height);
  const withAlong = covarianceAlong(others, along);
  const withRight = covarianceAlong(others, right);
  return {
    level,
    up: bragg[2],
    size: length(bragg),
    wind: [dot(along, others.wind), dot(right, others.wind), others.wind[2]],
    lift: [liftOn(along), liftOn(right), liftOn(UP)],
    covariance: [
      dot(withAlong, along),
      dot(withRight, right),
      others.covariance[2][2],
      dot(withAlong, right),
      withAlong[2],
      withRight[2],
    ],
  };
}

export class BeamMisfit {
  readonly #checks: readonly Check[];
  readonly #span: number;
  readonly #projections: readonly Projection[];
  /** [layer], of the way that was tried last. */
  readonly #residuals: Float64Array;
  readonly #variances: Float64Array;

  constructor(checks: readonly Check[], span: number) {
    this.#checks = checks;
    this.#span = span;
    this.#projections = checks.map((check, i) => project(check, checks[Math.max(i - 1, 0)], checks[i + 1] ?? check));
    this.#residuals = new Float64Array(checks.length);
    this.#variances = new Float64Array(checks.length);
  }

  /**
   * Tries the beam tilted further from the zenith and then turned clockwise, both in radians, with its gates at
   * `stretch` times the stated heights. A tilt of NaN points it at the zenith. Returns the sum of the chi-squares, and
   * stops once that reaches `limit`.
   */
  point(tilt: number, turn: number, stretch = 1, limit = Number.POSITIVE_INFINITY): number {
    const isUpright = Number.isNaN(tilt);
    const cosTilt = Math.cos(tilt);
    const sinTilt = Math.sin(tilt);
    const cosTurn = Math.cos(turn);
    const sinTurn = Math.sin(turn);
    let sum = 0;
    for (let i = 0; i < this.#checks.length && sum < limit; i++) {
      const { level, up, size, wind, lift, covariance } = this.#projections[i];
      const { own, others } = this.#checks[i];
      const reach = isUpright ? 0 : level * cosTilt + up * sinTilt;
      const a = reach * cosTurn;
      const b = reach * sinTurn;
      const c = isUpright ? size : up * cosTilt - level * sinTilt;
      const expected =
        a * wind[0] + b * wind[1] + c * wind[2] + (stretch - 1) * (a * lift[0] + b * lift[1] + c * lift[2]);
      const variance =
        own.variance +
        a * (a * covariance[0] + 2 * (b * covariance[3] + c * covariance[4])) +
        b * (b * covariance[1] + 2 * c * covariance[5]) +
        c * c * covariance[2];
      const residual = nearestAlias(own.velocity - expected, this.#span);
      this.#residuals[i] = residual;
      this.#variances[i] = variance;
      sum += Math.min(others.chiSquare + (residual * residual) / variance, MOST_CHI_SQUARE);
    }
    return sum;
  }

  /** Of the way that was tried last, and not given up, if the beam has so many `deviations` of one of its deep errors. */
  misfit(deviations = 0, error = 0): Misfit {
    return this.#sum(({ deepErrors, variance }, i) => {
      // The other beams have the same kind of error, and add to it as their variances do.
      const bias = deviations * deepErrors[error] * Math.sqrt(this.#variances[i] / variance);
      return nearestAlias(this.#residuals[i] - bias, this.#span) ** 2 / this.#variances[i];
    });
  }

  /** Of the other beams alone. */
  without(): Misfit {
    return this.#sum(() => 0);
  }

  #sum(added: (own: Reading, layer: number) => number): Misfit {
    let chiSquare = 0;
    let cost = 0;
    this.#checks.forEach(({ own, others, freedom, weight }, i) => {
      const counted = Math.min(others.chiSquare + added(own, i), MOST_CHI_SQUARE);
      // A misfit below the expected one is held against the variance that it shows itself.
      const ratio = counted / freedom;
      const each = (1 + SMOOTHEST) * Math.log1p(Math.min(ratio, 1) / SMOOTHEST) + Math.max(ratio - 1, 0);
      chiSquare += counted;
      cost += (weight * freedom * each) / 2;
    });
    return { chiSquare, cost };
  }
}
