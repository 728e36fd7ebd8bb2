// Leaves out what lies above a height, for instruments whose gates go on far beyond their echoes.
import { bisectRight, max } from "d3-array";
import type { BeamSpectra, WindProfile } from "../profile/model.ts";
import { niceRange } from "./axis.ts";
import { isGood, levelsOf } from "./levels.ts";

/** Of the height axis. Good levels that fill less cannot be read. */
const LEAST_SHARE = 0.2;
/** With fewer good levels, the figure's subject is what went wrong with the rest. */
const FEWEST_GOOD = 10;
/** Shows how the winds fade out. */
const HEADROOM = 1.2;

export function profileBelow(profile: WindProfile, top: number): WindProfile {
  return { ...profile, levels: profile.levels.filter(({ height }) => height <= top) };
}

export function beamBelow(beam: BeamSpectra, top: number): BeamSpectra {
  const gates = bisectRight(beam.heights, top);
  const cells = gates * beam.velocities.length;
  return {
    ...beam,
    heights: beam.heights.slice(0, gates),
    chosen: beam.chosen.slice(0, gates),
    power: beam.power.subarray(0, cells),
    marks: beam.marks.subarray(0, cells),
  };
}

/** A height just above the good levels, if they would otherwise be squeezed into the foot of a figure. */
export function usefulTop(profiles: readonly WindProfile[]): number | undefined {
  const levels = levelsOf(profiles);
  const good = levels.filter(isGood);
  const [goodTop, top] = [good, levels].map((some) => max(some, ({ height }) => height) ?? 0);
  if (good.length < FEWEST_GOOD || goodTop <= 0 || goodTop > LEAST_SHARE * top) return undefined;
  return niceRange([0, HEADROOM * goodTop])[1];
}
