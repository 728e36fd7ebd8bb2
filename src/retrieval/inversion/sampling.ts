// Brings beams that sample different heights to common levels.
import { type Beam, horizontalGain } from "../../geometry/beams.ts";
import type { ScatterPoint } from "../../geometry/link.ts";
import { length, type Vector } from "../../geometry/vector.ts";
import { FLAG_BITS } from "../../profile/flags.ts";
import type { RadialProfile } from "../types.ts";

/** One beam's radial velocity at a level: `share` of the way from `gate` to the next one up. */
export interface Sample {
  readonly profile: RadialProfile;
  readonly gate: number;
  readonly share: number;
  readonly bragg: Vector;
  readonly velocity: number;
  readonly variance: number;
}

export interface SampledLevel {
  readonly height: number;
  readonly samples: readonly Sample[];
  /** How many beams have a gate near this height, with or without an echo. */
  readonly beams: number;
  /** As `FLAG_BITS`. */
  readonly flags: number;
}

/** Per second: a usual shear of the horizontal wind and of w, for the error of using a gate beside the level. */
const USUAL_SHEAR = 0.01;
const USUAL_W_SHEAR = 0.0005;
/** The correlation of errors in neighbouring gates: gusts are shared, noise is not. */
const GATE_CORRELATION = 0.5;
/** A gate this close to the level, as a share of the spacing, is on it. */
const ON_LEVEL = 0.01;
/** A beam of one gate stands for this share of its height above and below. */
const LONE_GATE_REACH = 0.05;
/** Beams whose obliqueness differs by less than this are equally oblique. */
const SAME_TILT = 0.002;

const PRECIPITATION = FLAG_BITS["precipitation-only"];
const ABSENCE = FLAG_BITS["no-echo"] | FLAG_BITS["no-data"];

/** The heights of the most oblique beam's gates; among equals, of the beam with the most gates. */
export function defaultHeights(beams: readonly Beam[]): number[] {
  const tiltOf = ({ points }: Beam): number => {
    const lowest = points[0];
    const highest = points[points.length - 1];
    // A level beam has no profile to offer.
    if (points.length > 1 && highest.height - lowest.height < 1) return -1;
    const { bragg } = points[points.length >> 1];
    return horizontalGain(bragg) / length(bragg);
  };
  const chosen = beams.reduce((best, beam) => {
    const lead = tiltOf(beam) - tiltOf(best);
    return lead > SAME_TILT || (lead > -SAME_TILT && beam.points.length > best.points.length) ? beam : best;
  });
  // To the centimetre, which also makes levels of different periods compare equal.
  return [...new Set(chosen.points.map(({ height }) => Math.round(100 * height) / 100))];
}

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

/** Where a level lies in a beam. `nearest` is -1 if no gate is within half a spacing. */
interface Position {
  readonly below: number;
  readonly share: number;
  readonly nearest: number;
}

function positionIn({ points }: Beam, height: number): Position {
  const below = gateBelow(points, height);
  const offset = height - points[below].height;
  const spacing = (points[below + 1] ?? points[below]).height - points[below].height;
  if (!(spacing > 0))
    return { below, share: 0, nearest: Math.abs(offset) <= LONE_GATE_REACH * Math.abs(height) + 0.01 ? below : -1 };
  const share = offset / spacing;
  return { below, share, nearest: Math.abs(share - 0.5) > 1 ? -1 : below + (share > 0.5 ? 1 : 0) };
}

function fromOneGate(profile: RadialProfile, gate: number, height: number): Sample {
  const { bragg, height: own } = profile.beam.points[gate];
  const shear = USUAL_SHEAR * horizontalGain(bragg) + USUAL_W_SHEAR * Math.abs(bragg[2]);
  const variance = profile.variance[gate] + (shear * (height - own)) ** 2;
  return { profile, gate, share: 0, bragg, velocity: profile.velocity[gate], variance };
}

function betweenGates(profile: RadialProfile, gate: number, share: number): Sample {
  const { velocity, variance } = profile;
  const low = profile.beam.points[gate].bragg;
  const high = profile.beam.points[gate + 1].bragg;
  const rest = 1 - share;
  const shared = 2 * share * rest * GATE_CORRELATION * Math.sqrt(variance[gate] * variance[gate + 1]);
  // A straight line misses a bend, by about the change of slope on either side.
  const rise = velocity[gate + 1] - velocity[gate];
  const bendBelow = gate > 0 ? Math.abs(rise - velocity[gate] + velocity[gate - 1]) || 0 : 0;
  const bendAbove = gate + 2 < velocity.length ? Math.abs(velocity[gate + 2] - velocity[gate + 1] - rise) || 0 : 0;
  const missed = (share * rest * (bendBelow + bendAbove)) / 4;
  return {
    profile,
    gate,
    share,
    bragg: [rest * low[0] + share * high[0], rest * low[1] + share * high[1], rest * low[2] + share * high[2]],
    velocity: velocity[gate] + share * rise,
    variance: rest * rest * variance[gate] + share * share * variance[gate + 1] + shared + missed * missed,
  };
}

/** `kind` is the precipitation flag or 0: the air's echo and the precipitation's must never be mixed. */
function sampleBeam(
  profile: RadialProfile,
  { below, share, nearest }: Position,
  height: number,
  kind: number,
): Sample | undefined {
  const isUsable = (gate: number): boolean =>
    !Number.isNaN(profile.velocity[gate]) && (profile.flags[gate] & PRECIPITATION) === kind;
  if (share > ON_LEVEL && share < 1 - ON_LEVEL && isUsable(below) && isUsable(below + 1))
    return betweenGates(profile, below, share);
  return isUsable(nearest) ? fromOneGate(profile, nearest, height) : undefined;
}

/** The gate of a sample that is nearer to the level. */
export function nearerGate({ gate, share }: Sample): number {
  return share > 0.5 ? gate + 1 : gate;
}

export function sampleLevel(profiles: readonly RadialProfile[], height: number): SampledLevel {
  const positions = profiles.map(({ beam }) => positionIn(beam, height));
  let beams = 0;
  let votesForPrecipitation = 0;
  let ofAbsent = 0;
  for (let i = 0; i < profiles.length; i++) {
    const { nearest } = positions[i];
    if (nearest < 0) continue;
    beams++;
    if (Number.isNaN(profiles[i].velocity[nearest])) ofAbsent |= profiles[i].flags[nearest];
    else votesForPrecipitation += profiles[i].flags[nearest] & PRECIPITATION ? 1 : -1;
  }
  const kind = votesForPrecipitation > 0 ? PRECIPITATION : 0;
  const samples: Sample[] = [];
  let flags = 0;
  for (let i = 0; i < profiles.length; i++) {
    const sample = positions[i].nearest < 0 ? undefined : sampleBeam(profiles[i], positions[i], height, kind);
    if (!sample) continue;
    samples.push(sample);
    flags |= sample.profile.flags[nearerGate(sample)];
  }
  if (samples.length > 0) return { height, samples, beams, flags: flags | (ofAbsent & ~ABSENCE) };
  const reason = ofAbsent & FLAG_BITS["no-echo"] || FLAG_BITS["no-data"];
  return { height, samples, beams, flags: (ofAbsent & ~ABSENCE) | reason };
}
