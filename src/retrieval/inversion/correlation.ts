// Beams that record together see the same gusts, so their errors are correlated. In a hybrid radar most of what they
// share cancels in u and v, and errors worked out as if they were independent would be several times too large.
import { add, scale, type Vector } from "../../geometry/vector.ts";
import { FARTHEST_GATE, WANTED_FREEDOM } from "../averaging/air-variance.ts";
import { covarianceAlong, type Fit } from "../least-squares.ts";
import type { Sample, Scatterer } from "../types.ts";

/** The variances of u, v and w, and the covariance of u and v. */
type Covariance = readonly [uu: number, vv: number, ww: number, uv: number];

/** Lest a few values that happen to agree cancel the error, they are pooled with this many independent ones. */
const INDEPENDENT_DWELLS = 0.5;

/** [shift][moment][axis]: how far the dwells of one moment pull the wind, so many gates above the level. */
const pulls: number[] = [];

/** Adds what a sample's dwells do to the wind, which is `gain` times their influence. Returns the influences' sum of squares. */
function addPulls({ profile, gate, share }: Sample, scatterer: Scatterer, gain: Vector, reach: number): number {
  const { moments = [], momentCount = 0 } = profile;
  const radials = scatterer === "air" ? profile.air : profile.precipitation;
  const [east, north, up] = [gain[0], gain[1], gain[2]];
  const last = Math.min(gate + reach, radials.length - 1);
  let squares = 0;
  for (let near = Math.max(gate - reach, 0); near <= last; near++) {
    const low = radials[near]?.influence;
    const high = share > 0 && near + 1 < radials.length ? radials[near + 1]?.influence : undefined;
    if (!low && !high) continue;
    const row = (near - gate + reach) * momentCount;
    for (let dwell = 0; dwell < moments.length; dwell++) {
      const influence = (low ? (1 - share) * low[dwell] : 0) + (high ? share * high[dwell] : 0);
      const at = 3 * (row + moments[dwell]);
      pulls[at] += east * influence;
      pulls[at + 1] += north * influence;
      pulls[at + 2] += up * influence;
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
  const reach = Math.min(FARTHEST_GATE, Math.floor(WANTED_FREEDOM / (2 * samples[0].profile.beam.times.length)));
  const length = 3 * (2 * reach + 1) * (samples[0].profile.momentCount ?? 0);
  for (let at = 0; at < length; at++) pulls[at] = 0;
  let separate: Vector = [0, 0, 0];
  let lasting: Vector = separate;
  for (const sample of samples) {
    const gain = scale(covarianceAlong(fit, sample.bragg), 1 / sample.variance);
    const squared: Vector = [gain[0] * gain[0], gain[1] * gain[1], gain[2] * gain[2]];
    separate = add(separate, scale(squared, addPulls(sample, scatterer, gain, reach)));
    lasting = add(lasting, scale(squared, sample.radial.systematic));
  }
  let [seen, uu, vv, ww, uv] = [0, 0, 0, 0, 0];
  for (let at = 0; at < length; at += 3) {
    if (pulls[at] !== 0 || pulls[at + 1] !== 0 || pulls[at + 2] !== 0) seen++;
    uu += pulls[at] * pulls[at];
    vv += pulls[at + 1] * pulls[at + 1];
    ww += pulls[at + 2] * pulls[at + 2];
    uv += pulls[at] * pulls[at + 1];
  }
  // Errors that do not average out leave no scatter, so they stay as they are.
  const rescaled = (axis: number, joint: number): number => {
    const scattered = Math.max(independent[axis] - lasting[axis], 0);
    const shown = separate[axis] > 0 ? (seen * joint) / separate[axis] : seen;
    return independent[axis] + scattered * ((shown + INDEPENDENT_DWELLS) / (seen + INDEPENDENT_DWELLS) - 1);
  };
  const [east, north] = [rescaled(0, uu), rescaled(1, vv)];
  return [east, north, rescaled(2, ww), Math.sqrt(east * north) * (uv / Math.sqrt(uu * vv) || 0)];
}
