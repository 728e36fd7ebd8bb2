// Beams that record together see the same gusts, so their errors are correlated. In a hybrid radar most of what they
// share cancels in u and v, and errors worked out as if they were independent would be several times too large.
import type { Beam } from "../../geometry/beams.ts";
import { dot } from "../../geometry/vector.ts";
import type { Solution } from "./invert-winds.ts";
import type { Sample } from "./sampling.ts";

/** The variances of u, v and w, and the covariance of u and v. */
type Covariance = readonly [uu: number, vv: number, ww: number, uv: number];

/** Neighbouring gates are pooled until about this many dwells have been seen. */
const WANTED_DWELLS = 40;
const FARTHEST_GATE = 8;
/** Lest a few values that happen to agree cancel the error, they are pooled with this many independent ones. */
const INDEPENDENT_DWELLS = 0.5;

/** Whether any two of the beams have a dwell at the same time. */
export function recordTogether(beams: readonly Beam[]): boolean {
  const times = beams.flatMap(({ dwells }) => [...new Set(dwells.map(({ time }) => time))]);
  return new Set(times).size < times.length;
}

/** How far one dwell pulls a sample, `shift` gates above the level. */
function influenceOf({ profile, gate, share }: Sample, dwell: number, shift: number): number {
  const dwells = profile.beam.dwells.length;
  const at = (gate + shift) * dwells + dwell;
  return at < 0 ? 0 : (1 - share) * (profile.influence[at] ?? 0) + share * (profile.influence[at + dwells] ?? 0);
}

/** The solution's covariance, rescaled by what the dwells' joint scatter shows against their separate scatter. */
export function correlatedCovariance({ covariance }: Solution, samples: readonly Sample[]): Covariance {
  const independent: Covariance = [covariance[0][0], covariance[1][1], covariance[2][2], covariance[0][1]];
  if (samples[0].profile.influence.length === 0) return independent;
  const gains = samples.map(({ bragg, variance }) => covariance.map((row) => dot(row, bragg) / variance));
  const reach = Math.min(FARTHEST_GATE, Math.floor(WANTED_DWELLS / (2 * samples[0].profile.beam.dwells.length)));
  const separate = [0, 0, 0];
  const joint = [0, 0, 0, 0];
  let seen = 0;
  for (let shift = -reach; shift <= reach; shift++) {
    const pulls = new Map<string, number[]>();
    samples.forEach((sample, i) => {
      sample.profile.beam.dwells.forEach(({ time }, dwell) => {
        const pull = pulls.get(time) ?? [0, 0, 0];
        pulls.set(time, pull);
        const influence = influenceOf(sample, dwell, shift);
        for (let axis = 0; axis < 3; axis++) {
          pull[axis] += gains[i][axis] * influence;
          separate[axis] += (gains[i][axis] * influence) ** 2;
        }
      });
    });
    for (const pull of pulls.values()) {
      if (pull.some((part) => part !== 0)) seen++;
      for (let axis = 0; axis < 3; axis++) joint[axis] += pull[axis] ** 2;
      joint[3] += pull[0] * pull[1];
    }
  }
  // Errors that do not average out leave no scatter, so they stay as they are.
  const [uu, vv, ww] = separate.map((sum, axis) => {
    const lasting = samples.reduce(
      (total, { profile, gate }, i) => total + gains[i][axis] ** 2 * profile.systematic[gate],
      0,
    );
    const scattered = Math.max(independent[axis] - lasting, 0);
    const ratio = sum > 0 ? ((seen * joint[axis]) / sum + INDEPENDENT_DWELLS) / (seen + INDEPENDENT_DWELLS) : 1;
    return independent[axis] + scattered * (ratio - 1);
  });
  return [uu, vv, ww, Math.sqrt(uu * vv) * (joint[3] / Math.sqrt(joint[0] * joint[1]) || 0)];
}
