// The reference's wind in the layer that one of the radar's levels stands for.
import { bisector } from "d3-array";
import type { ReferenceLevel, ReferenceProfile } from "../../profile/reference.ts";

/** Metres. Heights that differ by less are one height, since files round them. */
const SAME_HEIGHT = 1;
/** A step this many times as long as one nearby has lost a gate, and the wind in it is not known. */
const HOLE = 1.5;
const NEARBY = [-3, -2, -1, 1, 2, 3];
/** Metres. A sonde's significant levels are chosen so that straight lines join them, but not over more than this. */
const LONGEST_SOUNDING_STEP = 1000;
/** A reference with steps under this share of a layer's depth is averaged. A coarser one is an average already. */
const FINE = 0.75;

export interface Layer {
  readonly height: number;
  readonly depth: number;
}

export interface LayerWind {
  readonly u: number;
  readonly v: number;
  /** Of the nearest level of the reference, for its errors and its time. */
  readonly nearest: ReferenceLevel;
}

const byHeight = bisector((level: ReferenceLevel) => level.height);

/** A level reaches half way to its nearer neighbour, on both sides. `heights` are rising. */
export function layersOf(heights: readonly number[]): Layer[] {
  return heights.map((height, i) => {
    const steps = [height - heights[i - 1], heights[i + 1] - height].filter((step) => step >= 0);
    return { height, depth: steps.length > 0 ? Math.min(...steps) : 0 };
  });
}

/** Whether a straight line gives the wind between level `i` and the next. */
function isBridged({ levels, isSounding }: ReferenceProfile, i: number): boolean {
  const step = (from: number): number => levels[from + 1]?.height - levels[from]?.height;
  if (isSounding && step(i) <= LONGEST_SOUNDING_STEP) return true;
  return !NEARBY.some((offset) => step(i) > HOLE * step(i + offset));
}

function between(below: ReferenceLevel, above: ReferenceLevel, height: number): { u: number; v: number } {
  const share = (height - below.height) / (above.height - below.height);
  return { u: below.u + share * (above.u - below.u), v: below.v + share * (above.v - below.v) };
}

/** The exact mean of the straight lines between levels, over the part of the layer that they cover. */
function meanOver(profile: ReferenceProfile, bottom: number, top: number): { u: number; v: number; covered: number } {
  const { levels } = profile;
  const sum = { u: 0, v: 0, covered: 0 };
  for (let i = Math.max(0, byHeight.right(levels, bottom) - 1); levels[i + 1] && levels[i].height < top; i++) {
    if (!isBridged(profile, i)) continue;
    const [from, to] = [Math.max(bottom, levels[i].height), Math.min(top, levels[i + 1].height)];
    const { u, v } = between(levels[i], levels[i + 1], (from + to) / 2);
    sum.u += u * (to - from);
    sum.v += v * (to - from);
    sum.covered += to - from;
  }
  return { u: sum.u / sum.covered, v: sum.v / sum.covered, covered: sum.covered };
}

/** Undefined where the reference has no wind at the layer's middle. The layer is on the reference's datum. */
export function windInLayer(profile: ReferenceProfile, { height, depth }: Layer): LayerWind | undefined {
  const { levels } = profile;
  const index = byHeight.center(levels, height);
  const nearest = levels[index];
  const isAtLevel = Math.abs(nearest.height - height) <= SAME_HEIGHT;
  const below = nearest.height > height ? index - 1 : index;
  if (!isAtLevel && !(levels[below] && levels[below + 1] && isBridged(profile, below))) return undefined;

  const isFine = [index - 1, index + 1].some((i) => Math.abs(levels[i]?.height - nearest.height) < FINE * depth);
  if (isFine || (profile.isSounding && !isAtLevel)) {
    const { u, v, covered } = meanOver(profile, height - depth / 2, height + depth / 2);
    if (covered > 0) return { u, v, nearest };
  }
  const { u, v } = isAtLevel ? nearest : between(levels[below], levels[below + 1], height);
  return { u, v, nearest };
}
