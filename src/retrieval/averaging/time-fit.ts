// Weighted fits through one gate's velocities in time: a constant, a trend, and a step.

/** A trend is believed when it explains this many times the variance that it leaves. */
const TREND_RATIO = 16;
/** Fewer dwells than this cannot tell a change from scatter. */
export const FEWEST_FOR_TREND = 5;
/** The odds lost by choosing the moment of a step to fit. */
const SPLIT_COST = 3;
/** Gusts last for minutes, so a period holds no more independent ones than this, however many dwells it has. */
const MOST_GUSTS = 12;

export interface TimeFit {
  readonly count: number;
  readonly weight: number;
  /** At the middle of the period. */
  readonly velocity: number;
  /** Of `velocity`. */
  readonly variance: number;
  /** m/s per period; 0 unless the trend is beyond doubt. */
  readonly trend: number;
  /** The variance between dwells that noise does not explain. It can come out negative. */
  readonly excess: number;
  /** The degrees of freedom behind `excess`. */
  readonly freedom: number;
  /** The sudden change that fits best: its size in m/s, the variance of that, and its odds against a trend. */
  readonly step: number;
  readonly stepVariance: number;
  readonly stepOdds: number;
  /** How far from the middle of the period `velocity` holds, as a share of the period. */
  readonly offCentre: number;
}

/** One gate's velocities, and their variances from noise. Both are [dwell], and at least one velocity is a number. */
export interface GateSeries {
  readonly velocities: readonly number[];
  readonly variances: readonly number[];
}

/** `times` is [dwell], as shares of the period from its middle. `airVariance` is what the air adds to each dwell's. */
export function fitInTime(
  { velocities, variances }: GateSeries,
  times: readonly number[],
  airVariance: number,
): TimeFit {
  let count = 0;
  let weight = 0;
  let meanTime = 0;
  let mean = 0;
  for (let dwell = 0; dwell < times.length; dwell++) {
    if (Number.isNaN(velocities[dwell])) continue;
    const own = 1 / (variances[dwell] + airVariance);
    count++;
    weight += own;
    meanTime += own * times[dwell];
    mean += own * velocities[dwell];
  }
  meanTime /= weight;
  mean /= weight;

  let squares = 0;
  let timeSquares = 0;
  let products = 0;
  let squaredWeights = 0;
  // The best split so far, from the running sums of weights and of weighted residuals.
  let before = 0;
  let running = 0;
  let stepGain = 0;
  let step = 0;
  for (let dwell = 0; dwell < times.length; dwell++) {
    if (Number.isNaN(velocities[dwell])) continue;
    const own = 1 / (variances[dwell] + airVariance);
    const residual = velocities[dwell] - mean;
    const time = times[dwell] - meanTime;
    const size = before > 0 ? (running * weight) / (before * (weight - before)) : 0;
    if (size * running > stepGain) {
      stepGain = size * running;
      step = Math.abs(size);
    }
    squares += own * residual * residual;
    timeSquares += own * time * time;
    products += own * time * residual;
    squaredWeights += own * own;
    before += own;
    running += own * residual;
  }

  const trendGain = timeSquares > 0 ? (products * products) / timeSquares : 0;
  const canChange = count >= FEWEST_FOR_TREND;
  const hasTrend = canChange && trendGain * (count - 2) > TREND_RATIO * (squares - trendGain);
  // The scatter is not known, so only the ratio of what the two leave counts.
  const gusts = Math.min(count, MOST_GUSTS);
  const advantage = ((gusts - 2) * Math.log((squares - trendGain) / Math.max(squares - stepGain, 0))) / 2;
  const trend = hasTrend ? products / timeSquares : 0;
  const freedom = count - (hasTrend ? 2 : 1);
  // The method of moments for unequal errors (DerSimonian and Laird 1986).
  const leverage = ((weight - squaredWeights / weight) * freedom) / (count - 1);
  return {
    count,
    weight,
    velocity: mean - trend * meanTime,
    variance: 1 / weight + (hasTrend ? (meanTime * meanTime) / timeSquares : 0),
    trend,
    excess: freedom > 0 ? airVariance + (squares - (hasTrend ? trendGain : 0) - freedom) / leverage : 0,
    freedom,
    step,
    stepVariance: (((step * step) / stepGain || 1 / weight) * count) / gusts,
    stepOdds: canChange ? (advantage || 0) - SPLIT_COST : 0,
    offCentre: hasTrend ? 0 : meanTime,
  };
}
