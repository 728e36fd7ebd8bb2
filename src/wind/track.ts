// One hypothesis about the wind on the way up through the gates: a Kalman filter whose "time" is height.
import type { Vector } from "../geometry/vector.ts";
import type { Candidate, Gate } from "../retrieval/layers.ts";

/** A candidate that a track took, and those that it took before in the same layer. */
export interface Pick {
  readonly gate: Gate;
  readonly candidate: Candidate;
  /** The candidate's velocity, unfolded. */
  readonly velocity: number;
  /** What it added to the score. */
  readonly gain: number;
  readonly before: Pick | undefined;
}

/** No wind, known exactly. Engines store -0 as a float, so they need not rebuild the class at the first fraction. */
const START = {
  score: -0,
  u: -0,
  v: -0,
  w: -0,
  uu: -0,
  vv: -0,
  ww: -0,
  uv: -0,
  uw: -0,
  vw: -0,
  isPrecipitation: false,
};

export class Track {
  /** The logarithm of the hypothesis' probability, up to a constant. */
  declare score: number;
  /** The scatterers' motion in m/s. In precipitation, `w` includes their fall. */
  declare u: number;
  declare v: number;
  declare w: number;
  // Its covariance.
  declare uu: number;
  declare vv: number;
  declare ww: number;
  declare uv: number;
  declare uw: number;
  declare vw: number;
  declare isPrecipitation: boolean;
  declare picks: Pick | undefined;
  /** The track as it left the layer below. */
  declare below: Track | undefined;
  /** A better track of the same layer with the same wind, which goes on in this one's place. */
  declare mergedInto: Track | undefined;
  /** By how much the best whole path through this track scores less than the best of all. */
  declare deficit: number;

  constructor(from: typeof START = START, below?: Track) {
    this.score = from.score;
    this.u = from.u;
    this.v = from.v;
    this.w = from.w;
    this.uu = from.uu;
    this.vv = from.vv;
    this.ww = from.ww;
    this.uv = from.uv;
    this.uw = from.uw;
    this.vw = from.vw;
    this.isPrecipitation = from.isPrecipitation;
    this.picks = undefined;
    this.below = below;
    this.mergedInto = undefined;
    this.deficit = Number.POSITIVE_INFINITY;
  }

  /** A track that starts the next layer from this one, at a price. */
  branch(cost: number): Track {
    const next = new Track(this, this);
    next.score -= cost;
    return next;
  }

  /** Lets u and v each wander by `variance`. */
  loosenWind(variance: number): this {
    this.uu += variance;
    this.vv += variance;
    return this;
  }

  /** Keeps the share `memory` of w's departure from `mean`, and forgets the rest in favour of `mean ± deviation`. */
  relaxW(memory: number, mean: number, deviation: number): this {
    this.w = mean + memory * (this.w - mean);
    this.ww = memory * memory * this.ww + (1 - memory * memory) * deviation * deviation;
    this.uw *= memory;
    this.vw *= memory;
    return this;
  }

  /** The radial velocity that this wind gives along `bragg`. */
  predict(bragg: Vector): number {
    return bragg[0] * this.u + bragg[1] * this.v + bragg[2] * this.w;
  }

  /** The variance of that prediction. */
  predictionVariance(bragg: Vector): number {
    const east = bragg[0];
    const north = bragg[1];
    const up = bragg[2];
    const crossed = east * north * this.uv + east * up * this.uw + north * up * this.vw;
    return east * east * this.uu + north * north * this.vv + up * up * this.ww + 2 * crossed;
  }

  /** This track after taking `pick`, which is `surprise` from the prediction. `variance` is that of the surprise. */
  take(pick: Pick, surprise: number, variance: number): Track {
    const { bragg } = pick.gate;
    const withU = this.uu * bragg[0] + this.uv * bragg[1] + this.uw * bragg[2];
    const withV = this.uv * bragg[0] + this.vv * bragg[1] + this.vw * bragg[2];
    const withW = this.uw * bragg[0] + this.vw * bragg[1] + this.ww * bragg[2];
    const next = new Track(this, this.below);
    next.score += pick.gain;
    next.picks = pick;
    next.u += (withU * surprise) / variance;
    next.v += (withV * surprise) / variance;
    next.w += (withW * surprise) / variance;
    next.uu -= (withU * withU) / variance;
    next.vv -= (withV * withV) / variance;
    next.ww -= (withW * withW) / variance;
    next.uv -= (withU * withV) / variance;
    next.uw -= (withU * withW) / variance;
    next.vw -= (withV * withW) / variance;
    return next;
  }
}
