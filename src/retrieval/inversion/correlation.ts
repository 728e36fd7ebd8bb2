// Beams that record together see the same gusts, so their errors are correlated. In a hybrid radar most of what they
// share cancels in u and v, and errors worked out as if they were independent would be several times too large.
import { scale } from "../../geometry/vector.ts";
import { covarianceAlong, type Fit } from "../least-squares.ts";
import type { Sample, Scatterer } from "../types.ts";

/** The variances of u, v and w, and the covariance of u and v. */
type Covariance = readonly [uu: number, vv: number, ww: number, uv: number];

/** Neighbouring gates are pooled until about this many dwells have been seen. */
const WANTED_DWELLS = 40;
const FARTHEST_GATE = 8;
/** Lest a few values that happen to agree cancel the error, they are pooled with this many independent ones. */
const INDEPENDENT_DWELLS = 0.5;

/** The fit's covariance, rescaled by what the dwells' joint scatter shows against their separate scatter. */
export function correlatedCovariance(fit: Fit, samples: readonly Sample[], scatterer: Scatterer): Covariance {
  const { covariance } = fit;
  const independent: Covariance = [covariance[0][0], covariance[1][1], covariance[2][2], covariance[0][1]];
  if (!samples[0].radial.influence) return independent;
  const gains = samples.map(({ bragg, variance }) => scale(covarianceAlong(fit, bragg), 1 / variance));
  const places = new Map<number, number>();
  const moments = samples.map(({ profile }) =>
    profile.beam.times.map((time) => places.get(time) ?? places.set(time, places.size).size - 1),
  );
  const reach = Math.min(FARTHEST_GATE, Math.floor(WANTED_DWELLS / (2 * moments[0].length)));
  // [moment][axis]: how far the dwells of one moment pull the wind.
  const pulls = new Float64Array(3 * places.size);
  const separate = [0, 0, 0];
  const joint = [0, 0, 0, 0];
  let seen = 0;
  for (let shift = -reach; shift <= reach; shift++) {
    pulls.fill(0);
    samples.forEach(({ profile, gate, share }, i) => {
      const low = gate + shift < 0 ? undefined : profile[scatterer][gate + shift]?.influence;
      const high = share > 0 && gate + shift >= -1 ? profile[scatterer][gate + shift + 1]?.influence : undefined;
      for (let dwell = 0; (low || high) && dwell < moments[i].length; dwell++) {
        const influence = (low ? (1 - share) * low[dwell] : 0) + (high ? share * high[dwell] : 0);
        for (let axis = 0; axis < 3; axis++) {
          pulls[3 * moments[i][dwell] + axis] += gains[i][axis] * influence;
          separate[axis] += (gains[i][axis] * influence) ** 2;
        }
      }
    });
    for (let at = 0; at < pulls.length; at += 3) {
      if (pulls[at] !== 0 || pulls[at + 1] !== 0 || pulls[at + 2] !== 0) seen++;
      for (let axis = 0; axis < 3; axis++) joint[axis] += pulls[at + axis] ** 2;
      joint[3] += pulls[at] * pulls[at + 1];
    }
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
