// A faint echo's velocity is noisier than the wind changes from gate to gate, so the gates beside it know something
// about it. They are given that much say and no more: an echo that is not faint is never smoothed.
import { horizontalGain } from "../../geometry/beams.ts";
import { FLAG_BITS } from "../../profile/flags.ts";
import { W_DIFFUSION, WIND_DIFFUSION } from "../tracking/transitions.ts";
import { FAINT_EVIDENCE, type RadialProfile } from "../types.ts";

/** Standard deviations beyond which a gate differs from its neighbours for real, and keeps its own value. */
const AGREEMENT = 2.5;
/** Neighbours share gusts and systematic errors, so only this share of the gain in precision is claimed. */
const CLAIMED_GAIN = 0.7;

export function steadyFaintGates(profile: RadialProfile): RadialProfile {
  const { beam, evidence, flags } = profile;
  const velocity = profile.velocity.slice();
  const variance = profile.variance.slice();
  beam.points.forEach(({ bragg, height }, gate) => {
    if (!(evidence[gate] < FAINT_EVIDENCE)) return;
    const diffusion = WIND_DIFFUSION * horizontalGain(bragg) ** 2 + W_DIFFUSION * bragg[2] ** 2;
    let weight = 0;
    let sum = 0;
    for (const near of [gate - 1, gate + 1]) {
      const isAlike =
        near >= 0 && near < flags.length && !((flags[near] ^ flags[gate]) & FLAG_BITS["precipitation-only"]);
      if (!isAlike || Number.isNaN(profile.velocity[near])) continue;
      const own = 1 / (profile.variance[near] + diffusion * Math.abs(beam.points[near].height - height));
      weight += own;
      sum += own * (profile.velocity[near] - profile.velocity[gate]);
    }
    const difference = sum / weight;
    const together = variance[gate] + 1 / weight;
    if (!(difference ** 2 < AGREEMENT ** 2 * together)) return;
    const share = variance[gate] / together;
    velocity[gate] += share * difference;
    variance[gate] *= 1 - CLAIMED_GAIN * share;
  });
  return { ...profile, velocity, variance };
}
