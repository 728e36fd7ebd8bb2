// Beams that record together see the same gusts, so their errors are correlated. In a hybrid radar most of what they
// share cancels in u and v, and errors worked out as if they were independent would be several times too large.
import { scale, type Vector } from "../../geometry/vector.ts";
import { FARTHEST_GATE, WANTED_FREEDOM } from "../averaging/air-variance.ts";
import { covarianceAlong, type Fit } from "../least-squares.ts";
import type { Sample, Scatterer } from "../types.ts";

/** The variances of u, v and w, and the covariance of u and v. */
type Covariance = readonly [uu: number, vv: number, ww: number, uv: number];

/** Lest a few values that happen to agree cancel the error, they are pooled with this many independent ones. */
const INDEPENDENT_DWELLS = 0.5;

let work = new Float64Array(0);

/** Adds what a sample's dwells do to the wind, which is `gain` times their influence. Returns the influences' sum of squares. */
function addPulls(
  { profile, gate, share }: Sample,
  scatterer: Scatterer,
  gain: Vector,
  reach: number,
  pulls: Float64Array,
): number {
  const { moments = [], momentCount = 0 } = profile;
  const radials = profile[scatterer];
  let squares = 0;
  for (let near = Math.max(gate - reach, 0); near <= gate + reach && near < radials.length; near++) {
    const low = radials[near]?.influence;
    const high = share > 0 ? radials[near + 1]?.influence : undefined;
    for (let dwell = 0; (low || high) && dwell < moments.length; dwell++) {
      const influence = (low ? (1 - share) * low[dwell] : 0) + (high ? share * high[dwell] : 0);
      const at = 3 * ((near - gate + reach) * momentCount + moments[dwell]);
      pulls[at] += gain[0] * influence;
      pulls[at + 1] += gain[1] * influence;
      pulls[at + 2] += gain[2] * influence;
      squares += influence * influence;
    }
  }
  return squares;
}

/** The fit's covariance, rescaled by what the dwells' joint scatter shows against their separate scatter. */
export function correlatedCovariance(fit: Fit, samples: readonly Sample[], scatterer: Scatterer): Covariance {
  const { covariance } = fit;
  const independent: Covariance = [covariance[0][0], covariance[1][1], covariance[2][2], covariance[0][1]];
  if (!samples[0].radial.influence) return independent;
  const gains = samples.map(({ bragg, variance }) => scale(covarianceAlong(fit, bragg), 1 / variance));
  const reach = Math.min(FARTHEST_GATE, Math.floor(WANTED_FREEDOM / (2 * samples[0].profile.beam.times.length)));
  const { momentCount = 0 } = samples[0].profile;
  // [shift][moment][axis]: how far the dwells of one moment pull the wind, so many gates above the level.
  const length = 3 * (2 * reach + 1) * momentCount;
  if (work.length < length) work = new Float64Array(length);
  const pulls = work.fill(0, 0, length);
  const separate = [0, 0, 0];
  for (let i = 0; i < samples.length; i++) {
    const squares = addPulls(samples[i], scatterer, gains[i], reach, pulls);
    for (let axis = 0; axis < 3; axis++) separate[axis] += gains[i][axis] ** 2 * squares;
  }
  const joint = [0, 0, 0, 0];
  let seen = 0;
  for (let at = 0; at < length; at += 3) {
    if (pulls[at] !== 0 || pulls[at + 1] !== 0 || pulls[at + 2] !== 0) seen++;
    joint[0] += pulls[at] * pulls[at];
    joint[1] += pulls[at + 1] * pulls[at + 1];
    joint[2] += pulls[at + 2] * pulls[at + 2];
    joint[3] += pulls[at] * pulls[at + 1];
  }
  // Errors that do not average out leave no scatter, so they stay as they are.
  const [uu, vv, ww] = separate.map((sum, axis) => {
    const lasting = samples.reduce((total, { radial }, i) => total + gains[i][axis] ** 2 * radial.systematic, 0);
    const scattered = Math.max(independent[axis] - lasting, 0);
    const ratio = sum > 0 ? ((seen * joint[axis]) / sum + INDEPENDENT_DWELLS) / (seen + INDEPENDENT_DWELLS) : 1;
    return independent[axis] + scattered * (ratio - 1);
  });
  return [uu, vv, ww, Math.sqrt(uu * vv) * (joint[3] / Math.sqrt(joint[0] * joint[1]) || 0)];
}
