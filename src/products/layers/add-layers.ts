// Adds to a finished profile what follows from its levels: shear, kinds of precipitation, and the heights of layers.
import type { Site } from "../../observation/model.ts";
import type { WindProfile } from "../../profile/model.ts";
import { findBoundaryLayer } from "./boundary-layer.ts";
import { findJet } from "./jet.ts";
import { classifyPrecipitation, fallingLevelsOf, findMeltingLayer } from "./melting-layer.ts";
import type { EarlierLayer } from "./search.ts";
import { addShear } from "./shear.ts";

/** Seconds for which a melting layer still tells snow from drizzle. */
const MELTING_MEMORY = 3600;

/** A layer when it was last found. The time is the period's middle, in seconds since 1970. */
interface Sighting {
  readonly time: number;
  readonly height: number;
}

/** What one mode's layers leave for its next profile. It is plain data, which JSON can hold. */
export interface LayerMemory {
  readonly boundaryLayer?: Sighting;
  readonly meltingLayer?: Sighting;
}

/** A search's layer and its reason, of which one is null. */
function split<Result>(result: Result): [Exclude<Result, string> | null, Extract<Result, string> | null] {
  return typeof result === "string"
    ? [null, result as Extract<Result, string>]
    : [result as Exclude<Result, string>, null];
}

/** Changes `profile` in place, and returns the memory for the next one. */
export function addLayers(profile: WindProfile, site: Site, memory: LayerMemory = {}): LayerMemory {
  const { levels } = profile;
  const time = (Date.parse(profile.start) + Date.parse(profile.end)) / 2000;
  const next = { ...memory };
  const aged = (last?: Sighting): EarlierLayer | undefined =>
    last && { height: last.height, age: Math.abs(time - last.time) };
  addShear(levels);

  const [top, topReason] = split(findBoundaryLayer(levels, aged(memory.boundaryLayer)));
  profile.boundaryLayerHeight = top?.height ?? null;
  profile.boundaryLayerHeightError = top?.error ?? null;
  profile.boundaryLayerReason = topReason;
  if (top) next.boundaryLayer = { time, height: top.height };

  const falling = fallingLevelsOf(levels, site.altitude ?? 0);
  const [melting, meltingReason] = split(findMeltingLayer(falling, aged(memory.meltingLayer)));
  profile.meltingLayerHeight = melting?.height ?? null;
  profile.meltingLayerHeightError = melting?.error ?? null;
  profile.meltingLayerReason = meltingReason;
  if (melting) next.meltingLayer = { time, height: melting.height };
  const recent = aged(next.meltingLayer);
  classifyPrecipitation(levels, falling, recent && recent.age <= MELTING_MEMORY ? recent.height : undefined);

  const [jet, jetReason] = split(findJet(levels));
  profile.jetHeight = jet?.height ?? null;
  profile.jetHeightError = jet?.error ?? null;
  profile.jetSpeed = jet?.speed ?? null;
  profile.jetSpeedError = jet?.speedError ?? null;
  profile.jetReason = jetReason;
  return next;
}
