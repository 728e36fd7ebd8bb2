// Barbs in a panel of time and height: which are drawn, where, and their key.

import type { WindLevel, WindProfile } from "../profile/model.ts";
import { drawBarb } from "./barb.ts";
import type { KeyEntry } from "./figure.ts";
import { hasHorizontalWind, isGood, levelsOf } from "./levels.ts";
import type { Panel } from "./panel.ts";
import type { Point } from "./svg.ts";
import { middleOf, SPEED_UNIT } from "./text.ts";
import { keepApart, usualSpacing } from "./thinning.ts";

/** Pixels between barbs' centres: the least at which feathers can be counted, and the most that looks right. */
const CLOSEST = 19;
export const WIDEST = 30;
/** Pixels of that spacing that are left for the strokes' own width. */
const CLEARANCE = 1.5;

export interface BarbGrid {
  /** Pixels, of every barb. */
  readonly radius: number;
  /** Levels without a horizontal wind are among them. */
  readonly places: readonly { level: WindLevel; centre: Point }[];
}

/** The spacing of barbs along an axis where only every n-th of `positions` gets one. */
function spacingAlong(positions: readonly number[], closest: number): number {
  const usual = usualSpacing(positions);
  // Slightly less than the lattice, so that a period of uneven length does not lose its column.
  return usual >= WIDEST ? WIDEST : Math.max(closest, 0.97 * usual * Math.ceil(closest / usual));
}

/** Good levels go before suspect and missing ones; among equals, those on the panel's common rows go first. */
function thinColumn(column: readonly WindLevel[], rows: Set<number>, panel: Panel, spacing: number): WindLevel[] {
  const rankOf = (level: WindLevel): number =>
    (hasHorizontalWind(level) ? (isGood(level) ? 0 : 2) : 4) + (rows.has(level.height) ? 0 : 1);
  const wanted = column.filter((level) => rankOf(level) < 5).sort((a, b) => rankOf(a) - rankOf(b));
  return keepApart(wanted, ({ height }) => panel.y(height), spacing);
}

/** Thins the levels of one mode's profiles so that no barb touches another. */
export function placeBarbs(panel: Panel, profiles: readonly WindProfile[], closest = CLOSEST): BarbGrid {
  const columns = profiles
    .map(({ levels, ...period }) => ({
      levels,
      x: panel.x(middleOf(period)),
      isEmpty: !levels.some(hasHorizontalWind),
    }))
    .sort((a, b) => Number(a.isEmpty) - Number(b.isEmpty) || a.x - b.x);
  const heights = [...new Set(levelsOf(profiles).map(({ height }) => height))].sort((a, b) => a - b);
  const lattices = [columns.map(({ x }) => x), profiles[0].levels.map(({ height }) => panel.y(height))];
  const spacing = Math.min(WIDEST, ...lattices.map((positions) => spacingAlong(positions, closest)));
  const rows = new Set(keepApart(heights, panel.y, spacing));
  const places = keepApart(columns, ({ x }) => x, spacing).flatMap(({ levels, x }) =>
    thinColumn(levels, rows, panel, spacing).map((level) => ({ level, centre: [x, panel.y(level.height)] as const })),
  );
  return { radius: (spacing - CLEARANCE) / 2, places };
}

export function barbSample(
  text: string,
  speed: number,
  colour: string,
  isSouthern: boolean,
  isSuspect = false,
): KeyEntry {
  return {
    text,
    draw: ([x, y]) => {
      const centre: Point = [x, speed === 0 ? y : y + (isSouthern ? -2 : 2)];
      return drawBarb({ centre, radius: 12, speed, direction: 270, isSouthern }, colour, isSuspect);
    },
  };
}

/** Calm, a half feather, a feather and a pennant. */
export function barbKey(colour: string, isSouthern: boolean): KeyEntry[] {
  return [0, 2.5, 5, 25].map((speed) =>
    barbSample(speed === 0 ? "calm" : `${speed} ${SPEED_UNIT}`, speed, colour, isSouthern),
  );
}
