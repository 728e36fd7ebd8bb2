// Brings beams that sample different heights to common levels.
import { horizontalGain } from "../../geometry/beams.ts";
import type { ScatterPoint } from "../../geometry/link.ts";
import { GATE_CORRELATION, W_DIFFUSION, WIND_DIFFUSION } from "../atmosphere.ts";
import type { Radial, RadialProfile, Sample, Scatterer, WindSolution } from "../types.ts";

export type SampledLevel = Pick<WindSolution, "height" | "scatterer" | "samples" | "absent" | "aspectFactor">;

/** A gate this close to the level, as a share of the spacing, is on it. */
const ON_LEVEL = 0.01;
/** A beam of one gate stands for this share of its height above and below. */
const LONE_GATE_REACH = 0.05;

/** The highest gate that is not above `height`, but never the last of several. */
function gateBelow(points: readonly ScatterPoint[], height: number): number {
  let low = 0;
  let high = points.length - 1;
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (points[middle].height <= height) low = middle;
    else high = middle;
  }
  return low;
}

function fromOneGate(profile: RadialProfile, radial: Radial, gate: number, height: number): Sample {
  const { points } = profile.beam;
  const point = points[gate];
  const { bragg } = point;
  // The wind changes by its usual amount over a gate's spacing, and along a straight line within it.
  const spacing = Math.abs((points[gate > 0 ? gate - 1 : 1] ?? point).height - point.height);
  const diffusion = WIND_DIFFUSION * horizontalGain(bragg) ** 2 + (W_DIFFUSION * bragg[2] ** 2) / 10;
  const offset = Math.abs(height - point.height);
  const variance = radial.variance + (diffusion * offset * offset) / (spacing || offset || 1);
  return { profile, gate, share: 0, radial, point, bragg, velocity: radial.velocity, variance };
}

function betweenGates(
  profile: RadialProfile,
  radials: readonly (Radial | undefined)[],
  gate: number,
  share: number,
): Sample | undefined {
  const low = radials[gate];
  const high = radials[gate + 1];
  if (!low || !high) return undefined;
  const { points } = profile.beam;
  const a = points[gate].bragg;
  const b = points[gate + 1].bragg;
  const rest = 1 - share;
  const shared = 2 * share * rest * GATE_CORRELATION * Math.sqrt(low.variance * high.variance);
  return {
    profile,
    gate,
    share,
    radial: share > 0.5 ? high : low,
    point: points[share > 0.5 ? gate + 1 : gate],
    bragg: [rest * a[0] + share * b[0], rest * a[1] + share * b[1], rest * a[2] + share * b[2]],
    velocity: low.velocity + share * (high.velocity - low.velocity),
    variance: rest * rest * low.variance + share * share * high.variance + shared,
  };
}

/** The gate of a sample that is nearer to the level. */
export function nearerGate({ gate, share }: Sample): number {
  return share > 0.5 ? gate + 1 : gate;
}

/** A beam is interpolated to the level, or reaches half a gate beyond its last echo. */
export function sampleLevel(profiles: readonly RadialProfile[], height: number, scatterer: Scatterer): SampledLevel {
  const samples: Sample[] = [];
  const absent: WindSolution["absent"][number][] = [];
  for (const profile of profiles) {
    const { beam } = profile;
    const below = gateBelow(beam.points, height);
    const offset = height - beam.points[below].height;
    const spacing = (beam.points[below + 1] ?? beam.points[below]).height - beam.points[below].height;
    const share = spacing > 0 ? offset / spacing : 0;
    if (spacing > 0 ? Math.abs(share - 0.5) > 1 : Math.abs(offset) > LONE_GATE_REACH * Math.abs(height) + 0.01)
      continue;
    const gate = below + (share > 0.5 ? 1 : 0);
    const radial = profile[scatterer][gate];
    if (!radial) absent.push({ beam, gate, isTaken: (profile.air[gate] ?? profile.precipitation[gate]) !== undefined });
    else {
      const isBetween = share > ON_LEVEL && share < 1 - ON_LEVEL;
      samples.push(
        (isBetween && betweenGates(profile, profile[scatterer], below, share)) ||
          fromOneGate(profile, radial, gate, height),
      );
    }
  }
  return { height, scatterer, samples, absent };
}
