// Brings beams that sample different heights to common levels.

import { GATE_CORRELATION, W_DIFFUSION, WIND_DIFFUSION } from "../../atmosphere.ts";
import type { Vector } from "../../geometry/vector.ts";
import { horizontalGain } from "../../observation/beams.ts";
import type { Radial, RadialProfile, Sample, Scatterer, WindSolution } from "../types.ts";

export type SampledLevel = Pick<WindSolution, "height" | "scatterer" | "samples" | "absent" | "aspectFactor">;

type GrowingLevel = SampledLevel & { samples: Sample[]; absent: WindSolution["absent"][number][] };

/** A gate this close to the level, as a share of the spacing, is on it. */
const ON_LEVEL = 0.01;
/** A beam of one gate stands for this share of its height above and below. */
const LONE_GATE_REACH = 0.05;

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

/** The same sample, with another Bragg vector. */
export function lookingAlong(
  { profile, gate, share, radial, point, velocity, variance }: Sample,
  bragg: Vector,
): Sample {
  return { profile, gate, share, radial, point, bragg, velocity, variance };
}

/** The gate of a sample that is nearer to the level. */
export function nearerGate({ gate, share }: Sample): number {
  return share > 0.5 ? gate + 1 : gate;
}

/** A beam is interpolated to each level, or reaches half a gate beyond its last echo. */
function addBeam(levels: readonly GrowingLevel[], profile: RadialProfile, scatterer: Scatterer): void {
  const { beam, air, precipitation } = profile;
  const { points } = beam;
  const radials = scatterer === "air" ? air : precipitation;
  // The highest gate that is not above the level, but never the last of several.
  let below = 0;
  for (const { height, samples, absent } of levels) {
    while (below + 2 < points.length && points[below + 1].height <= height) below++;
    const offset = height - points[below].height;
    const spacing = points.length > 1 ? points[below + 1].height - points[below].height : 0;
    const share = spacing > 0 ? offset / spacing : 0;
    if (spacing > 0 ? Math.abs(share - 0.5) > 1 : Math.abs(offset) > LONE_GATE_REACH * Math.abs(height) + 0.01)
      continue;
    const gate = below + (share > 0.5 ? 1 : 0);
    const radial = radials[gate];
    if (!radial) absent.push({ beam, gate, isTaken: (air[gate] ?? precipitation[gate]) !== undefined });
    else {
      const isBetween = share > ON_LEVEL && share < 1 - ON_LEVEL;
      samples.push(
        (isBetween && betweenGates(profile, radials, below, share)) || fromOneGate(profile, radial, gate, height),
      );
    }
  }
}

/** `heights` rise. */
export function sampleLevels(
  profiles: readonly RadialProfile[],
  heights: readonly number[],
  scatterer: Scatterer,
): SampledLevel[] {
  const levels = heights.map((height): GrowingLevel => ({ height, scatterer, samples: [], absent: [] }));
  for (const profile of profiles) addBeam(levels, profile, scatterer);
  return levels;
}
