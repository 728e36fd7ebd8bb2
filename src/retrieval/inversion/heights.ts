// The heights of a profile's levels.

import { cross, length } from "../../geometry/vector.ts";
import { horizontalGain, isVertical } from "../../observation/beams.ts";
import type { BeamPeaks } from "../types.ts";

type Gated = Pick<BeamPeaks, "points">;

/** Beams whose obliqueness differs by less than this are equally oblique. */
const SAME_TILT = 0.002;
/** A period keeps the last one's heights if its own differ by less than this share of their spacing, or of themselves. */
const SAME_HEIGHT = { ofSpacing: 0.25, ofHeight: 0.005 };
/** Beams of one gate each are at one level if their heights differ by less than this share. */
const LONE_GATE_MARGIN = 0.01;

function obliqueness({ points }: Gated): number {
  // A level beam has no profile to offer.
  if (points.length > 1 && points[points.length - 1].height - points[0].height < 1) return -1;
  const { bragg } = points[points.length >> 1];
  return horizontalGain(bragg) / length(bragg);
}

function mostOblique(beams: readonly Gated[]): Gated {
  return beams.reduce((best, beam) => {
    const lead = obliqueness(beam) - obliqueness(best);
    return lead > SAME_TILT || (lead > -SAME_TILT && beam.points.length > best.points.length) ? beam : best;
  });
}

/** Whether a height lies among a beam's gates, or within a share of their spacing of the first or the last. */
function covers({ points }: Gated, height: number, share: number): boolean {
  const lowest = points[0].height;
  const margin = points.length > 1 ? share * (points[1].height - lowest) : LONE_GATE_MARGIN * Math.abs(lowest);
  return height >= lowest - margin - 1 && height <= points[points.length - 1].height + margin + 1;
}

/** Whether the beams that reach a height look in two directions there, and so can give the horizontal wind. */
function givesWind(beams: readonly Gated[], height: number): boolean {
  const directions = beams
    .filter((beam) => covers(beam, height, 0))
    .map(({ points }) => points[points.length >> 1].bragg);
  const [first] = directions;
  return directions.some(
    (other) => Math.abs(cross(first, other)[2]) > 0.1 * horizontalGain(first) * horizontalGain(other),
  );
}

/**
 * The heights of the most oblique beam's gates, and where it has none, other beams' as far as those give a wind.
 * A steered radar has a beam for each height.
 */
export function defaultHeights(beams: readonly Gated[]): number[] {
  if (beams.length === 0) return [];
  const heightsOf = ({ points }: Gated): number[] => points.map(({ height }) => height);
  const taken = [mostOblique(beams)];
  const heights = heightsOf(taken[0]);
  const isNew = (height: number): boolean => !taken.some((beam) => covers(beam, height, 0.5));
  const tilted = beams.filter(({ points }) => !isVertical(points[0].bragg));
  for (let rest = tilted; ; ) {
    rest = rest.filter(({ points }) => isNew(points[0].height) || isNew(points[points.length - 1].height));
    if (rest.length === 0) break;
    const next = mostOblique(rest);
    heights.push(...heightsOf(next).filter((height) => isNew(height) && givesWind(tilted, height)));
    taken.push(next);
  }
  heights.sort((a, b) => a - b);
  // To the centimetre, so that the geometry's rounding does not show.
  return [...new Set(heights.map((height) => Math.round(100 * height) / 100))];
}

/** `last` if `heights` differ from it only by the jitter of pointing or timing, so that every period has the same levels. */
export function steadyHeights(heights: readonly number[], last: readonly number[] | undefined): readonly number[] {
  const isNear = (height: number, i: number): boolean => {
    const spacing = Math.abs((heights[i > 0 ? i - 1 : 1] ?? height) - height);
    return (
      Math.abs(height - (last?.[i] ?? 0)) <= Math.max(SAME_HEIGHT.ofSpacing * spacing, SAME_HEIGHT.ofHeight * height)
    );
  };
  return last?.length === heights.length && heights.every(isNear) ? last : heights;
}
