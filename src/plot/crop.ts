// Leaves out what lies above a height, for instruments whose gates go on far beyond their echoes.
import { bisectRight, greatest, groups, max, sum } from "d3-array";
import type { BeamSpectra, WindLevel, WindProfile } from "../profile/model.ts";
import { niceRange } from "./axis.ts";
import { FIELDS } from "./fields.ts";
import { isGood, isOnlyVertical, levelsOf } from "./levels.ts";

/** The lowest levels that make up this share of the useful ones are the bulk, and are always drawn. */
const BULK = 0.8;
/** To make the height axis longer by the depth of the bulk, this share of the useful levels must be gained. */
const PRICE_OF_DEPTH = 0.1;
/** A top that keeps more than this share of the height is not worth leaving anything out for. */
const MOST_SHARE = 0.75;
/** With fewer useful levels, the figure's subject is what went wrong with the rest. */
const FEWEST_USEFUL = 10;
/** Shows how the echoes fade out. */
const HEADROOM = 1.1;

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

/** The good levels, or of a vertical beam alone those with a trusted velocity. */
export function usefulLevels(levels: readonly WindLevel[]): WindLevel[] {
  if (!isOnlyVertical(levels)) return levels.filter(isGood);
  const velocities = [FIELDS.w, FIELDS["fall-speed"]];
  return levels.filter((level, i) =>
    velocities.some((one) => one.valueOf(level, i, levels) !== null && one.isTrusted(level)),
  );
}

/** The height of the highest level that is not a stray far above the bulk of them. */
function topOfBulk(levels: readonly WindLevel[]): number {
  const sorted = new Float64Array(levels.length).map((_, i) => levels[i].height).sort();
  const first = Math.floor(BULK * (sorted.length - 1));
  const depth = sorted[first] - sorted[0] || sorted[first];
  const worthOf = (height: number): number =>
    bisectRight(sorted, height) / sorted.length - (PRICE_OF_DEPTH * height) / depth;
  return greatest(new Set(sorted.subarray(first)), worthOf) ?? sorted[first];
}

/** A height just above the bulk of every mode's useful levels, if the gates go on well above that. */
export function usefulTop(profiles: readonly WindProfile[]): number | undefined {
  const modes = groups(profiles, ({ mode }) => mode).map(([, ofMode]) => usefulLevels(levelsOf(ofMode)));
  if (sum(modes, ({ length }) => length) < FEWEST_USEFUL) return undefined;
  const bulkTop = max(modes, topOfBulk) ?? 0;
  const top = niceRange([0, HEADROOM * bulkTop], 12)[1];
  const highest = max(profiles, ({ levels }) => levels.at(-1)?.height) ?? 0;
  return bulkTop > 0 && top <= MOST_SHARE * highest ? top : undefined;
}
