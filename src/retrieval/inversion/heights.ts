// The heights of a profile's levels.
import { horizontalGain, isVertical } from "../../geometry/beams.ts";
import { cross, length } from "../../geometry/vector.ts";
import type { BeamPeaks } from "../types.ts";

type Gated = Pick<BeamPeaks, "points">;

/** Beams whose obliqueness differs by less than this are equally oblique. */
const SAME_TILT = 0.002;
/** A period keeps the last one's heights if its own differ by less than this share of their spacing, or of themselves. */
const SAME_HEIGHT = { ofSpacing: 0.25, ofHeight: 0.005 };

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

/** Whether the beams that reach a height look in two directions there, and so can give the horizontal wind. */
function givesWind(beams: readonly Gated[], height: number): boolean {
  const directions = beams
    .filter(({ points }) => points[0].height <= height + 1 && points[points.length - 1].height >= height - 1)
    .map(({ points }) => points[points.length >> 1].bragg)
    .filter((bragg) => !isVertical(bragg));
  const [first] = directions;
  return directions.some(
    (other) => Math.abs(cross(first, other)[2]) > 0.1 * horizontalGain(first) * horizontalGain(other),
  );
}

/** The heights of the most oblique beam's gates, continued up and down by other beams' as far as those give a wind. */
export function defaultHeights(beams: readonly Gated[]): number[] {
  const heightsOf = ({ points }: Gated): number[] => points.map(({ height }) => height);
  let heights = beams.length > 0 ? heightsOf(mostOblique(beams)) : [];
  for (let rest = beams; rest.length > 0; ) {
    const lowest = heights[0];
    const highest = heights[heights.length - 1];
    const beyond = ({ points }: Gated): number[] => {
      const margin = ((points[1]?.height ?? Number.POSITIVE_INFINITY) - points[0].height) / 2;
      const reaches = points[0].height < lowest - margin || points[points.length - 1].height > highest + margin;
      return reaches
        ? heightsOf({ points }).filter((height) => height < lowest - margin || height > highest + margin)
        : [];
    };
    rest = rest.filter((beam) => !isVertical(beam.points[0].bragg) && beyond(beam).length > 0);
    if (rest.length === 0) break;
    const next = mostOblique(rest);
    const others = rest;
    heights = heights.concat(beyond(next).filter((height) => givesWind(others, height))).sort((a, b) => a - b);
    rest = rest.filter((beam) => beam !== next);
  }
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
