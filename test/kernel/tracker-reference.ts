// The search of assembly/tracking, written plainly: a Kalman filter in double precision, run on lists of paths.
export const [NO_ECHO_YET, CLEAR_AIR, PRECIPITATION] = [1, 2, 4];

const dot = (a, b) => a.reduce((sum, value, i) => sum + value * b[i], 0);

/** The state is u, v, w and the fall speed. */
function predict({ mean, covariance }, { u, v, w, fall }) {
  const drifts = [u, v, w, fall];
  return {
    mean: drifts.map(([memory, usual], i) => usual + memory * (mean[i] - usual)),
    covariance: covariance.map((row, i) =>
      row.map((value, j) => drifts[i][0] * drifts[j][0] * value + (i === j ? drifts[i][2] : 0)),
    ),
  };
}

/** The state after a measurement, and the logarithm of the measurement's density times √(2π). */
function measure({ mean, covariance }, projection, velocity, variance) {
  const shared = covariance.map((row) => dot(row, projection));
  const spread = dot(shared, projection) + variance;
  const surprise = velocity - dot(mean, projection);
  return {
    logDensity: -(surprise ** 2 / spread + Math.log(spread)) / 2,
    state: {
      mean: mean.map((value, i) => value + (shared[i] * surprise) / spread),
      covariance: covariance.map((row, i) => row.map((value, j) => value - (shared[i] * shared[j]) / spread)),
    },
  };
}

/** A pick that loses more than this is never made. */
const LEAST_GAIN = -2;

/** Every way to take one more echo of a gate, or none. */
function* picksOf(path, { bragg, span, peaks }, isFalling, model, taken?) {
  yield { ...path, picks: [...path.picks, null] };
  if (path.regime === NO_ECHO_YET || (isFalling && path.regime !== PRECIPITATION)) return;
  for (const peak of peaks) {
    if (peak.index === taken) continue;
    for (const folds of Number.isFinite(span) ? [-2, -1, 0, 1, 2] : [0]) {
      const velocity = peak.velocity + (folds && folds * span);
      const { state, logDensity } = measure(path.state, [...bragg, isFalling ? -bragg[2] : 0], velocity, peak.variance);
      const gain = (isFalling ? peak.precipitation : peak.air) + logDensity;
      const fall = state.mean[3];
      if (!(gain > LEAST_GAIN) || (isFalling && (fall < model.slowestFall || fall > model.fastestFall))) continue;
      yield { ...path, state, score: path.score + gain, picks: [...path.picks, { peak: peak.index, folds, gain }] };
    }
  }
}

/** Minus the logarithm of a bivariate Student's t with 4 degrees of freedom, against its peak. */
function priorCost({ mean, covariance }, { u, v, variance, weight }) {
  const scale = variance + (covariance[0][0] + covariance[1][1]) / 2;
  return weight * ((4 + 2) / 2) * Math.log(1 + ((mean[0] - u) ** 2 + (mean[1] - v) ** 2) / (4 * scale));
}

const byScore = (paths) => paths.toSorted((a, b) => b.score - a.score);

/** The best 24 paths, as far as they score within 12 of the best. */
const shortlist = (paths) => byScore(paths).filter(({ score }, i, [best]) => i < 24 && score >= best.score - 12);

function areAlike(a, b) {
  const [du, dv, dw, dFall] = a.state.mean.map((value, i) => Math.abs(value - b.state.mean[i]));
  return a.regime === b.regime && Math.hypot(du, dv) < 1.5 && Math.max(dw, dFall) < 0.5;
}

/** Of paths that leave a layer with much the same wind, only the best goes on. */
function merge(paths) {
  const kept = [];
  for (const path of shortlist(paths)) if (!kept.some((other) => areAlike(other, path))) kept.push(path);
  return kept;
}

/** Each path has `picks` [gate][air, precipitation] in one list, and its `winds` [layer]. The best is first. */
function pathsThrough(layers, model, afterStep, afterLayer) {
  const zeros = [0, 0, 0, 0];
  const state = { mean: zeros, covariance: zeros.map(() => zeros) };
  let paths = [{ regime: NO_ECHO_YET, score: 0, picks: [], winds: [], state }];
  for (const { transitions, gates, prior } of layers) {
    paths = paths.flatMap((path) =>
      transitions
        .filter(({ from }) => from & path.regime)
        .map((way) => ({ ...path, regime: way.to, score: path.score - way.cost, state: predict(path.state, way) })),
    );
    for (const gate of gates) {
      paths = afterStep(paths)
        .flatMap((path) => [...picksOf(path, gate, false, model)])
        .flatMap((path) => [...picksOf(path, gate, true, model, path.picks.at(-1)?.peak)]);
    }
    paths = afterStep(paths).map((path) => ({
      ...path,
      winds: [...path.winds, path.state.mean],
      score: path.score - (prior && path.regime !== NO_ECHO_YET ? priorCost(path.state, prior) : 0),
    }));
    paths = afterLayer(paths);
  }
  return paths;
}

export const allPaths = (layers, model) => pathsThrough(layers, model, (paths) => paths, byScore);

/** The paths that are left if they are pruned as the kernel prunes them. */
export const prunedPaths = (layers, model) => pathsThrough(layers, model, shortlist, merge);
